#include "integer/integer.hpp"

#include <limits>
#include <vector>

#include "integer/cutoffs.hpp"
#include "support/integers.hpp"

namespace polymend::test {
namespace {

/// Schoolbook arithmetic on decimal digits, which shares nothing with the library's.
std::string digit_product(const std::string& a, const std::string& b) {
    std::vector<unsigned> columns(a.size() + b.size());
    for (std::size_t i = 0; i < a.size(); ++i) {
        for (std::size_t j = 0; j < b.size(); ++j) {
            columns[i + j + 1] += static_cast<unsigned>((a[i] - '0') * (b[j] - '0'));
        }
    }
    std::string digits(columns.size(), '0');
    unsigned carry = 0;
    for (std::size_t i = columns.size(); i-- > 0; carry /= 10) {
        carry += columns[i];
        digits[i] = static_cast<char>('0' + carry % 10);
    }
    return digits.substr(std::min(digits.find_first_not_of('0'), digits.size() - 1));
}

std::uint64_t digit_residue(const std::string& digits, std::uint64_t modulus) {
    std::uint64_t residue = 0;
    for (const char digit : digits) {
        residue = (10 * residue + static_cast<unsigned>(digit - '0')) % modulus;
    }
    return residue;
}

std::string random_digits(Random& random, std::size_t count) {
    std::string digits = "1";
    while (digits.size() < count) {
        const std::size_t run = random.up_to(9) == 0 ? random.up_to(45) : 1;
        digits.append(run, "0123456789009"[random.up_to(12)]);
    }
    return digits.substr(0, count);
}

/// Lengths in limbs, on both sides of each cut-off.
std::vector<std::size_t> telling_lengths() {
    std::vector<std::size_t> lengths = {0, 1, 2, 5, 6};
    namespace cutoffs = detail::cutoffs;
    for (const std::size_t cutoff :
         {cutoffs::integer_karatsuba, cutoffs::integer_division, cutoffs::integer_transform}) {
        lengths.insert(lengths.end(), {cutoff - 1, cutoff, 2 * cutoff + 1});
    }
    return lengths;
}

TEST_CASE("short integers agree with the machine's") {
    Random random(1);
    const auto draw = [&] { return (static_cast<std::int64_t>(random.next()) >> 33) >> random.up_to(31); };
    for (int trial = 0; trial < 2000; ++trial) {
        const std::int64_t a = draw();
        const std::int64_t b = draw();
        CHECK((Integer(a) + b).decimal() == std::to_string(a + b));
        CHECK((Integer(a) - b).decimal() == std::to_string(a - b));
        CHECK((Integer(a) * b).decimal() == std::to_string(a * b));
        CHECK(std::is_lt(Integer(a) <=> b) == (a < b));
        CHECK(Integer::from_decimal(std::to_string(a)) == a);
        CHECK(Integer(a).residue(97) == static_cast<std::uint64_t>((a % 97 + 97) % 97));
        if (b != 0) {
            CHECK(Integer(a) / b == a / b);
            CHECK(Integer(a) % b == a % b);
        }
    }
    CHECK(Integer(std::numeric_limits<std::int64_t>::min()).decimal() == "-9223372036854775808");
    CHECK((Integer::from_word(~std::uint64_t{0}) + 1).decimal() == "18446744073709551616");
    CHECK(Integer::from_decimal("-000").sign() == 0);
    CHECK(Integer().bits() == 0);
    CHECK((Integer(-1) << 200).bits() == 201);
}

TEST_CASE("an integer may be its own operand") {
    Integer x = (Integer(1) << 320) - 1;
    const Integer& same = x;
    x += same;
    CHECK(x == (Integer(1) << 321) - 2);
    x *= same;
    CHECK(x == (Integer(1) << 642) - (Integer(1) << 323) + 4);
    x -= same;
    CHECK(x.sign() == 0);
}

TEST_CASE("products agree with schoolbook products of digits") {
    Random random(2);
    for (int trial = 0; trial < 40; ++trial) {
        const std::string a = random_digits(random, 1 + random.up_to(trial < 30 ? 100 : 1500));
        const std::string b = random_digits(random, 1 + random.up_to(trial < 30 ? 100 : 1500));
        CHECK((Integer::from_decimal(a) * Integer::from_decimal("-" + b)).decimal() == "-" + digit_product(a, b));
    }
}

TEST_CASE("long products have the right residues, and division undoes them") {
    Random random(3);
    constexpr std::uint64_t prime = 4294967291;
    for (const std::size_t first : telling_lengths()) {
        for (const std::size_t second : telling_lengths()) {
            const Integer a = rough_integer(random, first);
            const Integer b = rough_integer(random, second);
            const Integer product = a * b;
            CHECK(product.residue(prime) == a.residue(prime) * b.residue(prime) % prime);
            if (b.sign() != 0) {
                const Integer rest = random.up_to(1) == 0 ? b - 1 : b >> (1 + random.up_to(b.bits()));
                const auto [quotient, remainder] = divide_integers(product + rest, b);
                CHECK(quotient == a);
                CHECK(remainder == rest);
            }
        }
    }
}

TEST_CASE("the largest limbs do not overflow a product") {
    for (const std::size_t length : telling_lengths()) {
        const Integer power = Integer(1) << (64 * length);
        CHECK((power - 1) * (power - 1) == (power << (64 * length)) - (power << 1) + 1);
    }
}

TEST_CASE("decimal text survives the round trip, and has the residues of its digits") {
    Random random(4);
    for (const std::size_t count : {1, 19, 20, 38, 39, 160, 608, 609, 1216, 1217, 5000, 100'000}) {
        for (const std::string& digits :
             {random_digits(random, count), std::string(count, '9'), "1" + std::string(count, '0')}) {
            const Integer x = Integer::from_decimal(digits);
            CHECK(x.decimal() == digits);
            CHECK((-x).decimal() == "-" + digits);
            for (const std::uint64_t modulus : {1ULL, 2ULL, 2147483647ULL, 1000000000000000003ULL}) {
                CHECK(x.residue(modulus) == digit_residue(digits, modulus));
            }
        }
    }
}

TEST_CASE("residues modulo the largest words are those of division") {
    Random random(5);
    for (std::size_t length = 1; length < 30; ++length) {
        const Integer x = rough_integer(random, length);
        for (const std::uint64_t modulus : {(1ULL << 63) - 25, 1ULL << 63, (1ULL << 63) + 29, ~0ULL}) {
            CHECK(Integer::from_word(x.residue(modulus)) == x % Integer::from_word(modulus));
            CHECK((x + Integer::from_word((-x).residue(modulus))).residue(modulus) == 0);
        }
    }
}

TEST_CASE("the gcd is that of Euclid's plain algorithm") {
    Random random(6);
    for (int trial = 0; trial < 300; ++trial) {
        const Integer common = rough_integer(random, 1 + random.up_to(3));
        const Integer a = common * rough_integer(random, random.up_to(8));
        const Integer b = common * rough_integer(random, random.up_to(8));
        Integer expected = a;
        for (Integer rest = b; rest.sign() != 0;) {
            expected = std::exchange(rest, expected % rest);
        }
        CHECK(gcd(-a, b) == expected);
    }
}

TEST_CASE("values computed by PARI/GP") {
    Integer factorial = 1;
    for (int i = 2; i <= 3000; ++i) {
        factorial *= i;
    }
    const Integer mersenne = (Integer(1) << 30030) - 1;
    CHECK(factorial.decimal().substr(0, 30) == "414935960343785408555686709308");
    CHECK((mersenne / (factorial >> 20000)).residue(1000000007) == 863459963);
    CHECK(gcd(factorial, mersenne).decimal() == "2512451629428396333720037585447993730488806409834826405959117479789");
}

}  // namespace
}  // namespace polymend::test
