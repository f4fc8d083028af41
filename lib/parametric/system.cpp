#include "polymend/parametric/system.hpp"

#include <algorithm>

#include "core/table.hpp"
#include "linear/sparse/markowitz.hpp"
#include "linear/sparse/ordered.hpp"
#include "parametric/learning.hpp"
#include "parametric/proof.hpp"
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

/// The program for the distinct fractions. Each fraction's `denominator` becomes its output.
Program learn_program(Goal goal, const Domain& domain, const Model& model, const ParametricOptions& options,
                      Problem& problem, ParametricAnswer& answer, Workspace& work) {
    // Each value in an elimination is a quotient of minors, and each cell is tested in at most four passes.
    const auto cells = static_cast<double>(model.matrix.rows.size() + 1) * static_cast<double>(model.matrix.columns);
    const Questions questions{4 * cells, model.minor_extent + model.minor_extent + Extent{1, 1},
                              options.seed ^ model.fingerprint, options.max_chance_wrong / 4};
    const std::vector<std::size_t> wanted = wanted_unknowns(goal, model, options);
    std::vector<Node> nodes;
    const Learned learned = learn(domain, model.formulas, questions, [&](Recorder& recorder) {
        nodes = Eliminator(model, wanted, answer, work).run(goal, recorder);
    });
    std::vector<Node> outputs;
    Interner distinct(outputs);
    for (std::size_t k = 0; k < nodes.size(); ++k) {
        answer.fractions[k].denominator = distinct.place(nodes[k]);
    }
    problem.outputs = outputs.size();
    problem.chance_misled = learned.chance_wrong;
    return compile(learned.tape, outputs, model.formulas.tape().steps.size());
}

void answer_system(Goal goal, const Domain& domain, const ParametricSystem& system, const ParametricOptions& options,
                   ParametricAnswer& answer, Workspace& work) {
    const Model model(domain, system,
                      goal == Goal::inverse       ? RightSide::identity
                      : goal == Goal::determinant ? RightSide::none
                                                  : RightSide::given);
    require_recoverable(domain, model.variables, options);
    Problem problem{
        .variables = model.variables, .degree_bound = model.minor_extent.degree, .fingerprint = model.fingerprint};
    const Program program = learn_program(goal, domain, model, options, problem, answer, work);
    if (problem.outputs == 0) {
        answer.chance_wrong = problem.chance_misled;
        return;
    }
    problem.source = program_source(program, model.formulas.constants());
    problem.cost = program.cost;

    const auto places =
        goal == Goal::solve && model.variables <= 1 ? places_in_solution(model, answer.fractions) : std::nullopt;
    if (!places) {
        return publish(recover(domain, problem, options, answer, work), answer, work);
    }
    // The proof needs the common denominator, so lowest terms come after it.
    problem.prove = [&](const Exact& functions, Workspace& own) {
        return prove_solution(domain, model, *places, functions, own);
    };
    ParametricOptions common = options;
    common.common_denominator = true;
    const Exact functions = recover(domain, problem, common, answer, work);
    const bool is_final = options.common_denominator || problem.outputs == 1;
    is_final ? publish(functions, answer, work) : publish(in_lowest_terms(domain, functions, work), answer, work);
}

Result<ParametricAnswer> pursue(Goal goal, const Domain& domain, const ParametricSystem& system,
                                const ParametricOptions& options, Executor* executor) {
    return answer_by(executor, [&](ParametricAnswer& answer, Workspace& work) {
        answer_system(goal, domain, system, options, answer, work);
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
