#include "recover/line_decoder.hpp"

#include <algorithm>
#include <cstring>

#include "core/share_out.hpp"
#include "field/work_fields.hpp"
#include "poly/rows.hpp"
#include "recover/plateau.hpp"

namespace polymend::detail {
namespace {

/// Decoding an output by itself costs about as much as holding this many against a denominator. So that is what each
/// output that is settled earns, and unrelated denominators do not each meet all outputs.
constexpr std::size_t credit_per_output = 64;
/// An attempt starts with enough for so many denominators.
constexpr std::size_t free_denominators = 8;

/// Elements have no order of their own.
struct ByBytes {
    template <class E>
    bool operator()(const std::vector<E>& a, const std::vector<E>& b) const {
        return a.size() != b.size() ? a.size() < b.size() : std::memcmp(a.data(), b.data(), a.size() * sizeof(E)) < 0;
    }
};

template <Field F>
LineFit<F> in_lowest_terms(const F& field, LineFit<F> fit, Workspace& work) {
    std::vector<Dense<F>> denominators(fit.numerators.size());
    Size operations = 0;
    for (std::size_t i = 0; i < denominators.size(); ++i) {
        operations = operations + Size(fit.numerators[i].size() + 256) * fit.denominator_of(i).size();
    }
    share_out(work, denominators.size(), operations, [&](std::size_t i, Workspace& own) {
        const Ring<F> ring(field, own);
        const Dense<F> factor = ring.common_factor(fit.numerators[i], fit.denominator_of(i));
        must(finished(own));
        fit.numerators[i] = ring.quotient(fit.numerators[i], factor);
        denominators[i] = ring.quotient(fit.denominator_of(i), factor);
    });
    fit.denominators.clear();
    Interner<Dense<F>, ByBytes> distinct(fit.denominators);
    std::ranges::transform(denominators, fit.over.begin(), [&](Dense<F>& g) { return distinct.place(std::move(g)); });
    return fit;
}

template <Field F>
LineFit<F> over_one_denominator(const F& field, LineFit<F> fit, Workspace& work) {
    if (fit.denominators.size() == 1) {
        return fit;
    }
    const Ring<F> ring(field, work);
    Dense<F> common = {field.one()};
    for (const Dense<F>& denominator : fit.denominators) {
        const Dense<F> factor = ring.common_factor(common, denominator);
        must(finished(work));
        common = ring.product(common, ring.quotient(denominator, factor));
    }
    for (Dense<F>& denominator : fit.denominators) {
        denominator = ring.quotient(common, denominator);
    }
    for (std::size_t i = 0; i < fit.numerators.size(); ++i) {
        fit.numerators[i] = ring.product(fit.numerators[i], fit.denominator_of(i));
        fit.over[i] = 0;
    }
    fit.denominators = {std::move(common)};
    must(finished(work));
    return fit;
}

}  // namespace

/// A solution of the key equation.
template <Field F>
struct LineDecoder<F>::Locator {
    ConstSpan<F> psi;
    ConstSpan<F> values;             ///< at the parameters
    std::vector<std::size_t> wrong;  ///< where those are zero
    std::size_t sequences;
};

template <Field F>
LineDecoder<F>::LineDecoder(const F& field, std::size_t outputs, Random& random, Workspace& work)
    : field_(field), random_(random), work_(work), pending_(all_indices(outputs)), values_(outputs, 0) {
    fit_.numerators.resize(outputs);
    fit_.over.resize(outputs);
}

template <Field F>
void LineDecoder<F>::add(ConstSpan<F> parameters, ConstMatrix<F> values, std::span<const std::size_t> columns) {
    const std::size_t old = parameters_.size();
    std::ranges::transform(columns, std::back_inserter(parameters_), [&](std::size_t l) { return parameters[l]; });
    is_wrong_.resize(parameters_.size());
    values_.widen(parameters_.size());
    for (std::size_t i = 0; i < pending_.size() && !columns.empty(); ++i) {
        std::ranges::transform(columns, values_.row(i).subspan(old).begin(),
                               [row = values.row(i)](std::size_t l) { return row[l]; });
    }
}

template <Field F>
bool LineDecoder<F>::attempt(const Search& search) {
    if (parameters_.size() <= search.spare) {
        return false;
    }
    const Scratch scratch(work_);
    const PointSet<F> points = distinct_points(field_, parameters_, work_);
    is_settled_.assign(pending_.size(), false);
    credit_ = free_denominators * pending_.size();
    if (pending_.size() > search.combinations) {
        decode(points, search, combinations(search.combinations), 0);
    } else {
        decode(points, search, values_, 0);
    }
    // An output that cannot be settled needs more points anyway, and is tried first the next time.
    for (std::size_t i = 0; i < pending_.size() && pending_.size() > 1 && search.tries_apart; ++i) {
        if (!is_settled_[i]) {
            decode(points, search, values_.view().row_range(i, 1), i);
        }
        if (!is_settled_[i]) {
            break;
        }
    }
    drop_settled();
    return pending_.empty();
}

template <Field F>
Table<Element<F>> LineDecoder<F>::combinations(std::size_t count) {
    Table<E> weights(count, pending_.size());
    for (std::size_t i = 0; i < count; ++i) {
        std::ranges::generate(weights.row(i), [&] { return random_unit(field_, random_); });
    }
    Table<E> combined(count, parameters_.size());
    vec::matrix_multiply(field_, combined, weights, values_);
    return combined;
}

/// The sequences are one of the rows, or combinations of all.
template <Field F>
void LineDecoder<F>::decode(const PointSet<F>& points, const Search& search, ConstMatrix<F> sequences,
                            std::size_t row) {
    const std::size_t count = points.size();
    Scratch scratch(work_);
    const auto weighted = scratch.matrix<E>(sequences.rows(), count);
    const auto sums = scratch.matrix<E>(sequences.rows(), 2 * count);
    scale_columns(field_, weighted, sequences, points.weights());
    const auto plateau = locate_plateau<F>(
        field_, sums, [&](Matrix<F> some) { must(points.power_sums(some, weighted, work_)); }, work_);
    must(finished(work_));
    if (!plateau) {
        return;
    }
    const Span<F> psi = solve_key_equation<F>(field_, scratch.take<E>(plateau->length + 1),
                                              sums.column_range(0, plateau->length), Method::automatic, work_)
                            .polynomial;
    must(finished(work_));
    const Span<F> values = scratch.take<E>(count);
    must(points.evaluate(Matrix<F>(values), ConstMatrix<F>(psi), work_));
    const Locator locator{psi, values, indices_where(count, [&](std::size_t l) { return values[l] == E{}; }),
                          sequences.rows()};
    if (search.believes({count - locator.wrong.size(), locator.wrong.size()})) {
        settle(points, search, locator, rows_to_try(points, values, row));
    }
}

/// Those that are not settled, and for which ψ·y interpolates with a point to spare; or only this one.
template <Field F>
std::vector<std::size_t> LineDecoder<F>::rows_to_try(const PointSet<F>& points, ConstSpan<F> psi_values,
                                                     std::size_t row) {
    if (credit_ < pending_.size() - row) {
        return {row};
    }
    credit_ -= pending_.size() - row;
    Scratch scratch(work_);
    const Span<F> top = scratch.take<E>(points.size());  // y·top is the highest coefficient that interpolates ψ·y
    vec::multiply(field_, top, psi_values, points.weights());
    std::vector<std::size_t> rows;
    for (; row < pending_.size(); ++row) {
        if (!is_settled_[row] && vec::dot(field_, values_.row(row), top) == E{}) {
            rows.push_back(row);
        }
    }
    return rows;
}

/// ψ·y is zero wherever ψ is, so Λ divides every numerator.
template <Field F>
void LineDecoder<F>::settle(const PointSet<F>& points, const Search& search, const Locator& locator,
                            std::span<const std::size_t> rows) {
    const std::size_t count = points.size();
    Scratch scratch(work_);
    const auto products = scratch.matrix<E>(rows.size(), count);
    const auto numerators = scratch.matrix<E>(rows.size(), count);
    for (std::size_t k = 0; k < rows.size(); ++k) {
        vec::multiply(field_, products.row(k), values_.row(rows[k]), locator.values);
    }
    must(points.interpolate(numerators, products, work_));
    const auto settled = indices_where(
        rows.size(), [&](std::size_t k) { return trimmed(numerators.row(k)).size() + search.spare <= count; });
    if (settled.empty()) {
        return;
    }
    std::vector<E> roots;
    for (const std::size_t l : locator.wrong) {
        is_wrong_[l] = true;
        roots.push_back(parameters_[l]);
    }
    const Ring<F> ring(field_, work_);
    const Dense<F> lambda = roots.empty() ? Dense<F>() : ring.of(distinct_points(field_, roots, work_).vanishing());
    const auto without_lambda = [&](ConstSpan<F> a) {
        return roots.empty() ? ring.of(a) : ring.quotient(ring.of(a), lambda);
    };
    std::size_t longest = 0;
    for (const std::size_t k : settled) {
        const std::size_t output = pending_[rows[k]];
        is_settled_[rows[k]] = true;
        fit_.numerators[output] = without_lambda(numerators.row(k));
        fit_.over[output] = fit_.denominators.size();
        longest = std::max(longest, fit_.numerators[output].size());
    }
    const std::size_t length = fit_.denominators.emplace_back(without_lambda(locator.psi)).size();
    must(finished(work_));
    needed_ = std::max(needed_, std::max(longest + divide_up(length - 1, locator.sequences), length) + search.spare);
    credit_ += credit_per_output * settled.size();
}

template <Field F>
void LineDecoder<F>::drop_settled() {
    auto rows = indices_where(pending_.size(), [&](std::size_t i) { return !is_settled_[i]; });
    if (rows.size() < pending_.size()) {
        values_.keep_rows(rows);
        std::ranges::transform(rows, rows.begin(), [&](std::size_t i) { return pending_[i]; });
        pending_ = std::move(rows);
    }
}

template <Field F>
std::vector<std::size_t> LineDecoder<F>::wrong() const {
    return indices_where(is_wrong_.size(), [&](std::size_t l) { return is_wrong_[l]; });
}

template <Field F>
LineFit<F> LineDecoder<F>::take_fit(bool common) {
    POLYMEND_ASSERT(pending_.empty());
    return (common ? over_one_denominator<F> : in_lowest_terms<F>)(field_, std::move(fit_), work_);
}

#define INSTANTIATE(F) template class LineDecoder<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
