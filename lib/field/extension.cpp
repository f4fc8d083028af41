#include "polymend/field/detail/extension.hpp"

#include <bit>

#include "core/assert.hpp"

namespace polymend::detail {

Extension::Extension(std::uint32_t prime, std::uint64_t elements)
    : prime_(prime), bits_(static_cast<unsigned>(std::bit_width(prime)) + 1), max_integer_(prime - 1) {
    POLYMEND_ASSERT(prime % 2 == 1 && prime > 1 && prime < 1U << 29 && elements <= 1U << 29);
    while (degree_ < 2 || max_integer_ + 1 < elements) {
        max_integer_ = (max_integer_ + 1) * prime - 1;
        ones_ |= Element{1} << (degree_++ * bits_);
    }
    // The first modulus that works has few terms, which makes reduction cheap.
    for (std::uint64_t candidate = 1; modulus_terms_ == 0 || !is_field(); ++candidate) {
        modulus_terms_ = 0;
        for (std::uint64_t rest = candidate; rest != 0; rest /= prime) {
            modulus_[modulus_terms_++] = static_cast<std::uint32_t>(rest % prime);
        }
    }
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
    std::array<std::uint64_t, 2 * max_degree> product;
    for (unsigned k = 0; k < 2 * degree_ - 1; ++k) {
        std::uint64_t sum = 0;
        for (unsigned i = k < degree_ ? 0 : k - degree_ + 1; i <= k && i < degree_; ++i) {
            sum += coefficient(a, i) * coefficient(b, k - i);
        }
        product[k] = sum;
    }
    return reduce(product.data());
}

Extension::Element Extension::reduce(std::uint64_t* product) const {
    Element result = 0;
    for (unsigned i = 2 * degree_ - 1; i-- > 0;) {
        const std::uint64_t term = product[i] % prime_;
        if (i < degree_) {
            result = result << bits_ | term;
            continue;
        }
        for (unsigned j = 0; j < modulus_terms_; ++j) {
            product[i - degree_ + j] += term * modulus_[j];
        }
    }
    return result;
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
