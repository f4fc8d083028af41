#include "parametric/proof.hpp"

#include <algorithm>
#include <numeric>

#include "core/table.hpp"
#include "parametric/exact_forms.hpp"
#include "parametric/vanishing.hpp"

namespace polymend::detail {
namespace {

/// A bound is worth lowering if it takes more than these points, and this many times those of the least one possible.
constexpr double cheap_proof_points = 512;
constexpr double loose_bound_ratio = 2;
/// Exact forms may take this many products of limbs for each step of the formulas at each point that they could save.
constexpr double forms_budget_per_step = 0.25;

/// The tape's inputs for the polynomials of some functions, from input `first` on.
struct PolynomialInputs {
    PolynomialInputs(Recorder& recorder, const Exact& functions, std::size_t first) {
        for (auto [nodes, count] : {std::pair(&numerators, functions.numerators.size()),
                                    std::pair(&denominators, functions.denominators.size())}) {
            std::generate_n(std::back_inserter(*nodes), count,
                            [&] { return recorder.input(static_cast<std::uint32_t>(first++)); });
        }
    }

    std::vector<Node> numerators;
    std::vector<Node> denominators;
};

std::vector<Extent> extents_of(std::span<const Sparse<Integer>> polynomials) {
    std::vector<Extent> extents(polynomials.size());
    std::ranges::transform(polynomials, extents.begin(), extent_of);
    return extents;
}

Extent extent_of_product(std::span<const Sparse<Integer>> polynomials) {
    const std::vector<Extent> extents = extents_of(polynomials);
    return std::accumulate(extents.begin(), extents.end(), Extent{});
}

/// Whether the one denominator of `multiple` is each of its numerators times the divisor of that place.
bool is_common_multiple(const Ground& domain, const Exact& divisors, const Exact& multiple, Workspace& work) {
    const std::size_t variables = divisors.denominators[0].variables;
    Recorder recorder;
    const PolynomialInputs given(recorder, divisors, variables);
    const PolynomialInputs found(recorder, multiple, variables + given.denominators.size());
    std::vector<Node> residuals;
    Extent extent = extent_of(multiple.denominators[0]);
    for (std::size_t k = 0; k < given.denominators.size(); ++k) {
        const Node product = recorder.multiply(given.denominators[k], found.numerators[k]);
        residuals.push_back(recorder.subtract(product, found.denominators[0]));
        extent = larger_extent(extent, extent_of(divisors.denominators[k]) + extent_of(multiple.numerators[k]));
    }
    const Composition differences(recorder.tape(), residuals, {}, variables, {&divisors, &multiple});
    return vanishes(domain, differences, extent + Extent{0, 1}, 0, work);
}

/// The reciprocals of the denominators, over their least common multiple. Requires that there are no numerators.
Exact common_multiple(const Ground& domain, const Exact& divisors, Shortcuts& shortcuts, Workspace& work) {
    const std::size_t variables = divisors.denominators[0].variables;
    Recorder recorder;
    std::vector<Node> reciprocals = PolynomialInputs(recorder, divisors, variables).denominators;
    std::ranges::transform(reciprocals, reciprocals.begin(), [&](Node node) { return recorder.invert(node); });
    const Composition values(recorder.tape(), reciprocals, {}, variables, {&divisors});
    const Extent bound = extent_of_product(divisors.denominators);
    const Problem problem{
        .variables = variables,
        .outputs = reciprocals.size(),
        .source = std::cref(values),
        .cost = reciprocals.size(),
        .degree_bound = bound.degree,
        .bits_bound = bound.bits,
        .prove = [&](const Exact& found, Workspace& own) { return is_common_multiple(domain, divisors, found, own); }};
    ParametricAnswer unheard;
    return recover(domain, problem, {.common_denominator = true, .max_points = std::numeric_limits<std::size_t>::max()},
                   shortcuts, unheard, work);
}

class SolutionProof {
public:
    SolutionProof(const Ground& domain, const Model& model, std::span<const std::size_t> places, const Exact& functions,
                  Shortcuts& shortcuts, Workspace& work)
        : domain_(domain),
          model_(model),
          places_(places),
          functions_(functions),
          shortcuts_(shortcuts),
          work_(work),
          numerators_(extents_of(functions.numerators)),
          denominators_(extents_of(functions.denominators)),
          last_seen_(denominators_.size()),
          residuals_(residuals()) {}

