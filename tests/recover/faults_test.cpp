// Boxes whose faults all look alike.
#include <cmath>
#include <set>

#include "polymend/solve/black_box.hpp"
#include "recover/problem.hpp"
#include "support/fields.hpp"
#include "support/terms.hpp"
#include "support/ways.hpp"

namespace polymend::test {
namespace {

/// Numerators over one denominator.
struct Truth {
    std::size_t variables;
    Terms denominator;
    std::vector<Terms> numerators;
};

const std::array truths = {
    Truth{1, {{"7"}, {0}}, {{{"22"}, {0}}}},
    Truth{1, {{"1"}, {0}}, {{{"1", "5"}, {3, 0}}}},
    Truth{1, {{"2", "3", "1"}, {4, 1, 0}}, {{{"1", "-3"}, {5, 0}}, {}, {{"4"}, {1}}}},
    Truth{2, {{"2", "3"}, {1, 0, 0, 1}}, {{{"1", "-1"}, {2, 0, 0, 1}}}},
    Truth{2, {{"1", "-2"}, {1, 0, 0, 1}}, {{{"1", "1"}, {1, 0, 0, 1}}}},
    Truth{3, {{"1", "-1", "5"}, {1, 2, 0, 0, 0, 1, 0, 0, 0}}, {{{"1", "-7"}, {4, 0, 0, 0, 1, 1}}, {{"1"}, {0, 0, 1}}}},
    Truth{5, {{"1"}, {0, 0, 0, 0, 0}}, {{{"3", "5", "-2", "1"}, {9, 1, 0, 2, 0, 0, 8, 4, 0, 0,
                                                                 0, 0, 3, 2, 7, 0, 0, 0, 0, 0}}}},
};
constexpr std::size_t truths_in_one_variable = 3;

enum class Mishap : std::uint8_t { zeros, first_is_zero, offset, simpler, stale, noise };

struct FaultyBox {
    const Truth& truth;
    Mishap mishap;
    std::uint64_t percent;
    std::uint64_t seed;
    std::optional<std::size_t> stray = {};  ///< the turn of one more fault

    std::size_t turns = 0;
    std::set<std::vector<std::uint64_t>> lies = {};

    /// A stale worker has the first coefficient of the first numerator wrong.
    Element<Barrett> spoiled(const Barrett& field, std::size_t i, Element<Barrett> y, ConstSpan<Barrett> point,
                             Random& random) const {
        if (mishap == Mishap::stale && i == 0) {
            Terms changed = truth.numerators[0];
            changed.coefficients[0] += "1";
            return field.multiply(terms_at(field, changed, point),
                                  field.inverse(terms_at(field, truth.denominator, point)));
        }
        const std::array<Element<Barrett>, 6> by_mishap = {
            0, i == 0 ? 0 : y, field.add(y, field.one()), point[0], y, random_element(field, random)};
        return by_mishap[static_cast<std::size_t>(mishap)];
    }

    /// Nothing at a pole. Whether a reply is a fault depends on its point alone.
    std::vector<std::uint64_t> reply(const Barrett& field, std::span<const std::uint64_t> coordinates) {
        std::vector<Element<Barrett>> point;
        Random random(seed ^ field.characteristic());
        for (const std::uint64_t x : coordinates) {
            point.push_back(field.element(x));
            random = Random(random.next() ^ x);
        }
        const bool is_fault = turns++ == stray || random.up_to(99) < percent;
        const auto inverse = field.inverse(terms_at(field, truth.denominator, point));
        std::vector<std::uint64_t> values;
        for (std::size_t i = 0; i < truth.numerators.size() && (is_fault || inverse != 0); ++i) {
            const auto y = field.multiply(terms_at(field, truth.numerators[i], point), inverse);
            values.push_back(field.integer(is_fault ? spoiled(field, i, y, point, random) : y));
            if (is_fault && (inverse == 0 || values.back() != field.integer(y))) {
                lies.emplace(coordinates.begin(), coordinates.end());
            }
        }
        return values;
    }

    ParametricAnswer ask(const Domain& domain, ParametricOptions options = {}, detail::Shortcuts shortcuts = {}) {
        const auto evaluator = [&](const Probes& probes) {
            const auto field =
                *Barrett::make(std::visit([](const auto& any) { return any.characteristic(); }, probes.field));
            for (std::size_t l = 0; l < probes.answered.size(); ++l) {
                const std::vector<std::uint64_t> values = reply(field, probes.points.row(l));
                std::ranges::copy(values, probes.values.row(l).begin());
                probes.answered[l] = !values.empty();
            }
            return Result<void>();
        };
        options.seed = seed;
        return *detail::query_with(shortcuts, domain, truth.variables, truth.numerators.size(), evaluator, options);
    }

