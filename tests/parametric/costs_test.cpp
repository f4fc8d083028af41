// The shortcuts by which the cost follows the answer. Each must be taken, and must give what the plain way gives.
#include "parametric/task.hpp"
#include "polymend/core/thread_pool.hpp"
#include "support/cancelling.hpp"
#include "support/fields.hpp"
#include "support/integers.hpp"
#include "support/plain_elimination.hpp"
#include "support/terms.hpp"

namespace polymend::test {
namespace {

using detail::Goal;
using detail::Shortcut;
using detail::Shortcuts;

/// The answer with the shortcut, once it is seen to be taken or not, and to be the same without it.
ParametricAnswer with_and_without(Shortcut shortcut, bool is_taken, Goal goal, const ParametricSystem& system,
                                  const ParametricOptions& options = {}, const Domain& domain = Rationals{}) {
    Shortcuts all;
    Shortcuts others;
    others.turn_off(shortcut);
    ParametricAnswer answer = *pursue(goal, domain, system, options, all);
    const ParametricAnswer plain = *pursue(goal, domain, system, options, others);
    CHECK(all.was_taken(shortcut) == is_taken);
    CHECK(!others.was_taken(shortcut));
    CHECK(answer.cause == plain.cause);
    CHECK(answer.rank == plain.rank);
    CHECK(answer.denominators.size() == plain.denominators.size());
    CHECK(std::ranges::equal(answer.fractions, plain.fractions, [&](const auto& a, const auto& b) {
        return a.row == b.row && a.column == b.column && a.numerator == b.numerator &&
               answer.denominators[a.denominator] == plain.denominators[b.denominator];
    }));
    return answer;
}

/// A random square system, and beside it [A | b] modulo a prime, at one point.
struct Mirrored {
    using Pair = std::pair<Expression, Element<Barrett>>;

    Mirrored(std::size_t size, std::size_t sides, std::uint64_t prime = p61)
        : field(*Barrett::make(prime)),
          random(size),
          system{.equations = size, .unknowns = size, .right_sides = sides},
          rows(size, std::vector<Element<Barrett>>(size + sides)) {}

    [[nodiscard]] Pair number(const Integer& above, const Integer& below = 1) const {
        const auto residue = [&](const Integer& c) { return field.element(c.residue(field.characteristic())); };
        return {Expression::integer(above.decimal()) / Expression::integer(below.decimal()),
                field.multiply(residue(above), field.inverse(residue(below)))};
    }

    Integer small() { return static_cast<std::int64_t>(random.up_to(18)) - 9; }

    void add(std::size_t i, std::size_t j, const Pair& entry) {
        const bool is_right = j >= system.unknowns;
        (is_right ? system.right : system.left).push_back({i, is_right ? j - system.unknowns : j, entry.first});
        rows[i][j] = field.add(rows[i][j], entry.second);
    }

    template <class Draw>
    void fill(const Draw& draw) {
        for (std::size_t k = 0; k < rows.size() * rows[0].size(); ++k) {
            add(k / rows[0].size(), k % rows[0].size(), draw(k / rows[0].size(), k % rows[0].size()));
        }
    }

    void check_solution(const ParametricAnswer& answer, std::size_t count) const {
        const Rows<Barrett> solved = gauss_jordan(field, rows).rows;
        CHECK(answer.fractions.size() == count);
        CHECK(std::ranges::all_of(answer.fractions, [&](const polymend::Fraction& y) {
            return fraction_at(field, answer, y, point) == solved[y.row][system.unknowns + y.column];
        }));
    }

    void check_determinant(const ParametricAnswer& answer) const {
        CHECK(fraction_at(field, answer, answer.fractions.at(0), point) == gauss_jordan(field, rows).determinant);
    }

