#include "parametric/eliminator.hpp"

#include <algorithm>

#include "core/table.hpp"
#include "linear/sparse/markowitz.hpp"
#include "linear/sparse/ordered.hpp"

namespace polymend::detail {
namespace {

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
        } else if (goal == Goal::solve && triangle.unmet_row) {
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

}  // namespace

std::vector<Node> record_elimination(const Task& task, Recorder& recorder) {
    return Eliminator(task.model, task.wanted, task.answer, task.work).run(task.goal, recorder);
}

}  // namespace polymend::detail
