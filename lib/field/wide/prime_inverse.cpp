// Bernstein and Yang's division steps, 62 at a time on the lowest words, and as many at once as zeros allow.
// They keep f and g with gcd(f, g) = gcd(p, a), and d and e with d·a ≡ f·R² and e·a ≡ g·R² modulo p.
#include "field/wide/prime_inverse.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "field/wide/residues.hpp"

namespace polymend::detail {
namespace {

constexpr int steps_per_round = 62;
constexpr std::uint64_t round_mask = (std::uint64_t{1} << steps_per_round) - 1;

/// An integer in two's complement is digits of 62 bits, of which the last takes the sign and any excess.
using SignedDigits = std::array<std::int64_t, most_limbs + 1>;

/// 2^62·(f, g) becomes (u·f + v·g, q·f + r·g). Each row sums to at most 2^62 in magnitude.
struct Transition {
    std::uint64_t u = 1, v = 0, q = 0, r = 1;
};

Transition divide_steps(int& eta, std::uint64_t f, std::uint64_t g) {
    Transition t;
    for (int left = steps_per_round;;) {
        const int zeros = std::countr_zero(g | std::uint64_t{1} << left);
        g >>= zeros;
        t.u <<= zeros;
        t.v <<= zeros;
        eta -= zeros;
        left -= zeros;
        if (left == 0) {
            return t;
        }
        if (eta < 0) {
            eta = -eta;
            f = std::exchange(g, -f);
            t = {t.q, t.r, -t.u, -t.v};
        }
        // −1/f is f·(f² − 2) modulo 64. No step swaps before eta is negative again.
        const std::uint64_t multiple = g * (f * (f * f - 2)) & 63 & ((std::uint64_t{2} << std::min(eta, left - 1)) - 1);
        g += multiple * f;
        t.q += multiple * t.u;
        t.r += multiple * t.v;
    }
}

/// A sum of products of signed words.
class SignedColumn {
public:
#ifdef __SIZEOF_INT128__
    void add(std::uint64_t a, std::int64_t b) { sum_ += __int128_t{static_cast<std::int64_t>(a)} * b; }
    [[nodiscard]] std::uint64_t low() const { return static_cast<std::uint64_t>(sum_); }
    void shift() { sum_ >>= steps_per_round; }

private:
    __int128_t sum_ = 0;
#else
    void add(std::uint64_t a, std::int64_t b) {
        const auto word = static_cast<std::uint64_t>(b);
        const auto product = multiply_wide(a, word);
        sum_.low += product.low;
        sum_.high += product.high + (sum_.low < product.low ? 1 : 0) - (a >> 63 != 0 ? word : 0) - (b < 0 ? a : 0);
    }
    [[nodiscard]] std::uint64_t low() const { return sum_.low; }
    void shift() {
        sum_ = {sum_.low >> steps_per_round | sum_.high << (64 - steps_per_round),
                static_cast<std::uint64_t>(static_cast<std::int64_t>(sum_.high) >> steps_per_round)};
    }

private:
    Wide<std::uint64_t> sum_{};
#endif
};

/// Applies the transition to x and y. With a modulus, it first adds the multiples of p that make the division exact.
void transform_pair(SignedDigits& x, SignedDigits& y, const Transition& t, std::size_t count, const SignedDigits* p,
                    std::uint64_t minus_inverse) {
    SignedColumn first;
    SignedColumn second;
    std::uint64_t first_multiple = 0;
    std::uint64_t second_multiple = 0;
    for (std::size_t i = 0; i < count; ++i) {
        first.add(t.u, x[i]);
        first.add(t.v, y[i]);
        second.add(t.q, x[i]);
        second.add(t.r, y[i]);
        if (p != nullptr) {
            if (i == 0) {
                first_multiple = first.low() * minus_inverse & round_mask;
                second_multiple = second.low() * minus_inverse & round_mask;
            }
            first.add(first_multiple, (*p)[i]);
            second.add(second_multiple, (*p)[i]);
        }
        if (i > 0) {
            x[i - 1] = static_cast<std::int64_t>(first.low() & round_mask);
            y[i - 1] = static_cast<std::int64_t>(second.low() & round_mask);
        }
        first.shift();
        second.shift();
    }
    x[count - 1] = static_cast<std::int64_t>(first.low());
    y[count - 1] = static_cast<std::int64_t>(second.low());
}

SignedDigits to_signed_digits(const std::uint64_t* limbs, std::size_t size, std::size_t count) {
    SignedDigits digits{};
    for (std::size_t i = 0; i < count; ++i) {
        digits[i] = static_cast<std::int64_t>(word_at({limbs, size}, i * steps_per_round) & round_mask);
    }
    return digits;
}

}  // namespace

void invert_modulo_prime(const WideModulus& modulus, std::uint64_t* out, const std::uint64_t* a) {
    const WidePrime& prime = modulus.prime;
    // Each round adds less than p to d and e, and Bernstein and Yang bound the rounds by 27.
    constexpr std::uint64_t most_rounds = 32;
    const std::size_t count = (prime.bits + 6) / steps_per_round + 1;
    const SignedDigits p = to_signed_digits(prime.p.data(), modulus.limbs, count);
    SignedDigits f = p;
    SignedDigits g = to_signed_digits(a, modulus.limbs, count);
    SignedDigits d{};
    SignedDigits e = to_signed_digits(prime.r2.data(), modulus.limbs, count);
    int eta = -1;
    const auto is_left = [](std::int64_t digit) { return digit != 0; };
    for (std::uint64_t round = 0; round < most_rounds && std::any_of(g.data(), g.data() + count, is_left); ++round) {
        const Transition t = divide_steps(eta, static_cast<std::uint64_t>(f[0]), static_cast<std::uint64_t>(g[0]));
        transform_pair(d, e, t, count, &p, prime.minus_inverse);
        transform_pair(f, g, t, count, nullptr, 0);
    }

    // Now f = ±1, unless a and d are zero.
    std::array<std::uint64_t, most_limbs + 1> positive{};
    SignedColumn column;
    for (std::size_t i = 0; i < count; ++i, column.shift()) {
        column.add(f[count - 1] < 0 ? ~std::uint64_t{0} : 1, d[i]);
        column.add(most_rounds, p[i]);
        const std::uint64_t digit = column.low() & round_mask;
        const std::size_t start = i * steps_per_round;
        positive[start / 64] |= digit << start % 64;
        positive[start / 64 + 1] |= digit >> 1 >> (63 - start % 64);
    }
    modulus.kernels->fold(modulus, out, positive.data());
}

}  // namespace polymend::detail
