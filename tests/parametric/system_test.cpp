#include "polymend/parametric/system.hpp"

#include <algorithm>

#include "polymend/core/thread_pool.hpp"
#include "recover/primes.hpp"
#include "support/cancelling.hpp"
#include "support/plain_elimination.hpp"
#include "support/systems.hpp"
#include "support/terms.hpp"

namespace polymend::test {
namespace {

using E = Element<Barrett>;

const Expression x = Expression::variable(0);

using Call = Result<ParametricAnswer> (*)(const Domain&, const ParametricSystem&, const ParametricOptions&, Executor*);
const std::array<Call, 2> calls = {solve, reduce};

/// A random system, and beside it [A | b] at one point, modulo one prime.
struct Sample {
    Sample(std::uint64_t prime, std::size_t variables, std::uint64_t seed)
        : field(*Barrett::make(prime)), random(seed), point(random_vector(field, variables, random)) {
        system.variables = variables;
    }

    /// A small integer, a linear form, or the quotient of two.
    std::pair<Expression, E> entry(bool may_divide = true) {
        const std::uint64_t constant = 1 + random.up_to(8);
        if (point.empty() || random.up_to(2) == 0) {
            return {constant, field.element(constant)};
        }
        const auto j = static_cast<std::size_t>(random.up_to(point.size() - 1));
        const auto [below, value] =
            may_divide && random.up_to(4) == 0 ? entry(false) : std::pair(Expression(1), field.one());
        return {(Expression::variable(j) - constant) / below,
                field.multiply(field.subtract(point[j], field.element(constant)), field.inverse(value))};
    }

    void add(std::size_t row, std::size_t column, const Expression& expression, E value) {
        const bool is_right = column >= system.unknowns;
        (is_right ? system.right : system.left).push_back({row, column - (is_right ? system.unknowns : 0), expression});
        rows[row][column] = field.add(rows[row][column], value);
    }

    /// The first rows are random, with about `cells` in each. The others are combinations of them.
    void fill(std::size_t independent, std::size_t equations, std::size_t unknowns, std::size_t sides,
              std::size_t cells) {
        system = {{}, {}, equations, unknowns, sides, system.variables};
        rows.assign(equations, std::vector<E>(unknowns + sides));
        std::vector<std::vector<std::tuple<std::size_t, Expression, E>>> written(independent);
        for (std::size_t i = 0; i < independent; ++i) {
            for (std::size_t k = 0; k <= cells; ++k) {
                const auto column =
                    k == 0 ? i % unknowns : static_cast<std::size_t>(random.up_to(unknowns + sides - 1));
                const auto [expression, value] = entry();
                add(i, column, expression, value);
                written[i].emplace_back(column, expression, value);
            }
        }
        for (std::size_t k = 2 * independent; k < 2 * equations; ++k) {
            const auto [factor, factor_value] = entry();
            for (const auto& [column, expression, value] : written[random.up_to(independent - 1)]) {
                add(k / 2, column, factor * expression, field.multiply(factor_value, value));
            }
        }
    }

    /// What the answer makes of the reduced row echelon form: a row for each unknown, with its pivot left out.
    [[nodiscard]] Rows<Barrett> rows_of(const ParametricAnswer& answer) const {
        Rows<Barrett> found(system.unknowns, std::vector<E>(rows[0].size()));
        for (const polymend::Fraction& fraction : answer.fractions) {
            const E value = fraction_at(field, answer, fraction, point);
            found[fraction.row][fraction.of.value_or(system.unknowns + fraction.column)] =
                fraction.of ? field.negate(value) : value;
        }
        return found;
    }

    /// The same by plain elimination, for these unknowns or all.
    [[nodiscard]] Rows<Barrett> expected_rows(std::span<const std::size_t> only) const {
        const Reduced<Barrett> reduced = gauss_jordan(field, rows);
        Rows<Barrett> expected(system.unknowns, std::vector<E>(rows[0].size()));
        for (std::size_t k = 0; k < reduced.pivot_columns.size(); ++k) {
            if (const std::size_t j = reduced.pivot_columns[k]; only.empty() || std::ranges::count(only, j) > 0) {
                expected[j] = reduced.rows[k];
                expected[j][j] = {};
            }
        }
        return expected;
    }

