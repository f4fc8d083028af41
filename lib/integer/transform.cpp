// The product of two long numbers: the convolution of their limbs modulo three primes, and then the carries.
// The primes' product exceeds 2^185, so it holds any sum of 2^40 products of limbs.
#include <bit>
#include <vector>

#include "integer/limbs.hpp"

namespace polymend::detail {
namespace {

/// Arithmetic modulo a prime below 2^62 with roots of unity of order 2^40. Constant factors are in Montgomery's form:
/// they carry a factor 2^64, which `times` takes off.
class ConvolutionPrime {
public:
    constexpr ConvolutionPrime(Limb prime, Limb generator) : p_(prime), divisor_(prime), generator_(generator) {}

    [[nodiscard]] constexpr Limb prime() const { return p_; }
    [[nodiscard]] constexpr Limb factor(Limb x) const { return divisor_.divide({0, x % p_}).remainder; }
    [[nodiscard]] constexpr Limb inverse_factor(Limb x) const { return factor(power(x % p_, p_ - 2)); }

    /// Requires a < p and b ≤ p.
    [[nodiscard]] constexpr Limb minus(Limb a, Limb b) const { return std::min(a - b, a - b + p_); }
    [[nodiscard]] constexpr Limb plus(Limb a, Limb b) const { return std::min(a + b, a + b - p_); }

    /// Returns a·b/2^64 mod p. Requires b < p. The inverse of p modulo 2^64 is 2 − p, since 2^32 divides p − 1.
    [[nodiscard]] constexpr Limb times(Limb a, Limb b) const {
        const auto product = multiply_wide(a, b);
        return minus(product.high, multiply_wide(product.low * (2 - p_), p_).high);
    }

    /// The cyclic convolution. Requires a length that is a power of two, at least 2 and no less than either factor's.
    [[nodiscard]] std::vector<Limb> convolve(LimbView a, LimbView b, std::size_t length) const {
        const Limb root = power(generator_, (p_ - 1) / length);
        const std::vector<Limb> twiddles = reversed_powers(root, length / 2);
        std::vector<Limb> x = scaled(a, length, factor(1));
        std::vector<Limb> y = scaled(b, length, factor(inverse_factor(length)));
        forward(x, twiddles.data(), 0);
        forward(y, twiddles.data(), 0);
        for (std::size_t i = 0; i < length; ++i) {
            x[i] = times(x[i], y[i]);
        }
        backward(x, reversed_powers(power(root, length - 1), length / 2).data(), 0);
        return x;
    }

private:
    [[nodiscard]] constexpr Limb power(Limb base, Limb exponent) const {
        Limb result = 1;
        for (; exponent != 0; exponent /= 2, base = divisor_.multiply(base, base)) {
            result = exponent % 2 == 0 ? result : divisor_.multiply(result, base);
        }
        return result;
    }

    /// The first powers of the root as factors, with their indices' bits reversed.
    [[nodiscard]] std::vector<Limb> reversed_powers(Limb root, std::size_t count) const {
        std::vector<Limb> powers(count, factor(1));
        for (std::size_t known = 1; known < count; known *= 2) {
            const Limb step = factor(power(root, count / known / 2));
            for (std::size_t i = 0; i < known; ++i) {
                powers[known + i] = times(powers[i], step);
            }
        }
        return powers;
    }

    [[nodiscard]] std::vector<Limb> scaled(LimbView x, std::size_t length, Limb scale) const {
        std::vector<Limb> result(length);
        std::transform(x.begin(), x.end(), result.begin(), [&](Limb limb) { return times(limb, scale); });
        return result;
    }

    /// Splits a polynomial modulo z^2h − w² into its remainders modulo z^h − w and z^h + w, and those again, where w is
    /// the twiddle of that index.
    void forward(std::span<Limb> x, const Limb* twiddles, std::size_t index) const {
        const ConvolutionPrime kept = *this;  // a copy cannot overlap x, and so stays in registers
        const std::size_t half = x.size() / 2;
        const Limb twiddle = twiddles[index];
        for (std::size_t i = 0; i < half; ++i) {
            const Limb low = x[i];
            const Limb high = kept.times(x[half + i], twiddle);
            x[i] = kept.plus(low, high);
            x[half + i] = kept.minus(low, high);
        }
        if (half > 1) {
            forward(x.first(half), twiddles, 2 * index);
            forward(x.last(half), twiddles, 2 * index + 1);
        }
    }

    /// Undoes `forward`, but for a factor of the length, given the inverses of its twiddles.
    void backward(std::span<Limb> x, const Limb* twiddles, std::size_t index) const {
        const std::size_t half = x.size() / 2;
        if (half > 1) {
            backward(x.first(half), twiddles, 2 * index);
            backward(x.last(half), twiddles, 2 * index + 1);
        }
        const ConvolutionPrime kept = *this;
        const Limb twiddle = twiddles[index];
        for (std::size_t i = 0; i < half; ++i) {
            const Limb difference = kept.minus(x[i], x[half + i]);
            x[i] = kept.plus(x[i], x[half + i]);
            x[half + i] = kept.times(difference, twiddle);
        }
    }

    Limb p_;
    Divisor divisor_;
    Limb generator_;
};

}  // namespace

Limbs multiply_limbs_by_transforms(LimbView a, LimbView b) {
    // Ascending, so that a residue modulo one is also reduced modulo the next.
    constexpr ConvolutionPrime p(0x3fff840000000001, 19);
    constexpr ConvolutionPrime q(0x3fffbe0000000001, 3);
    constexpr ConvolutionPrime r(0x3fffc00000000001, 11);
    constexpr Limb over_p_modulo_q = q.inverse_factor(p.prime());
    constexpr Limb over_p_modulo_r = r.inverse_factor(p.prime());
    constexpr Limb over_q_modulo_r = r.inverse_factor(q.prime());

    Limbs product(a.size() + b.size());
    const std::size_t length = std::bit_ceil(product.size());
    const std::vector<Limb> modulo_p = p.convolve(a, b, length);
    const std::vector<Limb> modulo_q = q.convolve(a, b, length);
    const std::vector<Limb> modulo_r = r.convolve(a, b, length);
    Wide<Limb> carry = {0, 0};
    for (std::size_t i = 0; i < product.size(); ++i) {
        // Garner's digits: the coefficient is u + p·(v + q·w).
        const Limb u = modulo_p[i];
        const Limb v = q.times(q.minus(modulo_q[i], u), over_p_modulo_q);
        const Limb w = r.times(r.minus(r.times(r.minus(modulo_r[i], u), over_p_modulo_r), v), over_q_modulo_r);
        const auto inner = multiply_add(w, q.prime(), v, 0);
        const auto low = multiply_add(inner.low, p.prime(), u, carry.low);
        carry = multiply_add(inner.high, p.prime(), low.high, carry.high);
        product[i] = low.low;
    }
    return product;
}

}  // namespace polymend::detail
