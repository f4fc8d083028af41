// The algorithm that Guerrini, Lebreton and Zappatore print in section 3 of "Polynomial Linear System Solving with
// Errors by Simultaneous Polynomial Reconstruction of Interleaved Reed-Solomon Codes". The numbers recur in the code.
//
//     1. L := ⌈(n(df + e + 1 + dg) + e)/n⌉
//     2. for each l: find the kernel (γ_l, σ_l) of C_l = [A_l | −b_l], and set y_l := γ_l/σ_l
//     3. construct the matrix M_y of the key equation φ(α_l) = y_l·ψ(α_l)
//     4. if rank M_y = n(df + e + 1) + dg + e:
//     5.     compute a solution (φ, ψ) with ψ monic
//     6.     Λ := gcd(φ, ψ)
//     7.     return (φ/Λ, ψ/Λ)
//     8. else return fail
//
// Step 1 is `paper_points`, and is left to the caller: the other steps take any number of points. Every Method runs
// this code. Only Method::paper makes the test of step 4 as printed; the others go on with the solution of least
// degree, which is also right where there are fewer errors than declared.
#include "reconstruct/paper.hpp"

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "reconstruct/key_equation.hpp"
#include "reconstruct/rules.hpp"
#include "reconstruct/vandermonde.hpp"

