#include <algorithm>

#include "parametric/task.hpp"
#include "support/cancelling.hpp"
#include "support/systems.hpp"

namespace polymend::test {
namespace {

using detail::Shortcut;

const Expression z = Expression::variable(0);

struct Routed {
    ParametricAnswer answer;
    bool is_dense;
};

Routed solve_routed(const Domain& domain, const ParametricSystem& system, const ParametricOptions& options = {},
                    bool allows_dense = true) {
    detail::Shortcuts shortcuts;
    if (!allows_dense) {
        shortcuts.turn_off(Shortcut::dense_route);
    }
    const Result<ParametricAnswer> answer = detail::pursue(detail::Goal::solve, domain, system, options, shortcuts);
    REQUIRE(answer);
    return {*answer, shortcuts.was_taken(Shortcut::dense_route)};
}

/// Sums, products, powers and quotients of small parts, some of them shared.
Expression random_polynomial(std::uint64_t max_integer, std::size_t depth, Random& random) {
    const auto part = [&] { return random_polynomial(max_integer, depth - 1, random); };
    const auto number = [&] { return random.up_to(1) == 0 ? random.up_to(1) : random.up_to(max_integer); };
    switch (random.up_to(depth == 0 ? 3 : 10)) {
        case 0:
            return number();
        case 1:
            return Expression::integer(std::to_string(number()));
        case 2:
            return z;
        case 3:
            return Expression::polynomial(0, {number(), number(), number()});
        case 4:
            return -part();
        case 5:
        case 6: {
            const Expression shared = part();
            return shared * part() - shared;
        }
        case 7:
            return pow(part(), static_cast<std::int64_t>(random.up_to(3)));
        case 8:
            return part() / (z + std::max<std::uint64_t>(number(), 1) - z);
        default: {
            const Expression first = part();
            return first + part();
        }
    }
}

void check_same_fractions(const ParametricAnswer& a, const ParametricAnswer& b) {
    REQUIRE(a.fractions.size() == b.fractions.size());
    CHECK(a.denominators.size() == b.denominators.size());
    for (std::size_t i = 0; i < a.fractions.size(); ++i) {
        CHECK(a.fractions[i].row == b.fractions[i].row);
        CHECK(a.fractions[i].numerator == b.fractions[i].numerator);
        CHECK(a.denominators.at(a.fractions[i].denominator) == b.denominators.at(b.fractions[i].denominator));
    }
}

TEST_CASE("the dense route gives the answers of the sparse one") {
    const std::array fields = {*prime_field(2),
                               *prime_field(3),
                               *prime_field(65537),
                               *prime_field(p61),
                               *binary_field(2),
                               *binary_field(64),
                               *prime_field(0xffffffffffffffc5)};
    std::size_t solved = 0;
    for (std::size_t trial = 0; trial < 140; ++trial) {
        INFO("trial ", trial);
        const AnyField& field = fields[trial % fields.size()];
        const std::uint64_t most = std::visit([](const auto& own) { return own.max_integer(); }, field);
        Random random(trial);
        const auto n = static_cast<std::size_t>(1 + random.up_to(3));
        ParametricSystem system{.equations = n, .unknowns = n, .variables = 1};
        // Triangular systems have fractions with different denominators, and some cells have two entries.
        for (std::size_t i = 0; i < n; ++i) {
            for (std::size_t j = trial % 2 == 0 ? i : 0; j <= n; ++j) {
                system.left.push_back({i, std::min(j, n - 1), random_polynomial(most, 3, random)});
            }
            system.right.push_back({i, 0, random_polynomial(most, 2, random)});
        }
        const ParametricOptions options{.common_denominator = trial % 3 == 0, .corrupt = trial % 5 == 0 ? 2U : 0U};
        const auto [dense, is_dense] = solve_routed(field, system, options);
        const auto [sparse, is_also_dense] = solve_routed(field, system, options, false);
        CHECK(is_dense);
        CHECK(!is_also_dense);
        CHECK(dense.cause == sparse.cause);
        CHECK(dense.undetermined == sparse.undetermined);
        CHECK(dense.contradiction == sparse.contradiction);
        check_same_fractions(dense, sparse);
        if (dense.status == Status::solved) {
            ++solved;
            CHECK((dense.verified && dense.chance_wrong == 0 && dense.rank == n && dense.entries == n));
            CHECK(dense.wrong_points.size() == options.corrupt);
            CHECK(dense.certain_up_to >= std::min<std::size_t>(options.corrupt, 1));
        }
    }
    CHECK(solved > 70);
}

ParametricSystem diagonal_system(std::size_t size, const Expression& entry) {
    ParametricSystem system;
    for (std::size_t i = 0; i < size; ++i) {
        system.left.push_back({i, i, entry});
        system.right.push_back({i, 0, 1});
    }
    return system;
}

TEST_CASE("the route follows the problem") {
    const Domain field = *prime_field(p61);
    const auto is_dense = [](const Domain& domain, const ParametricSystem& system,
                             const ParametricOptions& options = {}) {
        const Routed routed = solve_routed(domain, system, options);
        CHECK(routed.answer.status == Status::solved);
        CHECK(dense_form(domain, system, options).has_value() == routed.is_dense);
        return routed.is_dense;
    };
    const ParametricSystem small = diagonal_system(3, z + 1);
    CHECK(is_dense(field, small));
    CHECK(is_dense(field, small, {.max_errors = 3}));
    CHECK(is_dense(field, diagonal_system(3, 5)));
    CHECK(is_dense(field, diagonal_system(40, z + 1)));

    CHECK(!is_dense(Rationals{}, small));
    CHECK(!is_dense(field, small, {.only = {1}}));
    CHECK(!is_dense(field, small, {.max_points = 1000}));
    CHECK(!is_dense(field, small, {.relay = [](const Probes& probes, const Evaluator& own) { return own(probes); }}));
    CHECK(!is_dense(field, {small.left, {{0, 1, 1}}}));
    CHECK(!is_dense(field, diagonal_system(3, 1 / z)));
    CHECK(!is_dense(field, diagonal_system(3, z + Expression::variable(1))));
    CHECK(!is_dense(field, diagonal_system(3, Expression::polynomial(1, {1, 1}))));
    CHECK(!is_dense(field, diagonal_system(256, z + 1)));
    CHECK(!is_dense(field, diagonal_system(100, pow(z, 20) + 1)));
    CHECK(!dense_form(field, diagonal_system(2, pow(z, 3000000))));
}

TEST_CASE("a dense form has the entries expanded") {
    const auto expanded = [](const AnyField& field, const Expression& entry) {
        return dense_form(field, {{{0, 0, 1}}, {{0, 0, entry}}}).value_or(System{{}, {{99}}}).b.at(0);
    };
    Expression all_roots = 1;
    Expression ascending;
    Expression descending;
    for (std::int64_t k = 0; k < 1009; ++k) {
        all_roots = all_roots * (z - k);
        ascending = ascending + pow(z, k);
        descending = pow(z, k) + descending;
    }
    Coefficients fermat(1010);
    fermat[1] = 1008;
    fermat[1009] = 1;
    const AnyField field = *prime_field(1009);
    CHECK(expanded(field, all_roots) == fermat);
    CHECK(expanded(field, pow(z + 5, 1009) - z - 5) == fermat);
    CHECK(expanded(field, ascending) == Coefficients(1009, 1));
    CHECK(expanded(field, ascending - descending).empty());
    CHECK(expanded(field, Expression::polynomial(0, {1010, 2, 1009})) == Coefficients{1, 2});
    CHECK(expanded(field, Expression::integer("-1009000000000000000000000000000001")) == Coefficients{1008});
    CHECK(expanded(*binary_field(8, 0x11b), (z + 0x53) * 0xca) == Coefficients{1, 0xca});  // the inverses of FIPS 197
}

TEST_CASE("bad entries and options are errors on the dense route too") {
    const auto cause = [](const AnyField& field, const Expression& entry, const ParametricOptions& options = {}) {
        return solve(field, diagonal_system(1, entry), options).error().cause;
    };
    CHECK(cause(*prime_field(7), 1 + 0 * (z / 7)) == Cause::division_by_zero);
    CHECK(cause(*prime_field(7), pow(z + 1, (1 << 22) + 1)) == Cause::degree_too_high);
    CHECK(cause(*prime_field(7), Expression::integer("1e3")) == Cause::invalid_argument);
    CHECK(cause(*prime_field(7), z, {.max_chance_wrong = 0}) == Cause::invalid_argument);
    CHECK(cause(*binary_field(8), Expression::polynomial(0, {1, 256})) == Cause::element_out_of_range);
    CHECK(cause(*binary_field(64), Expression::integer("18446744073709551616")) == Cause::element_out_of_range);
    CHECK(check_cancelled_at_each_report(
              [](Executor* e) { return solve(*prime_field(p61), diagonal_system(3, z + 1), {}, e); }) > 0);
}

}  // namespace
}  // namespace polymend::test
