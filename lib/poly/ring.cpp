#include "poly/ring.hpp"

#include <algorithm>
#include <bit>

#include "field/work_fields.hpp"
#include "poly/rows.hpp"
#include "poly/translate.hpp"

namespace polymend::detail {

template <Field F>
Dense<F> Ring<F>::of(ConstSpan<F> coefficients) {
    const ConstSpan<F> kept = trimmed(coefficients);
    return {kept.begin(), kept.end()};
}

template <Field F>
Dense<F> Ring<F>::scaled(Dense<F> a, Element<F> factor) const {
    vec::scale(field_, a, a, factor);
    return a;
}

template <Field F>
Dense<F> Ring<F>::product(const Dense<F>& a, const Dense<F>& b) const {
    if (a.empty() || b.empty()) {
        return {};
    }
    Dense<F> out(a.size() + b.size() - 1);
    multiply(field_, out, a, b, 0, work_);
    return out;
}

template <Field F>
Dense<F> Ring<F>::quotient(const Dense<F>& a, const Dense<F>& b) const {
    if (a.size() < b.size()) {
        return {};
    }
    if (b.size() == 1) {
        return b[0] == field_.one() ? a : scaled(a, field_.inverse(b[0]));
    }
    Dense<F> out(a.size() - b.size() + 1);
    divide(field_, out, {}, a, b, work_);
    return out;
}

template <Field F>
Dense<F> Ring<F>::remainder(const Dense<F>& a, const Dense<F>& b) const {
    if (a.size() < b.size()) {
        return a;
    }
    Dense<F> out(b.size() - 1);
    divide(field_, {}, out, a, b, work_);
    out.resize(trimmed(Span<F>(out)).size());
    return out;
}

template <Field F>
Dense<F> Ring<F>::common_factor(const Dense<F>& a, const Dense<F>& b) const {
    if (a.size() == 1 || b.size() == 1) {
        return {field_.one()};
    }
    Dense<F> out(std::max(a.size(), b.size()));
    out.resize(gcd(field_, out, a, b, work_).size());
    return out;
}

template <Field F>
Dense<F> Ring<F>::along(Dense<F> a, Element<F> origin, Element<F> slope) const {
    translate(field_, a, origin, work_);
    vec::multiply(field_, a, a, progression(field_, field_.one(), slope, a.size()));
    return a;
}

template <Field F>
Dense<F> Ring<F>::power_minus(Element<F> shift, std::uint64_t exponent, const Dense<F>& subtrahend,
                              const Dense<F>& a) const {
    Dense<F> result = {field_.one()};
    for (auto bit = static_cast<int>(std::bit_width(exponent)); bit-- > 0;) {
        result = product(result, result);
        result = remainder((exponent >> bit & 1) != 0 ? product(result, {shift, field_.one()}) : result, a);
    }
    result.resize(std::max(result.size(), subtrahend.size()));
    const Span<F> low = Span<F>(result).first(subtrahend.size());
    vec::subtract(field_, low, low, subtrahend);
    return of(result);
}

template <Field F>
std::vector<Element<F>> Ring<F>::roots(const Dense<F>& a) const {
    const Dense<F> one = {field_.one()};
    std::vector<Dense<F>> factors = {common_factor(a, power_minus({}, field_.max_integer(), one, a))};
    std::vector<Element<F>> found;
    if (a[0] == Element<F>{}) {
        found.emplace_back();
    }
    for (Random random(0); !factors.empty() && !cancelled(work_);) {
        const Dense<F> factor = std::move(factors.back());
        factors.pop_back();
        if (factor.size() == 2) {
            found.push_back(field_.negate(factor[0]));
        } else if (factor.size() > 2) {
            // The roots r for which r + shift is a square: about half of them.
            const Element<F> shift = random_element(field_, random);
            factors.push_back(common_factor(factor, power_minus(shift, field_.max_integer() / 2, one, factor)));
            factors.push_back(quotient(factor, factors.back()));
        }
    }
    return found;
}

template <Field F>
Element<F> random_ratio(const F& field, Random& random) {
    constexpr std::uint64_t small = 256;
    std::vector<std::uint64_t> cofactors;
    for (std::uint64_t prime = 2, rest = field.max_integer(); prime < small; ++prime) {
        for (bool is_new = true; rest % prime == 0; rest /= prime, is_new = false) {
            if (is_new) {
                cofactors.push_back(field.max_integer() / prime);
            }
        }
    }
    for (;;) {
        const Element<F> ratio = random_unit(field, random);
        const auto is_power = [&](std::uint64_t cofactor) { return power(field, ratio, cofactor) == field.one(); };
        if (std::ranges::none_of(cofactors, is_power) && (ratio != field.one() || field.max_integer() == 1)) {
            return ratio;
        }
    }
}

template <Field F>
std::vector<Element<F>> progression(const F& field, Element<F> first, Element<F> ratio, std::size_t count) {
    constexpr std::size_t one_by_one = 16;
    std::vector<Element<F>> terms(count);
    std::size_t done = 0;
    Element<F> stride = field.one();  // ratio^done
    for (; done < std::min(count, one_by_one); ++done, stride = field.multiply(stride, ratio)) {
        terms[done] = field.multiply(first, stride);
    }
    for (; done < count; done *= 2, stride = field.multiply(stride, stride)) {
        const std::size_t more = std::min(done, count - done);
        vec::scale(field, Span<F>(terms).subspan(done, more), Span<F>(terms).first(more), stride);
    }
    return terms;
}

#define INSTANTIATE(F)                                  \
    template class Ring<F>;                             \
    template decltype(random_ratio<F>) random_ratio<F>; \
    template decltype(progression<F>) progression<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
