#include "polymend/reconstruct/reconstruct.hpp"

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "reconstruct/paper.hpp"
#include "reconstruct/rules.hpp"

namespace polymend {
namespace {

using detail::AnswerMemory;
using detail::Scratch;

/// Checks the arguments, and takes the answer's memory with the verdicts known so far.
template <Field F>
Result<AnswerMemory<F>> prepare(std::size_t points, std::size_t unknowns, std::size_t equations,
                                const ReconstructOptions& options, std::span<const Verdict> known, Workspace& work) {
    if (unknowns == 0 || (!known.empty() && known.size() != points)) {
        return Error{Cause::size_mismatch};
    }
    if (options.method == Method::paper && !options.max_errors) {
        return Error{Cause::error_bound_needed};
    }
    if (options.method == Method::fast && !POLYMEND_FAST) {
        return Error{Cause::method_unavailable};
    }
    const auto room = detail::require(work, reconstruct_workspace_size<F>(points, unknowns, options, equations));
    if (!room) {
        return room.error();
    }
    const std::size_t length = options.numerator_degree < points ? options.numerator_degree + 1 : points;
    const auto elements = Scratch::keep<Element<F>>(work, unknowns * length + options.denominator_degree + 1);
    const auto verdicts = Scratch::keep<Verdict>(work, points);
    for (std::size_t l = 0; l < points; ++l) {
        verdicts[l] = known.empty() ? Verdict::right : known[l];
    }
    return AnswerMemory<F>{{elements.data(), unknowns, length}, elements.subspan(unknowns * length), verdicts};
}

/// Holds a candidate against the error bound.
template <Field F>
void judge(Result<AnswerView<F>>& answer, const ReconstructOptions& options, Workspace& work) {
    if (detail::cancelled(work)) {
        answer = Error{Cause::cancelled};
    } else if (answer && answer->status != Status::failed) {
        const std::size_t errors = detail::count_of(answer->verdicts, Verdict::wrong);
        const Status status = detail::status_of(errors, answer->certain_up_to, options.max_errors);
        if (status == Status::failed) {
            *answer = {.numerators = {}, .denominator = {}, .verdicts = answer->verdicts};
        }
        answer->status = status;
        answer->cause = detail::cause_of(status);
    }
}

}  // namespace

template <Field F>
Result<AnswerView<F>> reconstruct(const PointSet<F>& points, ConstMatrix<F> values, const ReconstructOptions& options,
                                  Workspace& work, std::span<const Verdict> known) {
    if (values.columns() != points.size()) {
        return Error{Cause::size_mismatch};
    }
    const auto memory = prepare<F>(points.size(), values.rows(), 0, options, known, work);
    if (!memory) {
        return memory.error();
    }
    auto answer = detail::decode_values(points, values, options, *memory, work);
    judge(answer, options, work);
    return answer;
}

template <Field F>
Result<AnswerView<F>> reconstruct(const PointSet<F>& points, const SystemBatch<F>& systems,
                                  const ReconstructOptions& options, Workspace& work, std::span<const Verdict> known) {
    if (systems.equations == 0 || systems.entries.columns() != points.size()) {
        return Error{Cause::size_mismatch};
    }
    const auto memory = prepare<F>(points.size(), systems.unknowns, systems.equations, options, known, work);
    if (!memory) {
        return memory.error();
    }
    auto answer = detail::decode_systems(points, systems, options, *memory, work);
    judge(answer, options, work);
    return answer;
}

#define INSTANTIATE(F)                                                                                               \
    template Result<AnswerView<F>> reconstruct(const PointSet<F>&, ConstMatrix<F>, const ReconstructOptions&,        \
                                               Workspace&, std::span<const Verdict>);                                \
    template Result<AnswerView<F>> reconstruct(const PointSet<F>&, const SystemBatch<F>&, const ReconstructOptions&, \
                                               Workspace&, std::span<const Verdict>);
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend
