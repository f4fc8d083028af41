#include "recover/several/homogeneity.hpp"

#include <algorithm>

#include "polymend/field/vector.hpp"
#include "recover/several/terms.hpp"

namespace polymend::detail {
namespace {

/// Up to so many variables every set is tried, and beyond that those that leave out at most one.
constexpr std::size_t most_for_all_sets = 4;
constexpr std::int64_t highest_weight = 128;

/// The largest first.
std::vector<VariableSet> sets_to_try(std::size_t variables) {
    const VariableSet all = first_variables(variables);
    std::vector<VariableSet> sets = {all};
    for (std::size_t j = 0; j < variables && variables > 2; ++j) {
        sets.push_back(all & ~only_variable(j));
    }
    for (VariableSet set = 0; variables == most_for_all_sets && set < all; ++set) {
        if (std::popcount(set) == 2) {
            sets.push_back(set);
        }
    }
    return sets;
}

/// Gives each term the degree of the highest in these variables, and returns that. The order of the terms stays.
std::int64_t homogenize(Sparse<std::uint64_t>& polynomial, const Homogeneity& homogeneity) {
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

Image Homogeneity::restore(Image image) const {
    if (variables == 0) {
        return image;
    }
    std::vector<Sparse<std::uint64_t>> lowest = std::exchange(image.denominators, {});
    std::vector<std::int64_t> degrees(lowest.size());
    std::ranges::transform(lowest, degrees.begin(), [&](auto& g) { return homogenize(g, *this); });
    std::map<std::pair<std::size_t, std::int64_t>, std::size_t> places;
    for (std::size_t i = 0; i < image.numerators.size(); ++i) {
        const std::int64_t missing = weights[i] - homogenize(image.numerators[i], *this) + degrees[image.over[i]];
        const std::int64_t below = std::max<std::int64_t>(-missing, 0);
        raise_terms(image.numerators[i], dropped(), static_cast<std::uint32_t>(missing + below));
        const auto [place, is_new] = places.try_emplace({image.over[i], below}, image.denominators.size());
        if (is_new) {
            raise_terms(image.denominators.emplace_back(lowest[image.over[i]]), dropped(),
                        static_cast<std::uint32_t>(below));
        }
        image.over[i] = place->second;
    }
    return image;
}

template <Field F>
Homogeneity find_homogeneity(const Prober<F>& prober, std::optional<VariableSet> known,
                             std::vector<Suspects<F>>& suspects) {
    using E = Element<F>;
    if (known == 0U) {
        return {};
    }
    const F& field = prober.field();
    const std::vector<VariableSet> sets = known ? std::vector{*known} : sets_to_try(prober.variables());
    const std::vector<E> base = prober.draw_point();
    const E lambda = random_ratio(field, prober.inquiry().random);
    Table<E> points(base.size(), sets.size() + 1);
    for (std::size_t j = 0; j < base.size(); ++j) {
        for (std::size_t k = 0; k <= sets.size(); ++k) {
            const bool is_scaled = k < sets.size() && (sets[k] & only_variable(j)) != 0;
            points(j, k) = is_scaled ? field.multiply(base[j], lambda) : base[j];
        }
    }
    const Probed<F> probed = prober.probe(points);
    if (prober.inquiry().may_err()) {
        suspects.push_back({all_indices(prober.outputs().size()), points, probed});
    }
    const std::vector<E> powers =
        progression(field, power(field, field.inverse(lambda), highest_weight), lambda, 2 * highest_weight + 1);
    const std::vector<E> unscaled = probed.values.column(sets.size());
    std::vector<E> inverses(unscaled.size());
    vec::inverse(field, inverses, unscaled);

    for (std::size_t k = 0; k < sets.size() && probed.answered.back() != 0; ++k) {
        Homogeneity found{sets[k]};
        for (std::size_t i = 0; i < unscaled.size() && found.weights.size() == i && probed.answered[k] != 0; ++i) {
            const E ratio =
                probed.values(i, k) == unscaled[i] ? field.one() : field.multiply(probed.values(i, k), inverses[i]);
            if (const auto weight = std::ranges::find(powers, ratio); weight != powers.end()) {
                found.weights.push_back(weight - powers.begin() - highest_weight);
            }
        }
        if (found.weights.size() == unscaled.size()) {
            return found;
        }
    }
    return {};
}

#define INSTANTIATE(F) template decltype(find_homogeneity<F>) find_homogeneity<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
