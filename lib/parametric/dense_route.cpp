#include "parametric/dense_route.hpp"

#include <algorithm>

#include "core/stop.hpp"
#include "core/table.hpp"
#include "parametric/expander.hpp"
#include "parametric/plain_polynomials.hpp"
#include "polymend/solve/detail/sizes.hpp"
#include "reconstruct/owning.hpp"
#include "recover/problem.hpp"

namespace polymend {
namespace detail {
namespace {

constexpr std::size_t most_dense_rows = 4096;
constexpr std::size_t highest_dense_degree = std::size_t{1} << 22;

/// The dense solver evaluates and eliminates every cell, which is waste for a matrix with at most one entry in so many.
/// It takes such a matrix only while that is small, and either linear or cheap: m·n² products at n·degree points.
constexpr std::size_t cells_per_sparse_entry = 16;
constexpr std::size_t least_large_unknowns = 256;
constexpr std::uint64_t most_wasted_products = std::uint64_t{1} << 30;

template <class Any>
struct DenseForm {
    BasicSystem<IntegerOf<Any>> system;
    bool has_variable;
    std::size_t degree_bound = 0;
};

struct Dimensions {
    std::size_t equations;
    std::size_t unknowns;
};

/// The dense solver gives all unknowns, keeps its evaluations to itself, and has its own limit on them.
bool suits_dense_solver(const ParametricOptions& options) {
    return options.only.empty() && !options.relay && options.max_points >= max_points;
}

/// None unless there is one right side, and the shape allows for one solution.
std::optional<Dimensions> dense_dimensions(const ParametricSystem& system) {
    Dimensions size{system.equations, system.unknowns};
    const auto after = [](std::size_t index) { return std::min(index, most_dense_rows) + 1; };
    for (const ParametricSystem::Entry& entry : system.left) {
        size = {std::max(size.equations, after(entry.row)), std::max(size.unknowns, after(entry.column))};
    }
    std::size_t right_sides = system.right_sides;
    for (const ParametricSystem::Entry& entry : system.right) {
        size.equations = std::max(size.equations, after(entry.row));
        right_sides = std::max(right_sides, after(entry.column));
    }
    const bool fits = 0 < size.unknowns && size.unknowns <= size.equations && size.equations <= most_dense_rows;
    return fits && right_sides == 1 ? std::optional(size) : std::nullopt;
}

bool is_sparse(const ParametricSystem& system, Dimensions size) {
    std::vector<bool> is_filled(size.equations * size.unknowns);
    std::size_t filled = 0;
    for (const auto& [row, column, value] : system.left) {
        if (ExpressionNode::of(value) && !is_filled[row * size.unknowns + column]) {
            is_filled[row * size.unknowns + column] = true;
            ++filled;
        }
    }
    return filled * cells_per_sparse_entry <= is_filled.size();
}

/// Throws NoExpansion.
template <class Any>
DenseForm<Any> expanded(const Any& field, const ParametricSystem& system, Dimensions size, std::size_t highest_degree) {
    affordable<PlainPolynomial<Any>>(Size(size.equations) * size.unknowns);
    BasicSystem<IntegerOf<Any>> dense;
    dense.a.assign(size.equations, std::vector<PlainPolynomial<Any>>(size.unknowns));
    dense.b.resize(size.equations);
    Expander expander(field, highest_degree);
    for (const auto& [row, column, value] : system.left) {
        expander.add_to(dense.a[row][column], value);
    }
    for (const ParametricSystem::Entry& entry : system.right) {
        expander.add_to(dense.b[entry.row], entry.value);
    }
    return {std::move(dense), system.variables > 0 || expander.has_seen_variable()};
}

template <class Any>
std::optional<DenseForm<Any>> choose_dense_form(const Any& field, const ParametricSystem& system,
                                                const ParametricOptions& options) try {
    if (system.variables > 1 || !suits_dense_solver(options)) {
        return std::nullopt;
    }
    const std::optional<Dimensions> size = dense_dimensions(system);
    if (!size) {
        return std::nullopt;
    }
    std::uint64_t highest_degree = highest_dense_degree;
    if (const std::uint64_t n = size->unknowns; is_sparse(system, *size)) {
        if (n >= least_large_unknowns) {
            return std::nullopt;
        }
        highest_degree =
            std::clamp<std::uint64_t>(most_wasted_products / (size->equations * n * n * n), 1, highest_degree);
    }
    DenseForm<Any> form = expanded(field, system, *size, static_cast<std::size_t>(highest_degree));
    const Bounds bounds = must(degree_bounds(form.system));
    form.degree_bound = std::max(bounds.numerator_degree, bounds.denominator_degree);
    return form.degree_bound <= highest_dense_degree ? std::optional(std::move(form)) : std::nullopt;
} catch (const NoExpansion&) {
    return std::nullopt;
}

std::string decimal_of(std::uint64_t integer) {
    return std::to_string(integer);
}

std::string decimal_of(const WideInteger& integer) {
    return integer.decimal();
}

template <class Own>
Terms terms_of(const std::vector<Own>& polynomial, bool has_variable) {
    const auto count = polynomial.size() - static_cast<std::size_t>(std::ranges::count(polynomial, Own{}));
    Terms terms;
    terms.coefficients.reserve(count);
    terms.exponents.reserve(has_variable ? count : 0);
    for (auto degree = static_cast<std::uint32_t>(polynomial.size()); degree-- > 0;) {
        if (polynomial[degree] != 0) {
            terms.coefficients.push_back(decimal_of(polynomial[degree]));
            if (has_variable) {
                terms.exponents.push_back(degree);
            }
        }
    }
    return terms;
}

/// Each numerator's gcd with the denominator divides that of their product, which is nearly always small.
template <class Any>
Quotients<PlainPolynomial<Any>> each_in_lowest_terms(const Any& field, const AnswerOf<Any>& found, Workspace& work) {
    using Polynomial = PlainPolynomial<Any>;
    const std::size_t count = found.numerators.size();
    const Polynomial& denominator = found.denominator;
    Polynomial product = {1};
    for (std::size_t i = 0; i < count; ++i) {
        announce(work, "cancelling", i, 2 * count);
        if (!found.numerators[i].empty()) {
            product = calculate(Plain::remainder, field, calculate(Plain::product, field, product, found.numerators[i]),
                                denominator);
        }
    }
    const Polynomial suspect = calculate(Plain::gcd, field, denominator, product);

    Quotients<Polynomial> lowest;
    std::vector<Polynomial> cancelled;
    Interner distinct(cancelled);
    for (const Polynomial& numerator : found.numerators) {
        announce(work, "cancelling", count + lowest.over.size(), 2 * count);
        const Polynomial common = numerator.empty() ? denominator : calculate(Plain::gcd, field, numerator, suspect);
        lowest.numerators.push_back(calculate(Plain::quotient, field, numerator, common));
        lowest.over.push_back(distinct.place(common));
    }
    for (const Polynomial& common : cancelled) {
        lowest.denominators.push_back(calculate(Plain::quotient, field, denominator, common));
    }
    return lowest;
}

template <class Any>
ParametricAnswer solve_densely(const Any& field, const DenseForm<Any>& form, const ParametricOptions& options,
                               Workspace& work) {
    using Polynomial = PlainPolynomial<Any>;
    AnswerOf<Any> found =
        must(solve(field, form.system, {options.max_errors, options.corrupt, options.seed}, work.executor()));
    if (found.status != Status::solved) {
        throw Stop(found.cause);
    }
    const std::size_t count = found.numerators.size();
    const Quotients<Polynomial> solution =
        options.common_denominator || count == 1
            ? Quotients<Polynomial>{std::move(found.numerators), std::vector<std::size_t>(count), {found.denominator}}
            : each_in_lowest_terms(field, found, work);

    ParametricAnswer answer;
    for (std::size_t i = 0; i < count; ++i) {
        answer.fractions.push_back({i, 0, {}, terms_of(solution.numerators[i], form.has_variable), solution.over[i]});
    }
    for (const Polynomial& denominator : solution.denominators) {
        answer.denominators.push_back(terms_of(denominator, form.has_variable));
    }
    const auto word = [](const WideInteger& point) { return point.limbs[0]; };  // the solver chooses no larger ones
    for (const auto& point : found.wrong_points) {
        answer.wrong_points.push_back({word(point)});
    }
    std::ranges::transform(found.skipped_points, std::back_inserter(answer.skipped_points), word);
    answer.verified = found.verified;
    answer.chance_wrong = 0;
    answer.rank = answer.entries = answer.finished_entries = count;
    answer.points = found.points;
    answer.extension_degree = found.extension_degree;
    answer.certain_up_to = found.certain_up_to;
    return answer;
}

template <class Any>
std::optional<BasicSystem<IntegerOf<Any>>> dense_system(const Any& field, const ParametricSystem& system,
                                                        const ParametricOptions& options) {
    std::optional<DenseForm<Any>> form;
    const Result<void> chosen = until_stopped([&] { form = choose_dense_form(field, system, options); });
    return chosen && form ? std::optional(std::move(form->system)) : std::nullopt;
}

}  // namespace

bool take_dense_route(const Ground& domain, const ParametricSystem& system, const ParametricOptions& options,
                      Shortcuts& shortcuts, ParametricAnswer& answer, Workspace& work) {
    bool is_solved = false;
    bool are_errors_the_cost = false;
    const auto try_over = [&](const auto* field) {
        if (const auto form = field != nullptr ? choose_dense_form(*field, system, options) : std::nullopt) {
            require_recoverable(domain, form->has_variable ? 1 : 0, options);
            are_errors_the_cost = std::max(options.max_errors, options.corrupt) > form->degree_bound;
            shortcuts.take(Shortcut::dense_route);
            answer = solve_densely(*field, *form, options, work);
            is_solved = true;
        }
    };
    const Result<void> tried = until_stopped([&] {
        if (shortcuts.is_on(Shortcut::dense_route)) {
            try_over(std::get_if<AnyField>(&domain));
            try_over(std::get_if<AnyWideField>(&domain));
        }
    });
    // The answer may be far below Cramer's bounds, and then the sparse route needs less.
    if (tried.error().cause == Cause::out_of_memory && !are_errors_the_cost) {
        shortcuts.turn_off(Shortcut::dense_route);
        return false;
    }
    must(tried);
    return is_solved;
}

}  // namespace detail

std::optional<System> dense_form(const Domain& domain, const ParametricSystem& system,
                                 const ParametricOptions& options) {
    const auto* const field = std::get_if<AnyField>(&domain);
    return field != nullptr ? detail::dense_system(*field, system, options) : std::nullopt;
}

std::optional<WideSystem> dense_form(const AnyWideField& field, const ParametricSystem& system,
                                     const ParametricOptions& options) {
    return detail::dense_system(field, system, options);
}

}  // namespace polymend
