#include "reports/confidence.hpp"

#include "failure.hpp"

namespace polymend::tool {
namespace {

std::string assumption(const QueryAnswer& answer) {
    const std::string degrees =
        concat("df <= ", answer.assumed_numerator_degree, ", dg <= ", answer.assumed_denominator_degree);
    return answer.chance_wrong == 0
               ? concat(degrees, ", and at most ", answer.certain_up_to, " wrong replies")
               : concat(degrees, ", random points, and at most a third of the replies wrong other than at random");
}

void warn_of_thin_evidence(double chance_wrong) {
    note(concat("warning: the evidence is thin. Right values do not lead wrong ones by enough to rule out faults that ",
                "look alike, which could pass for this answer with a chance of ", format_real("%.2g", chance_wrong)));
}

}  // namespace

void print_thin_evidence(Assignments& lines, bool is_thin, double chance_wrong) {
    if (is_thin) {
        warn_of_thin_evidence(chance_wrong);
        lines.fact("thin_evidence") << "\"yes\"\n";
    }
}

void write_thin_evidence(Json& json, bool is_thin, double chance_wrong) {
    if (is_thin) {
        warn_of_thin_evidence(chance_wrong);
    }
    json.key("thin_evidence").boolean(is_thin);
}

void print_confidence(Assignments& lines, const QueryAnswer& answer) {
    if (answer.status != Status::failed) {
        lines.fact("chance_wrong") << format_real("%.2g", answer.chance_wrong) << "\n";
        lines.fact("assumption") << "\"" << assumption(answer) << "\"\n";
        print_thin_evidence(lines, answer.thin_evidence, answer.chance_wrong);
    }
}

void write_confidence(Json& json, const QueryAnswer& answer) {
    if (answer.status != Status::failed) {
        json.key("chance_wrong").real(answer.chance_wrong).key("assumption").string(assumption(answer));
        write_thin_evidence(json, answer.thin_evidence, answer.chance_wrong);
    }
}

}  // namespace polymend::tool
