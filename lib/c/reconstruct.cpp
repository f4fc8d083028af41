#include <algorithm>

#include "c/answer.hpp"
#include "polymend/reconstruct/counts.hpp"

using namespace polymend;
using namespace polymend::detail;

namespace {

Bounds from_c(polymend_bounds bounds) {
    return {bounds.unknowns, bounds.numerator_degree, bounds.denominator_degree};
}

ReconstructOptions from_c(const polymend_reconstruct_options& options) {
    return {options.numerator_degree, options.denominator_degree,
            optional_if(options.has_max_errors, options.max_errors), static_cast<Method>(options.method)};
}

Size entries_per_point(std::size_t unknowns, std::size_t equations) {
    return equations == 0 ? unknowns : equations * (Size(unknowns) + 1);
}

template <Field F>
Size bytes(const F& /*field*/, std::size_t points, std::size_t unknowns, const ReconstructOptions& options,
           std::size_t equations) {
    const Size length = std::min((Size(options.numerator_degree) + 1).value, points);
    return bytes_for<Element<F>>((entries_per_point(unknowns, equations) + 1) * points) +
           PointSet<F>::workspace_size(points) + reconstruct_workspace_size<F>(points, unknowns, options, equations) +
           published_bytes<F>(unknowns, unknowns * length + options.denominator_degree + 1, points);
}

template <Field F, class Given>
Result<void> run(CAnswerOf<F>& out, const F& field, const Given& evaluations, const ReconstructOptions& options,
                 Workspace& work) {
    const auto& [unknowns, equations, points, entries] = evaluations;
    const std::size_t rows = entries_per_point(unknowns, equations).value;
    if (unknowns == 0 || (Size(rows) * points.size).value != entries.size) {
        return Error{Cause::size_mismatch};
    }
    if (const auto room = require(work, bytes(field, points.size, unknowns, options, equations)); !room) {
        return room;
    }
    // One row for each entry, and a last one for the points.
    const Matrix<F> table(Scratch::keep<Element<F>>(work, (rows + 1) * points.size).data(), rows + 1, points.size);
    bool in_field = read_elements(field, table.row(rows), points);
    for (std::size_t i = 0; i < rows && points.size > 0; ++i) {
        in_field = in_field && read_elements(field, table.row(i), entries, i, rows);
    }
    if (!in_field) {
        return Error{Cause::element_out_of_range};
    }
    const auto set = PointSet<F>::make(field, table.row(rows), work);
    if (!set) {
        return set.error();
    }
    const ConstMatrix<F> values = table.row_range(0, rows);
    const auto answer = equations == 0 ? reconstruct(*set, values, options, work)
                                       : reconstruct(*set, SystemBatch<F>{equations, unknowns, values}, options, work);
    return answer ? detail::publish(out, field, *answer, unknowns, points, work) : answer.error();
}

template <class Handle>
std::size_t reconstruct_query(const Handle* field, std::size_t points, std::size_t unknowns,
                              const polymend_reconstruct_options* options, std::size_t equations) {
    if (field == nullptr || options == nullptr) {
        return 0;
    }
    return with_alternative(
        field->any, [&](const auto& own) { return bytes(own, points, unknowns, from_c(*options), equations).value; });
}

template <class Out, class Handle, class Given>
polymend_error reconstruct_call(Out* answer, const Handle* field, const Given* evaluations,
                                const polymend_reconstruct_options* options, polymend_workspace* memory) {
    if (answer == nullptr || field == nullptr || evaluations == nullptr || options == nullptr ||
        !is_readable(evaluations->points) || !is_readable(evaluations->entries) ||
        !names_member(options->method, Method::fast)) {
        return invalid_argument;
    }
    return call_with(memory, [&](Workspace& work) {
        return with_alternative(
            field->any, [&](const auto& own) { return run(*answer, own, *evaluations, from_c(*options), work); });
    });
}

}  // namespace

size_t polymend_classical_points(polymend_bounds bounds, size_t errors) {
    return classical_points(from_c(bounds), errors);
}

size_t polymend_paper_points(polymend_bounds bounds, size_t errors) {
    return paper_points(from_c(bounds), errors);
}

size_t polymend_tight_points(polymend_bounds bounds, size_t errors) {
    return tight_points(from_c(bounds), errors);
}

size_t polymend_reconstruct_workspace_size(const polymend_field* field, size_t points, size_t unknowns,
                                           const polymend_reconstruct_options* options, size_t equations) {
    return reconstruct_query(field, points, unknowns, options, equations);
}

polymend_error polymend_reconstruct(polymend_answer* answer, const polymend_field* field,
                                    const polymend_evaluations* evaluations,
                                    const polymend_reconstruct_options* options, polymend_workspace* work) {
    return reconstruct_call(answer, field, evaluations, options, work);
}

size_t polymend_wide_reconstruct_workspace_size(const polymend_wide_field* field, size_t points, size_t unknowns,
                                                const polymend_reconstruct_options* options, size_t equations) {
    return reconstruct_query(field, points, unknowns, options, equations);
}

polymend_error polymend_wide_reconstruct(polymend_wide_answer* answer, const polymend_wide_field* field,
                                         const polymend_wide_evaluations* evaluations,
                                         const polymend_reconstruct_options* options, polymend_workspace* work) {
    return reconstruct_call(answer, field, evaluations, options, work);
}