    bool run() {
        const Extent least = least_of_answer();
        Extent entries = entries_extent(model_.formulas);
        std::vector<Extent> by_side(model_.right_sides());
        for (std::size_t side = 0; side < by_side.size(); ++side) {
            for (const SparseRow& row : model_.matrix.rows) {
                by_side[side] = larger_extent(by_side[side], over_product(row, side));
            }
        }
        const auto answer = [&] { return std::accumulate(by_side.begin(), by_side.end(), least, larger_extent); };
        // A wrong answer is not worth the search for better bounds.
        if (is_loose(larger_extent(entries, answer()), least) &&
            !may_vanish(domain_, residuals_, model_.fingerprint, work_)) {
            return false;
        }
        for (std::size_t side = 0; side < by_side.size(); ++side) {
            if (is_loose(by_side[side], least) && shortcuts_.take(Shortcut::common_multiple)) {
                by_side[side] = over_multiple(side, least);
            }
        }
        if (is_loose(entries, answer())) {
            entries = by_exact_forms(entries, answer());
        }
        const Formulas& formulas = model_.formulas;
        const double divisor_bits = formulas.divisor_extent().bits * static_cast<double>(formulas.divisors().size()) +
                                    extent_of_product(functions_.denominators).bits;
        return vanishes(domain_, residuals_, entries + answer(), divisor_bits, work_);
    }

private:
    [[nodiscard]] bool is_unknown(const Cell& cell) const { return cell.column < model_.matrix.unknowns; }

    /// Calls visit(coefficient, function) for each unknown in the row.
    template <class Visit>
    void for_each_term(const SparseRow& row, std::size_t side, const Visit& visit) const {
        // The cells of b come last.
        for (auto cell = row.begin(); cell != row.end() && is_unknown(*cell); ++cell) {
            visit(cell->value, places_[cell->column * model_.right_sides() + side]);
        }
    }

    /// b − A y, for each equation and right side.
    [[nodiscard]] Composition residuals() const {
        Recorder recorder(model_.formulas.tape());
        PolynomialInputs y(recorder, functions_, model_.variables);
        std::ranges::transform(y.denominators, y.denominators.begin(), [&](Node g) { return recorder.invert(g); });
        for (std::size_t k = 0; k < y.numerators.size(); ++k) {
            y.numerators[k] = recorder.multiply(y.numerators[k], y.denominators[functions_.over[k]]);
        }
        std::vector<Node> outputs;
        std::vector<Recorder::Product> products;
        for (const SparseRow& row : model_.matrix.rows) {
            auto right = std::ranges::find_if_not(row, [&](const Cell& cell) { return is_unknown(cell); });
            for (std::size_t side = 0; side < model_.right_sides() && !row.empty(); ++side) {
                products.clear();
                for_each_term(row, side, [&](Node a, std::size_t k) { products.push_back({a, y.numerators[k]}); });
                const bool has_right = right != row.end() && right->column == model_.matrix.unknowns + side;
                outputs.push_back(recorder.subtract_products(has_right ? right++->value : zero_node, products));
            }
        }
        return {recorder.tape(), outputs, model_.formulas.constants(), model_.variables, {&functions_}};
    }

    [[nodiscard]] bool is_loose(Extent bound, Extent least) const {
        return points_to_vanish(domain_, bound) >
               std::max(cheap_proof_points, loose_bound_ratio * points_to_vanish(domain_, least));
    }

    [[nodiscard]] Extent least_of_answer() const {
        const Extent above = std::accumulate(numerators_.begin(), numerators_.end(), Extent{}, larger_extent);
        return std::accumulate(denominators_.begin(), denominators_.end(), above, larger_extent);
    }

