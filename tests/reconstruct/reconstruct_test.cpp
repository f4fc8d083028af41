#include "polymend/reconstruct/reconstruct.hpp"

#include "polymend/core/thread_pool.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "reconstruct/paper.hpp"
#include "support/cancelling.hpp"
#include "support/planted.hpp"

namespace polymend::test {
namespace {

const auto prime = *Montgomery32::make(p31);

std::vector<Method> methods() {
    return {Method::automatic, Method::structured, POLYMEND_FAST ? Method::fast : Method::automatic};
}

struct Instance {
    Bounds bounds;
    std::size_t errors;
    std::size_t points;
    std::size_t spoiled_components = bounds.unknowns;
};

/// Plants an instance and decodes it with these options by every method, and returns the last answer.
template <Field F>
Answer check_recovery(const F& field, const Instance& instance, ReconstructOptions options,
                      Executor* executor = nullptr) {
    Random random(instance.points);
    const Bounds& bounds = instance.bounds;
    const Fraction truth =
        random_fraction(field, bounds.unknowns, bounds.numerator_degree, bounds.denominator_degree, random);
    Evaluations data = true_values(field, truth, instance.points, random);
    const auto wrong = spoil(field, data, instance.errors, instance.spoiled_components, random);
    Answer answer;
    for (const Method method : options.method == Method::paper ? std::vector{Method::paper} : methods()) {
        options.method = method;
        answer = *reconstruct(field, data, options, executor);
        CHECK(answer.status == Status::solved);
        CHECK(truth.is(answer));
        CHECK(answer.wrong_points == wrong);
        CHECK(answer.certain_up_to >= options.max_errors.value_or(instance.errors));
    }
    return answer;
}

TEST_CASE("random errors are found at the paper count, by the printed algorithm too") {
    for_each_field([](const auto& field) {
        for (const Bounds bounds : {Bounds{3, 2, 2}, Bounds{1, 5, 3}, Bounds{5, 0, 7}, Bounds{4, 35, 0}}) {
            const Instance instance{bounds, 5, paper_points(bounds, 5)};
            check_recovery(field, instance, {bounds.numerator_degree, bounds.denominator_degree, 5});
            check_recovery(field, instance, {bounds.numerator_degree, bounds.denominator_degree, 5, Method::paper});
        }
    });
}

TEST_CASE("generic solutions are found at the tight count") {
    const Bounds bounds{4, 20, 20};
    check_recovery(prime, {bounds, 12, tight_points(bounds, 12)}, {20, 20, 12});
}

TEST_CASE("errors in one component are found at the classical count") {
    const Bounds bounds{4, 6, 5};
    check_recovery(prime, {bounds, 9, classical_points(bounds, 9), 1}, {6, 5, 9});
}

TEST_CASE("bounds may be loose, and the error bound may be left out") {
    const std::size_t points = paper_points({3, 9, 8}, 10);
    for (const Bounds truth : {Bounds{3, 9, 2}, Bounds{3, 1, 8}, Bounds{3, 0, 0}}) {
        for (const std::size_t errors : {0U, 4U, 10U}) {
            check_recovery(prime, {truth, errors, points}, {9, 8, 10});
            check_recovery(prime, {truth, errors, points}, {9, 8});
        }
    }
}

TEST_CASE("large instances give the same answer on any number of threads") {
    const Bounds bounds{3, 500, 500};
    const Instance instance{bounds, 500, paper_points(bounds, 500)};
    ThreadPool pool(3);
    const auto field = *Montgomery64::make(p61);
    CHECK(check_recovery(field, instance, {500, 500}, &pool).certain_up_to ==
          check_recovery(field, instance, {500, 500}).certain_up_to);
}

struct Sample {
    Random random{11};
    Fraction truth = random_fraction(prime, 2, 3, 2, random);
    Evaluations data = true_values(prime, truth, 14, random);
};

TEST_CASE_FIXTURE(Sample, "the printed algorithm fails on fewer errors than declared, and needs the bound") {
    spoil(prime, data, 3, 2, random);
    CHECK(reconstruct(prime, data, {3, 2, 4, Method::paper})->cause == Cause::rank_test_failed);
    CHECK(reconstruct(prime, data, {3, 2, std::nullopt, Method::paper}).error().cause == Cause::error_bound_needed);
}

TEST_CASE_FIXTURE(Sample, "failures name their cause") {
    CHECK(reconstruct(prime, data, {14, 0})->cause == Cause::too_few_points);
    CHECK(reconstruct(prime, data, {14, SIZE_MAX / 64})->cause == Cause::too_few_points);
    CHECK(reconstruct(prime, data, {13, 9})->cause == Cause::too_few_points);
    CHECK(reconstruct(prime, Evaluations{2}, {0, 0})->cause == Cause::too_few_points);
    const Answer unsure = *reconstruct(prime, data, {3, 2, 12});
    CHECK((unsure.status == Status::ambiguous && truth.is(unsure)));
    spoil(prime, data, 2, 2, random);
    CHECK(reconstruct(prime, data, {3, 2, 1})->cause == Cause::too_many_errors);
    spoil(prime, data, 9, 2, random);
    CHECK(reconstruct(prime, data, {3, 2})->cause == Cause::too_many_errors);
}

TEST_CASE_FIXTURE(Sample, "repeats count once, and conflicts and missing points are set aside") {
    const auto repeat = [&](std::size_t l, std::uint64_t change) {
        data.points.push_back(data.points[l]);
        data.entries.insert(data.entries.end(), {data.entries[2 * l], data.entries[2 * l + 1] ^ change});
    };
    repeat(0, 0);
    repeat(1, 1);
    data.missing_points = {data.points[2], 0, 0};
    const Answer answer = *reconstruct(prime, data, {3, 2});
    CHECK(truth.is(answer));
    CHECK(answer.skipped_points == std::vector<std::uint64_t>{0, data.points[1]});
    CHECK(answer.points == 15);
}

TEST_CASE_FIXTURE(Sample, "bad input is an error") {
    CHECK(reconstruct(prime, data, {3, ~std::size_t{0}}).error().cause == Cause::too_large);
    data.entries.back() = p31;
    CHECK(reconstruct(prime, data, {3, 2}).error().cause == Cause::element_out_of_range);
    data.entries.pop_back();
    CHECK(reconstruct(prime, data, {3, 2}).error().cause == Cause::size_mismatch);
}

TEST_CASE("the raw layer takes known verdicts, and says how much workspace it needs") {
    // 1/(x − 1) over GF(11), with a made-up value at its pole, a wrong one at 5, and junk that is known about.
    const auto field = *Barrett::make(11);
    const std::vector<std::uint64_t> abscissae = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9};
    const std::vector<std::uint64_t> values = {10, 0, 1, 6, 4, 7, 9, 2, 0, 0};
    using enum Verdict;
    const std::vector known = {right, right, right, right, right, right, right, right, skipped, wrong};
    ExactWorkspace point_memory(PointSet<Barrett>::workspace_size(10));
    const auto points = *PointSet<Barrett>::make(field, abscissae, point_memory);
    const ReconstructOptions options{0, 1, 3};

