#include "recover/split_search.hpp"

#include <algorithm>

#include "core/arena.hpp"
#include "poly/packed_product.hpp"
#include "poly/rows.hpp"
#include "polymend/poly/point_set.hpp"
#include "recover/plateau.hpp"

namespace polymend::detail {
namespace {

/// Row i of `out` becomes component i of the values from `first` on, or the i-th random combination of all components.
template <Field F>
void take_sequences(const F& field, Matrix<F> out, const Evaluations& values, std::size_t first, std::uint64_t seed) {
    const std::size_t n = values.unknowns;
    const std::size_t mixed = n > out.rows() ? n : 0;
    std::vector<Element<F>> factors(out.rows() * mixed);
    Random random(~seed);
    std::ranges::generate(factors, [&] { return random_element(field, random); });
    std::vector<Element<F>> value(n);
    for (std::size_t l = 0; l < out.columns(); ++l) {
        for (std::size_t j = 0; j < n; ++j) {
            value[j] = field.element(values.entries[(first + l) * n + j]);
        }
        for (std::size_t i = 0; i < out.rows(); ++i) {
            out(i, l) = mixed == 0 ? value[i] : vec::dot(field, ConstSpan<F>(factors).subspan(i * n, n), value);
        }
    }
}

/// Newton's step for a batch of points with the vanishing polynomial P: R += M·C, where C interpolates (y − R)/M on
/// the batch, and M becomes M·P. `polynomials` holds them for the first `old` values, padded with zeros.
template <Field F>
Result<void> extend(const F& field, Matrix<F> polynomials, const Evaluations& values, std::size_t old,
                    std::uint64_t seed, Workspace& work) {
    const std::size_t k = polynomials.rows() - 1;
    const std::size_t fresh = polynomials.columns() - 1 - old;
    Scratch scratch(work);
    const auto wanted = scratch.matrix<Element<F>>(k + 1, fresh);
    const auto present = scratch.matrix<Element<F>>(k + 1, fresh);
    const Matrix<F> factors(scratch.zeros<Element<F>>((k + 1) * (fresh + 1)).data(), k + 1, fresh + 1);
    const auto products = scratch.matrix<Element<F>>(k + 1, polynomials.columns());
    for (std::size_t l = 0; l < fresh; ++l) {
        wanted(k, l) = field.element(values.points[old + l]);
    }
    const auto batch = PointSet<F>::make(field, wanted.row(k), work);
    if (!batch) {
        return batch.error();
    }
    if (const auto done = batch->evaluate(present, polynomials.column_range(0, old + 1), work); !done) {
        return done;
    }
    take_sequences(field, wanted.row_range(0, k), values, old, seed);
    vec::inverse(field, wanted.row(k), present.row(k));
    for (std::size_t i = 0; i < k; ++i) {
        vec::subtract(field, wanted.row(i), wanted.row(i), present.row(i));
        vec::multiply(field, wanted.row(i), wanted.row(i), wanted.row(k));
    }
    if (const auto done =
            batch->interpolate(factors.row_range(0, k).column_range(0, fresh), wanted.row_range(0, k), work);
        !done) {
        return done;
    }
    assign(factors.row(k), batch->vanishing());
    packed_product<F>(field, products, factors, polynomials.row_range(k, 1).column_range(0, old + 1), 1, 0, work);
    for (std::size_t i = 0; i < k; ++i) {
        vec::add(field, polynomials.row(i), polynomials.row(i), products.row(i));
    }
    assign(polynomials.row(k), products.row(k));
    return finished(work);
}

/// sums(i, j) = the coefficient of x^(−j−1) in R_i/M.
template <Field F>
void expand(const F& field, Matrix<F> sums, ConstMatrix<F> polynomials, Workspace& work) {
    const std::size_t k = sums.rows();
    const std::size_t count = polynomials.columns() - 1;
    Scratch scratch(work);
    const auto power = scratch.zeros<Element<F>>(count + sums.columns());
    const auto reciprocal = scratch.take<Element<F>>(sums.columns());
    power.back() = field.one();
    divide(field, reciprocal, {}, power, polynomials.row(k), work);
    packed_product<F>(field, sums, polynomials.row_range(0, k).column_range(0, count), ConstMatrix<F>(reciprocal), 1,
                      count - 1, work);
    reverse_rows(sums);
}

}  // namespace

Result<std::optional<ReconstructOptions>> SplitSearch::find(const AnyField& any_field, const Evaluations& values,
                                                            std::size_t count, std::uint64_t seed, Executor* executor) {
    const std::size_t k = std::min(values.unknowns, max_sequences);
    const auto search = [&]<Field F>(const F& field, Workspace& work) -> Result<std::optional<Plateau>> {
        Scratch scratch(work);
        const auto elements = scratch.zeros<Element<F>>((k + 1) * (count + 1));
        const Matrix<F> polynomials(elements.data(), k + 1, count + 1);
        polynomials(k, 0) = field.one();
        for (std::size_t i = 0; i <= k && points_ > 0; ++i) {
            std::ranges::transform(std::span(polynomials_).subspan(i * (points_ + 1), points_ + 1),
                                   polynomials.row(i).begin(), [&](std::uint64_t c) { return field.element(c); });
        }
        if (count > points_) {
            if (const auto done = extend(field, polynomials, values, points_, seed, work); !done) {
                return done.error();
            }
            polynomials_.resize(elements.size());
            std::ranges::transform(elements, polynomials_.begin(), [&](Element<F> c) { return field.integer(c); });
            points_ = count;
        }
        const auto plateau = locate_plateau<F>(
            field, scratch.matrix<Element<F>>(k, 2 * count),
            [&](Matrix<F> sums) { expand(field, sums, polynomials, work); }, work);
        if (cancelled(work)) {
            return Error{Cause::cancelled};
        }
        return plateau;
    };
    const auto found = with_arena(executor, [&](Workspace& work) {
        return std::visit([&](const auto& field) { return search(field, work); }, any_field);
    });
    if (!found) {
        return found.error();
    }
    std::optional<ReconstructOptions> bounds;
    if (const std::optional<Plateau> plateau = *found) {
        // ψ and Λf are a solution of these degrees with no errors. Only zero values satisfy more than U + D − 1 sums.
        const std::size_t most = count + plateau->degree - 1;
        bounds = {most - std::min(most, plateau->length), plateau->degree};
    }
    return bounds;
}

}  // namespace polymend::detail
