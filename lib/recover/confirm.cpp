#include "recover/confirm.hpp"

#include <numeric>

#include "core/share_out.hpp"
#include "poly/ring.hpp"
#include "recover/evidence.hpp"
#include "recover/primes.hpp"

namespace polymend::detail {
namespace {

/// The share of points that are expected to agree: θ.
constexpr double expected_rate = 0.75;

/// Faults are not always random: values that are stuck at zero agree with each other. So the points that agree must
/// outnumber the others by this many, and a candidate is refuted once the others lead by so many.
constexpr std::size_t confirming_lead = 2;
constexpr std::size_t refuting_lead = 6;

/// With fewer answers than one in so many points, the prime is given up.
constexpr std::size_t most_points_per_confirming_answer = 32;

/// The powers of the coordinates of some points.
template <Field F>
class PointPowers {
public:
    using E = Element<F>;

    PointPowers(const F& field, ConstMatrix<F> points, std::span<const std::uint32_t> degrees)
        : field_(field), count_(points.columns()) {
        for (std::size_t l = 0; l < count_; ++l) {
            for (std::size_t j = 0; j < degrees.size(); ++j) {
                powers_.push_back(progression(field, field.one(), points(j, l), degrees[j] + std::size_t{1}));
            }
        }
    }

    /// At each point. Neighbouring terms share the product of all but their last variable.
    [[nodiscard]] std::vector<E> values(const Sparse<E>& polynomial) const {
        const std::size_t v = polynomial.variables;
        std::vector<E> sums(count_);
        for (std::size_t first = 0, end = 0; first < polynomial.size(); first = end) {
            const Monomial shared = polynomial.monomial(first).first(v == 0 ? 0 : v - 1);
            while (end < polynomial.size() &&
                   std::equal(shared.begin(), shared.end(), polynomial.monomial(end).begin())) {
                ++end;
            }
            for (std::size_t l = 0; l < count_; ++l) {
                E sum{};
                for (std::size_t term = first; term < end; ++term) {
                    const E last = v == 0 ? field_.one() : powers_[l * v + v - 1][polynomial.monomial(term).back()];
                    sum = field_.add(sum, field_.multiply(polynomial.coefficients[term], last));
                }
                for (std::size_t j = 0; j < shared.size(); ++j) {
                    sum = shared[j] == 0 ? sum : field_.multiply(sum, powers_[l * v + j][shared[j]]);
                }
                sums[l] = field_.add(sums[l], sum);
            }
        }
        return sums;
    }

private:
    const F& field_;
    std::size_t count_;
    std::vector<std::vector<E>> powers_;  // by point, and then by variable
};

/// p of evidence.hpp. Over the rationals, the prime may also divide every coefficient of the difference.
struct Chances {
    double of_point;
    double of_prime;
};

Chances chances_of_agreeing(const Inquiry& inquiry, const WorkField& field, const Exact& functions) {
    std::size_t degree = 0;
    std::size_t bits = 0;
    for (const Sparse<Integer>* const polynomial : functions.polynomials()) {
        for (std::size_t term = 0; term < polynomial->size(); ++term) {
            const Monomial monomial = polynomial->monomial(term);
            degree = std::max(degree, std::accumulate(monomial.begin(), monomial.end(), std::size_t{0}));
            bits = std::max(bits, polynomial->coefficients[term].bits());
        }
    }
    const double points = static_cast<double>(field.max_integer());
    const double true_degree = usable_degree_bound(inquiry.problem.degree_bound, degree, points);
    constexpr double assumed_true_bits = 0x1p24;
    return {(static_cast<double>(degree) + true_degree + 1) / points,
            inquiry.is_rational ? (static_cast<double>(bits) + assumed_true_bits) * Primes::chance_per_bit : 0};
}

template <Field F>
Confirmation confirm_over(const Prober<F>& prober, const WorkField& work_field, const Exact& functions,
                          std::size_t number) {
    const Inquiry& inquiry = prober.inquiry();
    const F& field = prober.field();
    const Chances chances = chances_of_agreeing(inquiry, work_field, functions);
    if (chances.of_point >= expected_rate) {
        throw Stop(Cause::out_of_points);
    }
    const double target = inquiry.options.max_chance_wrong / 2;
    const auto convert = [&](const Integer& c) { return field.element(work_field.embed(c)); };

    Evidence evidence(number, expected_rate);
    std::vector<std::vector<Element<F>>> wrong;
    std::vector<std::size_t> votes(functions.numerators.size());
    for (std::size_t right = 0, asked = 0; asked < most_points_per_confirming_answer * (right + wrong.size() + 1);) {
        const std::size_t count = std::max(evidence.agreements_needed(target, chances.of_point),
                                           std::max(wrong.size() + confirming_lead, right) - right);
        if (count == 0) {
            std::ranges::for_each(wrong, [&](const auto& point) { prober.blame(point); });
            return {true, std::min(evidence.chance_wrong() + chances.of_prime, 1.0)};
        }
        if (wrong.size() >= right + refuting_lead * (1 + inquiry.setbacks / 4)) {
            return {false, 1, indices_where(votes.size(), [&](std::size_t i) { return 2 * votes[i] > wrong.size(); })};
        }
        Table<Element<F>> points(prober.variables(), count);
        for (std::size_t j = 0; j < points.rows(); ++j) {
            std::ranges::generate(points.row(j), [&] { return prober.draw(); });
        }
        const Probed<F> probed = prober.probe(points);
        const auto failing = disagreements<F, Integer>(field, functions, prober.outputs(), convert, points,
                                                       probed.values, prober.work());
        for (std::size_t l = 0; l < count; ++l, ++asked) {
            const bool agrees = probed.answered[l] != 0 && failing[l].empty();
            evidence.observe(agrees, chances.of_point);
            right += agrees ? 1 : 0;
            if (probed.answered[l] != 0 && !agrees) {
                wrong.push_back(points.column(l));
                std::ranges::for_each(failing[l], [&](std::size_t i) { ++votes[i]; });
            }
        }
    }
    return {};
}

}  // namespace

template <Field F, class C>
std::vector<std::vector<std::size_t>> disagreements(const F& field, const Quotients<Sparse<C>>& functions,
                                                    std::span<const std::size_t> rows,
                                                    const std::function<Element<F>(const C&)>& convert,
                                                    ConstMatrix<F> points, ConstMatrix<F> values, Workspace& work) {
    std::vector<std::uint32_t> degrees(points.rows());
    const std::vector<const Sparse<C>*> polynomials = functions.polynomials();
    Size terms = 0;
    for (const Sparse<C>* const polynomial : polynomials) {
        terms = terms + polynomial->size();
        for (std::size_t term = 0; term < polynomial->size(); ++term) {
            std::ranges::transform(polynomial->monomial(term), degrees, degrees.begin(), std::ranges::max);
        }
    }
    const PointPowers<F> powers(field, points, degrees);
    std::vector<std::vector<Element<F>>> at_points(polynomials.size());
    constexpr std::size_t operations_per_term = 16;  // they are not in vector lanes
    share_out(work, polynomials.size(), terms * points.columns() * operations_per_term,
              [&](std::size_t k, Workspace&) { at_points[k] = powers.values(polynomials[k]->map(convert)); });

    const std::size_t count = functions.numerators.size();
    std::vector<std::vector<std::size_t>> failing(points.columns());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t l = 0; l < points.columns(); ++l) {
            const Element<F> denominator = at_points[count + functions.over[rows[i]]][l];
            if (denominator == Element<F>{} || field.multiply(values(i, l), denominator) != at_points[rows[i]][l]) {
                failing[l].push_back(rows[i]);
            }
        }
    }
    return failing;
}

#define INSTANTIATE(F) template decltype(disagreements<F, std::uint64_t>) disagreements<F, std::uint64_t>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

Confirmation confirm(Inquiry& inquiry, const WorkField& work_field, const Exact& functions, std::size_t number) {
    return work_field.visit([&]<Field F>(const F& field) {
        const Prober<F> prober(inquiry, work_field, field, all_indices(inquiry.problem.outputs));
        return confirm_over(prober, work_field, functions, number);
    });
}

}  // namespace polymend::detail