namespace polymend::detail {
namespace {

/// Whether the kernel of M_y has dimension 1, when its ψ may have this degree.
template <Field F>
bool has_one_solution(const Recurrence<F>& least, std::size_t degree) {
    return least.degree == degree && least.next_degree > degree;
}

/// Λ is the product of the x − α_l at the roots of ψ, so this marks those points as wrong and returns g = ψ/Λ.
/// It is empty if ψ has too few such roots to be Λ·g.
template <Field F>
Result<ConstSpan<F>> divide_by_locator(const PointSet<F>& points, const Recurrence<F>& least,
                                       const AnswerMemory<F>& memory, Workspace& work) {
    const ConstSpan<F> psi = least.polynomial;
    Scratch scratch(work);
    const auto values = scratch.take<Element<F>>(points.size());
    if (const auto done = points.evaluate(Matrix<F>(values), ConstMatrix<F>(psi), work); !done) {
        return done.error();
    }
    const auto is_root = [&](std::size_t l) {
        return values[l] == Element<F>{} && memory.verdicts[l] == Verdict::right;
    };
    const ConstSpan<F> locator = vanishing_on(points, is_root, scratch, work);
    const std::size_t errors = locator.size() - 1;
    // Dividing by Λ must bring both degrees within their bounds: D_1 − dg ≤ errors.
    if (least.degree >= errors + memory.denominator.size()) {
        return ConstSpan<F>();
    }
    for (std::size_t l = 0; l < points.size(); ++l) {
        memory.verdicts[l] = is_root(l) ? Verdict::wrong : memory.verdicts[l];
    }
    const Span<F> denominator = memory.denominator.first(psi.size() - errors);
    divide(points.field(), denominator, {}, psi, locator, work);
    return ConstSpan<F>(denominator);
}

/// The paper takes every A_l to have full rank. One that has not gave no value, but may still contradict the answer.
/// Such errors do not raise certain_up_to, as another solution could agree with them. `room` has n + 2 rows.
template <Field F>
void judge_rank_drops(const PointSet<F>& points, const SystemBatch<F>& systems, std::span<const Outcome> outcomes,
                      const AnswerView<F>& answer, std::span<Verdict> verdicts, Matrix<F> room, Workspace& work) {
    const F& field = points.field();
    const std::size_t n = systems.unknowns;
    std::size_t drops = 0;
    for (std::size_t l = 0; l < points.size(); ++l) {
        room(n + 1, drops) = points.points()[l];
        drops += outcomes[l].rank < n ? 1 : 0;
    }
    if (drops == 0) {
        return;
    }
    const Matrix<F> values = room.row_range(0, n + 1).column_range(0, drops);
    const ConstSpan<F> at = room.row(n + 1).first(drops);
    evaluate_at(field, values.row_range(0, n), answer.numerators, at, work);
    evaluate_at(field, values.row_range(n, 1), ConstMatrix<F>(answer.denominator), at, work);
    for (std::size_t l = 0, drop = 0; l < points.size(); ++l) {
        const auto entry = [&](std::size_t e) { return systems.entries(e, l); };
        if (outcomes[l].rank < n && !holds_at<F>(field, systems.equations, entry, values.column_range(drop++, 1))) {
            verdicts[l] = Verdict::wrong;
        }
    }
}

}  // namespace

template <Field F>
Result<AnswerView<F>> decode_systems(const PointSet<F>& points, const SystemBatch<F>& systems,
                                     const ReconstructOptions& options, const AnswerMemory<F>& memory,
                                     Workspace& work) {
    const std::size_t n = systems.unknowns;
    Scratch scratch(work);
    const auto table = scratch.matrix<Element<F>>(n + 2, points.size());
    const auto outcomes = scratch.take<Outcome>(points.size());

    // 2. The kernel of C_l is spanned by (y_l, 1), for the solution y_l of A_l y = b_l.
    const Matrix<F> values = table.row_range(0, n);
    if (const auto done = eliminate(points.field(), values, table.row(n), outcomes, systems, work); !done) {
        return done.error();
    }
    for (std::size_t l = 0; l < points.size(); ++l) {
        if (memory.verdicts[l] == Verdict::right) {
            memory.verdicts[l] = verdict_of(outcomes[l], n);
        } else {
            outcomes[l] = {static_cast<std::uint32_t>(n)};  // the caller has judged this point, whatever its rank
        }
    }

    const auto answer = decode_values<F>(points, values, options, memory, work);
    if (answer && answer->status != Status::failed) {
        judge_rank_drops(points, systems, outcomes, *answer, memory.verdicts, table, work);
    }
    return answer;
}

template <Field F>
Result<AnswerView<F>> decode_values(const PointSet<F>& points, ConstMatrix<F> values, const ReconstructOptions& options,
                                    const AnswerMemory<F>& memory, Workspace& work) {
    const auto fail = [&](Cause cause) { return AnswerView<F>{Status::failed, cause, 0, {}, {}, memory.verdicts}; };
    const std::size_t n = values.rows();
    const std::size_t dg = options.denominator_degree;
    const std::size_t usable = count_of(memory.verdicts, Verdict::right);
    const std::size_t known_wrong = count_of(memory.verdicts, Verdict::wrong);
    if (usable <= options.numerator_degree) {
        return fail(Cause::too_few_points);
    }
    const std::size_t syndromes = usable - options.numerator_degree + dg - 1;
    Scratch scratch(work);
    const auto sums_and_psi = scratch.take<Element<F>>(n * (usable + dg) + syndromes + 1);
    const Matrix<F> sums(sums_and_psi.data(), n, usable + dg);

    // 3. M_y is never stored. Without its Vandermonde blocks, it is given by the first N power sums, the syndromes.
    if (const auto done = eliminate_vandermonde(sums, points, values, memory.verdicts, work); !done) {
        return done.error();
    }

    // 4 and 5. Eliminating the Hankel blocks that remain gives both the rank and ψ.
    const Recurrence<F> least = solve_key_equation(points.field(), sums_and_psi.last(syndromes + 1),
                                                   sums.column_range(0, syndromes), options.method, work);
    if (cancelled(work)) {
        return Error{Cause::cancelled};
    }
    if (options.method == Method::paper) {
        const std::size_t errors = options.max_errors.value_or(0);
        if (errors < known_wrong || !has_one_solution(least, (Size(errors - known_wrong) + dg).value)) {
            return fail(Cause::rank_test_failed);  // 8.
        }
    }
    // A fraction with e errors among the usable points gives a solution of degree at most dg + e.
    if (least.next_degree <= dg) {
        return fail(Cause::too_few_points);
    }
    const std::size_t certain_up_to = least.next_degree - dg - 1 + known_wrong;

    // 6 and 7.
    const auto denominator = divide_by_locator(points, least, memory, work);
    if (!denominator) {
        return denominator.error();
    }
    if (denominator->empty()) {
        return fail(Cause::too_many_errors);
    }
    const auto numerators =
        substitute_back<F>(memory.numerators, points, sums, least.polynomial, memory.verdicts, work);
    return AnswerView<F>{Status::solved, Cause::none, certain_up_to, numerators, *denominator, memory.verdicts};
}

#define INSTANTIATE(F)                                      \
    template decltype(decode_systems<F>) decode_systems<F>; \
    template decltype(decode_values<F>) decode_values<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