    /// Of any row of A with one entry of b, once they are cleared.
    template <class Forms>
    [[nodiscard]] Extent entries_extent(const Forms& forms) const {
        Extent extent;
        std::vector<Node> nodes;
        for (const SparseRow& row : model_.matrix.rows) {
            nodes.clear();
            for_each_term(row, 0, [&](Node a, std::size_t) { nodes.push_back(a); });
            const Cleared left = forms.cleared(nodes);
            extent = larger_extent(extent, left.extent());
            for (const Cell& cell : std::span(row).subspan(nodes.size())) {
                extent = larger_extent(extent, (left + forms.cleared({&cell.value, 1})).extent());
            }
        }
        return extent;
    }

    /// The same, or the formulas' own extent if that is no worse. What holds over the integers holds modulo a prime,
    /// but not for integers that list coefficients.
    Extent by_exact_forms(Extent formal, Extent answer) {
        if (domain_.largest_pattern() || !shortcuts_.take(Shortcut::exact_forms)) {
            return formal;
        }
        const double points = points_to_vanish(domain_, formal + answer);
        const auto steps = static_cast<double>(model_.formulas.tape().steps.size());
        try {
            const Extent exact = entries_extent(ExactForms(model_, work_, forms_budget_per_step * points * steps));
            return points_to_vanish(domain_, exact + answer) < points ? exact : formal;
        } catch (const OverBudget&) {
            return formal;
        }
    }

    /// With G the product of the distinct denominators of the row's unknowns: of G, and of G times any of them.
    Extent over_product(const SparseRow& row, std::size_t side) {
        Extent product;
        Extent excess;
        ++visits_;
        for_each_term(row, side, [&](Node, std::size_t k) {
            const std::size_t g = functions_.over[k];
            product = std::exchange(last_seen_[g], visits_) == visits_ ? product : product + denominators_[g];
            excess = larger_extent(excess, numerators_[k] - denominators_[g]);
        });
        return product + excess;
    }

    /// The same for all rows, where those with a loose product take one common multiple for G instead.
    Extent over_multiple(std::size_t side, Extent least) {
        Extent extent;
        Exact divisors;
        std::map<std::size_t, std::size_t> divisor_of;  // by function
        Interner distinct(divisors.denominators);
        for (const SparseRow& row : model_.matrix.rows) {
            if (const Extent own = over_product(row, side); !is_loose(own, least)) {
                extent = larger_extent(extent, own);
                continue;
            }
            for_each_term(row, side, [&](Node, std::size_t k) {
                if (!divisor_of.contains(k)) {
                    divisor_of[k] = distinct.place(functions_.denominator_of(k));
                }
            });
        }
        if (divisor_of.empty()) {
            return extent;
        }
        const Exact multiple = common_multiple(domain_, divisors, shortcuts_, work_);
        const std::vector<Extent> cofactors = extents_of(multiple.numerators);
        for (const auto& [k, divisor] : divisor_of) {
            extent = larger_extent(extent, numerators_[k] + cofactors[divisor]);
        }
        return larger_extent(extent, extent_of(multiple.denominators[0]));
    }

    const Ground& domain_;
    const Model& model_;
    std::span<const std::size_t> places_;
    const Exact& functions_;
    Shortcuts& shortcuts_;
    Workspace& work_;
    std::vector<Extent> numerators_;
    std::vector<Extent> denominators_;
    std::vector<std::uint64_t> last_seen_;  // the latest visit to a row that met each denominator
    std::uint64_t visits_ = 0;
    Composition residuals_;
};

}  // namespace

bool prove_solution(const Ground& domain, const Model& model, std::span<const std::size_t> places,
                    const Exact& functions, Shortcuts& shortcuts, Workspace& work) {
    return SolutionProof(domain, model, places, functions, shortcuts, work).run();
}

}  // namespace polymend::detail
