#include "recover/prober.hpp"

#include <algorithm>
#include <string>

#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// Progress is reported, and a relay is called, at least once in so many multiplications or points.
constexpr std::size_t operations_per_chunk = std::size_t{1} << 30;
constexpr std::size_t least_points_per_chunk = 256;

}  // namespace

template <Field F>
std::vector<Element<F>> Prober<F>::draw_point() const {
    std::vector<E> point(variables());
    std::ranges::generate(point, [&] { return draw(); });
    return point;
}

template <Field F>
Prober<F> Prober<F>::only(std::span<const std::size_t> rows) const {
    Prober other = *this;
    other.outputs_.resize(rows.size());
    std::ranges::transform(rows, other.outputs_.begin(), [&](std::size_t row) { return outputs_[row]; });
    return other;
}

template <Field F>
Prober<F> Prober<F>::without(std::size_t variable) const {
    Prober other = *this;
    other.fixed_ = variable;
    return other;
}

template <Field F>
Prober<F> Prober<F>::adjusted(Adjustment adjustment) const {
    Prober other = *this;
    other.adjustment_ = std::move(adjustment);
    return other;
}

template <Field F>
Probed<F> Prober<F>::probe(Table<E> points, bool decoded) const {
    const Problem& problem = inquiry_.problem;
    const std::size_t count = points.columns();
    if (count > inquiry_.options.max_points - inquiry_.report.points) {
        throw Stop(Cause::out_of_points);
    }
    if (fixed_) {
        std::ranges::fill(points.row(*fixed_), field_.one());
    }
    Probed<F> probed{Table<E>(problem.outputs, count), std::vector<std::uint8_t>(count)};
    const std::size_t chunk =
        round_up(1 + (problem.is_box() ? 0 : operations_per_chunk / problem.cost), least_points_per_chunk);
    for_each_block(0, count, chunk, [&](std::size_t first, std::size_t size) {
        report_progress();
        inquiry_.source(
            work_field_,
            Batch<F>{field_, points.view().column_range(first, size), probed.values.view().column_range(first, size),
                     std::span(probed.answered).subspan(first, size)},
            work());
        inquiry_.report.points += size;
    });
    if (outputs_.size() != problem.outputs || !std::ranges::is_sorted(outputs_)) {
        probed.values.keep_rows(outputs_);
    }
    if (decoded && inquiry_.corruptions_left > 0) {
        corrupt(probed);
    }
    if (adjustment_) {
        adjustment_(points, outputs_, probed);
    }
    return probed;
}

template <Field F>
void Prober<F>::report_progress() const {
    const ParametricAnswer& report = inquiry_.report;
    const std::string stage = (inquiry_.is_rational ? "prime " + std::to_string(report.primes) + ", " : "") +
                              std::to_string(report.points) + " probes";
    announce(work(), stage.c_str(), report.finished_entries, report.entries);
}

template <Field F>
void Prober<F>::corrupt(Probed<F>& probed) const {
    auto sound = indices_where(probed.answered.size(), [&](std::size_t l) { return probed.answered[l] != 0; });
    for (; inquiry_.corruptions_left > 0 && !sound.empty(); --inquiry_.corruptions_left, sound.pop_back()) {
        std::swap(sound.back(), sound[static_cast<std::size_t>(inquiry_.random.up_to(sound.size() - 1))]);
        for (std::size_t i = 0; i < probed.values.rows(); ++i) {
            probed.values(i, sound.back()) = field_.add(probed.values(i, sound.back()), draw());
        }
    }
}

template <Field F>
void Prober<F>::blame(ConstSpan<F> point) const {
    auto& coordinates =
        inquiry_.report.wrong_points.emplace_back(inquiry_.is_rational ? 1 : 0, field_.characteristic());
    for (std::size_t j = 0; j < point.size(); ++j) {
        coordinates.push_back(j == fixed_ ? 1 : field_.integer(point[j]));
    }
}

#define INSTANTIATE(F) template class Prober<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
