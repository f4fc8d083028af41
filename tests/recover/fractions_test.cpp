#include "polymend/recover/fractions.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "polymend/core/thread_pool.hpp"
#include "support/cancelling.hpp"
#include "support/fields.hpp"
#include "support/terms.hpp"

namespace polymend::test {
namespace {

using Point = std::vector<std::uint64_t>;

struct Form {
    std::size_t variables;
    std::size_t terms;  ///< drawn; equal monomials count once
    std::uint32_t degree;
    std::size_t digits = 2;
    bool is_homogeneous = false;
};

Terms random_terms(const Form& form, Random& random) {
    std::set<std::vector<std::uint32_t>, std::greater<>> monomials;
    for (std::size_t k = 0; k < form.terms; ++k) {
        std::vector<std::uint32_t> monomial(form.variables);
        const auto degree = form.is_homogeneous ? form.degree : random.up_to(form.degree);
        for (std::size_t unit = 0; unit < degree && form.variables > 0; ++unit) {
            ++monomial[random.up_to(form.variables - 1)];
        }
        monomials.insert(monomial);
    }
    Terms terms;
    for (const auto& monomial : monomials) {
        std::string digits = random.up_to(1) == 0 ? "-" : "";
        for (std::size_t k = 0; k < form.digits; ++k) {
            digits += static_cast<char>('1' + random.up_to(8));
        }
        terms.coefficients.push_back(digits);
        terms.exponents.insert(terms.exponents.end(), monomial.begin(), monomial.end());
    }
    return terms;
}

/// Planted functions, each a product of polynomials over another, and the faults of the box that gives their values.
struct Box {
    enum class Fault : std::uint8_t { lies, babbles, is_silent };
    struct Function {
        std::vector<Terms> above;
        std::vector<Terms> below;
    };

    std::size_t variables = 0;
    std::vector<Function> functions = {};
    std::uint64_t wrong_percent = 0;
    std::map<std::size_t, Fault> faulty_primes = {};  ///< by the order in which they are asked for

    std::vector<std::uint64_t> primes = {};
    std::vector<Point> asked = {};
    std::set<Point> wrong = {};

    /// Nothing at a pole.
    template <Field F>
    std::optional<Element<F>> value(const F& field, std::size_t i, ConstSpan<F> point) const {
        const auto product = [&](const std::vector<Terms>& factors) {
            Element<F> result = field.one();
            for (const Terms& factor : factors) {
                result = field.multiply(result, terms_at(field, factor, point));
            }
            return result;
        };
        const Element<F> inverse = field.inverse(product(functions[i].below));
        return inverse == Element<F>{} ? std::nullopt
                                       : std::optional(field.multiply(product(functions[i].above), inverse));
    }

    Result<void> operator()(const Probes& probes) {
        const auto field =
            *Barrett::make(std::visit([](const auto& any) { return any.characteristic(); }, probes.field));
        if (std::ranges::count(primes, field.characteristic()) == 0) {
            primes.push_back(field.characteristic());
        }
        const auto fault = faulty_primes.find(primes.size() - 1);
        const auto has = [&](Fault kind) { return fault != faulty_primes.end() && fault->second == kind; };
        for (std::size_t l = 0; l < probes.answered.size(); ++l) {
            Point& named = asked.emplace_back(1, field.characteristic());
            std::vector<Element<Barrett>> point;
            for (const std::uint64_t x : probes.points.row(l)) {
                named.push_back(x);
                point.push_back(field.element(x));
            }
            Random random(asked.size());
            const bool is_wrong = random.up_to(99) < wrong_percent;
            probes.answered[l] = !has(Fault::is_silent);
            for (std::size_t i = 0; i < functions.size(); ++i) {
                const auto right = value(field, i, point);
                probes.answered[l] = probes.answered[l] && (right || is_wrong);
                const auto told = is_wrong || has(Fault::babbles) ? random_element(field, random)
                                  : has(Fault::lies)              ? field.add(right.value_or(field.one()), field.one())
                                                                  : right.value_or(field.one());
                probes.values(l, i) = field.integer(told);
            }
            if (is_wrong) {
                wrong.insert(named);
            }
        }
        return {};
    }

