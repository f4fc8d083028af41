// Systems and black boxes over wide fields.
#include <set>

#include "polymend/solve/black_box.hpp"
#include "support/oracle.hpp"
#include "wide/some_fields.hpp"

namespace polymend::test {
namespace {

using detail::Goal;
using detail::Shortcut;

/// A random element, written out in full.
template <Field F>
Valued<F> long_number(const F& field, Random& random) {
    const Element<F> element = random_element(field, random);
    return {&field, Expression::integer(field.to_integer(element).decimal()), element};
}

TEST_CASE("each goal agrees with plain elimination over wide fields, on either route") {
    for_each_wide_field([]<class F>(const F& field) {
        for (std::size_t trial = 0; trial < 12; ++trial) {
            INFO("trial ", trial);
            Random random(trial);
            const Oracle oracle(field, false, 1, trial + 100);
            const auto goal = static_cast<Goal>(trial < 6 ? 0 : 1 + trial % 3);
            const bool has_divisors = trial % 2 == 1;
            const std::size_t unknowns = goal == Goal::reduce ? 4 : 3;
            typename Oracle<F>::Grid grid(3);
            for (auto& row : grid) {
                const auto x = oracle.variable(0);
                const auto scale = oracle.number(1) - x;
                while (row.size() <= unknowns) {
                    const auto above = scale * (long_number(field, random) * pow(x, 2) - long_number(field, random));
                    row.push_back(has_divisors ? above / (x + long_number(field, random)) : above);
                }
            }
            const ParametricOptions options{
                .common_denominator = trial % 4 == 0, .corrupt = trial % 3 * 2, .seed = trial};
            detail::Shortcuts shortcuts;
            const auto answer =
                detail::pursue(goal, AnyWideField(field), oracle.system_of(grid, unknowns), options, shortcuts);
            REQUIRE(answer);
            CHECK(oracle.fault(goal, grid, unknowns, options, *answer) == "");
            CHECK(answer->verified == (goal == Goal::solve));
            CHECK(answer->wrong_points.size() == options.corrupt);
            CHECK(shortcuts.was_taken(Shortcut::dense_route) == (goal == Goal::solve && !has_divisors));
        }
    });
}

TEST_CASE("a small GF(p^k) is extended for a system, and its integers list coefficients") {
    const Expression x = Expression::variable(0);
    for (const auto& [prime, degree] : {std::pair(3U, 2U), {7U, 2U}, {3U, 12U}, {3U, 17U}}) {
        INFO(prime, "^", degree);
        const AnyWideField field = *extension_field(prime, degree);
        // The generator t is not −1 or 1, so x^40 + t does not vanish at −1.
        const ParametricSystem system{{{0, 0, 1 / (x - 1)}}, {{0, 0, (pow(x, 40) + prime) / (x * x - 1)}}};
        const ParametricAnswer answer = *solve(field, system, {.corrupt = 2});
        REQUIRE(answer.verified);
        CHECK(answer.fractions[0].numerator == Terms{{"1", std::to_string(prime)}, {40, 0}});
        CHECK(answer.denominators == std::vector{Terms{{"1", "1"}, {1, 0}}});
        CHECK((answer.extension_degree > 1) == (degree == 2));
    }
    const AnyWideField nine = *extension_field(3, 2);
    CHECK(check(nine, 8));
    CHECK(check(nine, 9).error().cause == Cause::element_out_of_range);
    CHECK(check(nine, 1 / (Expression(3) + 3 + 3)).error().cause == Cause::division_by_zero);
    CHECK(solve(nine, ParametricSystem{{{0, 0, 9}}, {{0, 0, x}}}).error().cause == Cause::element_out_of_range);
    CHECK(determinant(nine, {{{0, 0, x + Expression::variable(1)}}}).error().cause == Cause::field_unsuited);
    CHECK(solve(nine, ParametricSystem{{{0, 0, x}, {0, 1, 1}}})->undetermined.size() == 2);
}

TEST_CASE("a wide prime reduces integers of any sign and length") {
    const AnyWideField field = *wide_prime_field(*WideInteger::parse("18446744073709551629"));
    const Expression twice_and_five = Expression::integer("36893488147419103263");
    for (const auto call : {0, 1}) {
        const ParametricSystem system{{{0, 0, call == 0 ? -twice_and_five : 1}}, {{0, 0, call == 0 ? 5 : -1}}};
        CHECK((call == 0 ? solve(field, system) : reduce(field, system))->fractions.at(0).numerator ==
              Terms{{"18446744073709551628"}, {}});
    }
}

TEST_CASE("a query and a table over a wide field correct zeros, and name them") {
    for_each_wide_field([]<class F>(const F& field) {
        Random random(7);
        const Element<F> c = random_element(field, random);
        const Element<F> d = random_element(field, random);
        std::set<WideInteger> lies;
        // y = (c·x², 1)/(x + d)
        const auto box = [&](std::span<const WideInteger> points, WideEvaluations& replies) {
            for (const WideInteger& point : points) {
                const Element<F> x = *field.from_integer(point);
                const bool is_fault = random.up_to(9) < 3;
                const Element<F> scale = is_fault ? Element<F>{} : field.inverse(field.add(x, d));
                if (scale == Element<F>{}) {
                    lies.insert(point);
                }
                replies.points.push_back(point);
                replies.entries.push_back(
                    field.to_integer(field.multiply(field.multiply(c, scale), field.multiply(x, x))));
                replies.entries.push_back(field.to_integer(scale));
            }
            return Result<void>();
        };
        const auto check_answer = [&](const Result<WideQueryAnswer>& answer) {
            REQUIRE(answer);
            REQUIRE(answer->status == Status::solved);
            CHECK(answer->numerators == std::vector<std::vector<WideInteger>>{{0, 0, field.to_integer(c)}, {1}});
            CHECK(answer->denominator == std::vector<WideInteger>{field.to_integer(d), 1});
            CHECK(answer->wrong_points == std::vector(lies.begin(), lies.end()));
            CHECK(answer->chance_wrong <= 1e-9);
            lies.clear();
        };
        check_answer(query(AnyWideField(field), {.unknowns = 2}, box));

        std::set<WideInteger> anywhere;
        while (anywhere.size() < 150) {
            anywhere.insert(field.to_integer(random_element(field, random)));
        }
        WideEvaluations table{.unknowns = 2};
        REQUIRE(box(std::vector(anywhere.begin(), anywhere.end()), table));
        auto decoder = WideIncrementalDecoder::make(field, 2);
        REQUIRE(decoder->add(table));
        check_answer(decoder->answer());
    });
}

}  // namespace
}  // namespace polymend::test