    Barrett field;
    Random random;
    ParametricSystem system;
    Rows<Barrett> rows;
    std::vector<Element<Barrett>> point;
};

constexpr std::size_t kinds_of_numbers = 7;

Mirrored dense_numbers(std::size_t kind, std::size_t size, std::size_t sides) {
    Mirrored sample(size, sides);
    sample.fill([&](std::size_t i, std::size_t j) {
        const auto word = [](std::size_t n) { return Integer::from_word(n); };
        switch (kind) {
            case 0:
                return sample.number(sample.small());
            case 1:
                return sample.number(rough_integer(sample.random, 1 + (i + j) % 3) * sample.small());
            case 2:
                return sample.number(1, word(i + j + 1));  // Hilbert's
            case 3:
                return sample.number(sample.small(), word(j + 1) << 70);
            case 4:
                return sample.number(sample.small() * 8192 * 3, Integer(1) << 10 * i);
            case 5:
                return sample.number(i == j || j >= size ? Integer(1) << 64 : 0);
            default:  // the solution is whole, and the determinant is −1
                return sample.number(j + 2 >= size || i == 0 ? word(i + j + 1 >= size ? 1 : 0)
                                                             : word(i + j + 1 >= size ? i + j + 2 - size : 0));
        }
    });
    return sample;
}

TEST_CASE("systems of numbers are lifted from one prime") {
    for (std::size_t kind = 0; kind < kinds_of_numbers; ++kind) {
        INFO("kind ", kind);
        const std::size_t size = 9 + kind;
        const Mirrored sample = dense_numbers(kind, size, 3);
        for (const ParametricOptions& options :
             {ParametricOptions{}, {.only = {7, 2}}, {.common_denominator = true, .seed = 1}}) {
            const ParametricAnswer answer =
                with_and_without(Shortcut::p_adic_lifting, true, Goal::solve, sample.system, options);
            CHECK(answer.verified);
            sample.check_solution(answer, 3 * (options.only.empty() ? size : 2));
        }
        Mirrored square = dense_numbers(kind, size, 0);
        square.check_determinant(
            with_and_without(Shortcut::determinant_divisor, true, Goal::determinant, square.system));
        for (std::size_t i = 0; i < size; ++i) {
            square.rows[i].resize(2 * size);
            square.rows[i][size + i] = square.field.one();
        }
        square.check_solution(with_and_without(Shortcut::p_adic_lifting, true, Goal::inverse, square.system),
                              size * size);
    }
}

TEST_CASE("sparse systems of numbers are lifted, with fill and without, and in unrelated blocks") {
    constexpr std::size_t size = 150;
    for (const std::size_t block : {1U, 3U, 150U}) {
        INFO("block ", block);
        Mirrored sample(size, 1);
        for (std::size_t i = 0; i < size; ++i) {
            sample.add(i, i, sample.number(Integer::from_word(100 + sample.random.up_to(block < size ? ~0U : 0))));
            for (std::size_t k = 0; k < 6; ++k) {
                const auto j = static_cast<std::size_t>(sample.random.up_to(block - 1));
                sample.add(i, i / block * block + j, sample.number(sample.small(), 2));
            }
            sample.add(i, size, sample.number(sample.small()));
        }
        sample.check_solution(with_and_without(Shortcut::p_adic_lifting, true, Goal::solve, sample.system), size);
        sample.check_determinant(
            with_and_without(Shortcut::determinant_divisor, block == size, Goal::determinant, sample.system));
    }
}

TEST_CASE("lifting takes spare equations, and leaves it to elimination to name a failure") {
    for (const std::int64_t offset : {0, 1}) {
        Mirrored sample = dense_numbers(0, 10, 1);
        for (auto* const entries : {&sample.system.left, &sample.system.right}) {
            for (const auto& [row, column, value] : std::vector(*entries)) {
                entries->push_back({10, column, value * row});
            }
        }
        sample.system.right.push_back({10, 0, offset});
        const ParametricAnswer answer =
            with_and_without(Shortcut::p_adic_lifting, offset == 0, Goal::solve, sample.system);
        CHECK(answer.cause == (offset == 0 ? Cause::none : Cause::inconsistent_system));
        sample.check_solution(answer, offset == 0 ? 10 : 0);
    }
    ParametricSystem singular = dense_numbers(0, 10, 0).system;
    std::erase_if(singular.left, [](const auto& entry) { return entry.column == 4; });
    CHECK(with_and_without(Shortcut::p_adic_lifting, false, Goal::inverse, singular).cause == Cause::singular_system);
    CHECK(
        with_and_without(Shortcut::determinant_divisor, false, Goal::determinant, singular).fractions.at(0).numerator ==
        Terms{});
    singular.left.push_back({0, 4, 0 / (Expression(2) - 2)});
    CHECK(determinant(Rationals{}, singular).error().cause == Cause::division_by_zero);
}

TEST_CASE("faults and relays get evaluations, and lifting can be cancelled and shared out") {
    const Mirrored sample = dense_numbers(0, 8, 2);
    std::size_t relayed = 0;
    const auto relay = [&](const Probes& probes, const Evaluator& evaluator) {
        ++relayed;
        return evaluator(probes);
    };
    for (const ParametricOptions& options : {ParametricOptions{.corrupt = 2}, {.max_errors = 1}, {.relay = relay}}) {
        const ParametricAnswer answer =
            with_and_without(Shortcut::p_adic_lifting, false, Goal::solve, sample.system, options);
        CHECK(answer.wrong_points.size() == options.corrupt);
        sample.check_solution(answer, 16);
    }
    CHECK(relayed > 0);
    CHECK(check_cancelled_at_each_report([&](Executor* e) { return solve(Rationals{}, sample.system, {}, e); }) > 0);
    ThreadPool pool(3);
    const Mirrored wide = dense_numbers(0, 40, 60);
    wide.check_solution(*solve(Rationals{}, wide.system, {}, &pool), 2400);
}

TEST_CASE("a determinant of polynomials is a denominator times a cofactor, small or large") {
    constexpr std::size_t size = 36;
    const Expression t = Expression::variable(0);
    for (const std::uint64_t prime : {p61, std::uint64_t{1000003}}) {
        // A characteristic polynomial, and one of a matrix of rank 1, whose cofactor has nearly all of its degree.
        for (const bool has_rank_one : {false, true}) {
            Mirrored sample(size, 0, prime);
            sample.point = {sample.field.element(123456)};
            sample.fill([&](std::size_t i, std::size_t j) {
                return sample.number(has_rank_one ? Integer::from_word((1 + i % 3) * (1 + j % 5)) : sample.small(), 3);
            });
            for (std::size_t i = 0; i < size; ++i) {
                sample.add(i, i, {2 * t + 1, sample.field.element(2 * 123456 + 1)});
            }
            const Domain domain = prime == p61 ? Domain(Rationals{}) : Domain(AnyField(sample.field));
            sample.check_determinant(
                with_and_without(Shortcut::determinant_divisor, true, Goal::determinant, sample.system, {}, domain));
        }
    }
}

TEST_CASE("right sides with unrelated denominators cost their own degrees") {
    const Expression t = Expression::variable(0);
    ParametricSystem system{{{0, 0, t}, {0, 1, 1}, {1, 0, 1}, {1, 1, t}}};
    for (std::size_t k = 0; k < 60; ++k) {
        system.right.insert(system.right.end(), {{0, k, 1 / (t + k)}, {1, k, 1 / (t + k)}});
    }
    const ParametricAnswer answer = *solve(Rationals{}, system);
    CHECK(answer.verified);
    CHECK(answer.points < 120);
    REQUIRE(answer.fractions.size() == 120);
    for (const polymend::Fraction& y : answer.fractions) {
        CHECK(y.numerator == Terms{{"1"}, {0}});
        CHECK(answer.denominators[y.denominator].coefficients.at(1) == std::to_string(y.column + 1));
    }
}

TEST_CASE("a long formula that cancels is proved by what is left of it") {
    const Expression t = Expression::variable(0);
    std::array<Expression, 3> sums;
    constexpr std::size_t count = 300;
    for (std::size_t k = 0; k < count; ++k) {
        sums[0] = sums[0] + 1 / (t + k) - 2 / (2 * t + 2 * k + 2);
        sums[1] = sums[1] + 1 / (t * t + (2 * k + 1) * t + k * (k + 1));
        sums[2] = sums[2] + (t + 7) / ((t + k) * (t + k + 1)) / (t + 7);
    }
    for (const Expression& sum : sums) {
        const ParametricAnswer answer =
            with_and_without(Shortcut::exact_forms, true, Goal::solve, {{{0, 0, t}}, {{0, 0, sum}}}, {.max_errors = 1},
                             *prime_field(p61));
        CHECK(answer.verified);
        CHECK(answer.fractions.at(0).numerator == Terms{{"300"}, {0}});
        CHECK(answer.denominators.at(0) == Terms{{"1", "300"}, {3, 2}});
        Shortcuts all;
        CHECK(pursue(Goal::solve, Rationals{}, {{{0, 0, t}}, {{0, 0, sum}}}, {}, all)->denominators ==
              answer.denominators);
        CHECK(all.was_taken(Shortcut::exact_forms));
    }
}

TEST_CASE("denominators that share factors are proved over their least common multiple") {
    // y_k = 1/(t + 1)^k, and one more unknown is their sum.
    const Expression t = Expression::variable(0);
    constexpr std::size_t count = 20;
    ParametricSystem system{{{0, 0, 1}, {count, count, -1}}, {{0, 0, 1}}};
    for (std::size_t k = 1; k < count; ++k) {
        system.left.insert(system.left.end(), {{k, k, t + 1}, {k, k - 1, -1}, {count, k, 1}});
    }
    const ParametricAnswer answer = with_and_without(Shortcut::common_multiple, true, Goal::solve, system);
    CHECK(answer.verified);
    CHECK(answer.denominators[answer.fractions.at(3).denominator] == Terms{{"1", "3", "3", "1"}, {3, 2, 1, 0}});
}

TEST_CASE("a degree bound that no field can test is refused, and constants over GF(2) are proved") {
    ParametricSystem system;
    for (std::size_t i = 0; i < 129; ++i) {
        system.left.push_back({i, i, pow(Expression::variable(0), 1 << 22)});
    }
    CHECK(determinant(*prime_field(2), system).error().cause == Cause::degree_too_high);
    const ParametricAnswer one = *solve(*prime_field(2), {{{0, 0, 1}}, {{0, 0, 1}}});
    CHECK(one.verified);
    CHECK(one.fractions.at(0).numerator == Terms{{"1"}, {}});
}

}  // namespace
}  // namespace polymend::test
