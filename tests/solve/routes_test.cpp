#include "polymend/core/thread_pool.hpp"
#include "solve/check_solve.hpp"
#include "support/cancelling.hpp"

namespace polymend::test {
namespace {

const auto prime = *Montgomery32::make(p31);

/// Returns whether it took no points. The answer must be that of evaluation.
template <Field F>
bool is_solved_directly(const F& field, const System& system) {
    const Answer direct = check_solve(field, system);
    const Answer evaluated = *solve(field, system, {.max_errors = 1});
    CHECK(evaluated.points > 0);
    CHECK(direct.numerators == evaluated.numerators);
    CHECK(direct.denominator == evaluated.denominator);
    return direct.points == 0;
}

TEST_CASE("the smallest systems go by Cramer's rule, in any field") {
    const auto check = [](const auto& field) {
        Random random(1);
        for (std::size_t unknowns = 1; unknowns <= 4; ++unknowns) {
            CHECK(is_solved_directly(field, dense_system(field, unknowns, 5 - unknowns, random)));
        }
    };
    for_each_field(check);
    check(*Barrett::make(2));
    check(*Montgomery32::make(3));
}

TEST_CASE("Cramer's rule takes ragged entries, and cancels common factors") {
    Random random(2);
    for (std::size_t trial = 0; trial < 100; ++trial) {
        System system = dense_system(prime, 2 + trial % 3, 1, random);
        const Coefficients factor = random_polynomial(prime, 3, random);
        for (std::size_t i = 0; i < system.a.size(); ++i) {
            for (std::size_t j = 0; j < system.a.size(); ++j) {
                const bool is_zero = i != j && random.up_to(1) == 0;
                system.a[i][j] =
                    is_zero ? Coefficients() : random_polynomial(prime, random.up_to(3) * random.up_to(6), random);
            }
            system.b[i].resize(random.up_to(2));
        }
        for (Coefficients& entry : system.a[0]) {
            entry = add_product(prime, {}, entry, factor);
        }
        system.b[0] = add_product(prime, {}, system.b[0], factor);
        CHECK(is_solved_directly(prime, system));
    }
}

TEST_CASE("many unknowns of low degree go by a series") {
    for_each_field([](const auto& field) {
        Random random(3);
        CHECK(is_solved_directly(field, dense_system(field, 19, 1, random)));
    });
    Random random(4);
    CHECK(is_solved_directly(prime, dense_system(prime, 140, 0, random)));
    CHECK(is_solved_directly(prime, dense_system(prime, 37, 2, random)));
}

TEST_CASE("a series needs no room in the field, and moves away from a singular origin") {
    const auto check = [](const auto& field) {
        Random random(5);
        std::size_t direct = 0;
        for (std::size_t trial = 0; trial < 8; ++trial) {
            System system = dense_system(field, 12, 3, random);
            for (Coefficients& entry : system.a[0]) {
                entry[0] = 0;
            }
            system.b[1] = random_polynomial(field, 9, random);
            direct += is_solved_directly(field, system) ? 1 : 0;
        }
        return direct;
    };
    CHECK(check(prime) == 8);
    CHECK(check(*Binary8::make(4)) == 8);
    CHECK(check(*Montgomery32::make(3)) >= 4);  // A is invertible at 1 or 2 with a chance of 0.8
}

TEST_CASE("evaluation decides what the other routes cannot") {
    Random random(6);
    for (const std::size_t unknowns : {3U, 20U}) {
        System system = dense_system(prime, unknowns, 1, random);
        system.a[1] = system.a[0];
        CHECK(solve(prime, system)->cause == Cause::inconsistent_system);
        system.b[1] = system.b[0];
        CHECK(solve(prime, system)->cause == Cause::singular_system);
    }
    // One component carries the whole degree, so its combinations need twice the terms.
    System lopsided = dense_system(prime, 20, 0, random);
    for (std::size_t i = 0; i < 20; ++i) {
        lopsided.a[i] = std::vector<Coefficients>(20);
        lopsided.a[i][i] = random_polynomial(prime, 1, random);
        lopsided.a[i][(i + 1) % 20] = {1};
        lopsided.b[i] = i == 0 ? random_polynomial(prime, 1, random) : Coefficients();
    }
    is_solved_directly(prime, lopsided);
}

TEST_CASE("the routes can be cancelled, and threads change nothing") {
    Random random(7);
    ThreadPool pool(3);
    for (const std::size_t unknowns : {3U, 40U}) {
        const System system = dense_system(prime, unknowns, 2, random);
        CHECK(check_cancelled_at_each_report([&](Executor* e) { return solve(prime, system, {}, e); }) > 0);
        CHECK(is_solution(prime, system, *solve(prime, system, {}, &pool)));
    }
}

}  // namespace
}  // namespace polymend::test