    Result<ParametricAnswer> ask(const Domain& domain, const ParametricOptions& options = {},
                                 Executor* executor = nullptr) {
        primes.clear();
        asked.clear();
        wrong.clear();
        return query(domain, variables, functions.size(), std::ref(*this), options, executor);
    }

    /// Over the rationals, modulo a prime that the library never takes.
    [[nodiscard]] bool is_answered_by(const ParametricAnswer& answer, std::uint64_t prime = p61) const {
        const auto field = *Barrett::make(prime);
        Random random(prime);
        const auto point = random_vector(field, variables, random);
        bool is_right = answer.status == Status::solved && answer.fractions.size() == functions.size();
        for (std::size_t i = 0; is_right && i < functions.size(); ++i) {
            is_right = fraction_at(field, answer, answer.fractions[i], point) == value(field, i, point);
        }
        return is_right;
    }
};

Box over_one_denominator(const Form& form, std::size_t outputs, Random& random) {
    Box box{form.variables};
    const Terms denominator = random_terms(form, random);
    while (box.functions.size() < outputs) {
        box.functions.push_back({{random_terms(form, random)}, {denominator}});
    }
    return box;
}

/// With shared and own factors, some in a single variable, and with zeros, constants and repeats among the outputs.
Box of_any_shape(Random& random) {
    const std::array<std::size_t, 8> variable_counts = {0, 1, 1, 2, 2, 3, 5, 24};
    const std::size_t v = variable_counts[random.up_to(7)];
    const bool is_homogeneous = random.up_to(4) == 0;
    const auto factor = [&] {
        const Form form{v, 1 + static_cast<std::size_t>(random.up_to(5)), static_cast<std::uint32_t>(random.up_to(5)),
                        random.up_to(5) == 0 ? 25U : 1U, is_homogeneous};
        Terms terms = random_terms(form, random);
        const bool is_single = !is_homogeneous && random.up_to(3) == 0;
        for (std::size_t k = 0; k < terms.exponents.size() && is_single; ++k) {
            terms.exponents[k] = k % v == form.terms % v ? static_cast<std::uint32_t>(k / v + form.degree % 2) : 0;
        }
        return terms;
    };
    Box box{v};
    const Terms shared = factor();
    for (std::size_t outputs = 1 + random.up_to(4); box.functions.size() < outputs;) {
        Box::Function function{{factor(), factor()}, {shared, factor()}};
        function.above.resize(random.up_to(3));  // a third factor is zero
        function.below.resize(random.up_to(2));
        box.functions.push_back(random.up_to(5) == 0 && !box.functions.empty() ? box.functions[0] : function);
    }
    return box;
}

TEST_CASE("planted functions of many shapes are found among errors, and none falsely") {
    Random random(1);
    std::size_t false_answers = 0;
    std::size_t errors_named = 0;
    for (std::size_t trial = 0; trial < 300; ++trial) {
        INFO("trial ", trial);
        Box box = of_any_shape(random);
        box.wrong_percent = trial % 3 * 8;
        const std::uint64_t prime = trial % 2 == 0 ? p61 : p31;
        const bool is_rational = trial % 4 == 0;
        const auto answer = box.ask(is_rational ? Domain(Rationals{}) : Domain(*prime_field(prime)), {.seed = trial});
        REQUIRE(answer);
        REQUIRE(answer->status == Status::solved);
        false_answers += box.is_answered_by(*answer, prime) ? 0 : 1;
        CHECK(answer->chance_wrong <= 1e-9);
        CHECK(answer->points == box.asked.size());
        CHECK(answer->wrong_primes.empty());
        for (Point point : answer->wrong_points) {
            point.insert(point.begin(), is_rational ? 0 : 1, prime);
            CHECK(box.wrong.contains(point));
        }
        // Only the few single probes that look for a shift go unchecked.
        CHECK(answer->wrong_points.size() + (box.variables > 1 ? box.variables + 1 : 0) >= box.wrong.size());
        errors_named += answer->wrong_points.size();
    }
    CHECK(false_answers == 0);
    CHECK(errors_named > 1000);
}

TEST_CASE("answers are in canonical form") {
    // (6x + 6)/(−4x² + 4) and 9/(6x − 6)
    Box box{1, {{{{{"6", "6"}, {1, 0}}}, {{{"-4", "4"}, {2, 0}}}}, {{{{"9"}, {0}}}, {{{"6", "6"}, {1, 0}}}}}};
    const ParametricAnswer own = *box.ask(Rationals{});
    CHECK(own.fractions[0].numerator == Terms{{"-3"}, {0}});
    CHECK(own.denominators[own.fractions[0].denominator] == Terms{{"2", "-2"}, {1, 0}});
    const ParametricAnswer common = *box.ask(Rationals{}, {.common_denominator = true});
    CHECK(common.denominators == std::vector{Terms{{"2", "-2"}, {2, 0}}});
    CHECK(common.fractions[0].numerator == Terms{{"-3", "-3"}, {1, 0}});
    CHECK(common.fractions[1].numerator == Terms{{"3", "-3"}, {1, 0}});
    const ParametricAnswer finite = *box.ask(*prime_field(10007));
    CHECK(finite.fractions[0].numerator == Terms{{"5002"}, {0}});
    CHECK(finite.denominators[finite.fractions[0].denominator] == Terms{{"1", "10006"}, {1, 0}});
}

TEST_CASE("a prime that lies, babbles or is silent is named, wherever it comes") {
    Random random(2);
    for (const std::size_t variables : {1U, 2U}) {
        Box box = over_one_denominator({variables, 5, 3, 25}, 3, random);
        const std::size_t primes = box.ask(Rationals{})->primes;
        for (const auto fault : {Box::Fault::lies, Box::Fault::babbles, Box::Fault::is_silent}) {
            // A first prime that babbles looks like a high degree, and takes thousands of points.
            for (std::size_t k = fault == Box::Fault::babbles && variables > 1 ? 1 : 0; k < primes; ++k) {
                INFO(variables, " variables, fault ", static_cast<int>(fault), ", prime ", k);
                box.faulty_primes = {{k, fault}};
                const ParametricAnswer answer = *box.ask(Rationals{});
                CHECK(box.is_answered_by(answer));
                CHECK(answer.wrong_primes == std::vector{box.primes[k]});
            }
        }
    }
}

TEST_CASE("probes follow the terms, and not the degrees or the least common denominator") {
    Random random(3);
    const Domain domain = *prime_field(p61);
    const auto probes = [&](Box box) {
        const ParametricAnswer answer = *box.ask(domain);
        CHECK(box.is_answered_by(answer));
        return answer.points;
    };
    // 136 terms each: the floor is 136 + 136/8, and an output alone takes 272.
    CHECK(probes(over_one_denominator({2, 4000, 15}, 8, random)) < 260);
    // There are 10^13 monomials of this degree, and the denominator vanishes at the origin.
    CHECK(probes(over_one_denominator({12, 3, 60, 2, true}, 1, random)) < 1500);
    Box unrelated{1};
    while (unrelated.functions.size() < 40) {
        unrelated.functions.push_back({{random_terms({1, 50, 2}, random)}, {random_terms({1, 50, 2}, random)}});
    }
    CHECK(probes(unrelated) == 30);  // the lead, where the common denominator alone would take 80
}

TEST_CASE("many variables take further families of lines, and high degrees take lines one by one") {
    Random random(4);
    Box wide = over_one_denominator({64, 6, 7}, 2, random);
    CHECK(wide.is_answered_by(*wide.ask(*prime_field(p31)), p31));
    Box high{2, {{{{{"1", "1"}, {3, 0, 0, 1}}}, {{{"1", "-2"}, {300, 0, 0, 299}}}}}};
    CHECK(high.is_answered_by(*high.ask(Rationals{})));
}

TEST_CASE("simulated faults are all named") {
    Random random(5);
    for (const std::size_t variables : {0U, 1U, 3U}) {
        Box box = over_one_denominator({variables, 6, 4}, 2, random);
        const ParametricAnswer answer = *box.ask(Rationals{}, {.corrupt = 11});
        CHECK(box.is_answered_by(answer));
        CHECK(answer.wrong_points.size() == 11);
    }
}

TEST_CASE("a relay can supply all values again, and threads do not change the points") {
    Random random(6);
    Box box = over_one_denominator({3, 20, 5, 30}, 40, random);
    std::vector<Point> recorded;
    const auto record = [&](const Probes& probes, const Evaluator& evaluator) {
        const Result<void> done = evaluator(probes);
        for (std::size_t l = 0; l < probes.answered.size(); ++l) {
            recorded.emplace_back(probes.values.row(l).begin(),
                                  probes.values.row(l).begin() + (probes.answered[l] ? 40 : 0));
        }
        return done;
    };
    const std::size_t points = box.ask(Rationals{}, {.relay = record})->points;
    auto next = recorded.begin();
    const auto supply = [&](const Probes& probes, const Evaluator&) -> Result<void> {
        for (std::size_t l = 0; l < probes.answered.size() && next != recorded.end(); ++l, ++next) {
            probes.answered[l] = !next->empty();
            std::ranges::copy(*next, probes.values.row(l).begin());
        }
        return {};
    };
    ThreadPool pool(3);
    const ParametricAnswer again = *box.ask(Rationals{}, {.relay = supply}, &pool);
    CHECK(box.asked.empty());
    CHECK(again.points == points);
    CHECK(box.is_answered_by(again));
}

TEST_CASE("a job that is too large says how far it got") {
    Random random(7);
    Box box = over_one_denominator({4, 300, 8}, 2, random);
    box.functions.push_back({});
    const ParametricAnswer answer = *box.ask(Rationals{}, {.max_points = 200});
    CHECK(answer.status == Status::failed);
    CHECK(answer.cause == Cause::out_of_points);
    CHECK(answer.points <= 200);
    CHECK(answer.entries == 3);
    CHECK(answer.finished_entries == 1);
    CHECK(answer.fractions.empty());

    Box noise = over_one_denominator({1, 3, 3}, 1, random);
    noise.wrong_percent = 100;
    CHECK(noise.ask(*prime_field(101))->cause == Cause::out_of_points);
}

TEST_CASE("queries can be cancelled, pass errors on, and refuse bad arguments") {
    Random random(8);
    Box box = over_one_denominator({2, 4, 3}, 2, random);
    CHECK(check_cancelled_at_each_report([&](Executor* e) { return box.ask(Rationals{}, {}, e); }) > 0);
    const auto broken = [](const Probes&) -> Result<void> { return Error{Cause::size_mismatch}; };
    CHECK(query(Rationals{}, 1, 1, broken).error().cause == Cause::size_mismatch);
    CHECK(query(Rationals{}, 65, 1, broken).error().cause == Cause::too_many_variables);
    CHECK(query(Rationals{}, 1, 0, broken).error().cause == Cause::invalid_argument);
    CHECK(box.ask(*prime_field(65537)).error().cause == Cause::field_unsuited);
    CHECK(box.ask(*binary_field(64)).error().cause == Cause::field_unsuited);
    CHECK(box.ask(Rationals{}, {.common_denominator = true}).error().cause == Cause::invalid_argument);
    CHECK(box.ask(Rationals{}, {.max_chance_wrong = 0}).error().cause == Cause::invalid_argument);
}

}  // namespace
}  // namespace polymend::test
