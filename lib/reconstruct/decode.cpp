// From values to f/g. With U usable points and the weights w_l of those points alone:
//
//  1. The power sums s_ij = Σ_l w_l y_li α_l^j are taken for j < U + dg. The first N = U − df + dg − 1 are syndromes.
//  2. The least solution of the key equation is ψ = Λg, and its roots among the points are the wrong ones.
//  3. Over the right points, f_i takes the values g·y_i and the weights are w·Λ, so its power sums are Σ_k ψ_k
//  s_i(j+k).
//     Those give f_i by one product with the vanishing polynomial, and the points are never visited again.
#include "reconstruct/decode.hpp"

#include <algorithm>

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "poly/packed_product.hpp"
#include "polymend/field/vector.hpp"
#include "reconstruct/key_equation.hpp"

namespace polymend::detail {
namespace {

std::size_t count(std::span<const Verdict> verdicts, Verdict verdict) {
    return static_cast<std::size_t>(std::ranges::count(verdicts, verdict));
}

/// ∏(x − α_l) over the points for which chosen(l) holds, in the scratch memory.
template <Field F, class Chosen>
ConstSpan<F> vanishing_on(const PointSet<F>& points, const Chosen& chosen, Scratch& scratch, Workspace& work) {
    const auto memory = scratch.take<Element<F>>(2 * points.size() + 1);
    std::size_t roots = 0;
    for (std::size_t l = 0; l < points.size(); ++l) {
        memory[roots] = points.points()[l];
        roots += chosen(l) ? 1 : 0;
    }
    from_roots(points.field(), memory.subspan(roots, roots + 1), memory.first(roots), work);
    return memory.subspan(roots, roots + 1);
}

template <Field F>
bool take_power_sums(Matrix<F> sums, const PointSet<F>& points, ConstMatrix<F> values,
                     std::span<const Verdict> verdicts, Workspace& work) {
    const F& field = points.field();
    Scratch scratch(work);
    const auto weighted = scratch.matrix<Element<F>>(values.rows(), points.size());
    ConstSpan<F> weights = points.weights();
    if (count(verdicts, Verdict::right) < points.size()) {
        // Dropping a point multiplies every weight by (α_l − α), which also makes its own weight zero.
        const auto adjusted = scratch.take<Element<F>>(points.size());
        const auto aside = vanishing_on(
            points, [&](std::size_t l) { return verdicts[l] != Verdict::right; }, scratch, work);
        if (!points.evaluate(Matrix<F>(adjusted), ConstMatrix<F>(aside), work)) {
            return false;
        }
        vec::multiply(field, adjusted, adjusted, weights);
        weights = adjusted;
    }
    for (std::size_t i = 0; i < values.rows(); ++i) {
        vec::multiply(field, weighted.row(i), values.row(i), weights);
    }
    return static_cast<bool>(points.power_sums(sums, weighted, work));
}

/// Marks the roots of ψ as wrong and returns g = ψ/Λ, or nothing if there are too few roots for the degree of ψ.
template <Field F>
ConstSpan<F> split_locator(const PointSet<F>& points, const Recurrence<F>& least, const AnswerMemory<F>& memory,
                           Workspace& work) {
    const ConstSpan<F> psi = least.polynomial;
    Scratch scratch(work);
    const auto values = scratch.take<Element<F>>(points.size());
    if (!points.evaluate(Matrix<F>(values), ConstMatrix<F>(psi), work)) {
        return {};
    }
    const auto is_root = [&](std::size_t l) {
        return values[l] == Element<F>{} && memory.verdicts[l] == Verdict::right;
    };
    const ConstSpan<F> locator = vanishing_on(points, is_root, scratch, work);
    const std::size_t errors = locator.size() - 1;
    // Dividing by Λ must bring both degrees within their bounds: D_1 − dg ≤ errors.
    if (least.degree >= errors + memory.denominator.size()) {
        return {};
    }
    for (std::size_t l = 0; l < points.size(); ++l) {
        memory.verdicts[l] = is_root(l) ? Verdict::wrong : memory.verdicts[l];
    }
    const Span<F> denominator = memory.denominator.first(psi.size() - errors);
    divide(points.field(), denominator, {}, psi, locator, work);
    return denominator;
}

/// f_i is the polynomial part of M·Σ_j t_ij x^(−j−1), where M vanishes on the R right points. The power sums t_ij are
/// zero below j = R − df − 1, so reversed, f_i is a truncated product of the rest with the top of M.
template <Field F>
ConstMatrix<F> interpolate_numerators(const PointSet<F>& points, ConstMatrix<F> sums, Span<F> psi,
                                      const AnswerMemory<F>& memory, Workspace& work) {
    const F& field = points.field();
    const std::size_t n = sums.rows();
    const std::size_t right = count(memory.verdicts, Verdict::right);
    const std::size_t length = std::min(memory.numerators.columns(), right);
    const Matrix<F> numerators = memory.numerators.column_range(0, length);
    if (length == 0) {
        return numerators;
    }
    Scratch scratch(work);
    const auto rows = scratch.matrix<Element<F>>(n + 1, length);
    const Span<F> top = rows.row(n);
    {
        Scratch inner(work);
        const auto others = vanishing_on(
            points, [&](std::size_t l) { return memory.verdicts[l] != Verdict::right; }, inner, work);
        divide(field, top, {}, points.vanishing().last(length + others.size() - 1), others, work);
    }
    std::ranges::reverse(top);
    std::ranges::reverse(psi);
    packed_product(field, rows.row_range(0, n), ConstMatrix<F>(psi), sums, 1, right - length + psi.size() - 1, work);
    packed_product(field, numerators, ConstMatrix<F>(top), rows.row_range(0, n), 1, 0, work);
    for (std::size_t i = 0; i < n; ++i) {
        std::ranges::reverse(numerators.row(i));
    }
    return numerators;
}

}  // namespace

template <Field F>
AnswerView<F> decode(const PointSet<F>& points, ConstMatrix<F> values, const ReconstructOptions& options,
                     const AnswerMemory<F>& memory, Workspace& work) {
    const auto failure = [&](Cause cause) { return AnswerView<F>{Status::failed, cause, 0, {}, {}, memory.verdicts}; };
    const std::size_t dg = options.denominator_degree;
    const std::size_t usable = count(memory.verdicts, Verdict::right);
    const std::size_t known_wrong = count(memory.verdicts, Verdict::wrong);
    if (usable <= options.numerator_degree) {
        return failure(Cause::too_few_points);
    }
    const std::size_t n = values.rows();
    const std::size_t syndromes = usable - options.numerator_degree + dg - 1;
    Scratch scratch(work);
    const auto elements = scratch.take<Element<F>>(n * (usable + dg) + syndromes + 1);
    const Matrix<F> sums(elements.data(), n, usable + dg);
    if (!take_power_sums(sums, points, values, memory.verdicts, work)) {
        return failure(Cause::cancelled);
    }
    const Recurrence<F> least = solve_key_equation(points.field(), elements.last(syndromes + 1),
                                                   sums.column_range(0, syndromes), options.method, work);
    if (cancelled(work)) {
        return failure(Cause::cancelled);
    }

    // A solution with e errors among the usable points gives one of degree at most dg + e.
    if (options.method == Method::paper && (least.next_degree == least.degree || least.degree < dg ||
                                            least.degree - dg + known_wrong != options.max_errors)) {
        return failure(Cause::rank_test_failed);
    }
    if (least.next_degree <= dg) {
        return failure(Cause::too_few_points);
    }
    const ConstSpan<F> denominator = split_locator(points, least, memory, work);
    if (denominator.empty()) {
        return failure(Cause::too_many_errors);
    }
    const ConstMatrix<F> numerators =
        interpolate_numerators(points, ConstMatrix<F>(sums), least.polynomial, memory, work);
    return {Status::solved, Cause::none, least.next_degree - dg - 1 + known_wrong,
            numerators,     denominator, memory.verdicts};
}

#define INSTANTIATE(F) template decltype(decode<F>) decode<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
