#include "polymend/parametric/system.hpp"

#include <algorithm>

#include "core/table.hpp"
#include "linear/sparse/markowitz.hpp"
#include "linear/sparse/ordered.hpp"
#include "parametric/learning.hpp"
#include "parametric/proof.hpp"
#include "parametric/series_source.hpp"
#include "parametric/sources.hpp"

namespace polymend {
namespace detail {
namespace {

enum class Goal : std::uint8_t { solve, reduce, inverse, determinant };

/// Learns the elimination for a goal, and lists the answer's fractions with the node of each.
class Eliminator {
public:
    Eliminator(const Model& model, std::span<const std::size_t> wanted, ParametricAnswer& answer, Workspace& work)
        : matrix_(model.matrix), variables_(model.variables), wanted_(wanted), answer_(answer), work_(work) {}

    std::vector<Node> run(Goal goal, Recorder& recorder) {
        answer_.fractions.clear();
        if (goal == Goal::reduce) {
            reduce(recorder);
            return std::move(nodes_);
        }
        const Triangle triangle = eliminate_freely(recorder, matrix_, wanted_, work_);
        answer_.rank = triangle.pivots.size();
        if (goal == Goal::determinant) {
            list({}, determinant_of(recorder, triangle, matrix_.unknowns));
        } else if (goal == Goal::solve && !triangle.is_consistent) {
            throw Stop(Cause::inconsistent_system);
        } else if (answer_.rank < matrix_.unknowns) {
            throw Stop(Cause::singular_system);
        } else {
            solve(recorder, triangle);
        }
        return std::move(nodes_);
    }

private:
    void list(Fraction fraction, Node node) {
        answer_.fractions.push_back(std::move(fraction));
        nodes_.push_back(node);
    }

    void solve(Recorder& recorder, const Triangle& triangle) {
        answer_.fractions.reserve(affordable<Fraction>(Size(wanted_.size()) * (matrix_.columns - matrix_.unknowns)));
        const auto rows = substitute_back(recorder, triangle, matrix_.unknowns, matrix_.columns, wanted_, work_);
        for (std::size_t i = 0; i < rows.size(); ++i) {
            auto cell = rows[i].begin();
            for (std::size_t column = matrix_.unknowns; column < matrix_.columns; ++column) {
                const bool is_listed = cell != rows[i].end() && cell->column == column;
                list({wanted_[i], column - matrix_.unknowns, {}, {}}, is_listed ? cell++->value : zero_node);
            }
        }
    }

    void reduce(Recorder& recorder) {
        auto general = solve_in_order(recorder, matrix_, wanted_, static_cast<std::uint32_t>(variables_), work_);
        if (!general) {
            throw Stop(Cause::inconsistent_system);
        }
        answer_.free = std::move(general->free);
        answer_.rank = matrix_.unknowns - answer_.free.size();
        for (std::size_t i = 0; i < wanted_.size(); ++i) {
            // The first right side has the free unknowns, after its constant part.
            SparseRow& row = general->rows[i];
            const auto others = std::ranges::find_if(row, [&](Cell cell) { return cell.column > matrix_.unknowns; });
            std::stable_partition(row.begin(), others, [&](Cell cell) { return cell.column == matrix_.unknowns; });
            for (const auto& [column, value] : row) {
                const bool is_free = column < matrix_.unknowns;
                list({wanted_[i],
                      is_free ? 0 : column - matrix_.unknowns,
                      is_free ? std::optional<std::size_t>(column) : std::nullopt,
                      {}},
                     value);
            }
        }
    }

    const SparseSystem& matrix_;
    std::size_t variables_;
    std::span<const std::size_t> wanted_;
    ParametricAnswer& answer_;
    Workspace& work_;
    std::vector<Node> nodes_;
};

std::vector<std::size_t> wanted_unknowns(Goal goal, const Model& model, const ParametricOptions& options) {
    const std::size_t unknowns = model.matrix.unknowns;
    if (options.only.empty()) {
        return all_indices(goal == Goal::determinant ? 0 : unknowns);
    }
    if (goal == Goal::inverse || goal == Goal::determinant || std::ranges::max(options.only) >= unknowns) {
        throw Stop(Cause::invalid_argument);
    }
    return options.only;
}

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

/// One public call.
class Pursuit {
public:
    Pursuit(Goal goal, const Domain& domain, const ParametricSystem& system, const ParametricOptions& options,
            ParametricAnswer& answer, Workspace& work)
        : goal_(goal),
          domain_(domain),
          options_(options),
          answer_(answer),
          work_(work),
          model_(domain, system,
                 goal == Goal::inverse       ? RightSide::identity
                 : goal == Goal::determinant ? RightSide::none
                                             : RightSide::given),
          wanted_(wanted_unknowns(goal, model_, options)) {
        require_recoverable(domain, model_.variables, options);
    }

    /// Elimination comes first, and gives way to a series once it has shown that a point costs more than a term.
    void run() {
        const bool allows_errors = options_.max_errors > 0 || options_.corrupt > 0 || options_.relay;
        if (goal_ == Goal::solve && !allows_errors && SeriesSource::suits(model_)) {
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
            nodes = Eliminator(model_, wanted_, answer_, work_).run(goal_, recorder);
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
        problem.fingerprint = model_.fingerprint;
        const bool may_prove = goal_ == Goal::solve && model_.variables <= 1;
        const auto places = may_prove ? places_in_solution(model_, answer_.fractions) : std::nullopt;
        if (!places) {
            return write_fractions(recover(domain_, problem, options_, answer_, work_), answer_, work_);
        }
        // The proof needs the common denominator, so lowest terms come after it.
        problem.prove = [&](const Exact& functions, Workspace& own) {
            return prove_solution(domain_, model_, *places, functions, own);
        };
        ParametricOptions common = options_;
        common.common_denominator = true;
        Exact functions = recover(domain_, problem, common, answer_, work_);
        if (!options_.common_denominator && problem.outputs > 1) {
            functions = in_lowest_terms(domain_, functions, work_);
        }
        write_fractions(functions, answer_, work_);
    }

    Goal goal_;
    const Domain& domain_;
    const ParametricOptions& options_;
    ParametricAnswer& answer_;
    Workspace& work_;
    Model model_;
    std::vector<std::size_t> wanted_;
};

Result<ParametricAnswer> pursue(Goal goal, const Domain& domain, const ParametricSystem& system,
                                const ParametricOptions& options, Executor* executor) {
    return answer_by(executor, [&](ParametricAnswer& answer, Workspace& work) {
        Pursuit(goal, domain, system, options, answer, work).run();
    });
}

}  // namespace
}  // namespace detail

Result<ParametricAnswer> solve(const Domain& domain, const ParametricSystem& system, const ParametricOptions& options,
                               Executor* executor) {
    return detail::pursue(detail::Goal::solve, domain, system, options, executor);
}

Result<ParametricAnswer> reduce(const Domain& domain, const ParametricSystem& system, const ParametricOptions& options,
                                Executor* executor) {
    return detail::pursue(detail::Goal::reduce, domain, system, options, executor);
}

Result<ParametricAnswer> inverse(const Domain& domain, const ParametricSystem& system, const ParametricOptions& options,
                                 Executor* executor) {
    return detail::pursue(detail::Goal::inverse, domain, system, options, executor);
}

Result<ParametricAnswer> determinant(const Domain& domain, const ParametricSystem& system,
                                     const ParametricOptions& options, Executor* executor) {
    return detail::pursue(detail::Goal::determinant, domain, system, options, executor);
}

}  // namespace polymend
