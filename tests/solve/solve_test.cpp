#include "polymend/solve/solve.hpp"

#include <set>

#include "polymend/core/thread_pool.hpp"
#include "solve/check_solve.hpp"
#include "solve/sampling.hpp"
#include "support/cancelling.hpp"
#include "support/systems.hpp"

namespace polymend::test {
namespace {

const auto prime31 = *Montgomery32::make(p31);

/// The points at which the faults of a first attempt make a table of the true values untrue.
template <Field F>
std::vector<std::uint64_t> corrupted_points(const F& field, const Answer& truth, const SolveOptions& options) {
    const std::size_t n = truth.numerators.size();
    std::vector<Element<F>> points(truth.points);
    detail::choose_points(field, Span<F>(points), 0);
    std::vector<Element<F>> values((n + 1) * points.size());
    std::vector<Verdict> verdicts;
    for (std::size_t l = 0; l < points.size(); ++l) {
        const auto inverse = field.inverse(value_at(field, truth.denominator, points[l]));
        verdicts.push_back(inverse == Element<F>{} ? Verdict::skipped : Verdict::right);
        for (std::size_t i = 0; i < n; ++i) {
            values[i * points.size() + l] = field.multiply(value_at(field, truth.numerators[i], points[l]), inverse);
        }
    }
    auto spoiled = values;
    detail::corrupt_table(field, {spoiled.data(), n + 1, points.size()}, verdicts, options.corrupt, options.seed);
    std::set<std::uint64_t> changed;
    for (std::size_t e = 0; e < n * points.size(); ++e) {
        if (spoiled[e] != values[e]) {
            changed.insert(field.integer(points[e % points.size()]));
        }
    }
    return {changed.begin(), changed.end()};
}

TEST_CASE("dense systems are solved, and the corrupted points are named") {
    for_each_field([](const auto& field) {
        Random random(1);
        const auto check = [&](std::size_t unknowns, std::size_t degree, const SolveOptions& options) {
            const Answer answer = check_solve(field, dense_system(field, unknowns, degree, random), options);
            CHECK(answer.wrong_points == corrupted_points(field, answer, options));
        };
        check(1, 4, {});
        check(3, 0, {2, 2, 5});
        check(5, 4, {8, 6, 7});
    });
}

TEST_CASE("the degrees of A and b bring the points down to about half the paper count") {
    Random random(2);
    CHECK(check_solve(prime31, dense_system(prime31, 8, 8, random), {9, 9}).points == 64 + 1 + 9 + 1);
}

TEST_CASE("more errors than allowed for bring more points") {
    Random random(3);
    const Answer answer = check_solve(prime31, dense_system(prime31, 3, 2, random), {0, 40, 1});
    CHECK(answer.certain_up_to >= 40);
}

TEST_CASE("fields with too few points are served by an extension") {
    const auto check = [](const auto& field) {
        Random random(4);
        const std::size_t degree = field.max_integer() / 3 + 2;
        for (const std::size_t errors : {1U, 5U}) {
            CHECK(check_solve(field, dense_system(field, 3, degree, random), {errors, errors}).extension_degree > 1);
        }
    };
    for_each_of<Barrett, std::uint64_t>({2, 3}, check);
    for_each_of<Binary8, unsigned>({1, 2, 4, 8}, check);
    for (const std::uint64_t p : {5U, 7U, 31U, 257U}) {
        check(*Montgomery32::make(p));
    }
    check(*Montgomery64::make(3));
    check(*Binary8::make(8, 0x11b));
    check(*Binary8::make(1, 0x2));
    check(*Binary16::make(4, 0x1f));
    check(*Binary64::make(5, 0x3d));
}

TEST_CASE("points at which A loses rank are skipped, even if that is all of the field") {
    const auto field = *Montgomery32::make(13);
    Coefficients everywhere_zero(14);  // x^13 − x
    everywhere_zero[1] = 12;
    everywhere_zero[13] = 1;
    CHECK(check_solve(field, {{{everywhere_zero}}, {{1}}}, {1}).denominator == everywhere_zero);

    const auto larger = *Montgomery32::make(101);
    Coefficients half_zero(51);  // x^50 − 1
    half_zero[0] = 100;
    half_zero[50] = 1;
    const System system{{{half_zero}}, {{0, 1}}};
    CHECK(check_solve(larger, system, {2, 2}).denominator == half_zero);
}

TEST_CASE("with more equations than unknowns, a point is skipped only where all of A loses rank") {
    const auto field = *Montgomery32::make(101);
    const auto power_less_one = [](std::size_t degree) {
        Coefficients polynomial(degree + 1);
        polynomial.front() = 100;
        polynomial.back() = 1;
        return polynomial;
    };
    const Coefficients first = power_less_one(20);
    CHECK(check_solve(field, {{{first}, {{1}}}, {first, {1}}}, {20, 5}).skipped_points.empty());

    // Both equations say (x^10 − 1)·y = 1, and the first is multiplied by x^10 + 1.
    Coefficients factor = power_less_one(10);
    factor.front() = 1;
    const Answer answer = check_solve(field, {{{first}, {power_less_one(10)}}, {factor, {1}}}, {20});
    CHECK(!answer.skipped_points.empty());
    for (const std::uint64_t point : answer.skipped_points) {
        CHECK(value_at(field, power_less_one(10), field.element(point)) == field.element(0));
    }
}

TEST_CASE("answers are in lowest terms") {
    // A = (x + 1)·[0 2; 1 0] has zero pivots, and det A has a factor that the solution lacks.
    const Answer answer = check_solve(prime31, {{{{}, {2, 2}}, {{1, 1}, {0, 0, 0}}}, {{0, 2, 2}, {5}}});
    CHECK(Fraction{{{5}, {0, 1, 1}}, {1, 1}}.is(answer));
    CHECK(Fraction{{{}}, {1}}.is(check_solve(prime31, {{{{1, 2, 3}}}, {{}}}, {1, 1})));
}

TEST_CASE("entries of very unequal degrees") {
    Random random(5);
    System system = dense_system(prime31, 6, 1, random);
    system.a[2][3] = random_polynomial(prime31, 700, random);
    CHECK(check_solve(prime31, system, {3, 3}).points < 720);
}

TEST_CASE("overdetermined, inconsistent and singular systems are told apart") {
    const auto check = [](const auto& field) {
        Random random(6);
        System system = dense_system(field, 3, 2, random);
        System singular = system;
        add_dependent_equation(field, system, random);
        add_dependent_equation(field, system, random);
        check_solve(field, system, {3, 3});
        system.b[0] = add_product(field, system.b[0], {0, 1}, {1});
        CHECK(solve(field, system)->cause == Cause::inconsistent_system);

        singular.a.pop_back();
        singular.b.pop_back();
        CHECK(solve(field, singular)->cause == Cause::singular_system);
        add_dependent_equation(field, singular, random);
        CHECK(solve(field, singular)->cause == Cause::singular_system);
        singular.b[0] = add_product(field, singular.b[0], {0, 1}, {1});
        CHECK(solve(field, singular)->cause == Cause::inconsistent_system);
        CHECK(solve(field, singular)->status == Status::failed);
    };
    check(prime31);
    check(*Barrett::make(2));
    check(*Montgomery32::make(3));
    check(*Binary8::make(4));
}

TEST_CASE("an inconsistency that hides at the first point is found by the exact check") {
    const std::uint64_t first = evaluate(prime31, {{{{1}}}, {{0, 1}}})->points[0];
    CHECK(solve(prime31, {{{{1}}, {{1}}}, {{}, {(p31 - first) % p31, 1}}})->cause == Cause::inconsistent_system);
}

TEST_CASE("threads change nothing") {
    Random random(7);
    const System system = dense_system(prime31, 12, 20, random);
    ThreadPool pool(3);
    const Answer alone = *solve(prime31, system, {5, 5});
    const Answer together = *solve(prime31, system, {5, 5}, &pool);
    CHECK(is_solution(prime31, system, together));
    CHECK(together.wrong_points == alone.wrong_points);
}

TEST_CASE("bad input, and work beyond the limits, are errors") {
    CHECK(solve(prime31, System{}).error().cause == Cause::size_mismatch);
    CHECK(solve(prime31, {{{{1}, {1}}, {{1}}}, {{1}, {1}}}).error().cause == Cause::size_mismatch);
    CHECK(solve(prime31, {{{{p31}}}, {{1}}}).error().cause == Cause::element_out_of_range);
    CHECK(solve(prime31, {{{{1}}}, {{1}}}, {~std::size_t{0}}).error().cause == Cause::too_many_points);
    CHECK(solve(prime31, {{{{1}}}, {{1}}}, {0, 1 << 30}).error().cause == Cause::too_many_points);

    const std::array one = {prime31.one()};
    const std::array<ConstSpan<Montgomery32>, 2> entries = {one, one};
    ExactWorkspace small(64);
    const Error error = solve(prime31, {entries.data(), 1, 2}, {}, small).error();
    REQUIRE(error.cause == Cause::workspace_too_small);
    ExactWorkspace enough(error.needed);
    CHECK(solve(prime31, {entries.data(), 1, 2}, {}, enough)->status == Status::solved);
}

TEST_CASE("an elimination that cannot run is an error, and leaves no verdicts to be taken for results") {
    const std::array one = {prime31.one()};
    const std::array<ConstSpan<Montgomery32>, 2> entries = {one, one};
    const auto shape = *detail::check_system<AnyField>(prime31, {{{{1}}}, {{1}}});
    std::array<Element<Montgomery32>, 2> table{};
    std::array<Verdict, 1> verdicts{};
    ExactWorkspace small(8);
    CHECK(detail::solve_at(prime31, {table.data(), 2, 1}, verdicts, {entries.data(), 1, 2}, shape, one, small)
              .error()
              .cause == Cause::workspace_too_small);
}

TEST_CASE("solving, evaluating and verifying can be cancelled at any report") {
    const auto check = [](const auto& field, std::size_t degree) {
        Random random(8);
        System system = dense_system(field, 2, degree, random);
        add_dependent_equation(field, system, random);
        CHECK(check_cancelled_at_each_report([&](Executor* e) { return solve(field, system, {2, 2}, e); }) > 0);
        return system;
    };
    check(*Montgomery32::make(3), 3);
    const System system = check(prime31, 12);
    const auto take = [&](Executor* e) { return evaluate(prime31, system, {.max_errors = 2, .raw = true}, e); };
    CHECK(check_cancelled_at_each_report(take) > 0);
    const Evaluations data = *evaluate(prime31, system, {.points = POLYMEND_LOW_CUTOFFS ? 60 : 1100, .corrupt = 2});
    const auto verify = [&](Executor* e) { return reconstruct(prime31, system, data, {24, 24}, e); };
    CHECK(check_cancelled_at_each_report(verify) > 0);
}

}  // namespace
}  // namespace polymend::test
