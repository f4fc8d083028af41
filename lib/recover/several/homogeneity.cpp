#include "recover/several/homogeneity.hpp"

#include <algorithm>

#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// The largest first. Beyond a few variables, only those that leave out at most one.
std::vector<VariableSet> sets_to_try(std::size_t variables) {
    const VariableSet all = first_variables(variables);
    std::vector<VariableSet> sets = {all};
    for (std::size_t j = 0; j < variables && variables > 2; ++j) {
        sets.push_back(all & ~only_variable(j));
    }
    for (VariableSet set = 0; variables == Shortcuts::most_for_all_sets && set < all; ++set) {
        if (std::popcount(set) == 2) {
            sets.push_back(set);
        }
    }
    return sets;
}

/// Gives each term the degree of the highest in these variables, and returns that. The order of the terms stays.
template <Field F>
std::int64_t homogenize(TermsOver<F>& polynomial, const Homogeneity<F>& homogeneity) {
    std::vector<std::uint32_t> degrees(polynomial.size());
    for (std::size_t term = 0; term < polynomial.size(); ++term) {
        for (std::size_t j = 0; j < polynomial.variables; ++j) {
            degrees[term] += (homogeneity.variables & only_variable(j)) != 0 ? polynomial.monomial(term)[j] : 0;
        }
    }
    const std::uint32_t highest = degrees.empty() ? 0 : std::ranges::max(degrees);
    for (std::size_t term = 0; term < polynomial.size(); ++term) {
        polynomial.exponents[term * polynomial.variables + homogeneity.dropped()] = highest - degrees[term];
    }
    return highest;
}

}  // namespace

template <Field F>
Quotients<TermsOver<F>> Homogeneity<F>::restore(const F& field, Quotients<TermsOver<F>> functions) const {
    if (variables == 0) {
        return functions;
    }
    std::vector<TermsOver<F>> lowest = std::exchange(functions.denominators, {});
    std::vector<std::int64_t> degrees(lowest.size());
    std::ranges::transform(lowest, degrees.begin(), [&](auto& g) { return homogenize(g, *this); });
    std::map<std::pair<std::size_t, std::int64_t>, std::size_t> places;
    for (std::size_t i = 0; i < functions.numerators.size(); ++i) {
        TermsOver<F>& numerator = functions.numerators[i];
        const std::int64_t missing = weights[i] - homogenize(numerator, *this) + degrees[functions.over[i]];
        const std::int64_t below = std::max<std::int64_t>(-missing, 0);
        raise_terms(numerator, dropped(), static_cast<std::uint32_t>(missing + below));
        const auto [place, is_new] = places.try_emplace({functions.over[i], below}, functions.denominators.size());
        if (is_new) {
            raise_terms(functions.denominators.emplace_back(lowest[functions.over[i]]), dropped(),
                        static_cast<std::uint32_t>(below));
        }
        functions.over[i] = place->second;
    }
    // So far they are functions of the variable divided by its value.
    std::vector<Element<F>> divisors = {field.one()};
    const Element<F> inverse = field.inverse(value);
    const auto unscale = [&](TermsOver<F>& polynomial, const TermsOver<F>& denominator) {
        const Element<F> scale = power(field, value, denominator.monomial(0)[dropped()]);
        for (std::size_t term = 0; term < polynomial.size(); ++term) {
            const std::uint32_t exponent = polynomial.monomial(term)[dropped()];
            while (divisors.size() <= exponent) {
                divisors.push_back(field.multiply(divisors.back(), inverse));
            }
            polynomial.coefficients[term] = field.multiply(polynomial.coefficients[term], divisors[exponent]);
        }
        vec::scale(field, polynomial.coefficients, polynomial.coefficients, scale);
    };
    for (std::size_t i = 0; i < functions.numerators.size(); ++i) {
        unscale(functions.numerators[i], functions.denominator_of(i));
    }
    std::ranges::for_each(functions.denominators, [&](TermsOver<F>& g) { unscale(g, g); });
    return functions;
}

template <Field F>
Homogeneity<F> find_homogeneity(const Prober<F>& prober, std::optional<VariableSet> known) {
    using E = Element<F>;
    constexpr std::int64_t highest_weight = Shortcuts::highest_weight;
    Inquiry& inquiry = prober.inquiry();
    if (known == 0U || !inquiry.course.shortcuts().is_on(Shortcut::homogeneity)) {
        return {};
    }
    const F& field = prober.field();
    const std::vector<VariableSet> sets = known ? std::vector{*known} : sets_to_try(prober.variables());
    const std::vector<E> base = prober.draw_point();
    const E lambda = random_ratio(field, inquiry.random);
    Table<E> points(base.size(), sets.size() + 1);
    for (std::size_t j = 0; j < base.size(); ++j) {
        for (std::size_t k = 0; k <= sets.size(); ++k) {
            const bool is_scaled = k < sets.size() && (sets[k] & only_variable(j)) != 0;
            points(j, k) = is_scaled ? field.multiply(base[j], lambda) : base[j];
        }
    }
    const Probed<F> probed = prober.probe(points);
    std::vector<Suspects<F>> suspects;
    if (inquiry.may_err()) {
        suspects.push_back({all_indices(prober.outputs().size()), points, probed});
    }
    const std::vector<E> powers =
        progression(field, power(field, field.inverse(lambda), highest_weight), lambda, 2 * highest_weight + 1);
    const std::vector<E> unscaled = probed.values.column(sets.size());
    std::vector<E> inverses(unscaled.size());
    vec::inverse(field, inverses, unscaled);

    for (std::size_t k = 0; k < sets.size() && probed.answered.back() != 0; ++k) {
        std::vector<std::int64_t> weights;
        for (std::size_t i = 0; i < unscaled.size() && weights.size() == i && probed.answered[k] != 0; ++i) {
            const E ratio =
                probed.values(i, k) == unscaled[i] ? field.one() : field.multiply(probed.values(i, k), inverses[i]);
            if (const auto weight = std::ranges::find(powers, ratio); weight != powers.end()) {
                weights.push_back(weight - powers.begin() - highest_weight);
            }
        }
        if (weights.size() == unscaled.size()) {
            inquiry.take(Shortcut::homogeneity);
            return {sets[k], std::move(weights), prober.draw(), std::move(suspects), {k, sets.size()}};
        }
    }
    return {.suspects = std::move(suspects)};
}

#define INSTANTIATE(F)              \
    template struct Homogeneity<F>; \
    template decltype(find_homogeneity<F>) find_homogeneity<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
