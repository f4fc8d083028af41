#include <cstdlib>

#include "polymend/field/detail/extension.hpp"
#include "support/fields.hpp"

namespace polymend::test {
namespace {

template <Field F>
std::uint64_t schoolbook_sum(const F& field, std::uint64_t a, std::uint64_t b) {
    const std::uint64_t room = field.max_integer() - a;
    return detail::is_binary<F> ? a ^ b : b <= room ? a + b : b - room - 1;
}

/// Horner's rule on the bits of b, which stand for the powers of 2, or of x.
template <Field F>
std::uint64_t schoolbook_product(const F& field, std::uint64_t a, std::uint64_t b) {
    std::uint64_t product = 0;
    for (unsigned bit = 64; bit-- > 0;) {
        if constexpr (detail::is_binary<F>) {
            const bool overflows = product > field.max_integer() / 2;
            product = (product << 1 ^ (overflows ? field.modulus() : 0)) & field.max_integer();
        } else {
            product = schoolbook_sum(field, product, product);
        }
        product = schoolbook_sum(field, product, (b >> bit & 1) != 0 ? a : 0);
    }
    return product;
}

template <Field F>
void check_arithmetic(const F& field) {
    Random random(1);
    const std::uint64_t top = field.max_integer();
    std::vector<std::uint64_t> samples = {0, 1, top, top - 1, top / 2, top / 2 + 1};
    while (samples.size() < 16) {
        samples.push_back(random.up_to(top));
    }
    for (const std::uint64_t a : samples) {
        const auto x = field.element(a);
        CHECK(field.integer(x) == a);
        CHECK(field.integer(field.multiply(x, field.inverse(x))) == (a == 0 ? 0 : 1));
        CHECK(field.integer(power(field, x, top)) == (a == 0 ? 0 : 1));
        CHECK(field.integer(field.add(x, field.negate(x))) == 0);
        for (const std::uint64_t b : samples) {
            const auto y = field.element(b);
            CHECK(field.integer(field.add(x, y)) == schoolbook_sum(field, a, b));
            CHECK(field.integer(field.subtract(field.add(x, y), y)) == a);
            CHECK(field.integer(field.multiply(x, y)) == schoolbook_product(field, a, b));
        }
        const std::uint64_t large = ~a;
        CHECK(field.integer(field.element(large)) == schoolbook_product(field, 1, large));
    }
}

TEST_CASE("arithmetic agrees with schoolbook arithmetic") {
    for_each_edge_field([](const auto& field) { check_arithmetic(field); });
    for (unsigned degree = 1; degree <= 64; ++degree) {
        check_arithmetic(*Binary64::make(degree));
    }
    check_arithmetic(*Binary8::make(8, 0x11b));  // x is not primitive
    check_arithmetic(*Binary8::make(1, 0x2));    // x is zero
}

TEST_CASE("factories accept exactly the primes") {
    for (std::uint64_t n = 0; n < 2000; ++n) {
        bool prime = n > 1;
        for (std::uint64_t divisor = 2; divisor * divisor <= n; ++divisor) {
            prime = prime && n % divisor != 0;
        }
        CHECK(static_cast<bool>(prime_field(n)) == prime);
    }
    // Strong pseudoprimes to the first 4, 8 and 11 primes, and a square.
    for (const std::uint64_t n : {3215031751ULL, 341550071728321ULL, 3825123056546413051ULL, 18446744030759878681ULL}) {
        CHECK(prime_field(n).error().cause == Cause::composite_modulus);
    }
    CHECK(Montgomery32::make(2).error().cause == Cause::modulus_out_of_range);
    CHECK(Montgomery32::make(p61).error().cause == Cause::modulus_out_of_range);
}

TEST_CASE("factories accept as many moduli as there are irreducible polynomials") {
    const std::vector<int> necklaces = {2, 1, 2, 3, 6, 9, 18, 30, 56, 99, 186, 335};
    for (unsigned degree = 1; degree <= necklaces.size(); ++degree) {
        int accepted = 0;
        for (std::uint64_t low = 0; low >> degree == 0; ++low) {
            accepted += binary_field(degree, low) ? 1 : 0;
        }
        CHECK(accepted == necklaces[degree - 1]);
    }
    CHECK(binary_field(8, 0x101).error().cause == Cause::reducible_modulus);
    CHECK(binary_field(8, 0x21b).error().cause == Cause::modulus_out_of_range);
    CHECK(binary_field(0).error().cause == Cause::modulus_out_of_range);
    CHECK(binary_field(65).error().cause == Cause::modulus_out_of_range);
}

// Otherwise a run under an emulator could pass on the portable kernels alone.
TEST_CASE("the best kernel set is the one in POLYMEND_EXPECTED_KERNELS" *
          doctest::skip(std::getenv("POLYMEND_EXPECTED_KERNELS") == nullptr)) {
    CHECK(std::string(name(best_kernel_set())) == std::getenv("POLYMEND_EXPECTED_KERNELS"));
}

TEST_CASE("a kernel set that cannot run here is refused") {
    const KernelSet foreign = is_available(KernelSet::neon) ? KernelSet::avx2 : KernelSet::neon;
    CHECK(prime_field(7, foreign).error().cause == Cause::kernels_unavailable);
}

TEST_CASE("a field made at compile time computes there, and still finds the best kernels") {
    static constexpr auto aes = *Binary8::make(8, 0x11b);
    static_assert(aes.multiply(0x57, 0x83) == 0xc1);  // FIPS 197, section 4.2
    static constexpr auto prime = *Montgomery32::make(65537);
    static_assert(prime.integer(prime.inverse(prime.element(2))) == 32769);
    CHECK(prime.kernels() == best_kernel_set());
}

TEST_CASE("odd extensions are fields that contain their prime field") {
    Random random(2);
    for (const std::uint32_t prime : {3U, 5U, 7U, 31U, 257U, 65537U, 16777259U}) {
        for (const std::uint64_t size : {10U, 5000U, 1U << 29}) {
            const detail::Extension field(prime, size);
            CHECK(field.max_integer() + 1 >= size);
            CHECK(field.multiply(prime - 1, prime - 2) == 2);
            for (int trial = 0; trial < 30; ++trial) {
                const auto a = field.element(1 + random.up_to(field.max_integer() - 1));
                const auto b = random_element(field, random);
                CHECK(field.element(field.integer(a)) == a);
                CHECK(field.multiply(a, field.inverse(a)) == 1);
                CHECK(field.multiply(field.add(a, b), field.subtract(a, b)) ==
                      field.subtract(field.multiply(a, a), field.multiply(b, b)));
            }
        }
    }
}

}  // namespace
}  // namespace polymend::test