    ExactWorkspace small(16);
    const Error error = reconstruct(points, ConstMatrix<Barrett>(values), options, small, known).error();
    REQUIRE(error.cause == Cause::workspace_too_small);
    ExactWorkspace work(error.needed);
    const auto answer = *reconstruct(points, ConstMatrix<Barrett>(values), options, work, known);
    CHECK(answer.status == Status::solved);
    CHECK(answer.numerators(0, 0) == 1);
    CHECK(std::ranges::equal(answer.denominator, std::vector{10U, 1U}));
    CHECK(std::ranges::equal(answer.verdicts,
                             std::vector{right, wrong, right, right, right, wrong, right, right, skipped, wrong}));
}

TEST_CASE("the size query of the fast method answers at once for any number of unknowns") {
    // The compiler gives up on a long loop.
    constexpr std::size_t unknowns = std::size_t{1} << (sizeof(std::size_t) * 5);
    constexpr std::size_t bytes = reconstruct_workspace_size<Barrett>(10, unknowns, {2, 2, 1, Method::fast});
    CHECK(bytes / sizeof(Element<Barrett>) / 10 >= unknowns);
}

TEST_CASE("an inner error is passed on as it is") {
    Random random(2);
    const auto abscissae = distinct_points(prime, 100, random);
    ExactWorkspace point_memory(PointSet<Montgomery32>::workspace_size(100));
    const auto points = *PointSet<Montgomery32>::make(prime, abscissae, point_memory);
    std::vector<Element<Montgomery32>> fraction(3);
    std::vector<Verdict> verdicts(100, Verdict::right);
    const detail::AnswerMemory<Montgomery32> memory{{fraction.data(), 1, 2}, std::span(fraction).last(1), verdicts};
    ExactWorkspace work(1500);  // room for the sums, but not for taking them
    const auto answer = detail::decode_values(points, ConstMatrix<Montgomery32>(abscissae), {1, 0}, memory, work);
    CHECK(answer.error().cause == Cause::workspace_too_small);
    CHECK(answer.error().needed > work->available());
}

TEST_CASE("a long call reports progress and can be cancelled at any report") {
    Random random(3);
    // The structured method reports once in 1,024 syndromes, and the fast one far more often.
    for (const Method method : methods()) {
        const std::size_t points = method == Method::structured || !POLYMEND_LOW_CUTOFFS ? 1100 : 100;
        Evaluations data = true_values(prime, random_fraction(prime, 2, 1, 1, random), points, random);
        spoil(prime, data, points / 4, 2, random);
        const auto call = [&](Executor* executor) { return reconstruct(prime, data, {1, 1, {}, method}, executor); };
        CHECK(check_cancelled_at_each_report(call) > (method == Method::fast ? 1 : 0));
    }
}

}  // namespace
}  // namespace polymend::test
