#include "reports/confidence.hpp"

#include "failure.hpp"

namespace polymend::tool {
namespace {

std::string assumption(const QueryAnswer& answer) {
    const std::string degrees =
        concat("df <= ", answer.assumed_numerator_degree, ", dg <= ", answer.assumed_denominator_degree);
    return answer.chance_wrong == 0 ? concat(degrees, ", and at most ", answer.certain_up_to, " wrong replies")
                                    : concat(degrees, ", random points, and wrong replies that are random");
}

}  // namespace

void print_confidence(Assignments& lines, const QueryAnswer& answer) {
    if (answer.status != Status::failed) {
        lines.fact("chance_wrong") << format_real("%.2g", answer.chance_wrong) << "\n";
        lines.fact("assumption") << "\"" << assumption(answer) << "\"\n";
    }
}

void write_confidence(Json& json, const QueryAnswer& answer) {
    if (answer.status != Status::failed) {
        json.key("chance_wrong").real(answer.chance_wrong).key("assumption").string(assumption(answer));
    }
}

}  // namespace polymend::tool
