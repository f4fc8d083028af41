#include "recover/evaluator.hpp"

#include <memory>

#include "core/stop.hpp"
#include "recover/columns.hpp"

namespace polymend::detail {
namespace {

/// A value outside the field leaves its point unanswered.
template <Field F>
void ask_evaluator(const Evaluator& evaluator, const AnyField& published, const Batch<F>& batch) {
    const std::size_t count = batch.answered.size();
    Table<std::uint64_t> points(count, batch.points.rows());
    Table<std::uint64_t> values(count, batch.values.rows());
    const auto answered = std::make_unique<bool[]>(count);
    transpose(points.view(), batch.points, [&](Element<F> x) { return batch.field.integer(x); });
    must(evaluator({published, points, values, {answered.get(), count}}));
    transpose(batch.values, values.view(), [&](std::uint64_t y) { return batch.field.element(y); });
    for (std::size_t l = 0; l < count; ++l) {
        const auto is_element = [&](std::uint64_t y) { return y <= batch.field.max_integer(); };
        batch.answered[l] = answered[l] && std::ranges::all_of(values.row(l), is_element);
    }
}

void ask_evaluator(const Evaluator& evaluator, const WorkField& field, const AnyBatch& any_batch) {
    field.visit_own<std::uint64_t>(
        [&]<Field F>(const F&) { ask_evaluator(evaluator, *field.published(), std::get<Batch<F>>(any_batch)); });
}

void answer_probes(const Source& source, const WorkField& work_field, const Probes& probes, Workspace& work) {
    work_field.visit_own<std::uint64_t>([&]<Field F>(const F& field) {
        const Table<Element<F>> points = columns_of(field, probes.points);
        Table<Element<F>> values(probes.values.columns(), probes.values.rows());
        std::vector<std::uint8_t> answered(probes.answered.size());
        source(work_field, Batch<F>{field, points, values, answered}, work);
        transpose(probes.values, values.view(), [&](Element<F> y) { return field.integer(y); });
        std::ranges::copy(answered, probes.answered.begin());
    });
}

}  // namespace

Source source_of(const Evaluator& evaluator) {
    return [&](const WorkField& field, const AnyBatch& batch, Workspace&) { ask_evaluator(evaluator, field, batch); };
}

Source relayed_source(const Ground& domain, const Problem& problem, const ParametricOptions& options) {
    if (!options.relay) {
        return std::cref(problem.source);
    }
    return [&](const WorkField& field, const AnyBatch& batch, Workspace& work) {
        if (!field.published()) {
            return problem.source(field, batch, work);
        }
        const Evaluator own = [&](const Probes& probes) -> Result<void> {
            const std::size_t count = probes.answered.size();
            if (probes.points.rows() != count || probes.points.columns() != problem.variables ||
                probes.values.rows() != count || probes.values.columns() != problem.outputs) {
                return Error{Cause::size_mismatch};
            }
            return count == 0 ? Result<void>() : until_stopped([&] {
                const bool is_any_prime = std::holds_alternative<Rationals>(domain);
                answer_probes(problem.source, is_any_prime ? WorkField(probes.field, 0) : field, probes, work);
            });
        };
        ask_evaluator([&](const Probes& probes) { return options.relay(probes, own); }, field, batch);
    };
}

}  // namespace polymend::detail
