// Planted problems over wide fields, with expected values from single operations, which arithmetic_test.cpp checks.
#include <doctest/doctest.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "polymend/codes/codec.hpp"
#include "polymend/core/thread_pool.hpp"
#include "polymend/poly/polynomial.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "polymend/solve/solve.hpp"
#include "polymend/solve/system.hpp"
#include "support/fields.hpp"
#include "wide/some_fields.hpp"

namespace polymend::test {
namespace {

template <Field F>
using Elements = std::vector<Element<F>>;

template <Field F>
Element<F> horner(const F& field, ConstSpan<F> polynomial, const Element<F>& point) {
    Element<F> value{};
    for (std::size_t k = polynomial.size(); k-- > 0;) {
        value = field.add(field.multiply(value, point), polynomial[k]);
    }
    return value;
}

template <Field F>
Elements<F> monic(const F& field, std::size_t degree, Random& random) {
    Elements<F> polynomial = random_vector(field, degree, random);
    polynomial.push_back(field.one());
    return polynomial;
}

template <Field F>
std::vector<WideInteger> written(const F& field, ConstSpan<F> elements) {
    std::vector<WideInteger> integers;
    for (const Element<F>& element : elements) {
        integers.push_back(field.to_integer(element));
    }
    return integers;
}

TEST_CASE("wide products are right at random points") {
    for_each_wide_field([]<class F>(const F& field) {
        Random random(1);
        const auto check = [&](const Elements<F>& a, const Elements<F>& b) {
            Elements<F> out(a.size() + b.size() - 1);
            ExactWorkspace work(poly::workspace_size<F>(std::max(a.size(), b.size())));
            REQUIRE(poly::multiply(field, out, a, b, work));
            for (const auto& point : random_vector(field, 2, random)) {
                CHECK(horner(field, out, point) == field.multiply(horner(field, a, point), horner(field, b, point)));
            }
        };
        for (const auto& [left, right] : {std::pair{1U, 1U}, {7, 9}, {45, 41}, {64, 64}, {600, 90}, {511, 511}}) {
            INFO(left, " by ", right);
            check(random_vector(field, left, random), random_vector(field, right, random));
        }
        // The largest sums over the integers: of q − 1, and of the element whose limbs are those of p − 1.
        Element<F> largest = *field.from_integer(field.largest());
        check(Elements<F>(255, largest), Elements<F>(255, largest));
        if (field.degree() == 1) {
            std::copy_n(field.largest().limbs.begin(), largest.limbs.size(), largest.limbs.begin());
            check(Elements<F>(255, largest), Elements<F>(255, largest));
        }
    });
}

TEST_CASE("wide division and gcd find planted factors") {
    for_each_wide_field([]<class F>(const F& field) {
        Random random(2);
        const Elements<F> common = monic(field, 60, random);
        const Elements<F> points = distinct_points(field, 110, random);
        const auto own = *poly::from_roots(field, std::span(points).first(70));
        const auto a = *poly::multiply(field, common, own);
        const auto b = *poly::multiply(field, common, *poly::from_roots(field, std::span(points).subspan(70)));
        CHECK(*poly::gcd(field, a, b) == common);
        const Elements<F> remainder = monic(field, 20, random);
        const auto division = *poly::divide(field, poly::add(field, a, remainder), common);
        CHECK((division.quotient == own && division.remainder == remainder));
    });
}

TEST_CASE("wide batches are eliminated, with zero pivots and lost ranks among them") {
    for_each_wide_field([]<class F>(const F& field) {
        Random random(3);
        constexpr std::size_t n = 3, count = 37;
        Elements<F> memory = random_vector(field, n * (n + 1) * count, random);
        const Elements<F> planted = random_vector(field, n * count, random);
        const Matrix<F> entries(memory.data(), n * (n + 1), count);
        for (std::size_t l = 0; l < count; ++l) {
            // Row i has its first entry, a one, in column n − 1 − i; or in every fifth system the last row is the
            // first.
            for (std::size_t i = 0; i < n; ++i) {
                auto& right = entries(n * n + i, l) = {};
                for (std::size_t j = 0; j < n; ++j) {
                    auto& entry = entries(i * n + j, l);
                    entry = i + j < n ? (i + j == n - 1 ? field.one() : Element<F>{}) : entry;
                    entry = l % 5 == 0 && i == n - 1 ? entries(j, l) : entry;
                    right = field.add(right, field.multiply(entry, planted[j * count + l]));
                }
            }
        }
        Elements<F> solutions(n * count), determinants(count);
        std::vector<Outcome> outcomes(count);
        ExactWorkspace work(detail::elimination_bytes<F>(n, n));
        REQUIRE(eliminate(field, {solutions.data(), n, count}, determinants, outcomes, {n, n, entries}, work));
        for (std::size_t l = 0; l < count; ++l) {
            CHECK(outcomes[l].rank == (l % 5 == 0 ? n - 1 : n));
            CHECK(determinants[l] == (l % 5 == 0 ? Element<F>{} : field.negate(field.one())));
            for (std::size_t j = 0; j < n && l % 5 != 0; ++j) {
                CHECK(solutions[j * count + l] == planted[j * count + l]);
            }
        }
    });
}

template <Field F>
void check_reconstruction(const F& field, std::size_t degree, Method method, Executor* executor) {
    constexpr std::size_t n = 3;
    Random random(degree);
    const std::size_t errors = degree + 2;
    const Elements<F> denominator = monic(field, degree, random);
    const std::array numerators = {monic(field, degree, random), monic(field, degree, random), monic(field, 1, random)};
    WideEvaluations evaluations{n};
    std::vector<WideInteger> wrong;
    while (evaluations.points.size() < paper_points({n, degree, degree}, errors) + 1) {
        const Element<F> point = random_element(field, random);
        const Element<F> scale = field.inverse(horner(field, denominator, point));
        if (scale != Element<F>{} && std::ranges::count(evaluations.points, field.to_integer(point)) == 0) {
            evaluations.points.push_back(field.to_integer(point));
            const bool is_wrong = wrong.size() < errors;
            wrong.resize(wrong.size() + (is_wrong ? 1 : 0), evaluations.points.back());
            for (const auto& numerator : numerators) {
                const Element<F> value = field.multiply(horner(field, numerator, point), scale);
                evaluations.entries.push_back(field.to_integer(is_wrong ? random_element(field, random) : value));
            }
        }
    }
    std::ranges::sort(wrong);
    if (method == Method::paper) {
        evaluations.points.pop_back();
        evaluations.entries.resize(evaluations.entries.size() - n);
    }
    const auto answer = reconstruct(field, evaluations, {degree, degree, errors, method}, executor);
    REQUIRE(answer);
    REQUIRE(answer->status == Status::solved);
    CHECK(answer->denominator == written(field, denominator));
    for (std::size_t i = 0; i < n; ++i) {
        CHECK(answer->numerators[i] == written(field, numerators[i]));
    }
    CHECK(answer->wrong_points == wrong);

    evaluations.entries[0].limbs.fill(~std::uint64_t{0});
    CHECK(reconstruct(field, evaluations, {degree, degree}).error().cause == Cause::element_out_of_range);
}

TEST_CASE("every method reconstructs over wide fields") {
    for_each_wide_field([](const auto& field) {
        for (const Method method : {Method::automatic, Method::paper, Method::fast}) {
            check_reconstruction(field, 4, method, nullptr);
        }
        check_reconstruction(field, 30, Method::fast, nullptr);
    });
}

TEST_CASE("large point sets over wide fields, on threads") {
    ThreadPool pool(2);
    check_reconstruction(*Wide256::prime(*WideInteger::parse("0x7" + std::string(31, 'f'))), 400, Method::automatic,
                         &pool);
    check_reconstruction(*Wide256::binary(128), 150, Method::automatic, &pool);
}

/// Solves in the raw layer with exactly the queried workspace, and checks A f = g b by products of polynomials.
/// Returns the degree of the extension.
template <Field F>
unsigned check_solution(const F& field, std::size_t n, std::size_t degree, std::size_t errors) {
    Random random(n);
    std::vector<Elements<F>> polynomials;
    WideSystem system{std::vector<std::vector<std::vector<WideInteger>>>(n), {}};
    for (std::size_t e = 0; e < n * (n + 1); ++e) {
        const bool is_diagonal = e / (n + 1) == e % (n + 1);
        polynomials.push_back(is_diagonal ? monic(field, degree, random) : random_vector(field, degree, random));
        (e % (n + 1) < n ? system.a[e / (n + 1)] : system.b).push_back(written(field, polynomials.back()));
    }
    const std::vector<ConstSpan<F>> entries(polynomials.begin(), polynomials.end());
    const SolveOptions options{errors, errors, 7};
    ExactWorkspace work(solve_workspace_size(field, n, n, degree, options));
    const auto view = solve(field, SystemView<F>(entries.data(), n, n + 1), options, work);
    REQUIRE(view);
    REQUIRE(view->status == Status::solved);
    CHECK(view->denominator.back() == field.one());
    for (std::size_t i = 0; i < n; ++i) {
        Elements<F> rest = *poly::multiply(field, entries[i * (n + 1) + n], view->denominator);
        for (std::size_t j = 0; j < n; ++j) {
            rest =
                poly::subtract(field, rest, *poly::multiply(field, entries[i * (n + 1) + j], view->numerators.row(j)));
        }
        CHECK(rest.empty());
    }
    CHECK(static_cast<std::size_t>(std::ranges::count(view->verdicts, Verdict::wrong)) == errors);

    const auto answer = solve(field, system, options);
    REQUIRE(answer);
    CHECK((answer->verified && answer->denominator == written(field, view->denominator)));
    if (field.max_integer() > 1000) {
        const Bounds bounds = *degree_bounds(system);
        const auto evaluations = evaluate(field, system, {.max_errors = errors, .raw = n == 2, .corrupt = errors});
        REQUIRE(evaluations);
        const auto again =
            reconstruct(field, system, *evaluations, {bounds.numerator_degree, bounds.denominator_degree});
        REQUIRE(again);
        CHECK((again->verified && again->numerators == answer->numerators && again->wrong_points.size() == errors));
    }
    return view->extension_degree;
}

TEST_CASE("dense systems are solved over wide fields, by each route") {
    for_each_wide_field([](const auto& field) {
        CHECK(check_solution(field, 3, 2, 4) == 1);
        CHECK(check_solution(field, 2, 9, 0) == 1);
        CHECK(check_solution(field, 9, 1, 0) == 1);
    });
}

TEST_CASE("a small extension field is extended for its points") {
    CHECK(check_solution(*Wide256::extension(3, 2), 4, 8, 4) > 1);
    CHECK(check_solution(*Wide576::extension(7, 2), 4, 12, 4) > 1);
    CHECK(check_solution(*Wide256::extension(3, 5), 2, 130, 2) > 1);
    // Here t is not primitive.
    CHECK(check_solution(*Wide256::extension(3, std::array<std::uint64_t, 3>{1, 0, 1}), 3, 4, 1) > 1);
}

TEST_CASE("wide words vanish at their roots, and are corrected") {
    for_each_wide_field([]<class F>(const F& field) {
        Random random(4);
        constexpr std::size_t length = 40, parity = 12, depth = 3;
        const std::uint64_t generator = field.degree() > 1 ? field.characteristic() + (field.degree() < 5 ? 2 : 0) : 7;
        const auto cyclic = WideCodec::make(field, {length, parity, generator});
        const auto general = WideCodec::make(field, written(field, distinct_points(field, length, random)), {}, parity);
        REQUIRE((cyclic && general));
        for (const WideCodec* const codec : {&*general, &*cyclic}) {
            auto frame = written(field, random_vector(field, length * depth, random));
            REQUIRE(codec->encode(frame));
            auto received = frame;
            // More than half the distance, in the same places of each word.
            std::ranges::copy(written(field, random_vector(field, 8 * depth, random)), &received[5 * depth]);
            const auto decoding = codec->decode(received);
            REQUIRE(decoding);
            CHECK(received == frame);
        }
        auto word = written(field, random_vector(field, length, random));
        REQUIRE(cyclic->encode(word));
        Elements<F> polynomial;
        for (std::size_t j = length; j-- > 0;) {
            polynomial.push_back(*field.from_integer(word[j]));
        }
        for (std::uint64_t i = 1; i <= parity; ++i) {
            CHECK(horner(field, polynomial, power(field, field.element(generator), i)) == Element<F>{});
        }
        word[0].limbs.fill(~std::uint64_t{0});
        CHECK(cyclic->decode(word).error().cause == Cause::element_out_of_range);
    });
}

}  // namespace
}  // namespace polymend::test
