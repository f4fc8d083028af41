// The input writes a small system from awkward parts, and chooses the field, the goal and the shortcuts. The answer
// must come within a cap on primes and points, agree with plain elimination at a point, and be in lowest terms.
#include <array>

#include "draws.hpp"
#include "recover/primes.hpp"
#include "require.hpp"
#include "support/oracle.hpp"
#include "support/ways.hpp"

namespace polymend::test {
namespace {

using detail::Goal;

constexpr std::size_t most_points = 1 << 19;
constexpr std::size_t most_primes = 400;

/// The total degree of all entries together, by the number of variables, and the bits of all their integers.
constexpr std::array<std::size_t, 4> degree_budgets = {0, 300, 32, 18};
constexpr std::size_t bit_budget = 900;

template <Field F>
class Writer {
public:
    Writer(Draws& draws, const Oracle<F>& oracle, std::size_t variables)
        : draws_(draws), oracle_(oracle), variables_(variables), degrees_left_(degree_budgets[variables]) {}

    /// `times` is the power to which it will be raised.
    Valued<F> entry(std::size_t depth, std::size_t times = 1) {
        const std::uint64_t kind = draws_.up_to(depth == 0 ? 4 : 10);
        if (kind < 2) {
            return oracle_.number(1 - kind);
        }
        if (kind < 5) {
            return kind == 2 ? number(times) : kind == 3 ? variable(times) : oracle_.number(1) - variable(times);
        }
        if (kind >= 9) {
            const auto exponent = static_cast<std::uint32_t>(kind == 9 ? 2 + draws_.up_to(1) : 1U << draws_.up_to(7));
            return pow(entry(depth - 1, times * exponent), exponent);
        }
        const Valued<F> a = entry(depth - 1, times);
        const Valued<F> b = entry(depth - 1, times);
        return !spend(bits_left_, times) ? a : kind == 5 ? a + b : kind == 6 ? a - b : kind == 7 ? a * b : a / b;
    }

private:
    static bool spend(std::size_t& budget, std::size_t cost) {
        const bool can = cost <= budget;
        budget -= can ? cost : 0;
        return can;
    }

    Valued<F> variable(std::size_t times) {
        return spend(degrees_left_, times) ? oracle_.variable(static_cast<std::size_t>(draws_.up_to(variables_ - 1)))
                                           : oracle_.number(1);
    }

    /// Small, a power of two, or at or next to one of the primes that the library takes first.
    Valued<F> number(std::size_t times) {
        const std::uint64_t kind = draws_.up_to(2);
        std::uint64_t n = kind == 0 ? draws_.up_to(12) : std::uint64_t{1} << draws_.up_to(40);
        if (kind == 2) {
            detail::Primes primes(0);
            for (std::uint64_t k = draws_.up_to(3) + 1; k-- > 0;) {
                n = primes.narrow();
            }
            n += draws_.up_to(2) - 1;
        }
        const bool fits = spend(bits_left_, times * static_cast<std::size_t>(std::bit_width(n)));
        return oracle_.number(fits && !detail::is_binary<F> ? n : n % 2);
    }

    Draws& draws_;
    const Oracle<F>& oracle_;
    std::size_t variables_;
    std::size_t degrees_left_;
    std::size_t bits_left_ = bit_budget;
};

/// In a small field the point may be special, and then only says that the work must end well.
template <Field F>
void fuzz_system(Draws& draws, const Domain& domain, const F& field, std::size_t most_variables) {
    const auto draw = [&](std::size_t most) { return static_cast<std::size_t>(draws.up_to(most)); };
    const std::size_t variables = draw(most_variables);
    const auto goal = static_cast<Goal>(draw(3));
    const bool is_square = goal == Goal::inverse || goal == Goal::determinant;
    const std::size_t unknowns = 1 + draw(3);
    const std::size_t equations = is_square || draw(3) < 3 ? unknowns : 1 + draw(4);
    const std::size_t columns = unknowns + 1 + draw(1);
    detail::Shortcuts shortcuts = way_number(draw(1) == 0 ? ways - 1 : draw(ways - 1));
    ParametricOptions options{.common_denominator = variables <= 1 && draw(1) == 1,
                              .corrupt = draw(3) == 3 ? draw(5) : 0,
                              .max_points = most_points,
                              .seed = draw(255)};
    if (!is_square && draw(3) == 3) {
        options.only = {draw(unknowns - 1)};
    }

    const Oracle<F> oracle(field, std::holds_alternative<Rationals>(domain), variables, ~options.seed);
    Writer<F> writer(draws, oracle, variables);
    typename Oracle<F>::Grid grid(equations);
    bool is_defined = true;
    for (auto& row : grid) {
        const Valued<F> scale = writer.entry(1);
        while (row.size() < columns) {
            is_defined = row.emplace_back(scale * writer.entry(3)).is_defined && is_defined;
        }
    }
    const auto answer = detail::pursue(goal, domain, oracle.system_of(grid, unknowns), options, shortcuts);
    REQUIRE(answer || (answer.error().cause == Cause::division_by_zero && !is_defined));
    if (!answer) {
        return;
    }
    REQUIRE(answer->primes <= most_primes);
    REQUIRE(answer->cause == Cause::none || answer->cause == Cause::singular_system ||
            answer->cause == Cause::inconsistent_system);
    REQUIRE(answer->status == Status::failed || oracle.has_normal_form(*answer, options.common_denominator));
    const std::vector<std::size_t> pivots = oracle.reduce_at_point(goal, grid, unknowns).pivot_columns;
    const bool is_regular = equations == unknowns && pivots.size() == unknowns && pivots.back() < unknowns;
    if (is_defined && (is_regular || field.max_integer() >> 48 != 0)) {
        const std::string_view fault = oracle.fault(goal, grid, unknowns, options, *answer);
        std::fprintf(stderr, "%.*s", static_cast<int>(fault.size()), fault.empty() ? "" : fault.data());
        REQUIRE(fault.empty());
    }
}

}  // namespace
}  // namespace polymend::test

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace polymend;
    // The oracle's prime is not next to a power of two, since the entries are.
    static const Barrett large = *Barrett::make(1'000'000'000'000'000'003);
    static const Binary64 above_two = *Binary64::make(61);
    static const std::array others = {*Barrett::make(3), *Barrett::make(7), *Barrett::make(257), *Barrett::make(65537),
                                      *Barrett::make(2013265921)};
    Draws draws({data, size});
    const std::uint64_t choice = draws.up_to(others.size() + 7);
    if (choice < 7) {
        test::fuzz_system(draws, choice < 6 ? Domain(Rationals{}) : Domain(AnyField(large)), large, 3);
    } else if (choice == 7) {
        test::fuzz_system(draws, *prime_field(2), above_two, 1);
    } else {
        const Barrett& field = others[static_cast<std::size_t>(choice - 8)];
        test::fuzz_system(draws, AnyField(field), field, 1);
    }
    return 0;
}
