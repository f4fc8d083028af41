// Systems with structure, which random ones never have.
#include "recover/primes.hpp"
#include "support/fields.hpp"
#include "support/oracle.hpp"
#include "support/ways.hpp"

namespace polymend::test {
namespace {

using detail::Goal;
using detail::Shortcut;
using detail::Shortcuts;

const Barrett modulo_p61 = *Barrett::make(p61);

/// No system here needs anything like these.
constexpr std::size_t ample_points = 20'000;
constexpr std::size_t ample_primes = 40;

template <Field F>
ParametricAnswer checked_answer(const Oracle<F>& oracle, const Domain& domain, Goal goal,
                                const typename Oracle<F>::Grid& grid, std::size_t unknowns, Shortcuts& shortcuts,
                                ParametricOptions options = {}) {
    options.max_points = ample_points;
    const auto answer = detail::pursue(goal, domain, oracle.system_of(grid, unknowns), options, shortcuts);
    REQUIRE(answer);
    CHECK(oracle.fault(goal, grid, unknowns, options, *answer) == "");
    CHECK(answer->primes <= ample_primes);
    return *answer;
}

/// Builds with assertions are many times slower, and take a sample.
#ifdef NDEBUG
constexpr std::size_t stride = 1;
#else
constexpr std::size_t stride = 17;
#endif

/// Every [A | b] over the alphabet, each with all shortcuts on or all off, and with one of them off.
template <Field F>
void solve_all_two_by_two(const Oracle<F>& oracle, const Domain& domain, const std::vector<Valued<F>>& alphabet) {
    const std::size_t n = alphabet.size();
    std::size_t solved = 0;
    for (std::size_t number = 0; number < n * n * n * n * n * n; number += stride) {
        std::vector<Valued<F>> e;
        for (std::size_t rest = number; e.size() < 6; rest /= n) {
            e.push_back(alphabet[rest % n]);
        }
        const Valued<F> det = e[0] * e[3] - e[1] * e[2];
        const std::array cramer = {(e[4] * e[3] - e[1] * e[5]) / det, (e[0] * e[5] - e[4] * e[2]) / det};
        for (const std::size_t way : {ways - 1, ways - 2, static_cast<std::size_t>(Random(number).up_to(ways - 3))}) {
            INFO("system ", number, ", way ", way);
            Shortcuts shortcuts = way_number(way);
            const ParametricAnswer answer =
                checked_answer(oracle, domain, Goal::solve, {{e[0], e[1], e[4]}, {e[2], e[3], e[5]}}, 2, shortcuts);
            REQUIRE((answer.status == Status::solved) == cramer[0].is_defined);
            for (const polymend::Fraction& fraction : answer.fractions) {
                CHECK(oracle.value_of(answer, fraction) == cramer[fraction.row].value);
            }
            solved += answer.fractions.size() / 2;
        }
    }
    CHECK(solved * stride > n * n * n * n * n * n);
}

TEST_CASE("every 2 x 2 system over an awkward alphabet obeys Cramer's rule") {
    const Oracle two(modulo_p61, true, 2, 1);
    const auto q = two.variable(1);
    solve_all_two_by_two(two, Rationals{}, {two.number(0), two.number(8192), two.number(1) - q, two.variable(0) * q});

    const Oracle one(modulo_p61, true, 1, 2);
    solve_all_two_by_two(one, Rationals{}, {one.number(1), one.number(1 << 20), one.number(1) - one.variable(0)});

    const Oracle none(modulo_p61, true, 0, 3);
    solve_all_two_by_two(none, Rationals{}, {none.number(0), none.number(1), none.number(65536)});

    const Binary64 above_two = *Binary64::make(61);
    const Oracle bits(above_two, false, 1, 4);
    const auto x = bits.variable(0);
    solve_all_two_by_two(bits, *prime_field(2), {bits.number(0), bits.number(1), x * x + x});
}

/// A random A whose rows are scaled by awkward factors, and b = A y for a y that is made of them.
Oracle<Barrett>::Grid planted_awkwardly(const Oracle<Barrett>& oracle, std::size_t variables, std::size_t n,
                                        Random& random) {
    const auto one = oracle.number(1);
    const auto variable = [&] {
        return variables == 0 ? oracle.number(3)
                              : oracle.variable(static_cast<std::size_t>(random.up_to(variables - 1)));
    };
    const auto factor = [&] {
        const auto q = variable();
        const std::array choices = {one,
                                    one - q,
                                    pow(one - q, 3),
                                    pow(q + variable(), 2),
                                    pow(q, 4) - one,
                                    q,
                                    pow(oracle.number(2), static_cast<std::uint32_t>(10 + random.up_to(30))),
                                    pow(oracle.number(6), 14)};
        return choices[static_cast<std::size_t>(random.up_to(choices.size() - 1))];
    };
    std::vector<Valued<Barrett>> y;
    while (y.size() < n) {
        const auto above = random.up_to(5) == 0 ? oracle.number(0) : factor();
        y.push_back(above / factor());
    }
    Oracle<Barrett>::Grid grid(n);
    for (auto& row : grid) {
        const auto scale = factor();
        auto sum = oracle.number(0);
        for (std::size_t j = 0; j < n; ++j) {
            row.push_back(scale * (random.up_to(2) == 0 ? variable() : oracle.number(random.up_to(2))));
            sum = sum + row.back() * y[j];
        }
        row.push_back(sum);
    }
    return grid;
}

TEST_CASE("planted systems with powers of two, repeated factors and scaled rows are solved on every way") {
    for (std::size_t trial = 0; trial < 96; ++trial) {
        const std::size_t variables = trial % 4;
        const bool is_rational = trial % 3 != 0;
        const Oracle oracle(modulo_p61, is_rational, variables, trial);
        Random random(~trial);
        const std::size_t n = 1 + static_cast<std::size_t>(random.up_to(2));
        const auto grid = planted_awkwardly(oracle, variables, n, random);
        const auto goal = static_cast<Goal>(trial / 4 % 8 < 4 ? 0 : trial / 4 % 4);
        for (std::size_t way = 0; way < ways; ++way) {
            INFO("trial ", trial, ", way ", way);
            Shortcuts shortcuts = way_number(way);
            const Shortcuts before = shortcuts;
            checked_answer(oracle, is_rational ? Domain(Rationals{}) : Domain(AnyField(modulo_p61)), goal, grid, n,
                           shortcuts, {.common_denominator = variables == 1 && trial % 8 < 4, .seed = trial});
            for (std::size_t k = 0; k < ways - 2; ++k) {
                CHECK((before.is_on(static_cast<Shortcut>(k)) || !shortcuts.was_taken(static_cast<Shortcut>(k))));
            }
        }
    }
}

TEST_CASE("ordinary structure costs no shortcut") {
    const Oracle oracle(modulo_p61, true, 3, 5);
    const auto one = oracle.number(1);
    const auto p = oracle.variable(0);
    const auto q = oracle.variable(1);
    const auto r = oracle.variable(2);
    const auto long_number = pow(oracle.number(3), 50);
    // Homogeneous, with a pole at the origin and a pivot that vanishes at r = 1; over 8192, and in need of many primes.
    const auto scale = (one - r) * oracle.number(8192);
    Shortcuts shortcuts;
    const ParametricAnswer answer =
        checked_answer(oracle, Rationals{}, Goal::solve,
                       {{scale * (p * p + q * r + p * q), (one - r) * (long_number * p + q)}}, 1, shortcuts);
    CHECK(answer.wrong_primes.empty());
    for (const Shortcut shortcut : {Shortcut::transform_primes, Shortcut::integer_guess, Shortcut::homogeneity,
                                    Shortcut::few_shifts, Shortcut::origin_probe, Shortcut::earlier_supports}) {
        INFO("shortcut ", static_cast<int>(shortcut));
        CHECK(shortcuts.was_taken(shortcut));
        CHECK(shortcuts.is_on(shortcut));
    }
    for (std::uint32_t twos = 1; twos < 70; ++twos) {
        Shortcuts all;
        checked_answer(oracle, Rationals{}, Goal::solve, {{pow(oracle.number(2), twos), p + q}}, 1, all);
        CHECK(all.is_on(Shortcut::transform_primes));
    }
}

TEST_CASE("an input that is made to defeat a shortcut turns that one off") {
    const Oracle oracle(modulo_p61, true, 2, 6);
    const auto one = oracle.number(1);
    const auto sum = oracle.variable(0) + oracle.variable(1) + one;
    detail::Primes primes(0);
    const std::uint64_t first = primes.narrow();
    auto product = oracle.number(first);
    for (std::size_t k = 0; k < 12; ++k) {
        product = product * oracle.number(primes.narrow());
    }
    const auto shortcuts_after = [&](const Valued<Barrett>& a, const Valued<Barrett>& b) {
        Shortcuts shortcuts;
        checked_answer(oracle, Rationals{}, Goal::solve, {{a, b}}, 1, shortcuts);
        return std::pair(shortcuts.is_on(Shortcut::integer_guess), shortcuts.is_on(Shortcut::transform_primes));
    };
    CHECK(shortcuts_after(one, (oracle.number(first) + one) * sum) == std::pair(false, true));
    CHECK(shortcuts_after(product * sum, one).second == false);          // no answers
    CHECK(shortcuts_after(one, (product + one) * sum).second == false);  // the same wrong answer, again and again
}

TEST_CASE("the general solution of a regular system of numbers is lifted too, and has no zero fractions") {
    const Oracle oracle(modulo_p61, true, 0, 7);
    Random random(7);
    Oracle<Barrett>::Grid grid(9);
    for (auto& row : grid) {
        while (row.size() < 9) {
            row.push_back(oracle.number(random.up_to(99)));
        }
        row.push_back(row[2] / oracle.number(8192) + row[5]);
    }
    Shortcuts shortcuts;
    CHECK(checked_answer(oracle, Rationals{}, Goal::reduce, grid, 9, shortcuts).fractions.size() == 2);
    CHECK(shortcuts.was_taken(Shortcut::p_adic_lifting));
}

TEST_CASE("a function that is zero at many points is not taken for zero") {
    for (const auto& [prime, degree] :
         {std::pair(65537U, 1024U), {65537U, 16U}, {257U, 128U}, {257U, 256U}, {7U, 6U}}) {
        const Barrett field = *Barrett::make(prime);
        for (std::uint64_t seed = 0; seed < 3; ++seed) {
            const ParametricSystem system{{{0, 0, 1}}, {{0, 0, pow(Expression::variable(0), degree) - 1}}};
            Shortcuts sparse;
            sparse.turn_off(Shortcut::dense_route);
            const ParametricAnswer answer = *detail::pursue(Goal::solve, field, system, {.seed = seed}, sparse);
            REQUIRE(answer.verified);
            CHECK(answer.fractions[0].numerator == Terms{{"1", std::to_string(prime - 1)}, {degree, 0}});
            CHECK(answer.wrong_points.empty());
        }
    }
}

}  // namespace
}  // namespace polymend::test
