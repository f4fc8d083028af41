#include "polymend/field/detail/extension.hpp"

#include <algorithm>
#include <utility>

#include "core/assert.hpp"

namespace polymend::detail {
namespace {

/// The first modulus that works seldom has more terms than this, besides the leading one.
constexpr unsigned usual_terms = 4;

constexpr unsigned bits_for(unsigned degree) {
    return std::min(64 / degree, 31U);
}

}  // namespace

Extension::Extension(std::uint32_t prime, std::uint64_t elements)
    : prime_(prime), max_integer_(prime - 1), reciprocal_(~std::uint64_t{0} / prime) {
    POLYMEND_ASSERT(prime % 2 == 1 && prime > 1 && prime < 1U << 29 && elements <= max_elements);
    for (; degree_ < 2 || max_integer_ + 1 < elements; ++degree_) {
        max_integer_ = (max_integer_ + 1) * prime - 1;
    }
    lay_out();
    // The first modulus that works has few terms, which makes reduction cheap.
    for (std::uint64_t candidate = 1; modulus_terms_ == 0 || !is_field(); ++candidate) {
        modulus_terms_ = 0;
        for (std::uint64_t rest = candidate; rest != 0; rest /= prime) {
            modulus_[modulus_terms_++] = static_cast<std::uint32_t>(rest % prime);
        }
    }
}

Extension::Extension(std::uint32_t prime, std::span<const std::uint64_t> low_terms)
    : prime_(prime),
      degree_(static_cast<unsigned>(low_terms.size())),
      max_integer_(0),
      reciprocal_(~std::uint64_t{0} / prime) {
    for (unsigned i = 0; i < degree_; ++i) {
        max_integer_ = (max_integer_ + 1) * prime - 1;
        modulus_[i] = static_cast<std::uint32_t>(low_terms[i]);
        modulus_terms_ = low_terms[i] != 0 ? i + 1 : modulus_terms_;
    }
    POLYMEND_ASSERT(degree_ >= 2 && max_integer_ < max_elements);
    lay_out();
}

void Extension::lay_out() {
    const std::uint32_t prime = prime_;
    bits_ = bits_for(degree_);
    for (unsigned i = 0; i < degree_; ++i) {
        ones_ |= Element{1} << (i * bits_);
        even_ |= i % 2 == 0 ? ((Element{1} << bits_) - 1) << (i * bits_) : 0;
    }
    const std::uint64_t largest_coefficient = std::uint64_t{degree_} * (prime - 1) * (prime - 1);
    capacity_ = static_cast<std::size_t>(
        std::min<std::uint64_t>(((Element{1} << 2 * bits_) - 1) / largest_coefficient, 1U << 30));
    plain_capacity_ =
        static_cast<std::size_t>(((Element{1} << bits_) - prime) / (std::uint64_t{prime - 1} * (prime - 1)));
}

Extension::Element Extension::element(std::uint64_t integer) const {
    Element result = 0;
    for (unsigned i = 0; i < degree_; ++i, integer /= prime_) {
        result |= integer % prime_ << (i * bits_);
    }
    return result;
}

std::uint64_t Extension::integer(Element a) const {
    std::uint64_t result = 0;
    for (unsigned i = degree_; i-- > 0;) {
        result = result * prime_ + coefficient(a, i);
    }
    return result;
}

Extension::Element Extension::multiply(Element a, Element b) const {
    const auto product = [&](Element part) {
        Products sum{};
        add_product(sum, a, part);
        return reduce(sum);
    };
    return capacity_ > 0 ? product(b) : add(product(b & even_), product(b & ~even_));
}

template <unsigned Degree>
[[gnu::always_inline]] inline Extension::Element Extension::fold(std::uint64_t* product) const {
    const unsigned degree = Degree > 0 ? Degree : degree_;
    const unsigned terms = Degree > 0 ? std::min(Degree, usual_terms) : modulus_terms_;
    const auto below_twice_p = [p = prime_, reciprocal = reciprocal_](std::uint64_t x) {
        return x - multiply_wide(x, reciprocal).high * p;
    };
#pragma GCC unroll 16
    for (unsigned step = 2; step <= degree; ++step) {
        // From degree 4 on, a coefficient that no fold has reached has at most 32 bits, and p at most 16.
        const unsigned i = degree - step;
        const bool is_small = Degree >= 4 && i + 3 > terms;
        const std::uint64_t term = is_small ? product[degree + i] : below_twice_p(product[degree + i]);
#pragma GCC unroll 4
        for (unsigned j = 0; j < terms; ++j) {
            product[i + j] += term * modulus_[j];
        }
    }
    Element result = 0;
#pragma GCC unroll 16
    for (unsigned i = 0; i < degree; ++i) {
        result |= below_twice_p(product[i]) << (i * bits_for(degree));
    }
    return normalize(result);
}

template <unsigned Degree>
Extension::Element Extension::reduce_sum(const Products& sum) const {
    const unsigned degree = Degree > 0 ? Degree : degree_;
    const unsigned bits = bits_for(degree);
    std::array halves{sum.plus, sum.plus};  // twice the even terms, and twice the odd ones
    increase(halves[0], sum.minus);
    increase(halves[1], {-sum.minus.low, ~sum.minus.high + (sum.minus.low == 0 ? 1 : 0)});

    std::array<std::uint64_t, 2 * (Degree > 0 ? Degree : max_degree)> product;
#pragma GCC unroll 32
    for (unsigned i = 0; i < 2 * degree - 1; ++i) {
        const auto [low, high] = halves[i % 2];
        const unsigned start = 1 + i * bits;
        const Element straddling = start < 64 && start + 2 * bits > 64 ? high << (64 - start) : 0;
        product[i] = ((start < 64 ? low : high) >> start % 64 | straddling) & ((Element{1} << 2 * bits) - 1);
    }
    return fold<Degree>(product.data());
}

Extension::Element Extension::reduce(const Products& sum) const {
#if POLYMEND_FAST
    static constexpr auto by_degree = []<unsigned... I>(std::integer_sequence<unsigned, I...>) {
        return std::array{&Extension::reduce_sum<2 + I>...};
    }(std::make_integer_sequence<unsigned, 15>{});
    if (degree_ - 2 < by_degree.size() && modulus_terms_ <= usual_terms) {
        return (this->*by_degree[degree_ - 2])(sum);
    }
#endif
    return reduce_sum<0>(sum);
}

Extension::Element Extension::reduce(std::uint64_t* product) const {
    return fold<0>(product);
}

Extension::Element Extension::raise(Element base, std::uint64_t exponent) const {
    return power(*this, base, exponent);
}

/// Rabin's test: t^(p^k) = t, and t^(p^i) − t is a unit for each proper divisor i of k.
/// The first makes the ring a product of subfields of GF(p^k), so its units are the roots of z^(q − 1) = 1.
bool Extension::is_field() const {
    const Element t = Element{1} << bits_;
    Element frobenius = t;
    for (unsigned i = 1; i < degree_; ++i) {
        frobenius = raise(frobenius, prime_);
        if (degree_ % i == 0 && raise(subtract(frobenius, t), max_integer_) != 1) {
            return false;
        }
    }
    return raise(frobenius, prime_) == t;
}

}  // namespace polymend::detail
