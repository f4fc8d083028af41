// The second half of the elimination of M_y: the Hankel blocks, in quadratic time.
//
// The basis is kept reversed, as rows C(z) = z^D ψ(1/z), and the syndromes are imposed one at a time.
// One row, the current one, has C(0) = 1. For each sequence there is one more: an earlier current row that failed a
// syndrome of that sequence, times a power of z. The shift moves its known discrepancy to the syndrome being imposed.
//
// Each discrepancy would have to wait for the correction before it. Instead a few are found at once, and are corrected
// along with the row, by those that the earlier row had in its own time.
#include <algorithm>
#include <array>
#include <utility>

#include "core/scratch.hpp"
#include "linear/kernels.hpp"
#include "reconstruct/hankel.hpp"

namespace polymend::detail {
namespace {

template <Field F>
struct EarlierRow {
    Element<F>* coefficients;  // before the shift
    std::size_t size;          // its degree at the time, plus 1; 0 while there is none
    std::size_t since;         // the first syndrome at which its shift was 1
    Element<F> inverse_discrepancy;

    /// The degree of the shifted row when syndrome t is imposed.
    [[nodiscard]] std::size_t degree_at(std::size_t t) const { return std::max<std::size_t>(size, 1) + t - since; }
};

/// How many sequences have their discrepancies found at once.
constexpr std::size_t discrepancies_at_once = POLYMEND_SIMD ? 8 : 1;

/// Short rows take the scalar kernels, whose results are ready sooner than a register's lanes can be summed.
template <Field F, class Call>
decltype(auto) with_kernels(const F& field, std::size_t degree, const Call& call) {
    constexpr std::size_t short_row = 10;
    return POLYMEND_SIMD && degree < short_row ? call(LinearKernels<KernelSet::portable, F>{})
                                               : dispatch<LinearKernels>(field, call);
}

/// Before each correction, stops with nothing if stop(t, degree) holds.
template <Field F, class Stop>
Recurrence<F> synthesize(const F& field, Span<F> out, ConstMatrix<F> syndromes, Workspace& work, Stop stop) {
    POLYMEND_ASSERT(syndromes.rows() >= 1 && out.size() > syndromes.columns());
    using E = Element<F>;
    static_assert(sizeof(EarlierRow<F>) <= sizeof(SequenceRecord<F>));
    constexpr std::size_t lanes = max_lanes<F>;
    constexpr std::size_t margin = POLYMEND_SIMD ? lanes : 0;
    const std::size_t count = syndromes.rows();
    const std::size_t length = syndromes.columns();
    const std::size_t stride = (length + lanes) / lanes * lanes + 2 * margin;

    Scratch scratch(work);
    const Matrix<F> rows(scratch.zeros<E>((count + 2) * stride + margin).data() + margin, count + 2, stride);
    const Matrix<F> reversed(scratch.zeros<E>(count * stride).data(), count, stride);
    const Matrix<F> remembered = reversed.column_range(stride - margin, margin);  // the earlier rows' discrepancies
    const auto earlier = scratch.take<EarlierRow<F>>(count);
    for (std::size_t i = 0; i < count; ++i) {
        std::ranges::reverse_copy(syndromes.row(i), &reversed(i, 0));
        earlier[i] = {&rows(i, 0), 0, 0, E{}};
    }
    E* const current = &rows(count, 0);
    E* spare = &rows(count + 1, 0);
    current[0] = field.one();
    std::size_t degree = 0;

    std::array<E, discrepancies_at_once> discrepancies;
    for (std::size_t t = 0; t < length && (t % 1024 != 1023 || proceed(work, "key equation", t, length)); ++t) {
        // A row of degree D has no condition on the syndromes before D.
        for (std::size_t i = 0; i < count && t >= degree; ++i) {
            const std::size_t place = i % discrepancies_at_once;
            const std::size_t group =
                discrepancies_at_once == 1 ? 1 : std::min(discrepancies_at_once, count - (i - place));
            for (std::size_t j = 0; place == 0 && j < group; ++j) {
                discrepancies[j] = with_kernels(field, degree, [&](auto kernels) {
                    return kernels.padded_dot(field, current, &reversed(i + j, length - 1 - t), degree + 1);
                });
            }
            const E discrepancy = discrepancies[place];
            if (discrepancy == E{}) {
                continue;
            }
            if (stop(t, degree)) {
                return {};
            }
            const EarlierRow<F> pivot = earlier[i];
            const E factor = field.multiply(discrepancy, pivot.inverse_discrepancy);
            const bool replaces_pivot = degree < pivot.degree_at(t);
            for (std::size_t j = place + 1; j < group; ++j) {
                const E theirs = replaces_pivot ? std::exchange(remembered(i, j), discrepancies[j]) : remembered(i, j);
                discrepancies[j] = field.subtract(discrepancies[j], field.multiply(factor, theirs));
            }
            if (replaces_pivot) {
                std::copy_n(current, degree + 1, spare);
                earlier[i] = {std::exchange(spare, pivot.coefficients), degree + 1, t + 1, field.inverse(discrepancy)};
                degree = pivot.degree_at(t);
            }
            with_kernels(field, degree, [&](auto kernels) {
                kernels.padded_subtract(field, current, t + 1 - pivot.since, pivot.coefficients, pivot.size, factor);
            });
        }
    }

    ConstSpan<F> least(current, degree + 1);
    std::size_t next_degree = length + 1;
    for (const EarlierRow<F>& row : earlier) {
        next_degree = std::min(next_degree, std::max(degree, row.degree_at(length)));
        if (row.degree_at(length) < degree) {
            degree = row.degree_at(length);
            least = {row.coefficients, row.size};
        }
    }
    std::ranges::reverse_copy(least, out.begin());
    return {out.first(least.size()), degree, next_degree};
}

}  // namespace

template <Field F>
Recurrence<F> least_recurrence(const F& field, Span<F> out, ConstMatrix<F> syndromes, Workspace& work) {
    return synthesize(field, out, syndromes, work, [](std::size_t, std::size_t) { return false; });
}

#define INSTANTIATE(F) template decltype(least_recurrence<F>) least_recurrence<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

#if POLYMEND_HOSTED

template <Field F>
std::optional<Plateau> first_plateau(const F& field, Span<F> room, ConstMatrix<F> syndromes, std::size_t run,
                                     std::size_t max_degree, Workspace& work) {
    POLYMEND_ASSERT(run >= 1);
    std::size_t quiet_since = 0;
    std::optional<Plateau> plateau;
    const Recurrence<F> last = synthesize(field, room, syndromes, work, [&](std::size_t t, std::size_t degree) {
        if (t >= quiet_since + run && degree <= max_degree) {
            plateau = {t, degree};
        }
        quiet_since = t + 1;
        return plateau || degree > max_degree;
    });
    if (!last.polynomial.empty() && syndromes.columns() >= quiet_since + run && last.degree <= max_degree) {
        plateau = {syndromes.columns(), last.degree};
    }
    return plateau;
}

#define INSTANTIATE(F) template decltype(first_plateau<F>) first_plateau<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

#endif

}  // namespace polymend::detail