    Evaluations replies_at(const Barrett& field, std::span<const std::uint64_t> points) {
        Evaluations replies{truth.numerators.size()};
        for (const std::uint64_t x : points) {
            const std::vector<std::uint64_t> values = reply(field, {&x, 1});
            (values.empty() ? replies.missing_points : replies.points).push_back(x);
            replies.entries.insert(replies.entries.end(), values.begin(), values.end());
        }
        return replies;
    }

    QueryAnswer ask_at_any_points(const Barrett& field, QueryOptions options = {}) {
        const auto box = [&](std::span<const std::uint64_t> points, Evaluations& replies) {
            replies = replies_at(field, points);
            return Result<void>();
        };
        options.seed = seed;
        return *query(field, {truth.numerators.size()}, box, options);
    }

    /// value(i, point) is that of an answer's function i.
    template <class Value>
    [[nodiscard]] bool agrees_with(const Barrett& field, const Value& value) const {
        Random random(~seed);
        const auto point = random_vector(field, truth.variables, random);
        bool agrees = true;
        for (std::size_t i = 0; i < truth.numerators.size(); ++i) {
            agrees = agrees && field.multiply(value(i, point), terms_at(field, truth.denominator, point)) ==
                                   terms_at(field, truth.numerators[i], point);
        }
        return agrees;
    }

    [[nodiscard]] bool is_answered_by(const Barrett& field, const ParametricAnswer& answer) const {
        return answer.status == Status::solved && agrees_with(field, [&](std::size_t i, ConstSpan<Barrett> point) {
                   return fraction_at(field, answer, answer.fractions[i], point);
               });
    }

