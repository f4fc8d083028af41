#include "reports/answer.hpp"

#include "failure.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {

const char* name(Status status) {
    return status == Status::solved ? "solved" : status == Status::ambiguous ? "ambiguous" : "failed";
}

template <class Integer>
void print_answer(Output& out, const NamedField& field, const BasicAnswer<Integer>& answer, const Legend& legend) {
    if (answer.status == Status::failed) {
        return;
    }
    const NamedDomain domain = {field};
    Assignments lines(out, domain, legend);
    const std::string denominator = lines.denominator_name();
    const bool is_fraction = answer.denominator.size() > 1;
    if (is_fraction) {
        out << denominator << " = ";
        lines.polynomial(answer.denominator);
        out << "\n";
    }
    for (std::size_t i = 0; i < answer.numerators.size(); ++i) {
        const bool divided = is_fraction && !answer.numerators[i].empty();
        out << lines.unknown(i, 0) << (divided ? " = (" : " = ");
        lines.polynomial(answer.numerators[i]);
        out << (divided ? concat(") / ", denominator, "\n") : "\n");
    }
    lines.summary(answer.status, answer.verified, answer.points, answer.extension_degree);
    lines.list("wrong_points", answer.wrong_points);
    if (!answer.skipped_points.empty()) {
        lines.list("skipped_points", answer.skipped_points);
    }
    lines.fact("certain_up_to") << answer.certain_up_to << "\n";
}

template <class Integer>
void write_answer(Json& json, const NamedField& field, const BasicAnswer<Integer>& answer, std::string_view message) {
    json.key("status").string(name(answer.status));
    if (answer.status != Status::solved) {
        json.key("message").string(message);
    }
    json.key("field").string(field.name);
    if (answer.status != Status::failed) {
        json.key("numerators").array();
        for (const std::vector<Integer>& numerator : answer.numerators) {
            json.elements(numerator);
        }
        json.end().key("denominator").elements(answer.denominator);
        json.key("certain_up_to").number(answer.certain_up_to);
    }
    json.key("wrong_points").elements(answer.wrong_points).key("skipped_points").elements(answer.skipped_points);
    json.key("points").number(answer.points).key("verified").boolean(answer.verified);
    json.key("extension_degree").number(answer.extension_degree);
}

template <class Integer>
void require_solved(const BasicAnswer<Integer>& answer, const std::string& message) {
    if (answer.status != Status::solved) {
        throw Failure(concat(name(answer.status), ": ", message), Exit::unsolved);
    }
}

template <class Integer>
void report_answer(Output& out, bool as_json, const NamedField& field, const BasicAnswer<Integer>& answer,
                   std::string_view variable, const std::string& message) {
    if (as_json) {
        Json json(out);
        write_answer(json.object(), field, answer, message);
        json.end();
    } else {
        print_answer(out, field, answer, {.variables = {std::string(variable)}});
    }
    require_solved(answer, message);
}

template void print_answer(Output&, const NamedField&, const Answer&, const Legend&);
template void print_answer(Output&, const NamedField&, const WideAnswer&, const Legend&);
template void write_answer(Json&, const NamedField&, const Answer&, std::string_view);
template void write_answer(Json&, const NamedField&, const WideAnswer&, std::string_view);
template void require_solved(const Answer&, const std::string&);
template void require_solved(const WideAnswer&, const std::string&);
template void report_answer(Output&, bool, const NamedField&, const Answer&, std::string_view, const std::string&);
template void report_answer(Output&, bool, const NamedField&, const WideAnswer&, std::string_view, const std::string&);

}  // namespace polymend::tool