    Barrett field;
    Random random;
    std::vector<E> point;
    ParametricSystem system;
    Rows<Barrett> rows;
};

Domain domain_of(std::size_t trial, const Sample& sample) {
    return trial % 2 == 0 ? Domain(Rationals{}) : Domain(AnyField(sample.field));
}

TEST_CASE("solve and reduce agree with plain elimination, for any shape and rank") {
    std::array<std::size_t, 3> seen{};  // solved, singular and inconsistent systems
    for (std::size_t trial = 0; trial < 240; ++trial) {
        INFO("trial ", trial);
        Sample sample(trial % 4 == 1 ? p31 : p61, trial / 2 % 4, trial);
        const auto draw = [&](std::size_t most) { return static_cast<std::size_t>(sample.random.up_to(most)); };
        const std::size_t unknowns = 1 + draw(sample.point.size() > 1 ? 5 : 24);
        const std::size_t independent = trial % 3 == 0 ? unknowns : 1 + draw(unknowns + 1);
        sample.fill(independent, independent + draw(1) * draw(6), unknowns, 1 + draw(2), 1 + draw(unknowns));
        ParametricOptions options{.corrupt = draw(1) * 3, .seed = trial};
        options.only = draw(2) == 0 ? std::vector{draw(unknowns - 1), draw(unknowns - 1)} : options.only;

        const std::vector<std::size_t> pivots = gauss_jordan(sample.field, sample.rows).pivot_columns;
        const bool is_inconsistent = !pivots.empty() && pivots.back() >= unknowns;
        const ParametricAnswer general = *reduce(domain_of(trial, sample), sample.system, options);
        const ParametricAnswer unique = *solve(domain_of(trial, sample), sample.system, options);
        ++seen[is_inconsistent ? 2 : pivots.size() < unknowns ? 1 : 0];
        if (is_inconsistent) {
            CHECK(general.cause == Cause::inconsistent_system);
            CHECK(unique.cause == Cause::inconsistent_system);
            continue;
        }
        REQUIRE(general.status == Status::solved);
        CHECK(general.rank == pivots.size());
        CHECK(general.free.size() == unknowns - pivots.size());
        CHECK(std::ranges::find_first_of(general.free, pivots) == general.free.end());
        CHECK(sample.rows_of(general) == sample.expected_rows(options.only));
        CHECK(general.chance_wrong <= 1e-9);
        CHECK(unique.cause == (pivots.size() < unknowns ? Cause::singular_system : Cause::none));
        if (unique.status == Status::solved) {
            CHECK(sample.rows_of(unique) == sample.expected_rows(options.only));
            CHECK(unique.wrong_points.size() == options.corrupt);
            CHECK((unique.verified || sample.point.size() > 1 || !options.only.empty()));
            CHECK(unique.chance_wrong <= (unique.verified ? 0 : 1e-9));
        }
    }
    CHECK(std::ranges::min(seen) > 10);
}

TEST_CASE("inverses and determinants agree with plain elimination") {
    for (std::size_t trial = 0; trial < 48; ++trial) {
        INFO("trial ", trial);
        Sample sample(p61, trial / 2 % 3, trial);
        const std::size_t n = 2 + trial % (sample.point.size() > 1 ? 4 : 23);
        const bool is_singular = trial % 7 == 0;
        sample.fill(is_singular ? n - 1 : n, n, n, 0, trial % 5 == 0 ? 2 * n : 2);
        const ParametricAnswer det = *determinant(domain_of(trial, sample), sample.system);
        CHECK(fraction_at(sample.field, det, det.fractions.at(0), sample.point) ==
              (is_singular ? E{} : gauss_jordan(sample.field, sample.rows).determinant));
        for (std::size_t i = 0; i < n; ++i) {
            sample.rows[i].resize(2 * n);
            sample.rows[i][n + i] = sample.field.one();
        }
        const ParametricAnswer inverted = *inverse(domain_of(trial, sample), sample.system);
        CHECK(inverted.cause == (is_singular ? Cause::singular_system : Cause::none));
        CHECK((is_singular || sample.rows_of(inverted) == sample.expected_rows({})));
    }
}

Expression expression_of(const Coefficients& polynomial) {
    Expression sum;
    for (std::size_t k = 0; k < polynomial.size(); ++k) {
        sum = sum + polynomial[k] * pow(x, static_cast<std::int64_t>(k));
    }
    return sum;
}

Coefficients coefficients_of(const Terms& terms) {
    Coefficients dense(terms.exponents.empty() ? 0 : terms.exponents[0] + 1);
    for (std::size_t k = 0; k < terms.exponents.size(); ++k) {
        dense[terms.exponents[k]] = std::stoull(terms.coefficients[k]);
    }
    return dense;
}

TEST_CASE("empty braces mean the rationals") {
    const ParametricSystem system{.left = {{0, 0, -2}}, .right = {{0, 0, 6}}};
    const auto numerator = [](const Result<ParametricAnswer>& answer) {
        return answer->fractions.at(0).numerator.coefficients.at(0);
    };
    CHECK(numerator(solve({}, system)) == "-3");
    CHECK(numerator(reduce({}, system)) == "-3");
    CHECK(numerator(inverse({}, system)) == "-1");
    CHECK(numerator(determinant({}, system)) == "-2");
    CHECK(check({}, Expression(1) / 0).error().cause != Cause::none);
}

TEST_CASE("every field is served, the smallest by an extension") {
    const auto check = [](const auto& field, std::size_t unknowns = 4) {
        Random random(1);
        const System dense = dense_system(field, unknowns, 3, random);
        ParametricSystem system;
        for (std::size_t i = 0; i < unknowns; ++i) {
            for (std::size_t j = 0; j < unknowns; ++j) {
                system.left.push_back({i, j, expression_of(dense.a[i][j])});
            }
            system.right.push_back({i, 0, expression_of(dense.b[i])});
        }
        // The limit on points keeps it on the sparse route.
        const ParametricAnswer answer = *solve(
            field, system, {.common_denominator = true, .corrupt = unknowns == 4 ? 2U : 0U, .max_points = 1 << 20});
        REQUIRE(answer.verified);
        Answer as_dense;
        as_dense.denominator = coefficients_of(answer.denominators.at(0));
        for (const polymend::Fraction& fraction : answer.fractions) {
            as_dense.numerators.push_back(coefficients_of(fraction.numerator));
        }
        CHECK(is_solution(field, dense, as_dense));
        CHECK((answer.extension_degree > 1) == (field.max_integer() < 1000));
    };
    for_each_field(check);
    for (const std::uint64_t p : {2U, 3U, 101U}) {
        check(*Barrett::make(p));
    }
    check(*Binary8::make(1));
    check(*Binary64::make(64));
    check(*Binary8::make(8, 0x11b), 36);
}

/// (I − x·T) y = 1, where T is a cycle with `extra` more cells in each row; or the same with x for x + shift.
Sample transfer_matrix(std::size_t unknowns, std::size_t extra, std::uint64_t shift) {
    Sample sample(p61, 1, unknowns);
    sample.system.unknowns = unknowns;
    sample.rows.assign(unknowns, std::vector<E>(unknowns + 1));
    const E value = sample.field.negate(sample.field.add(sample.point[0], sample.field.element(shift)));
    for (std::size_t i = 0; i < unknowns; ++i) {
        sample.add(i, i, 1, sample.field.one());
        sample.add(i, unknowns, i % 3, sample.field.element(i % 3));
        for (std::size_t k = 0; k <= extra; ++k) {
            sample.add(i, k == 0 ? (i + 1) % unknowns : static_cast<std::size_t>(sample.random.up_to(unknowns - 1)),
                       -(x + shift), value);
        }
    }
    return sample;
}

TEST_CASE("systems that fill in go by a series, with the answers of evaluation") {
    // Few cells, many cells, and an A(0) that is not diagonal, and even singular.
    for (const auto& [extra, shift] : {std::pair(4U, 0U), std::pair(30U, 0U), std::pair(30U, 2U)}) {
        Sample sample = transfer_matrix(70, extra, shift);
        for (std::size_t k = 0; k < sample.system.left.size() && sample.system.left[k].row == 0 && shift > 0; ++k) {
            sample.system.left[k].value = sample.system.left[k].value * x;
        }
        for (const std::vector<std::size_t>& only : {std::vector<std::size_t>{}, {5, 2}}) {
            const ParametricAnswer series = *solve(Rationals{}, sample.system, {only, true});
            const ParametricAnswer evaluated = *solve(Rationals{}, sample.system, {only, true, 1});
            CHECK(sample.rows_of(series) ==
                  sample.expected_rows(only));  // b_0 is zero, so the factor x changes nothing
            CHECK(series.denominators == evaluated.denominators);
            CHECK(series.verified == only.empty());
        }
    }
    Sample singular = transfer_matrix(70, 30, 0);
    std::erase_if(singular.system.left, [](const auto& entry) { return entry.column == 7; });
    CHECK(solve(Rationals{}, singular.system)->cause == Cause::inconsistent_system);
}

TEST_CASE("unlucky primes are named, and change nothing") {
    detail::Primes primes(0);
    const std::array first = {primes.narrow(), primes.narrow(), primes.narrow()};
    const Expression product = Expression(first[0]) * first[1] * first[2];
    const auto field = *Barrett::make(p61);
    const E c =
        field.multiply(field.multiply(field.element(first[0]), field.element(first[1])), field.element(first[2]));
    const std::array point = {field.element(5)};
    const auto check = [&](const Expression& a, const Expression& b, E a_value, E b_value, bool is_named) {
        for (const Call call : calls) {
            const ParametricAnswer answer = *call(Rationals{}, {{{0, 0, a}}, {{0, 0, b}}}, {}, nullptr);
            CHECK(field.multiply(fraction_at(field, answer, answer.fractions.at(0), point), a_value) == b_value);
            CHECK(std::ranges::count(answer.wrong_primes, first[0]) == (is_named ? 1 : 0));
        }
    };
    const auto number = [&](std::uint64_t n) { return field.element(n); };
    const E five_c = field.multiply(c, point[0]);
    check(product * x, 1, five_c, number(1), true);                             // singular
    check(product * x + 1, 1, field.add(five_c, number(1)), number(1), true);   // of lower degree
    check(x + 1 + product, x + 1, field.add(c, number(6)), number(6), true);    // with a common factor
    check(x, 1 / product, number(5), field.inverse(c), true);                   // divided by
    check(1, product * x + 1, number(1), field.add(five_c, number(1)), false);  // right, but looks finished
}

TEST_CASE("the entries of a long chain cost their own degree") {
    // y_i = x·y_(i+1) + 1 around a cycle: Cramer's bound is 3000, and every unknown is 1/(1 − x).
    ParametricSystem system;
    for (std::size_t i = 0; i < 3000; ++i) {
        system.left.insert(system.left.end(), {{i, i, 1}, {i, (i + 1) % 3000, -x}});
        system.right.push_back({i, 0, 1});
    }
    const ParametricAnswer answer = *solve(Rationals{}, system, {.only = {17}});
    CHECK(answer.fractions.at(0).numerator == Terms{{"-1"}, {0}});
    CHECK(answer.denominators.at(0) == Terms{{"1", "-1"}, {1, 0}});
    CHECK(answer.points < 64);
}

TEST_CASE("systems can be cancelled at any report, and threads change nothing") {
    ThreadPool pool(3);
    for (const std::size_t variables : {1U, 2U}) {
        Sample sample(p61, variables, 1);
        sample.fill(3, 4, 3, 1, 3);
        for (const Call call : calls) {
            CHECK(check_cancelled_at_each_report([&](Executor* e) { return call(Rationals{}, sample.system, {}, e); }) >
                  0);
        }
        sample.fill(12, 20, 14, 1, 3);
        const ParametricAnswer together = *reduce(Rationals{}, sample.system, {}, &pool);
        CHECK(sample.rows_of(together) == sample.expected_rows({}));
        CHECK(together.points == reduce(Rationals{}, sample.system)->points);
    }
}

TEST_CASE("empty systems have answers, and bad ones are errors") {
    CHECK(solve(Rationals{}, {})->status == Status::solved);
    CHECK(determinant(Rationals{}, {})->fractions.at(0).numerator == Terms{{"1"}, {}});
    CHECK(reduce(Rationals{}, {.unknowns = 2})->free == std::vector<std::size_t>{0, 1});
    const ParametricSystem wide{{{0, 1, x}}};
    CHECK(inverse(Rationals{}, wide).error().cause == Cause::not_square);
    CHECK(solve(Rationals{}, wide, {.only = {2}}).error().cause == Cause::invalid_argument);
    CHECK(solve(Rationals{}, {{{std::size_t{1} << 24, 0, x}}}).error().cause == Cause::too_large);
    CHECK(solve(Rationals{}, {{{0, 0, 0 * (1 / (x - x))}}}).error().cause == Cause::division_by_zero);
    CHECK(solve(*prime_field(101), {{{0, 0, Expression::variable(1)}}}).error().cause == Cause::field_unsuited);
}

}  // namespace
}  // namespace polymend::test
