#include "recover/several/shift.hpp"

#include "recover/line.hpp"

namespace polymend::detail {
namespace {

template <Field F>
class ShiftSearch {
public:
    ShiftSearch(const Prober<F>& prober, const Survey<F>& survey)
        : prober_(prober),
          survey_(survey),
          groups_(indices_where(survey.groups.size(), [&](std::size_t k) { return survey.groups[k].degree > 0; })) {}

    VariableSet run() {
        if (groups_.empty() || suffices(0)) {
            return 0;
        }
        VariableSet shifted = 0;
        for (const Outline& denominator : survey_.outlines.denominators) {
            for (std::size_t j = 0; j < denominator.degrees.size(); ++j) {
                shifted |= denominator.degrees[j] > 0 ? only_variable(j) : 0;
            }
        }
        // A shift in a variable of high degree spills the most.
        const std::vector<std::uint32_t> degrees = survey_.highest_degrees();
        std::vector<std::size_t> order = all_indices(degrees.size());
        std::ranges::stable_sort(order, std::greater(), [&](std::size_t j) { return degrees[j]; });
        for (const std::size_t j : order) {
            if (const VariableSet fewer = shifted & ~only_variable(j);
                fewer != shifted && fewer != 0 && suffices(fewer)) {
                shifted = fewer;
            }
        }
        return shifted;
    }

private:
    /// An answer at the origin shows that it does, unless the answer is wrong. If there is none, that can be due to a
    /// pivot or to a factor, and a line decides.
    bool suffices(VariableSet shifted) {
        Inquiry& inquiry = prober_.inquiry();
        Line<F> line{prober_.draw_point(), prober_.draw_point()};
        bool meets_factor = false;
        for (const std::size_t j :
             indices_where(line.origin.size(), [&](std::size_t k) { return (shifted & only_variable(k)) == 0; })) {
            line.origin[j] = {};
            meets_factor = meets_factor || std::ranges::any_of(survey_.factors, [&](const auto& factor) {
                               return factor.variable == j && factor.polynomial[0] == Element<F>{};
                           });
        }
        if (!meets_factor && inquiry.take(Shortcut::origin_probe)) {
            const bool is_answered =
                prober_.probe(line.at(prober_.field(), Dense<F>(1)), Purpose::test).answered[0] != 0;
            if (is_answered || inquiry.problem.is_box()) {
                return is_answered;
            }
        }
        std::vector<std::size_t> rows(groups_.size());
        std::ranges::transform(groups_, rows.begin(), [&](std::size_t k) { return survey_.groups[k].members[0]; });
        const LineFit<F> fit = fit_line(prober_.only(rows), line, points_);
        return std::ranges::all_of(all_indices(rows.size()), [&](std::size_t i) {
            return survey_.groups[groups_[i]].is_regular(fit.denominator_of(i));
        });
    }

    const Prober<F>& prober_;
    const Survey<F>& survey_;
    std::vector<std::size_t> groups_;  // those whose core is not constant
    std::size_t points_ = 0;
};

}  // namespace

template <Field F>
VariableSet find_few_shifts(const Prober<F>& prober, const Survey<F>& survey) {
    return ShiftSearch<F>(prober, survey).run();
}

#define INSTANTIATE(F) template decltype(find_few_shifts<F>) find_few_shifts<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
