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
Prober<F> Prober<F>::holding(std::size_t variable, E value) const {
    Prober other = *this;
    other.held_ = variable;
    other.held_value_ = value;
    return other;
}

template <Field F>
Prober<F> Prober<F>::adjusted(Adjustment adjustment) const {
    Prober other = *this;
    other.adjustment_ = std::move(adjustment);
    return other;
}

template <Field F>
Probed<F> Prober<F>::probe(Table<E> points, Purpose purpose) const {
    const Problem& problem = inquiry_.problem;
    const std::size_t count = points.columns();
    if (count > inquiry_.points_left()) {
        throw Stop(Cause::out_of_points);
    }
    if (held_) {
        std::ranges::fill(points.row(*held_), held_value_);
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
    std::vector<std::size_t> corrupted;
    if (purpose == Purpose::line && inquiry_.corruptions_left > 0) {
        corrupted = corrupt(probed);
    }
    if (problem.is_box()) {
        remember(points, probed, purpose, corrupted);
    } else if (purpose == Purpose::test && inquiry_.options.relay) {
        drop_relayed_faults(points, probed);
    }
    if (outputs_.size() != problem.outputs || !std::ranges::is_sorted(outputs_)) {
        probed.values.keep_rows(outputs_);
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
void Prober<F>::remember(ConstMatrix<F> points, const Probed<F>& probed, Purpose purpose,
                         std::span<const std::size_t> corrupted) const {
    const std::size_t v = points.rows();
    std::vector<std::uint64_t> reply(v + probed.values.rows());
    for (const std::size_t l :
         indices_where(points.columns(), [&](std::size_t k) { return probed.answered[k] != 0; })) {
        for (std::size_t k = 0; k < reply.size(); ++k) {
            reply[k] = field_.integer(k < v ? points(k, l) : probed.values(k - v, l));
        }
        inquiry_.history.add(work_field_, std::span(reply).first(v), std::span(reply).subspan(v),
                             purpose == Purpose::test                   ? History::Voice::always
                             : std::ranges::binary_search(corrupted, l) ? History::Voice::never
                                                                        : History::Voice::if_early);
    }
}

template <Field F>
void Prober<F>::drop_relayed_faults(const Table<E>& points, Probed<F>& probed) const {
    Probed<F> own{Table<E>(probed.values.rows(), points.columns()), probed.answered};
    inquiry_.problem.source(work_field_, Batch<F>{field_, points, own.values, own.answered}, work());
    for (std::size_t l = 0; l < points.columns(); ++l) {
        if (probed.answered[l] != 0 && (own.answered[l] == 0 || own.values.column(l) != probed.values.column(l))) {
            probed.answered[l] = 0;
            blame(points.column(l));
        }
    }
}

template <Field F>
std::vector<std::size_t> Prober<F>::corrupt(Probed<F>& probed) const {
    std::vector<std::size_t> corrupted;
    auto sound = indices_where(probed.answered.size(), [&](std::size_t l) { return probed.answered[l] != 0; });
    for (; inquiry_.corruptions_left > 0 && !sound.empty(); --inquiry_.corruptions_left, sound.pop_back()) {
        std::swap(sound.back(), sound[static_cast<std::size_t>(inquiry_.random.up_to(sound.size() - 1))]);
        for (std::size_t i = 0; i < probed.values.rows(); ++i) {
            probed.values(i, sound.back()) = field_.add(probed.values(i, sound.back()), draw());
        }
        corrupted.push_back(sound.back());
    }
    std::ranges::sort(corrupted);
    return corrupted;
}

template <Field F>
void Prober<F>::blame(ConstSpan<F> point) const {
    PointName& name = inquiry_.report.wrong_points.emplace_back(inquiry_.is_rational ? 1 : 0, field_.characteristic());
    for (std::size_t j = 0; j < point.size(); ++j) {
        name.push_back(field_.integer(holds(j) ? held_value_ : point[j]));
    }
}

#define INSTANTIATE(F) template class Prober<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
