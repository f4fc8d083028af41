#include "parametric/proof.hpp"

#include "core/arena.hpp"
#include "parametric/exact_forms.hpp"
#include "recover/primes.hpp"
#include "support/fields.hpp"

namespace polymend::test {
namespace {

using detail::Integer;

/// Whether f is proved to be the solution of a·y = b, over the denominator 1.
bool proves(const Domain& domain, const Expression& a, const Expression& b, const detail::Sparse<Integer>& f) {
    const detail::Model model(domain, {{{0, 0, a}}, {{0, 0, b}}, 1, 1, 1, 1}, detail::RightSide::given);
    const std::array<std::size_t, 1> places = {0};
    const detail::Exact functions = {{f}, {0}, {{1, {0}, {1}}}};
    detail::Arena arena;
    detail::Shortcuts all;
    detail::Shortcuts none = detail::Shortcuts::none();
    const bool is_proved = detail::prove_solution(domain, model, places, functions, all, arena);
    CHECK(detail::prove_solution(domain, model, places, functions, none, arena) == is_proved);
    return is_proved;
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

TEST_CASE("the proof takes each equation over its own denominators") {
    const Expression x = Expression::variable(0);
    // u + v = 1/x + 1/(x + 1), and u = 1/x.
    const detail::Model model(Rationals{},
                              {{{0, 0, 1}, {0, 1, 1}, {1, 0, x}}, {{0, 0, 1 / x + 1 / (x + 1)}, {1, 0, 1}}},
                              detail::RightSide::given);
    const std::array<std::size_t, 2> places = {0, 1};
    const detail::Sparse<Integer> one = {1, {0}, {1}};
    detail::Arena arena;
    detail::Shortcuts all;
    const Integer prime = Integer::from_word(detail::Primes(0).narrow());
    for (const Integer& c : {Integer(1), Integer(2), prime + 1}) {
        const detail::Exact functions = {{one, one}, {0, 1}, {{1, {1}, {1}}, {1, {1, 0}, {1, c}}}};
        CHECK(detail::prove_solution(Rationals{}, model, places, functions, all, arena) == (c == 1));
    }
}

/// Of small numbers and x, with operands that often share factors. Divisors may be zero.
Expression random_formula(Random& random, std::size_t depth) {
    if (depth == 0) {
        return random.up_to(2) == 0 ? Expression(1 + random.up_to(3))
                                    : Expression::variable(0) * (1 + random.up_to(1)) - random.up_to(2);
    }
    const Expression a = random_formula(random, depth - 1);
    const Expression b = random_formula(random, static_cast<std::size_t>(random.up_to(depth - 1)));
    return std::array{a + b, a - b, a * b, a / b, b / a, (a + b) * (a - b) - a * a}.at(random.up_to(5));
}

TEST_CASE("exact forms never bound a formula below its lowest terms, and see what cancels") {
    Random random(1);
    detail::Arena arena;
    const auto bound = [&](const ParametricSystem& system) {
        const detail::Model model(Rationals{}, system, detail::RightSide::given);
        return detail::ExactForms(model, arena).cleared({&model.matrix.rows[0].back().value, 1}).extent();
    };
    for (std::size_t trial = 0; trial < 300; ++trial) {
        const ParametricSystem system{{{0, 0, 1}}, {{0, 0, random_formula(random, 4)}}, 1, 1, 1, 1};
        // `reduce` takes no proof, and so no exact forms.
        const Result<ParametricAnswer> answer = reduce(Rationals{}, system);
        if (!answer || answer->fractions.empty()) {
            continue;
        }
        const detail::Extent extent = bound(system);
        for (const Terms& terms : {answer->fractions[0].numerator, answer->denominators[0]}) {
            double norm = 0;
            std::ranges::for_each(terms.coefficients, [&](const std::string& c) { norm += std::abs(std::stod(c)); });
            CHECK(terms.exponents[0] <= extent.degree);
            // A factor that is cancelled may take away a bit for each degree, by Mignotte's bound.
            CHECK(std::log2(norm) <= extent.bits + (terms.exponents[0] < extent.degree ? extent.degree : 0));
        }
    }
    const Expression x = Expression::variable(0);
    Expression sum;
    Expression shuffled;
    for (std::size_t k = 0; k < 40; ++k) {
        sum = sum + 1 / (x + k);
        shuffled = shuffled + 1 / (x + (k * 7) % 40);
    }
    CHECK(bound({{}, {{0, 0, sum - shuffled + pow(x + 1, 1000) / pow(2 * x + 2, 999)}}}).degree == 1);
    // Here each sum is expanded by itself, and loses one factor after another.
    Expression rest = 2 * sum;
    for (std::size_t k = 1; k < 40; ++k) {
        rest = rest - 2 / (x + k);
    }
    CHECK(bound({{}, {{0, 0, rest}}}).degree == 1);
    CHECK(bound({{}, {{0, 0, 2 * sum - shuffled}}}).degree == 40);
}

}  // namespace
}  // namespace polymend::test
