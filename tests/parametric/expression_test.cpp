#include "polymend/parametric/system.hpp"
#include "support/fields.hpp"
#include "support/terms.hpp"

namespace polymend::test {
namespace {

const Expression t = Expression::variable(0);

/// The numerator and the denominator.
std::pair<Terms, Terms> expanded(const Domain& domain, const Expression& expression) {
    const ParametricAnswer answer = *determinant(domain, {{{0, 0, expression}}});
    return {answer.fractions.at(0).numerator, answer.denominators.at(0)};
}

TEST_CASE("expressions mean what they say, in each domain") {
    using Pair = std::pair<Terms, Terms>;
    CHECK(expanded(Rationals{}, pow(2 - t, -2) / 3) == Pair{{{"1"}, {0}}, {{"3", "-12", "12"}, {2, 1, 0}}});
    CHECK(expanded(Rationals{}, pow(Expression(), 0)) == Pair{{{"1"}, {}}, {{"1"}, {}}});
    CHECK(expanded(Rationals{}, INT64_MIN).first == Terms{{"-9223372036854775808"}, {}});
    CHECK(expanded(Rationals{}, Expression::integer("-000123456789012345678901234567890") + 1).first ==
          Terms{{"-123456789012345678901234567889"}, {}});
    CHECK(expanded(*prime_field(7), pow(t + 8, 7)).first == Terms{{"1", "1"}, {7, 0}});
    CHECK(expanded(*prime_field(7), pow(Expression(3), 6'000'000'000'001)).first == Terms{{"3"}, {}});
    CHECK(expanded(*binary_field(8, 0x11b), Expression(0x57) * 0x83 - t).first == Terms{{"1", "193"}, {1, 0}});
}

TEST_CASE("check names what is wrong with an expression") {
    const auto cause = [](const Domain& domain, const Expression& expression) {
        return check(domain, expression).error().cause;
    };
    CHECK(cause(Rationals{}, 1 / (pow(t + 1, 2) - t * t - 2 * t - 1)) == Cause::division_by_zero);
    CHECK(cause(Rationals{}, t / 7) == Cause::none);
    CHECK(cause(*prime_field(7), t / 7) == Cause::division_by_zero);
    CHECK(cause(*prime_field(7), 1 / (pow(t, 7) - t)) == Cause::none);  // though it has no value in the field
    CHECK(cause(Rationals{}, pow(t, 1 << 22)) == Cause::none);
    CHECK(cause(Rationals{}, t / pow(t, (1 << 22) + 1)) == Cause::degree_too_high);
    CHECK(cause(Rationals{}, pow(Expression(10), (1 << 22) - 1)) == Cause::none);
    CHECK(cause(Rationals{}, pow(Expression(10), (1 << 22) + 1)) == Cause::integer_too_long);
    CHECK(cause(Rationals{}, pow(Expression(-1), INT64_MAX)) == Cause::none);
    CHECK(cause(*binary_field(8), 256) == Cause::element_out_of_range);
    CHECK(cause(Rationals{}, Expression::integer("1e3")) == Cause::invalid_argument);
    CHECK(cause(Rationals{}, Expression::variable(64)) == Cause::too_many_variables);
}

TEST_CASE("long sums need no recursion, and what is shared is read once") {
    Expression sum;
    for (int k = 0; k < 100'000; ++k) {
        sum = sum + t;
    }
    CHECK(expanded(Rationals{}, sum).first == Terms{{"100000"}, {1}});
    Expression doubled = t;
    for (int k = 0; k < 64; ++k) {
        doubled = doubled + doubled;
    }
    CHECK(expanded(Rationals{}, doubled).first == Terms{{"18446744073709551616"}, {1}});
}

}  // namespace
}  // namespace polymend::test
