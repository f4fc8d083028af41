#include "reports/confidence.hpp"

#include "failure.hpp"

namespace polymend::tool {
namespace {

template <class Integer>
std::string assumption(const BasicQueryAnswer<Integer>& answer) {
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

template <class Integer>
void print_confidence(Assignments& lines, const BasicQueryAnswer<Integer>& answer) {
    if (answer.status != Status::failed) {
        lines.fact("chance_wrong") << format_real("%.2g", answer.chance_wrong) << "\n";
        lines.fact("assumption") << "\"" << assumption(answer) << "\"\n";
        print_thin_evidence(lines, answer.thin_evidence, answer.chance_wrong);
    }
}

template <class Integer>
void write_confidence(Json& json, const BasicQueryAnswer<Integer>& answer) {
    if (answer.status != Status::failed) {
        json.key("chance_wrong").real(answer.chance_wrong).key("assumption").string(assumption(answer));
        write_thin_evidence(json, answer.thin_evidence, answer.chance_wrong);
    }
}

template decltype(print_confidence<std::uint64_t>) print_confidence<std::uint64_t>;
template decltype(print_confidence<WideInteger>) print_confidence<WideInteger>;
template decltype(write_confidence<std::uint64_t>) write_confidence<std::uint64_t>;
template decltype(write_confidence<WideInteger>) write_confidence<WideInteger>;

}  // namespace polymend::tool
