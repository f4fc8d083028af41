#include "integer/rational.hpp"

#include <numeric>
#include <vector>

#include "integer/remainders.hpp"
#include "support/integers.hpp"

namespace polymend::test {
namespace {

using detail::nearest_rational;
using detail::Remainders;

/// By trial division.
std::vector<std::uint64_t> primes_from(std::uint32_t start, std::size_t count) {
    std::vector<std::uint64_t> primes;
    for (std::uint32_t n = start; primes.size() < count; ++n) {
        std::uint32_t divisor = 2;
        while (divisor * divisor <= n && n % divisor != 0) {
            ++divisor;
        }
        if (divisor * divisor > n) {
            primes.push_back(n);
        }
    }
    return primes;
}

std::vector<std::uint64_t> residues_of(const Integer& x, const std::vector<std::uint64_t>& primes) {
    std::vector<std::uint64_t> residues(primes.size());
    std::transform(primes.begin(), primes.end(), residues.begin(), [&](std::uint64_t p) { return x.residue(p); });
    return residues;
}

/// a/b modulo a prime below 2^32, by Fermat's theorem.
std::uint64_t quotient_modulo(const Integer& a, const Integer& b, std::uint64_t p) {
    std::uint64_t result = a.residue(p);
    for (std::uint64_t base = b.residue(p), exponent = p - 2; exponent != 0; exponent /= 2, base = base * base % p) {
        result = exponent % 2 == 0 ? result : result * base % p;
    }
    return result;
}

TEST_CASE("remaindering finds each integer of the symmetric range") {
    const std::vector<std::uint64_t> tiny = {2, 3, 5, 7};
    for (int x = -104; x <= 105; ++x) {
        CHECK(Remainders(tiny).combine(residues_of(x, tiny)) == x);
    }

    Random random(7);
    const std::vector<std::uint64_t> large = {~0ULL - 58, 3, (1ULL << 63) - 25, (1ULL << 61) - 1, 7, 4294967291};
    std::vector<std::vector<std::uint64_t>> sets = {{~0ULL - 58}, large, primes_from(3, 700)};
    for (const std::size_t count : {1, 2, 3, 4, 9, 96, 97, 100, 1500}) {
        sets.push_back(primes_from(1 << 20, count));
    }
    for (const auto& primes : sets) {
        const Remainders remainders(primes);
        Integer product = 1;
        for (const std::uint64_t prime : primes) {
            product *= Integer::from_word(prime);
        }
        CHECK(remainders.modulus() == product);
        const Integer half = product >> 1;
        const Integer any = rough_integer(random, product.limbs().size()) % half;
        for (const Integer& x : {Integer(0), Integer(-1), half, -half, any, -any}) {
            CHECK(remainders.combine(residues_of(x, primes)) == x);
        }
    }
}

TEST_CASE("the nearest rational is that of a search through all pairs") {
    for (const std::int64_t modulus : {1, 2, 64, 210, 1009, 1155}) {
        for (std::int64_t residue = 0; residue < modulus; ++residue) {
            std::int64_t least = modulus;
            std::int64_t best_a = 0;
            std::int64_t best_b = 0;
            for (std::int64_t b = 1; b < least; ++b) {
                const std::int64_t a = (b * residue + modulus / 2) % modulus - modulus / 2;
                if (const std::int64_t size = std::max<std::int64_t>(std::abs(a), 1) * b; size < least) {
                    least = size;
                    best_a = a / std::gcd(a, b);
                    best_b = b / std::gcd(a, b);
                }
            }
            for (const std::size_t spare_bits : {1, 3, 6}) {
                const auto found = nearest_rational(residue - modulus, modulus, spare_bits);
                REQUIRE(found.has_value() == (least << spare_bits < modulus));
                CHECK((!found || (found->numerator == best_a && found->denominator == best_b)));
            }
        }
    }
}

TEST_CASE("fractions of any balance are found, and a wrong prime costs twice its bits") {
    Random random(8);
    constexpr std::size_t spare_bits = 30;
    const std::vector<std::uint64_t> supply = primes_from(1 << 20, 120);
    for (int trial = 0; trial < 100; ++trial) {
        Integer a = rough_integer(random, random.up_to(15)) * (trial % 2 == 0 ? 1 : -1);
        Integer b = rough_integer(random, 1 + random.up_to(trial % 3 == 0 ? 0 : 14));
        const Integer common = gcd(a, b);
        a = a / common;
        b = b / common;

        const std::size_t wrong = random.up_to(3);
        Integer size = std::max(abs(a), Integer(1)) * b;
        Integer modulus = 1;
        std::vector<std::uint64_t> primes;
        std::vector<std::uint64_t> residues;
        while (size << spare_bits >= modulus) {
            const std::uint64_t p = supply.at(primes.size());
            const bool lies = primes.size() < wrong;
            size *= Integer::from_word(lies ? p * p : 1);
            modulus *= Integer::from_word(p);
            primes.push_back(p);
            residues.push_back((quotient_modulo(a, b, p) + (lies ? 1 + random.up_to(p - 2) : 0)) % p);
        }
        const Integer residue = Remainders(primes).combine(residues);
        const auto found = nearest_rational(residue, modulus, spare_bits);
        REQUIRE(found);
        CHECK(found->numerator == a);
        CHECK(found->denominator == b);
        CHECK((a.sign() == 0 || !nearest_rational(residue, modulus, spare_bits + 21)));
    }
}

}  // namespace
}  // namespace polymend::test
