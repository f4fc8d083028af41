#include "reports/answer.hpp"

#include "failure.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {

const char* name(Status status) {
    return status == Status::solved ? "solved" : status == Status::ambiguous ? "ambiguous" : "failed";
}

void print_answer(Output& out, const NamedField& field, const Answer& answer, std::string_view variable) {
    print_answer(out, field, answer, Legend{.variables = {std::string(variable)}});
}

void print_answer(Output& out, const NamedField& field, const Answer& answer, const Legend& legend) {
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

void write_answer(Json& json, const NamedField& field, const Answer& answer, std::string_view message) {
    json.key("status").string(name(answer.status));
    if (answer.status != Status::solved) {
        json.key("message").string(message);
    }
    json.key("field").string(field.name);
    if (answer.status != Status::failed) {
        json.key("numerators").array();
        for (const Coefficients& numerator : answer.numerators) {
            json.elements(numerator);
        }
        json.end().key("denominator").elements(answer.denominator);
        json.key("certain_up_to").number(answer.certain_up_to);
    }
    json.key("wrong_points").elements(answer.wrong_points).key("skipped_points").elements(answer.skipped_points);
    json.key("points").number(answer.points).key("verified").boolean(answer.verified);
    json.key("extension_degree").number(answer.extension_degree);
}

void require_solved(const Answer& answer, const std::string& message) {
    if (answer.status != Status::solved) {
        throw Failure(concat(name(answer.status), ": ", message), Exit::unsolved);
    }
}

void report_answer(Output& out, bool as_json, const NamedField& field, const Answer& answer, std::string_view variable,
                   const std::string& message) {
    if (as_json) {
        Json json(out);
        write_answer(json.object(), field, answer, message);
        json.end();
    } else {
        print_answer(out, field, answer, variable);
    }
    require_solved(answer, message);
}

}  // namespace polymend::tool
