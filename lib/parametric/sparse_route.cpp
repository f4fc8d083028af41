#include "parametric/sparse_route.hpp"

#include <algorithm>

#include "core/table.hpp"
#include "parametric/eliminator.hpp"
#include "parametric/integer_route.hpp"
#include "parametric/learning.hpp"
#include "parametric/proof.hpp"
#include "parametric/series_source.hpp"
#include "parametric/sources.hpp"

namespace polymend::detail {
namespace {

/// For each entry of the solution, row by row, the function that it is; nothing unless the answer has them all.
std::optional<std::vector<std::size_t>> places_in_solution(const Model& model, std::span<const Fraction> fractions) {
    constexpr std::size_t missing = std::numeric_limits<std::size_t>::max();
    if ((Size(model.matrix.unknowns) * model.right_sides()).value > fractions.size()) {
        return std::nullopt;
    }
    std::vector<std::size_t> places(model.matrix.unknowns * model.right_sides(), missing);
    for (const Fraction& fraction : fractions) {
        places[fraction.row * model.right_sides() + fraction.column] = fraction.denominator;
    }
    return std::ranges::count(places, missing) == 0 ? std::optional(places) : std::nullopt;
}

class Pursuit {
public:
    explicit Pursuit(const Task& task)
        : task_(task),
          goal_(task.goal),
          domain_(task.domain),
          options_(task.options),
          answer_(task.answer),
          work_(task.work),
          model_(task.model),
          wanted_(task.wanted) {}

    void run() {
        // A shortcut has no evaluations that could be wrong, saved or shared out.
        const bool allows_errors = options_.max_errors > 0 || options_.corrupt > 0 || options_.relay;
        if (allows_errors || !(take_integer_route(task_) || with_series())) {
            by_elimination(any_products);
        }
    }

private:
    static constexpr std::uint64_t any_products = std::numeric_limits<std::uint64_t>::max();

    /// Elimination comes first, and gives way to a series once it has shown that a point costs more than a term.
    bool with_series() {
        const bool has_goal = goal_ == Goal::determinant ? task_.shortcuts.is_on(Shortcut::determinant_divisor)
                                                         : goal_ == Goal::solve && model_.right_sides() == 1;
        if (!has_goal || !task_.shortcuts.is_on(Shortcut::power_series) || !SeriesSource::suits(model_)) {
            return false;
        }
        try {
            SeriesSource series(model_, wanted_);
            if (!by_elimination(series.cost(domain_, work_))) {
                goal_ == Goal::determinant ? by_divisor(series) : by_series(series);
                task_.shortcuts.take(Shortcut::power_series);
            }
            return true;
        } catch (const NoSeries&) {
            answer_ = {};
            return false;
        }
    }

    /// Returns false if it takes more products than that.
    bool by_elimination(std::uint64_t products) {
        std::vector<Node> outputs;
        Learned learned;
        try {
            learned = learn_elimination(outputs, products);
        } catch (const OverBudget&) {
            return false;
        }
        const Program program = compile(std::move(learned.tape), outputs, model_.formulas.tape().steps.size());
        finish({.outputs = outputs.size(),
                .source = program_source(program, model_.formulas.constants()),
                .cost = program.body.cost,
                .chance_misled = learned.chance_wrong});
        return true;
    }

    /// Sets the nodes of the distinct fractions. Each fraction's `denominator` becomes its place among those.
    Learned learn_elimination(std::vector<Node>& outputs, std::uint64_t products) {
        // Each value in an elimination is a quotient of minors, and each cell is tested in at most four passes.
        const double cells =
            static_cast<double>(model_.matrix.rows.size() + 1) * static_cast<double>(model_.matrix.columns);
        const Questions questions{4 * cells, model_.minor_extent + model_.minor_extent + Extent{1, 1},
                                  options_.seed ^ model_.fingerprint, options_.max_chance_wrong / 4};
        std::vector<Node> nodes;
        Learned learned = learn(domain_, model_.formulas, questions, [&](Recorder& recorder) {
            recorder.allow_products(products);
            nodes = record_elimination(task_, recorder);
        });
        Interner distinct(outputs);
        for (std::size_t k = 0; k < nodes.size(); ++k) {
            answer_.fractions[k].denominator = distinct.place(nodes[k]);
        }
        return learned;
    }

    void by_series(SeriesSource& series) {
        answer_.rank = model_.matrix.unknowns;
        answer_.fractions.clear();
        for (const std::size_t unknown : wanted_) {
            answer_.fractions.push_back({unknown, 0, {}, {}, answer_.fractions.size()});
        }
        finish({.outputs = wanted_.size(), .source = std::ref(series), .cost = wanted_.size()});
    }

    /// The series gives a primitive divisor of the determinant. Elimination is asked only for the cofactor, which for
    /// most matrices is a small number.
    void by_divisor(SeriesSource& series) {
        // By Mignotte's bound, a factor has at most one more bit for each of its degrees.
        const Extent of_factor = model_.minor_extent + Extent{0, model_.minor_extent.degree};
        Exact divisor = functions_of({.outputs = 1, .source = std::ref(series), .cost = 1}, of_factor);
        divisor.denominators.clear();

        std::vector<Node> outputs;
        Learned learned = learn_elimination(outputs, any_products);
        Recorder recorder(std::move(learned.tape));
        outputs[0] = recorder.multiply(outputs[0], recorder.invert(recorder.input(1)));
        const Composition quotient(recorder.tape(), outputs, model_.formulas.constants(), 1, {&divisor},
                                   model_.formulas.tape().steps.size());
        Exact determinant = functions_of({.outputs = 1,
                                          .source = std::cref(quotient),
                                          .cost = quotient.cost(),
                                          .chance_misled = learned.chance_wrong},
                                         model_.minor_extent + extent_of(divisor.numerators[0]));
        if (extent_of(determinant.denominators[0]).degree > 0) {
            throw NoSeries();
        }
        determinant.numerators[0] = product_in(domain_, determinant.numerators[0], divisor.numerators[0], work_);
        task_.shortcuts.take(Shortcut::determinant_divisor);
        write_fractions(determinant, answer_, work_);
    }

    /// Takes a problem with the outputs of the answer, and their source.
    void finish(Problem problem) {
        if (problem.outputs == 0) {
            answer_.chance_wrong = problem.chance_misled;
            return;
        }
        const bool may_prove = goal_ == Goal::solve && model_.variables <= 1;
        const auto places = may_prove ? places_in_solution(model_, answer_.fractions) : std::nullopt;
        if (places) {
            problem.prove = [&](const Exact& functions, Workspace& own) {
                return prove_solution(domain_, model_, *places, functions, task_.shortcuts, own);
            };
        }
        write_fractions(functions_of(std::move(problem), model_.minor_extent), answer_, work_);
    }

    Exact functions_of(Problem problem, Extent bound) {
        problem.variables = model_.variables;
        problem.degree_bound = bound.degree;
        problem.bits_bound = bound.bits;
        problem.fingerprint = model_.fingerprint;
        return recover(domain_, problem, options_, task_.shortcuts, answer_, work_);
    }

    const Task& task_;
    Goal goal_;
    const Ground& domain_;
    const ParametricOptions& options_;
    ParametricAnswer& answer_;
    Workspace& work_;
    const Model& model_;
    std::span<const std::size_t> wanted_;
};

}  // namespace

void take_sparse_route(const Task& task) {
    Pursuit(task).run();
}

}  // namespace polymend::detail
