#include "polymend/solve/black_box.hpp"

#include <set>

#include "polymend/core/detail/cutoffs.hpp"
#include "polymend/poly/point_set.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "support/planted.hpp"

namespace polymend::test {
namespace {

enum class Fault : std::uint8_t { random, zeros, first_component, silence };

/// Evaluates a planted solution, as values or as systems, and remembers where it lied.
template <Field F>
struct ReplyBox {
    F field;
    Fraction truth;
    unsigned percent_wrong = 0;
    std::uint64_t seed = 0;
    std::size_t equations = 0;
    Fault fault = Fault::random;
    Random random{~seed * 3};
    std::set<std::uint64_t> asked = {};
    std::set<std::uint64_t> lies = {};

    [[nodiscard]] std::size_t unknowns() const { return truth.numerators.size(); }

    void reply(std::uint64_t point, Evaluations& replies) {
        CHECK(asked.insert(point).second);
        const auto inverse = field.inverse(value_at(field, truth.denominator, field.element(point)));
        const bool faulty = random.up_to(99) < percent_wrong;
        if (inverse == Element<F>{} || (faulty && fault == Fault::silence)) {
            return;
        }
        std::vector<Element<F>> y;
        for (const Coefficients& numerator : truth.numerators) {
            const auto value = field.multiply(value_at(field, numerator, field.element(point)), inverse);
            const bool spoiled = faulty && (fault != Fault::first_component || y.empty());
            y.push_back(!spoiled ? value : fault == Fault::zeros ? Element<F>{} : random_element(field, random));
            if (y.back() != value) {
                lies.insert(point);
            }
        }
        std::vector<Element<F>> row = equations == 0 ? y : random_vector(field, equations * unknowns(), random);
        for (std::size_t i = 0; i < equations; ++i) {
            Element<F> sum = i >= unknowns() && faulty && point % 2 == 0 ? field.one() : Element<F>{};  // inconsistent
            for (std::size_t j = 0; j < unknowns(); ++j) {
                sum = field.add(sum, field.multiply(row[i * unknowns() + j], y[j]));
            }
            row.push_back(sum);
        }
        replies.points.push_back(point);
        for (const auto entry : row) {
            replies.entries.push_back(field.integer(entry));
        }
    }

    Evaluations replies_at(std::span<const std::uint64_t> points) {
        Evaluations replies{unknowns(), equations};
        for (const std::uint64_t point : points) {
            reply(point, replies);
        }
        return replies;
    }

    QueryAnswer ask(QueryOptions options = {}) {
        options.seed = seed;
        const auto box = [&](std::span<const std::uint64_t> points, Evaluations& replies) {
            replies = replies_at(points);
            return Result<void>();
        };
        const auto answer = query(field, {unknowns(), equations}, box, options);
        REQUIRE(answer);
        CHECK(answer->points == asked.size());
        return *answer;
    }

    void check_solved(const QueryAnswer& answer) const {
        REQUIRE(answer.status == Status::solved);
        CHECK(truth.is(answer));
        CHECK(answer.wrong_points == std::vector(lies.begin(), lies.end()));
        CHECK(answer.certain_up_to >= lies.size());
        CHECK(answer.chance_wrong <= (answer.thin_evidence ? 0x1p-9 : 1e-9));
        CHECK((!answer.thin_evidence || answer.points < 2 * lies.size() + 30));
    }

