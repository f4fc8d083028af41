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

#include "core/rounding.hpp"
#include "core/scratch.hpp"
#include "linear/kernels.hpp"
#include "polymend/field/vector.hpp"
#include "reconstruct/hankel.hpp"

namespace polymend::detail {
namespace {

template <Field F>
struct EarlierRow {
    std::size_t size;   // its degree at the time, plus 1; 0 while there is none
    std::size_t since;  // the first syndrome at which its shift was 1
    Element<F> inverse_discrepancy;

    /// The degree of the shifted row when syndrome t is imposed.
    [[nodiscard]] std::size_t degree_at(std::size_t t) const { return std::max<std::size_t>(size, 1) + t - since; }
};

/// How many sequences have their discrepancies found at once.
constexpr std::size_t group_size = POLYMEND_SIMD ? 8 : 1;

/// The rows, and their arithmetic. An earlier row starts in column length − since, and each sequence is reversed.
/// So from column length − 1 − t on, they are matrices of the shifted rows and of the syndromes up to t.
template <Field F>
class Basis {
public:
    using E = Element<F>;

    Basis(const F& field, ConstMatrix<F> syndromes, Scratch& scratch)
        : field_(field), length_(syndromes.columns()), earlier_(scratch.take<EarlierRow<F>>(syndromes.rows())) {
        static_assert(sizeof(EarlierRow<F>) <= sizeof(SequenceRecord<F>));
        const std::size_t count = syndromes.rows();
        const std::size_t stride = round_up(length_ + 1, max_lanes<F>) + 2 * margin;
        rows_ = {scratch.zeros<E>((count + 2) * stride + margin).data() + margin, count + 2, stride};
        reversed_ = {scratch.zeros<E>(count * stride).data(), count, stride};
        for (std::size_t i = 0; i < count; ++i) {
            std::ranges::reverse_copy(syndromes.row(i), &reversed_(i, 0));
            earlier_[i] = {0, 0, E{}};
        }
        current_ = &rows_(count, 0);
        current_[0] = field.one();
    }

    [[nodiscard]] std::size_t degree() const { return degree_; }
    [[nodiscard]] const EarlierRow<F>& earlier(std::size_t i) const { return earlier_[i]; }

    /// The discrepancies that earlier row i had in the rest of its group.
    [[nodiscard]] E* remembered(std::size_t i) const { return reversed_.row(i).last(margin).data(); }

    /// Those of the current row at syndrome t, in the sequences from `first` on.
    void find_discrepancies(Span<F> out, std::size_t first, std::size_t t) const {
        const auto windows = from(t, reversed_.row_range(first, out.size()));
        if (shares_work(out.size())) {
            dispatch<LinearKernels>(
                field_, [&](auto kernels) { kernels.multiply_vector(field_, out.data(), windows, current_); });
            return;
        }
        for (std::size_t j = 0; j < out.size(); ++j) {
            out[j] = with_kernels(
                [&](auto kernels) { return kernels.padded_dot(field_, current_, &windows(j, 0), degree_ + 1); });
        }
    }

    /// Subtracts multiples of the earlier rows from `first` on.
    void correct(Span<F> factors, std::size_t first, std::size_t t) const {
        if (shares_work(factors.size()) && std::ranges::find(factors, E{}) == factors.end()) {
            std::ranges::transform(factors, factors.begin(), [&](E factor) { return field_.negate(factor); });
            const auto shifted = from(t, rows_.row_range(first, factors.size()));
            vec::matrix_multiply_add(field_, Matrix<F>(current_, 1, shifted.columns()), ConstMatrix<F>(factors),
                                     shifted);
            return;
        }
        for (std::size_t j = 0; j < factors.size(); ++j) {
            if (factors[j] != E{}) {
                subtract(factors[j], first + j, t);
            }
        }
    }

    /// Subtracts a multiple of earlier row i, which has the higher degree. What was the current row takes its place.
    void exchange(E factor, E discrepancy, std::size_t i, std::size_t t) {
        const Span<F> former = rows_.row(earlier_.size() + 1).first(degree_ + 1);
        std::copy_n(current_, former.size(), former.data());
        degree_ = earlier_[i].degree_at(t);
        subtract(factor, i, t);
        std::copy_n(former.data(), degree_ + 1, &rows_(i, length_ - 1 - t));
        earlier_[i] = {former.size(), t + 1, field_.inverse(discrepancy)};
    }