    [[nodiscard]] bool is_answered_by(const Barrett& field, const QueryAnswer& answer) const {
        return answer.status == Status::solved && agrees_with(field, [&](std::size_t i, ConstSpan<Barrett> point) {
                   const auto at_point = [&](const Coefficients& polynomial) {
                       Element<Barrett> sum{};
                       for (std::size_t k = polynomial.size(); k-- > 0;) {
                           sum = field.add(field.multiply(sum, point[0]), field.element(polynomial[k]));
                       }
                       return sum;
                   };
                   return field.multiply(at_point(answer.numerators[i]), field.inverse(at_point(answer.denominator)));
               });
    }
};

const Barrett wide_field = *Barrett::make(p61);
const Barrett narrow_field = *Barrett::make(p31);

TEST_CASE("with 30 % of faults that look alike, every answer is right") {
#ifdef NDEBUG
    constexpr std::size_t queries = 10'000;
#else
    constexpr std::size_t queries = 280;
#endif
    std::size_t right = 0;
    std::size_t falsely_named = 0;
    for (std::size_t trial = 0; trial < queries; ++trial) {
        INFO("trial ", trial);
        const std::size_t route = trial % 4;
        FaultyBox box{truths[trial / 4 % (route == 3 ? truths_in_one_variable : truths.size())],
                      static_cast<Mishap>(trial % 5), 30, trial};
        if (route == 3) {
            const QueryAnswer answer = box.ask_at_any_points(narrow_field);
            right += box.is_answered_by(narrow_field, answer) && answer.chance_wrong <= 1e-9 ? 1 : 0;
            CHECK(answer.wrong_points.size() == box.lies.size());
            continue;
        }
        const Barrett& field = route == 2 ? narrow_field : wide_field;
        const ParametricAnswer answer = box.ask(route == 0 ? Domain(Rationals{}) : Domain(AnyField(field)));
        CHECK(answer.status == Status::solved);
        right += box.is_answered_by(field, answer) && answer.chance_wrong <= 1e-9 && !answer.thin_evidence ? 1 : 0;
        for (const auto& point : answer.wrong_points) {
            falsely_named += box.lies.contains({point.begin() + (route == 0 ? 1 : 0), point.end()}) ? 0 : 1;
        }
        CHECK((route == 0 || answer.points > 1024 || answer.wrong_points.size() >= box.lies.size()));
    }
    CHECK(right == queries);
    CHECK(falsely_named == 0);
}

TEST_CASE("faults that look alike are corrected on every way") {
    for (std::size_t trial = 0; trial < ways * truths.size(); ++trial) {
        INFO("trial ", trial);
        FaultyBox box{truths[trial / ways], static_cast<Mishap>(trial % 6), 20, trial};
        CHECK(box.is_answered_by(wide_field, box.ask(Rationals{}, {}, way_number(trial % ways))));
    }
}

TEST_CASE("a small function takes at most 120 probes, and one stray zero is named wherever it comes") {
    for (std::size_t k = 0; k < 6; ++k) {
        const std::size_t probes = FaultyBox{truths[k], Mishap::zeros, 0, k}.ask(Rationals{}).points;
        CHECK(probes >= 30);
        CHECK(probes <= 120);
        for (std::size_t turn = 0; turn < probes; turn += k < truths_in_one_variable ? 1 : 3) {
            INFO("function ", k, ", turn ", turn);
            FaultyBox box{truths[k], Mishap::zeros, 0, k, turn};
            const ParametricAnswer answer = box.ask(Rationals{});
            CHECK(box.is_answered_by(wide_field, answer));
            CHECK(answer.wrong_points.size() == 1);
            CHECK(answer.wrong_primes.empty());
        }
    }
}

TEST_CASE("where no more points can be had, a lead of 9 will do, and the answer says so") {
    for (std::size_t most = 6; most < 34; ++most) {
        INFO(most, " points");
        FaultyBox box{truths[0], Mishap::zeros, 0, most};
        const auto check = [&](const auto& answer) {
            REQUIRE((answer.status == Status::solved) == (most >= 9));
            if (most >= 9) {
                CHECK(box.is_answered_by(wide_field, answer));
                CHECK(answer.thin_evidence == (most < 30));
                CHECK(answer.chance_wrong >= std::exp2(-static_cast<double>(answer.points)));
                CHECK((answer.chance_wrong <= 1e-9) == (most >= 30));
            }
        };
        check(box.ask_at_any_points(wide_field, {.max_points = most}));
        check(box.ask(Rationals{}, {.max_points = most}));

        // A table is all that there is, unless the decoder has asked for points.
        auto decoder = IncrementalDecoder::make(wide_field, 1);
        Random random(most);
        std::vector<std::uint64_t> points(most);
        std::ranges::generate(points, [&] { return random.up_to(p61 - 1); });
        REQUIRE(decoder->add(box.replies_at(wide_field, points)));
        CHECK(decoder->settled() == (most >= 30));
        check(*decoder->answer());
        CHECK(decoder->next_points().empty() == (most >= 30));
        CHECK((decoder->answer()->status == Status::solved) == (most >= 30));
    }
}

TEST_CASE("faults do not pass for a function that is out of reach") {
    const Truth high{1, {{"1"}, {0}}, {{{"1", "1"}, {900, 0}}, {{"1", "2"}, {901, 0}}, {{"1"}, {902}}, {{"3"}, {899}}}};
    for (std::uint64_t seed = 0; seed < 24; ++seed) {
        INFO("seed ", seed);
        FaultyBox box{high, seed % 2 == 0 ? Mishap::zeros : Mishap::simpler, 30, seed};
        const std::size_t most = 20 + 10 * static_cast<std::size_t>(seed);
        CHECK(box.ask_at_any_points(narrow_field, {.max_points = most}).status != Status::solved);
        CHECK(box.ask(Rationals{}, {.max_points = most}).status != Status::solved);
    }
}

TEST_CASE("where most replies are noise, a long run stands in for the lead") {
    const Truth many{1, {{"1", "3"}, {1, 0}}, std::vector<Terms>(6, {{"1", "5"}, {2, 0}})};
    FaultyBox box{many, Mishap::noise, 56, 1};
    const QueryAnswer at_any_points = box.ask_at_any_points(wide_field);
    CHECK(box.is_answered_by(wide_field, at_any_points));
    CHECK(at_any_points.thin_evidence);
    const ParametricAnswer over_rationals = box.ask(Rationals{});
    CHECK(box.is_answered_by(wide_field, over_rationals));
    CHECK(over_rationals.thin_evidence);
}

TEST_CASE("a box that never makes sense is given up") {
    const auto silent = [](const Probes&) { return Result<void>(); };
    const auto by_prime = [](const Probes& probes) {
        for (std::size_t l = 0; l < probes.answered.size(); ++l) {
            probes.answered[l] = true;
            probes.values(l, 0) = std::visit([](const auto& any) { return any.characteristic(); }, probes.field) % 1009;
        }
        return Result<void>();
    };
    for (const Evaluator& evaluator : {Evaluator(silent), Evaluator(by_prime)}) {
        const ParametricAnswer answer = *query(Rationals{}, 1, 1, evaluator, {.max_points = 3000});
        CHECK(answer.status == Status::failed);
    }
    CHECK(query(Rationals{}, 2, 1, silent)->cause == Cause::too_many_errors);
}

}  // namespace
}  // namespace polymend::test
