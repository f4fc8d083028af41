#include "parametric/proof.hpp"

#include "core/arena.hpp"
#include "recover/primes.hpp"
#include "support/fields.hpp"

namespace polymend::test {
namespace {

using detail::Integer;

/// Whether f is proved to be the solution of a·y = b, over the denominator 1.
bool proves(const Domain& domain, const Expression& a, const Expression& b, const detail::Sparse<Integer>& f) {
    const detail::Model model(domain, {{{0, 0, a}}, {{0, 0, b}}, 1, 1, 1, 1}, detail::RightSide::given);
    const std::array<std::size_t, 1> places = {0};
    detail::Arena arena;
    return detail::prove_solution(domain, model, places, {{f}, {0}, {{1, {0}, {1}}}}, arena);
}

TEST_CASE("the proof sees a difference that its first primes all divide") {
    const Expression x = Expression::variable(0);
    detail::Primes primes(0);
    Integer product = 1;
    Expression written = 1;
    for (std::size_t count = 0; count < 20; ++count) {
        const std::uint64_t prime = primes.narrow();
        product *= Integer::from_word(prime);
        written = written * prime;
        CHECK(proves(Rationals{}, 1, x + written, {1, {1, 0}, {1, product}}));
        CHECK(proves(Rationals{}, 1 / written, x, {1, {1}, {product}}));
        CHECK(!proves(Rationals{}, 1, x, {1, {1, 0}, {1, product}}));
        CHECK(!proves(Rationals{}, 1, x + written, {1, {1}, {1}}));
        CHECK(!proves(Rationals{}, 1, x + written / (x + 1), {1, {1}, {1}}));
    }
}

TEST_CASE("the proof sees a difference that vanishes on the whole field") {
    const Expression x = Expression::variable(0);
    for (const std::uint32_t p : {2U, 3U, 101U}) {
        const Domain field = *prime_field(p);
        CHECK(proves(field, 1, pow(x + 1, p), {1, {p, 0}, {1, 1}}));
        CHECK(proves(field, 1 / (pow(x, p) - x), 1, {1, {p, 1}, {1, p - 1}}));
        CHECK(!proves(field, 1, x, {1, {p}, {1}}));
        CHECK(!proves(field, 1, pow(x, p), {1, {1}, {1}}));
    }
}

}  // namespace
}  // namespace polymend::test
