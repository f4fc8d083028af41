#include "parametric/sparse_route.hpp"

#include <algorithm>

#include "core/table.hpp"
#include "parametric/eliminator.hpp"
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

    /// Elimination comes first, and gives way to a series once it has shown that a point costs more than a term.
    void run() {
        const bool allows_errors = options_.max_errors > 0 || options_.corrupt > 0 || options_.relay;
        if (goal_ == Goal::solve && !allows_errors && task_.shortcuts.is_on(Shortcut::power_series) &&
            SeriesSource::suits(model_)) {
            try {
                SeriesSource series(model_, wanted_);
                if (!by_elimination(series.cost(domain_, work_))) {
                    by_series(series);
                }
                return;
            } catch (const NoSeries&) {
                answer_ = {};
            }
        }
        by_elimination(std::numeric_limits<std::uint64_t>::max());
    }

private:
    /// Returns false if it takes more products than that.
    bool by_elimination(std::uint64_t products) {
        Problem problem;
        Program program;
        try {
            program = learn_program(problem, products);
        } catch (const OverBudget&) {
            return false;
        }
        problem.source = program_source(program, model_.formulas.constants());
        problem.cost = program.body.cost;
        finish(std::move(problem));
        return true;
    }

    /// The program for the distinct fractions. Each fraction's `denominator` becomes its output.
    Program learn_program(Problem& problem, std::uint64_t products) {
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
        std::vector<Node> outputs;
        Interner distinct(outputs);
        for (std::size_t k = 0; k < nodes.size(); ++k) {
            answer_.fractions[k].denominator = distinct.place(nodes[k]);
        }
        problem.outputs = outputs.size();
        problem.chance_misled = learned.chance_wrong;
        return compile(std::move(learned.tape), outputs, model_.formulas.tape().steps.size());
    }

    void by_series(SeriesSource& series) {
        task_.shortcuts.take(Shortcut::power_series);
        answer_.rank = model_.matrix.unknowns;
        answer_.fractions.clear();
        for (const std::size_t unknown : wanted_) {
            answer_.fractions.push_back({unknown, 0, {}, {}, answer_.fractions.size()});
        }
        finish({.outputs = wanted_.size(), .source = std::ref(series), .cost = wanted_.size()});
    }

    /// Takes a problem with its outputs and their source.
    void finish(Problem problem) {
        if (problem.outputs == 0) {
            answer_.chance_wrong = problem.chance_misled;
            return;
        }
        problem.variables = model_.variables;
        problem.degree_bound = model_.minor_extent.degree;
        problem.bits_bound = model_.minor_extent.bits;
        problem.fingerprint = model_.fingerprint;
        const bool may_prove = goal_ == Goal::solve && model_.variables <= 1;
        const auto places = may_prove ? places_in_solution(model_, answer_.fractions) : std::nullopt;
        if (!places) {
            return write_fractions(recover(domain_, problem, options_, task_.shortcuts, answer_, work_), answer_, work_);
        }
        // The proof needs the common denominator, so lowest terms come after it.
        problem.prove = [&](const Exact& functions, Workspace& own) {
            return prove_solution(domain_, model_, *places, functions, own);
        };
        ParametricOptions common = options_;
        common.common_denominator = true;
        Exact functions = recover(domain_, problem, common, task_.shortcuts, answer_, work_);
        if (!options_.common_denominator && problem.outputs > 1) {
            functions = in_lowest_terms(domain_, functions, task_.shortcuts, work_);
        }
        write_fractions(functions, answer_, work_);
    }

    const Task& task_;
    Goal goal_;
    const Domain& domain_;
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