    void check_budget(std::size_t df, std::size_t dg) {
        const QueryAnswer answer = ask();
        check_solved(answer);
        const std::size_t paper = paper_points({unknowns(), df, dg}, lies.size());
        CHECK(answer.points - answer.skipped_points.size() <= std::max(paper + paper / 4 + 8, 2 * lies.size() + 30));
    }
};

template <Field F>
ReplyBox<F> planted(const F& field, std::size_t n, std::size_t df, std::size_t dg, unsigned percent,
                    std::uint64_t seed) {
    Random random(seed * 977 + 5);
    return {field, random_fraction(field, n, df, dg, random), percent, seed};
}

const Montgomery32 large = *Montgomery32::make(p31);

TEST_CASE("a query stays within 1.25 times the paper count plus 8, or ends as soon as it has its lead") {
    const std::pair<std::size_t, std::size_t> degrees[] = {{1, 0},  {0, 1},  {2, 2},  {9, 9},  {30, 30},
                                                           {70, 0}, {0, 70}, {61, 3}, {2, 55}, {40, 11}};
    std::uint64_t seed = 0;
    for (const std::size_t n : {4, 5, 8, 20}) {
        for (const auto& degree : degrees) {
            for (const unsigned percent : {0, 5, 15, 30, 30}) {
                INFO("n ", n, ", degrees ", degree.first, " and ", degree.second, ", seed ", seed);
                planted(large, n, degree.first, degree.second, percent, ++seed)
                    .check_budget(degree.first, degree.second);
            }
        }
    }
    planted(large, 4, 0, 0, 0, 1).check_budget(0, 0);
}

TEST_CASE("the point budget holds at every degree between two searches") {
    for (std::size_t degree = 1; degree < 130; ++degree) {
        INFO("degree ", degree);
        planted(*Montgomery32::make(65537), 4, degree, 0, degree % 2 * 30, degree).check_budget(degree, 0);
    }
}

TEST_CASE("the point budget holds for raw systems, and in each type of large field") {
    for (std::size_t seed = 0; seed < 12; ++seed) {
        auto box = planted(large, 4, 3 * seed, 33 - 3 * seed, seed % 3 * 15, seed);
        box.equations = 4 + seed % 2;
        box.check_budget(3 * seed, 33 - 3 * seed);
    }
    planted(*Montgomery64::make(p61), 4, 20, 9, 30, 1).check_budget(20, 9);
    planted(*Barrett::make(largest_prime), 4, 9, 20, 30, 2).check_budget(9, 20);
    planted(*Binary16::make(16), 4, 20, 9, 30, 3).check_budget(20, 9);
    planted(*Binary64::make(64), 4, 9, 20, 30, 4).check_budget(9, 20);
}

TEST_CASE("the point budget holds for proportional and zero components") {
    for (std::uint64_t seed = 0; seed < 12; ++seed) {
        auto box = planted(large, 1, 20 + seed, 25, seed % 3 * 15, seed);
        box.truth.numerators.resize(4, seed % 2 == 0 ? Coefficients() : box.truth.numerators[0]);
        box.check_budget(20 + seed, 25);
    }
}

TEST_CASE("the point budget holds beyond the reach of the scan") {
    // Horner's rule at this size is too slow without optimisation, so this box evaluates by the library.
    const std::size_t size = detail::cutoffs::split_scan;
    for (const auto& [df, dg, percent] :
         {std::array<std::size_t, 3>{size, 0, 0}, {size * 3 / 4, 2, 30}, {size, size, 10}, {0, size, 0}}) {
        Random random(df + dg);
        Fraction truth{{}, random_polynomial(large, dg, random)};
        truth.denominator.back() = 1;
        const std::size_t length = std::max(df, dg) + 1;
        std::vector<Element<Montgomery32>> rows(5 * length);
        for (std::size_t i = 0; i < 5; ++i) {
            const auto& row =
                i < 4 ? truth.numerators.emplace_back(random_polynomial(large, df, random)) : truth.denominator;
            std::ranges::transform(row, &rows[i * length], [](std::uint64_t c) { return large.element(c); });
        }
        const auto box = [&, wrong = percent](std::span<const std::uint64_t> points, Evaluations& replies) {
            std::vector<Element<Montgomery32>> table(6 * points.size());
            const Matrix<Montgomery32> values(table.data(), 6, points.size());
            std::ranges::transform(points, values.row(5).begin(), [](std::uint64_t x) { return large.element(x); });
            ExactWorkspace work(PointSet<Montgomery32>::workspace_size(points.size(), length));
            const auto done = PointSet<Montgomery32>::make(large, values.row(5), work)
                                  ->evaluate(values.row_range(0, 5), {rows.data(), 5, length}, work);
            for (std::size_t l = 0; l < points.size(); ++l) {
                const bool faulty = random.up_to(99) < wrong;
                const auto inverse = large.inverse(values(4, l));
                replies.points.push_back(points[l]);
                for (std::size_t i = 0; i < 4; ++i) {
                    replies.entries.push_back(faulty ? random.up_to(p31 - 1)
                                                     : large.integer(large.multiply(values(i, l), inverse)));
                }
            }
            return done;
        };
        const auto answer = query(large, {4}, box);
        REQUIRE(answer);
        CHECK(answer->status == Status::solved);
        CHECK(truth.is(*answer));
        const std::size_t paper = paper_points({4, df, dg}, answer->wrong_points.size());
        CHECK(answer->points <= paper + paper / 4 + 8);
    }
}

TEST_CASE("a query solves few unknowns, a majority of wrong replies, and faults that are not random") {
    for (std::uint64_t seed = 0; seed < 40; ++seed) {
        INFO("seed ", seed);
        auto box = planted(large, 1 + seed % 5, seed % 7, 1 + seed % 11, 30, seed);
        box.fault = static_cast<Fault>(seed % 4);
        box.check_solved(box.ask());
    }
    auto noisy = planted(large, 6, 10, 10, 65, 1);
    noisy.check_solved(noisy.ask());
    auto constant = planted(large, 2, 0, 0, 30, 1);
    constant.check_solved(constant.ask());
    auto zero = planted(large, 2, 0, 0, 0, 1);
    zero.truth.numerators = {{}, {}};
    zero.check_solved(zero.ask());
}

TEST_CASE("a smaller field takes more confirmations, and too small a field gives no certain answer") {
    const auto confirmations_in = [](const auto& field) {
        auto box = planted(field, 4, 30, 0, 0, 1);
        auto decoder = IncrementalDecoder::make(field, 4);
        std::size_t confirmations = 0;
        while (!decoder->settled()) {
            const auto points = decoder->next_points();
            REQUIRE(!points.empty());
            confirmations += decoder->answer()->status == Status::ambiguous ? points.size() : 0;
            REQUIRE(decoder->add(box.replies_at(points)));
        }
        const QueryAnswer answer = *decoder->answer();
        box.check_solved(answer);
        CHECK(answer.chance_wrong > 0);
        CHECK(answer.assumed_numerator_degree >= 60);
        return confirmations;
    };
    CHECK(confirmations_in(large) < confirmations_in(*Montgomery32::make(65537)));
    CHECK(confirmations_in(*Montgomery32::make(65537)) < confirmations_in(*Binary8::make(8)));

    for (std::uint64_t seed = 0; seed < 30; ++seed) {
        auto box = planted(*Binary8::make(8), 4, seed % 9, 8 - seed % 9, 20, seed);
        box.equations = seed % 2 * 4;
        const QueryAnswer answer = box.ask();
        CHECK(answer.status == Status::solved);
        CHECK(box.truth.is(answer));
    }
    const auto tiny = *Binary8::make(4);
    CHECK(planted(tiny, 3, 2, 2, 10, 1).ask().status != Status::solved);
    auto bounded = planted(tiny, 3, 2, 2, 10, 1);
    bounded.check_solved(bounded.ask({2, 2}));
    CHECK(planted(*Barrett::make(2), 1, 1, 0, 0, 1).ask().status == Status::failed);
}

TEST_CASE("false answers are no more frequent than the chance that they report") {
    // y = x + (x − 1)(x − 2)…(x − 105) equals x on half of the field, and its degree is the bound that is given.
    // The first values are from that half, so the candidate is x. The points after them are the decoder's own.
    constexpr std::size_t degree = 105;
    constexpr std::size_t trials = 600;
    const auto field = *Barrett::make(211);
    const auto y = [&](std::uint64_t x) {
        std::uint64_t product = 1;
        for (std::uint64_t root = 1; root <= degree; ++root) {
            product = field.multiply(product, field.subtract(x, root));
        }
        return field.add(x, product);
    };
    std::vector<double> claims;  // the lowest chance that the false answer reported, in each trial
    std::size_t solved = 0;
    for (std::uint64_t seed = 0; seed < trials; ++seed) {
        auto decoder = IncrementalDecoder::make(field, 1, 0, {degree, 0, {}, 12, 0.2, seed});
        REQUIRE(decoder->add({1, 0, {1, 2, 3, 4, 5, 6}, {1, 2, 3, 4, 5, 6}}));
        double& lowest = claims.emplace_back(1);
        for (auto points = decoder->next_points(); !points.empty(); points = decoder->next_points()) {
            for (const std::uint64_t x : points) {
                REQUIRE(decoder->add({1, 0, {x}, {y(x)}}));
                lowest = std::min(lowest, decoder->answer()->chance_wrong);
            }
        }
        solved += decoder->answer()->status == Status::solved ? 1 : 0;  // so few points never give the true y
    }
    CHECK(solved > 0);
    CHECK(solved <= trials / 5);
    for (const double chance : {0.8, 0.5, 0.3, 0.2}) {
        const auto fooled = std::ranges::count_if(claims, [&](double claim) { return claim <= chance; });
        CHECK(fooled > 0);
        CHECK(static_cast<double>(fooled) <= chance * trials);
    }
}

TEST_CASE("a box that is always wrong or silent fails at max_points") {
    for (const Fault fault : {Fault::random, Fault::silence}) {
        auto box = planted(large, 4, 2, 2, 100, 1);
        box.fault = fault;
        const QueryAnswer answer = box.ask({.max_points = 500});
        CHECK(answer.status == Status::failed);
        CHECK(answer.cause == (fault == Fault::random ? Cause::too_many_errors : Cause::too_few_points));
        CHECK(answer.points == 500);
    }
    const QueryAnswer small = planted(*Binary8::make(8), 1, 2, 0, 100, 1).ask();
    CHECK(small.status == Status::failed);
    CHECK(small.points == 256);

    auto cut_short = planted(large, 4, 30, 0, 0, 1);
    const QueryAnswer unconfirmed = cut_short.ask({.max_points = 32});
    CHECK(unconfirmed.status == Status::ambiguous);
    CHECK(cut_short.truth.is(unconfirmed));
}

TEST_CASE("bounds are optional, and false ones end the query early") {
    auto all = planted(large, 4, 10, 10, 10, 1);
    const QueryAnswer certain = all.ask({10, 10, 8});
    all.check_solved(certain);
    CHECK(certain.chance_wrong == 0);
    CHECK(certain.points == 31);

    auto loose = planted(large, 4, 10, 10, 10, 2);
    const QueryAnswer early = loose.ask({.numerator_degree = 1000});
    loose.check_solved(early);
    CHECK(early.assumed_numerator_degree == 1000);
    CHECK(early.points < 50);

    for (const QueryOptions& options :
         {QueryOptions{9}, {.denominator_degree = 9}, {.max_errors = 0}, {10, 10, 1}, {5, 5, 20}}) {
        const QueryAnswer refuted = planted(large, 4, 10, 10, 30, 3).ask(options);
        CHECK(refuted.status == Status::failed);
        CHECK(refuted.points < 120);
    }
}

TEST_CASE("evaluations may come one by one or all at once, late, repeated or in conflict") {
    auto box = planted(large, 3, 6, 4, 20, 1);
    std::vector<std::uint64_t> points(60);
    std::ranges::generate(points, [random = Random(1)]() mutable { return random.up_to(p31 - 1); });
    const Evaluations all = box.replies_at(points);
    const auto row = [&](std::size_t l) {
        return Evaluations{3, 0, {all.points[l]}, {&all.entries[3 * l], &all.entries[3 * l] + 3}};
    };
    auto at_once = IncrementalDecoder::make(large, 3);
    REQUIRE(at_once->add(all));
    CHECK(at_once->settled());
    CHECK(at_once->next_points().empty());
    box.check_solved(*at_once->answer());

    auto singly = IncrementalDecoder::make(large, 3);
    REQUIRE(singly->add({3, 0, {}, {}, {points[0], points[30]}}));
    for (std::size_t l = points.size(); l-- > 0;) {
        CHECK((singly->answer()->status == Status::solved && !singly->answer()->thin_evidence) == singly->settled());
        CHECK((l < 52 || !singly->settled()));
        REQUIRE(singly->add(row(l)));
        REQUIRE(singly->add(row(l)));
    }
    box.check_solved(*singly->answer());
    CHECK(singly->answer()->skipped_points.empty());

    REQUIRE(at_once->add({3, 0, {points[1]}, {1, 2, 3}}));
    box.lies.erase(points[1]);
    box.check_solved(*at_once->answer());
    CHECK(at_once->answer()->skipped_points == std::vector{points[1]});
}

TEST_CASE("the order of the replies at one point changes nothing") {
    // Two equations for y = 7. Each reply is A and then b.
    const std::vector<std::vector<std::uint64_t>> kinds = {
        {1, 2, 7, 14},  // right
        {1, 2, 8, 16},  // wrong
        {1, 2, 7, 15},  // inconsistent
        {0, 0, 0, 0},   // of lower rank
        {0, 0, 0, 1},   // both
    };
    Evaluations others{1, 2};
    for (std::uint64_t x = 1; x <= 20; ++x) {
        others.points.push_back(x);
        others.entries.insert(others.entries.end(), {x, 1, 7 * x, 7});
    }
    for (const QueryOptions& options : {QueryOptions{}, {0, 0, 0}}) {
        for (std::size_t pair = 0; pair < kinds.size() * kinds.size(); ++pair) {
            const Evaluations first{1, 2, {100}, kinds[pair / kinds.size()]};
            const Evaluations second{1, 2, {100}, kinds[pair % kinds.size()]};
            if (first.entries == second.entries) {
                continue;
            }
            for (const auto& order : {std::array{first, second, others}, {first, others, second}}) {
                auto decoder = IncrementalDecoder::make(large, 1, 2, options);
                for (const Evaluations& evaluations : order) {
                    REQUIRE(decoder->add(evaluations));
                }
                INFO("pair ", pair);
                const QueryAnswer answer = *decoder->answer();
                CHECK(answer.status == Status::solved);
                CHECK(Fraction{{{7}}, {1}}.is(answer));
                CHECK(answer.wrong_points.empty());
                CHECK(answer.skipped_points == std::vector<std::uint64_t>{100});
                CHECK(answer.points == 21);
            }
        }
    }
}

TEST_CASE("the decoder and the driver name bad arguments") {
    CHECK(IncrementalDecoder::make(large, 0).error().cause == Cause::size_mismatch);
    CHECK(IncrementalDecoder::make(large, SIZE_MAX / 2, 4).error().cause == Cause::too_large);
    CHECK(IncrementalDecoder::make(large, 1, 0, {.max_chance_wrong = 0}).error().cause == Cause::invalid_argument);
    auto decoder = IncrementalDecoder::make(large, 2);
    CHECK(decoder->add({1, 0, {5}, {1}}).error().cause == Cause::size_mismatch);
    CHECK(decoder->add({2, 0, {5}, {1}}).error().cause == Cause::size_mismatch);
    CHECK(decoder->add({2, 0, {5, 6}, {1, 2, 3, p31}}).error().cause == Cause::element_out_of_range);
    CHECK(decoder->answer()->points == 0);
    const auto refuse = [](std::span<const std::uint64_t>, Evaluations&) { return Error{Cause::cancelled}; };
    CHECK(query(large, {2}, refuse).error().cause == Cause::cancelled);
}

}  // namespace
}  // namespace polymend::test
