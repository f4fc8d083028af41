#include "recover/several/line_plan.hpp"

#include <algorithm>

#include "core/share_out.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// More helpers make shorter lines, but their own parts must be evaluated for each.
constexpr std::size_t helpers_for_box = 32;
constexpr std::size_t helpers_for_program = 8;

}  // namespace

template <Field F>
LinePlan<F>::LinePlan(const Prober<F>& prober, const Survey<F>& survey, Cores<F>& cores)
    : prober_(prober),
      survey_(survey),
      cores_(cores),
      spare_(1 + prober.inquiry().course.caution() / 2),
      groups_(survey.groups.size()) {}

template <Field F>
void LinePlan<F>::choose_rows() {
    const std::size_t most = prober_.inquiry().problem.is_box() ? helpers_for_box : helpers_for_program;
    rows_.clear();
    for (std::size_t k = 0; k < groups_.size(); ++k) {
        std::vector<std::size_t>& helpers = groups_[k].helpers;
        const std::vector<std::size_t>& members = survey_.groups[k].members;
        helpers.clear();
        if (!cores_.denominator(k).is_finished()) {
            helpers = members;
            std::ranges::stable_sort(helpers, {},
                                     [&](std::size_t row) { return cores_.numerator(row).unknown().size(); });
            helpers.resize(std::min(most, members.size()));
        }
        std::ranges::copy_if(members, std::back_inserter(rows_), [&](std::size_t row) {
            return !cores_.numerator(row).is_finished() || std::ranges::count(helpers, row) > 0;
        });
    }
    std::ranges::sort(rows_);
}

/// Whether lines of so many points give enough equations for the denominator, with at most `depth` from a helper.
template <Field F>
bool LinePlan<F>::suffices(std::size_t group, std::size_t points, std::size_t depth) const {
    const std::size_t enough = cores_.denominator(group).unknown().size() + spare_;  // from one helper
    std::size_t equations = 0;
    for (const std::size_t row : groups_[group].helpers) {
        const std::size_t own = std::min(depth, points - cores_.numerator(row).unknown().size());
        if (own >= enough) {
            return true;
        }
        equations += own;
    }
    return groups_[group].helpers.empty() ||
           static_cast<double>(equations) >= groups_[group].redundancy * static_cast<double>(enough);
}

template <Field F>
std::size_t LinePlan<F>::points_per_line() const {
    std::size_t points = 0;
    for (const std::size_t row : rows_) {
        points = std::max(points, cores_.numerator(row).unknown().size() + spare_);
    }
    for (std::size_t k = 0; k < groups_.size(); ++k) {
        while (!suffices(k, points, points)) {
            ++points;
        }
    }
    return std::max(points, prober_.inquiry().line_lead());
}

template <Field F>
Bundle<F> LinePlan<F>::bundle(std::size_t family, std::span<const std::size_t> lines) const {
    return {prober_, family, lines, points_per_line(), spare_};
}

/// Among the rows, and so in what is probed.
template <Field F>
std::size_t LinePlan<F>::place_of(std::size_t row) const {
    return static_cast<std::size_t>(std::ranges::lower_bound(rows_, row) - rows_.begin());
}

template <Field F>
auto LinePlan<F>::member(std::size_t row, ConstMatrix<F> values, std::size_t length) const ->
    typename Bundle<F>::Member {
    return {&cores_.numerator(row), {values.row(place_of(row)).data(), length, values.columns() / length}};
}

template <Field F>
auto LinePlan<F>::solve_denominator(std::size_t group, Bundle<F>& bundle, ConstMatrix<F> values, Workspace& work) const
    -> typename Bundle<F>::Denominator {
    const std::size_t length = bundle.parameters().size();
    std::vector<typename Bundle<F>::Member> helpers;
    for (const std::size_t row : groups_[group].helpers) {
        helpers.push_back(member(row, values, length));
    }
    std::size_t depth = 1;
    while (!suffices(group, length, depth)) {
        ++depth;
    }
    return bundle.solve_denominator(cores_.denominator(group), helpers, depth, work);
}

template <Field F>
void LinePlan<F>::solve(Bundle<F>& bundle, ConstMatrix<F> values) const {
    const std::size_t length = bundle.parameters().size();
    std::vector<bool> is_probed(groups_.size());
    std::ranges::for_each(rows_, [&](std::size_t row) { is_probed[survey_.group_of_row(row)] = true; });
    std::vector<Table<E>> denominator_values(groups_.size());
    const Size cost = Size(values.columns() + operations_per_call) * length;
    share_out(prober_.work(), groups_.size(), cost * groups_.size(), [&](std::size_t k, Workspace& own) {
        if (is_probed[k]) {
            denominator_values[k] = solve_denominator(k, bundle, values, own).values;
        }
    });
    share_out(prober_.work(), rows_.size(), cost * rows_.size(), [&](std::size_t i, Workspace& own) {
        const std::size_t k = survey_.group_of_row(rows_[i]);
        const bool is_helper = std::ranges::count(groups_[k].helpers, rows_[i]) > 0;
        bundle.solve_numerator(member(rows_[i], values, length), is_helper, denominator_values[k], own);
    });
}

/// Raises the redundancy of each group that falls short. That ends, since at last one helper alone would do.
template <Field F>
bool LinePlan<F>::stands(const LineFit<F>& first_line) {
    const F& field = prober_.field();
    const std::size_t first = 0;
    Bundle<F> trial = bundle(0, {&first, 1});
    const ConstSpan<F> parameters = trial.parameters();
    Table<E> values(rows_.size(), parameters.size());
    const auto shared = indices_where(groups_.size(), [&](std::size_t k) { return groups_[k].helpers.size() > 1; });
    std::atomic<bool> all_stand = true;
    const auto try_group = [&](std::size_t i, Workspace& own) {
        Group& group = groups_[shared[i]];
        Table<E> below(2, parameters.size());
        evaluate_at(field, below.view().row_range(0, 1), ConstMatrix<F>(first_line.denominator_of(group.helpers[0])),
                    parameters, own);
        vec::inverse(field, below.row(1), below.row(0));
        for (const std::size_t row : group.helpers) {
            const Span<F> own_values = values.row(place_of(row));
            evaluate_at(field, Matrix<F>(own_values), ConstMatrix<F>(first_line.numerators[row]), parameters, own);
            vec::multiply(field, own_values, own_values, below.row(1));
        }
        const std::size_t unknowns = cores_.denominator(shared[i]).unknown().size();
        if (const std::size_t rank = solve_denominator(shared[i], trial, values, own).rank; rank < unknowns) {
            group.redundancy *= static_cast<double>(unknowns) / std::max(static_cast<double>(rank), 0.5);
            if (group.redundancy > 2 * static_cast<double>(helpers_for_box * (unknowns + spare_))) {
                throw Setback(Reason::misfit);
            }
            all_stand = false;
        }
    };
    share_out(prober_.work(), shared.size(),
              Size(shared.size()) * parameters.size() * parameters.size() * operations_per_call, try_group);
    return all_stand;
}

template <Field F>
void LinePlan<F>::rehearse(const LineFit<F>& first_line) {
    while (!stands(first_line)) {
    }
}

#define INSTANTIATE(F) template class LinePlan<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
