#include "parametric/diagnosis.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include "core/table.hpp"
#include "linear/sparse/markowitz.hpp"
#include "parametric/learning.hpp"

namespace polymend::detail {
namespace {

/// Calls examine(recorder), with enough witnesses for so many eliminations.
void with_witnesses(const Task& task, double eliminations, const std::function<void(Recorder&)>& examine) {
    const Model& model = task.model;
    const double cells = static_cast<double>(model.matrix.rows.size() + 1) * static_cast<double>(model.matrix.columns);
    learn(task.domain, model.formulas,
          {2 * eliminations * cells, model.minor_extent + model.minor_extent + Extent{1, 1},
           task.options.seed ^ model.fingerprint, task.options.max_chance_wrong},
          examine);
}

/// A random solution of A y = 0. The tape's inputs from `spare_input` on are taken for the free unknowns.
std::vector<Node> random_null_vector(Recorder& recorder, const Triangle& triangle, std::size_t unknowns,
                                     std::uint32_t spare_input) {
    std::vector<Node> vector(unknowns, one_node);
    for (const Pivot& pivot : triangle.pivots) {
        vector[pivot.column] = zero_node;
    }
    for (Node& value : vector) {
        value = value == zero_node ? zero_node : recorder.input(spare_input++);
    }
    std::vector<Recorder::Product> products;
    for (const Pivot& pivot : std::views::reverse(triangle.pivots)) {
        products.clear();
        for (const Cell& cell : pivot.rest) {
            products.push_back({cell.value, vector[cell.column]});
        }
        vector[pivot.column] = recorder.subtract_products(zero_node, products);
    }
    return vector;
}

/// Eliminates the first equations alone. If they are inconsistent, returns one that was left unmet.
std::optional<std::size_t> unmet_among_first(std::size_t count, const Task& task, Recorder& recorder) {
    const SparseSystem& whole = task.model.matrix;
    const auto rows = std::span(whole.rows).first(count);
    const Recorder::Mark mark = recorder.mark();
    const Triangle triangle =
        eliminate_freely(recorder, {whole.unknowns, whole.columns, {rows.begin(), rows.end()}}, {}, task.work);
    recorder.rewind(mark);
    return triangle.unmet_row;
}

}  // namespace

void find_undetermined(const Task& task) {
    SparseSystem left = task.model.matrix;
    left.columns = left.unknowns;
    for (SparseRow& row : left.rows) {
        std::erase_if(row, [&](const Cell& cell) { return cell.column >= left.unknowns; });
    }
    with_witnesses(task, 1, [&](Recorder& recorder) {
        const Triangle triangle = eliminate_freely(recorder, left, {}, task.work);
        const std::vector<Node> vector =
            random_null_vector(recorder, triangle, left.unknowns, static_cast<std::uint32_t>(task.model.variables));
        task.answer.rank = triangle.pivots.size();
        task.answer.undetermined =
            indices_where(left.unknowns, [&](std::size_t j) { return !recorder.is_zero(vector[j]); });
    });
}

/// Eliminating in the order of the equations would find it at once, but may fill in where a free order does not. So
/// this bisects, after a guess: an elimination prefers earlier rows as pivots, and mostly leaves that very one unmet.
void find_contradiction(const Task& task) {
    const std::size_t equations = task.model.matrix.rows.size();
    with_witnesses(task, 4 + std::log2(static_cast<double>(equations + 1)), [&](Recorder& recorder) {
        const std::optional<std::size_t> guess = unmet_among_first(equations, task, recorder);
        if (!guess) {
            throw Unlucky();
        }
        std::size_t consistent = 0;
        std::size_t inconsistent = equations;
        const auto try_first = [&](std::size_t count) {
            if (consistent < count && count < inconsistent) {
                (unmet_among_first(count, task, recorder) ? inconsistent : consistent) = count;
            }
        };
        try_first(*guess);
        try_first(*guess + 1);
        while (inconsistent - consistent > 1) {
            try_first(consistent + (inconsistent - consistent) / 2);
        }
        task.answer.contradiction = consistent;
    });
}

}  // namespace polymend::detail
