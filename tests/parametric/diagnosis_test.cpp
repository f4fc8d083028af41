#include <algorithm>

#include "polymend/parametric/system.hpp"
#include "support/cancelling.hpp"
#include "support/fields.hpp"
#include "support/plain_elimination.hpp"

namespace polymend::test {
namespace {

/// A system with entries a + b·x, and beside it [A | b] at a point that is a root of none of its minors.
struct Diagnosed {
    Diagnosed(std::size_t equations, std::size_t unknowns)
        : system{.equations = equations, .unknowns = unknowns},
          rows(equations, std::vector<Element<Barrett>>(unknowns + 1)) {}

    void add(std::size_t row, std::size_t column, std::uint64_t a, std::uint64_t b) {
        const bool is_right = column == system.unknowns;
        (is_right ? system.right : system.left)
            .push_back({row, is_right ? 0 : column, a + b * Expression::variable(0)});
        const auto value =
            field.add(field.element(a), field.multiply(field.element(b), field.element(0x9e3779b97f4a7c1)));
        rows[row][column] = field.add(rows[row][column], value);
    }

    [[nodiscard]] std::optional<std::size_t> first_contradiction() const {
        for (Rows<Barrett> first; first.size() < rows.size();) {
            first.push_back(rows[first.size()]);
            if (std::ranges::count(gauss_jordan(field, first).pivot_columns, system.unknowns) > 0) {
                return first.size() - 1;
            }
        }
        return std::nullopt;
    }

    /// An unknown is determined if an equation that gives it alone adds nothing to the rank of A.
    [[nodiscard]] std::vector<std::size_t> undetermined() const {
        Rows<Barrett> left = rows;
        std::ranges::for_each(left, [](auto& row) { row.pop_back(); });
        const std::size_t rank = gauss_jordan(field, left).pivot_columns.size();
        std::vector<std::size_t> unknowns;
        for (std::size_t j = 0; j < system.unknowns; ++j) {
            left.emplace_back(system.unknowns)[j] = field.one();
            if (gauss_jordan(field, left).pivot_columns.size() > rank) {
                unknowns.push_back(j);
            }
            left.pop_back();
        }
        return unknowns;
    }

    /// Over the rationals by the sparse route, and over the field mostly by the dense one.
    void check(bool over_rationals) const {
        const Domain domain = over_rationals ? Domain(Rationals{}) : Domain(AnyField(field));
        const std::optional<std::size_t> contradiction = first_contradiction();
        const std::vector<std::size_t> loose = undetermined();
        const ParametricAnswer unique = *solve(domain, system);
        CHECK(unique.contradiction == contradiction);
        CHECK(unique.undetermined == (contradiction ? std::vector<std::size_t>() : loose));
        CHECK((unique.status == Status::solved) == (!contradiction && loose.empty()));
        if (contradiction) {
            CHECK(reduce(domain, system)->contradiction == contradiction);
        }
        if (system.equations == system.unknowns && !loose.empty()) {
            CHECK(inverse(domain, system)->undetermined == loose);
        }
    }

    Barrett field = *Barrett::make(p61);
    ParametricSystem system;
    Rows<Barrett> rows;
};

TEST_CASE("failures name what brute force finds, in all systems of three equations in two unknowns with 0 and 1") {
    for (std::size_t cells = 0; cells < 512; ++cells) {
        INFO("cells ", cells);
        Diagnosed sample(3, 2);
        for (std::size_t k = 0; k < 9; ++k) {
            sample.add(k / 3, k % 3, cells >> k & 1, 0);
        }
        sample.check(false);
    }
}

TEST_CASE("failures name what brute force finds, in sparse and in dense systems with repeated rows") {
    std::size_t inconsistent = 0;
    for (std::size_t trial = 0; trial < 120; ++trial) {
        INFO("trial ", trial);
        Random random(trial);
        const auto draw = [&](std::size_t most) { return static_cast<std::size_t>(random.up_to(most)); };
        const bool is_filled = trial % 10 < 2;
        const std::size_t n = is_filled ? 18 : 2 + draw(8);
        Diagnosed sample(trial % 3 == 0 ? n : 1 + draw(2 * n), n);
        // Rows with one seed are equal, unless one gets another right side.
        for (std::size_t i = 0; i < sample.rows.size(); ++i) {
            Random row(1000 * trial + (draw(5) == 0 ? draw(i) : i));
            for (std::size_t k = 0; k < (is_filled ? 2 * n : 2); ++k) {
                const auto column = static_cast<std::size_t>(row.up_to(n - 1));
                const std::uint64_t constant = row.up_to(2);
                sample.add(i, column, constant, row.up_to(1));
            }
            sample.add(i, n, draw(4) == 0 ? 1 : 0, 0);
        }
        sample.check(trial % 2 == 0);
        inconsistent += sample.first_contradiction() ? 1 : 0;
    }
    CHECK((30 < inconsistent && inconsistent < 90));
}

TEST_CASE("a long chain names its fault, and the search can be cancelled") {
    const auto chain = [](std::size_t length) {
        ParametricSystem system;
        for (std::size_t i = 0; i < length; ++i) {
            system.left.insert(system.left.end(), {{i, i, 1}, {i, i + 1, -Expression::variable(0)}});
        }
        return system;
    };
    ParametricSystem system = chain(5000);
    CHECK(solve(Rationals{}, system)->undetermined.size() == 5001);
    // y_0 = 1 and y_3000 = 0 come first, so the link that joins them is the one at fault.
    for (ParametricSystem::Entry& entry : system.left) {
        entry.row += 2;
    }
    system.left.insert(system.left.end(), {{0, 0, 1}, {1, 3000, 1}});
    system.right = {{0, 0, 1}};
    CHECK(solve(Rationals{}, system)->contradiction == 3001);
    CHECK(check_cancelled_at_each_report([&](Executor* e) { return solve(Rationals{}, chain(3), {}, e); }) > 3);
}

}  // namespace
}  // namespace polymend::test
