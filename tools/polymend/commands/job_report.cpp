#include "commands/job_report.hpp"

#include <algorithm>

namespace polymend::tool {
namespace {

/// The JSON has them all.
constexpr std::size_t most_named_unknowns = 8;

std::string name_undetermined(const Job& job, std::span<const std::size_t> unknowns) {
    const bool by_column = job.goal == Goal::inverse && job.legend.unknowns.empty();
    const std::size_t named = std::min(unknowns.size(), most_named_unknowns);
    std::string list;
    for (std::size_t k = 0; k < named; ++k) {
        list += k == 0 ? "" : k + 1 == unknowns.size() ? " and " : ", ";
        list += by_column ? concat(unknowns[k] + 1) : job.legend.unknown(unknowns[k]);
    }
    list += named < unknowns.size() ? concat(" and ", unknowns.size() - named, " more") : "";
    if (by_column) {
        return named == 1 ? concat("column ", list, " is zero") : concat("columns ", list, " depend on each other");
    }
    return concat(list, named == 1 ? " is" : " are", " not determined");
}

std::size_t line_of(const Job& job, std::size_t equation) {
    const std::string_view before = job.text->content().substr(0, job.equation_places[equation]);
    return static_cast<std::size_t>(std::ranges::count(before, '\n')) + 1;
}

std::string name_contradiction(const Job& job, std::size_t equation) {
    const char* const fault = equation == 0 ? " cannot hold" : " contradicts those before it";
    if (job.equation_places.empty()) {
        return concat("row ", equation + 1, fault);
    }
    return concat("equation ", equation + 1, ", on line ", line_of(job, equation), " of ", job.text->name(), ",",
                  fault);
}

std::string why_job_failed(const Job& job, const ParametricAnswer& answer) {
    const bool is_exact = job.options.corrupt == 0 && !job.options.relay;
    if (is_exact && (answer.cause == Cause::too_many_errors || answer.cause == Cause::check_failed)) {
        return concat("no answer passed its test", how_far(answer), ". Another --seed takes other points");
    }
    std::string why = why_unsolved(answer);
    if (!answer.undetermined.empty()) {
        why += concat("; ", name_undetermined(job, answer.undetermined));
    }
    if (answer.contradiction) {
        why += concat("; ", name_contradiction(job, *answer.contradiction));
    }
    if (job.goal == Goal::solve && answer.cause == Cause::singular_system) {
        why += "; 'polymend reduce' gives the general solution";
    }
    return why;
}

void write_diagnosis(Json& json, const Job& job, const ParametricAnswer& answer) {
    if (!answer.undetermined.empty()) {
        json.key("undetermined").array();
        for (const std::size_t unknown : answer.undetermined) {
            json.string(job.legend.unknown(unknown));
        }
        json.end();
    }
    if (answer.contradiction) {
        json.key("contradicting_equation").number(*answer.contradiction + 1);
        if (!job.equation_places.empty()) {
            json.key("contradicting_line").number(line_of(job, *answer.contradiction));
        }
    }
}

}  // namespace

void report_job(Output& out, bool as_json, const Job& job, const ParametricAnswer& answer, const Addendum& addendum) {
    const auto write = [&](Json& json) {
        write_diagnosis(json, job, answer);
        addendum.write(json);
    };
    report_answer(out, as_json, job.domain, answer, job.legend, why_job_failed(job, answer), {write, addendum.print});
}

}  // namespace polymend::tool