    /// The row of least degree, once all syndromes are imposed.
    [[nodiscard]] Recurrence<F> least(Span<F> out) const {
        ConstSpan<F> row(current_, degree_ + 1);
        std::size_t degree = degree_;
        std::size_t next_degree = length_ + 1;
        for (std::size_t i = 0; i < earlier_.size(); ++i) {
            const std::size_t candidate = earlier_[i].degree_at(length_);
            next_degree = std::min(next_degree, std::max(degree, candidate));
            if (candidate < degree) {
                degree = candidate;
                row = coefficients(i);
            }
        }
        std::ranges::reverse_copy(row, out.begin());
        return {out.first(row.size()), degree, next_degree};
    }

private:
    static constexpr std::size_t margin = POLYMEND_SIMD ? max_lanes<F> : 0;
    static constexpr std::size_t short_row = 10;

    [[nodiscard]] ConstSpan<F> coefficients(std::size_t i) const {
        return rows_.row(i).subspan(length_ - earlier_[i].since, earlier_[i].size);
    }
    [[nodiscard]] ConstMatrix<F> from(std::size_t t, Matrix<F> rows) const {
        return rows.column_range(length_ - 1 - t, round_up(degree_ + 1, max_lanes<F>));
    }

    /// Whether so many rows are better taken as a matrix, which shares loads and reductions.
    [[nodiscard]] bool shares_work(std::size_t rows) const {
        return group_size > 1 && sizeof(E) >= 4 && rows >= 4 && degree_ >= short_row;
    }

    /// Short rows take the scalar kernels, whose results are ready sooner than a register's lanes can be summed.
    template <class Call>
    decltype(auto) with_kernels(const Call& call) const {
        return POLYMEND_SIMD && degree_ < short_row ? call(LinearKernels<KernelSet::portable, F>{})
                                                    : dispatch<LinearKernels>(field_, call);
    }

    void subtract(E factor, std::size_t i, std::size_t t) const {
        const ConstSpan<F> row = coefficients(i);
        with_kernels([&](auto kernels) {
            kernels.padded_subtract(field_, current_, t + 1 - earlier_[i].since, row.data(), row.size(), factor);
        });
    }

    const F& field_;
    std::size_t length_;
    std::span<EarlierRow<F>> earlier_;
    Matrix<F> rows_;  // the earlier ones, the current one, and room for a copy of it
    Matrix<F> reversed_;
    E* current_;
    std::size_t degree_ = 0;
};

/// Imposes syndrome t of a group of sequences. Before each correction, gives up if stop(t, degree) holds.
template <Field F, class Stop>
bool impose(const F& field, Basis<F>& basis, std::size_t first, std::size_t count, std::size_t t, Stop& stop) {
    using E = Element<F>;
    std::array<E, group_size> storage;
    const Span<F> values(storage.data(), count);  // discrepancies, each of which then gives way to its factor
    basis.find_discrepancies(values, first, t);
    std::size_t applied = 0;
    std::size_t j = 0;
    // A row of degree D has no condition on the syndromes before D.
    for (; j < count && t >= basis.degree(); ++j) {
        const E discrepancy = values[j];
        if (discrepancy == E{}) {
            continue;
        }
        if (stop(t, basis.degree())) {
            return false;
        }
        const EarlierRow<F>& pivot = basis.earlier(first + j);
        const bool replaces_pivot = basis.degree() < pivot.degree_at(t);
        values[j] = field.multiply(discrepancy, pivot.inverse_discrepancy);
        E* const remembered = basis.remembered(first + j);
        for (std::size_t k = j + 1; k < count; ++k) {
            const E theirs = replaces_pivot ? std::exchange(remembered[k], values[k]) : remembered[k];
            values[k] = field.subtract(values[k], field.multiply(values[j], theirs));
        }
        if (replaces_pivot) {
            basis.correct(values.subspan(applied, j - applied), first + applied, t);
            basis.exchange(values[j], discrepancy, first + j, t);
            applied = j + 1;
        }
    }
    basis.correct(values.subspan(applied, j - applied), first + applied, t);
    return true;
}

/// Gives nothing if it is stopped.
template <Field F, class Stop>
Recurrence<F> synthesize(const F& field, Span<F> out, ConstMatrix<F> syndromes, Workspace& work, Stop stop) {
    POLYMEND_ASSERT(syndromes.rows() >= 1 && out.size() > syndromes.columns());
    const std::size_t count = syndromes.rows();
    const std::size_t length = syndromes.columns();
    Scratch scratch(work);
    Basis<F> basis(field, syndromes, scratch);
    for (std::size_t t = 0; t < length && (t % 1024 != 1023 || proceed(work, "key equation", t, length)); ++t) {
        for (std::size_t i = 0; i < count && t >= basis.degree(); i += group_size) {
            if (!impose(field, basis, i, group_size == 1 ? 1 : std::min(group_size, count - i), t, stop)) {
                return {};
            }
        }
    }
    return basis.least(out);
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
