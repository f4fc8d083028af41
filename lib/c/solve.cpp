#include "polymend/solve/solve.hpp"

#include <algorithm>

#include "c/answer.hpp"

using namespace polymend;
using namespace polymend::detail;

namespace {

SolveOptions from_c(const polymend_solve_options* options) {
    return options == nullptr ? SolveOptions{} : SolveOptions{options->max_errors, options->corrupt, options->seed};
}

/// Entry (i, j) of [A | b].
template <class Given>
auto entry(const Given& system, std::size_t i, std::size_t j) {
    return j < system.unknowns ? system.a[i * system.unknowns + j] : system.b[i];
}

template <Field F>
Size system_bytes(Size entries, Size coefficients) {
    return bytes_for<ConstSpan<F>>(entries) + bytes_for<Element<F>>(coefficients);
}

/// A loses rank at no more points than its minors have degrees.
template <Field F>
Size solution_bytes(Size unknowns, Size degree, const SolveOptions& options) {
    const Size minor_degree = unknowns * degree;
    return published_bytes<F>(unknowns, (unknowns + 1) * (minor_degree + 1),
                              minor_degree + options.max_errors + options.corrupt);
}

template <Field F>
Size bytes(const F& field, std::size_t equations, std::size_t unknowns, std::size_t degree,
           const SolveOptions& options) {
    const Size entries = equations * (Size(unknowns) + 1);
    return system_bytes<F>(entries, entries * (Size(degree) + 1)) +
           solve_workspace_size(field, equations, unknowns, degree, options) +
           solution_bytes<F>(unknowns, degree, options);
}

/// What the sizes of a system's entries come to.
struct Lengths {
    Size total = 0;
    std::size_t degree = 0;
};

template <class Given>
Result<Lengths> measure_entries(const Given& system) {
    if (system.equations == 0 || system.unknowns == 0) {
        return Error{Cause::size_mismatch};
    }
    if (bytes_for<decltype(entry(system, 0, 0))>(system.equations * (Size(system.unknowns) + 1)).value ==
        Size::overflow) {
        return Error{Cause::too_large};
    }
    if (system.a == nullptr || system.b == nullptr) {
        return Error{Cause::invalid_argument};
    }
    Lengths lengths;
    for (std::size_t i = 0; i < system.equations; ++i) {
        for (std::size_t j = 0; j <= system.unknowns; ++j) {
            const auto polynomial = entry(system, i, j);
            if (!is_readable(polynomial)) {
                return Error{Cause::invalid_argument};
            }
            lengths.total = lengths.total + polynomial.size;
            lengths.degree = std::max(lengths.degree + 1, polynomial.size) - 1;
        }
    }
    return lengths;
}

template <Field F, class Given>
Result<void> run(CAnswerOf<F>& out, const F& field, const Given& system, Lengths lengths, const SolveOptions& options,
                 Workspace& work) {
    const std::size_t n = system.unknowns;
    const std::size_t count = system.equations * (n + 1);
    const Size own_bytes = system_bytes<F>(count, lengths.total);
    // The query is for a dense system. A sparse one may need far less, so only a call that runs short is told it.
    const auto refuse = [&](Error error) {
        if (error.cause == Cause::workspace_too_small) {
            error.needed = std::max(bytes(field, system.equations, n, lengths.degree, options).value,
                                    (own_bytes + error.needed + solution_bytes<F>(n, lengths.degree, options)).value);
        }
        return error;
    };
    if (const auto room = require(work, own_bytes); !room) {
        return refuse(room.error());
    }
    const MatrixView<ConstSpan<F>> entries(Scratch::keep<ConstSpan<F>>(work, count).data(), system.equations, n + 1);
    Span<F> free = Scratch::keep<Element<F>>(work, lengths.total.value);
    for (std::size_t i = 0; i < system.equations; ++i) {
        for (std::size_t j = 0; j <= n; ++j) {
            const auto polynomial = entry(system, i, j);
            if (!read_elements(field, free.first(polynomial.size), polynomial)) {
                return Error{Cause::element_out_of_range};
            }
            entries(i, j) = free.first(polynomial.size);
            free = free.subspan(polynomial.size);
        }
    }
    const auto solution = solve(field, entries, options, work);
    if (!solution) {
        return refuse(solution.error());
    }
    const polymend_integers points{solution->points.data(), solution->points.size()};
    if (const auto published = detail::publish(out, field, *solution, n, points, work); !published) {
        return refuse(published.error());
    }
    out.verified = solution->status == Status::solved;
    out.extension_degree = solution->extension_degree;
    return {};
}

template <class Handle>
std::size_t solve_query(const Handle* field, std::size_t equations, std::size_t unknowns, std::size_t degree,
                        const polymend_solve_options* options) {
    if (field == nullptr) {
        return 0;
    }
    return with_alternative(
        field->any, [&](const auto& own) { return bytes(own, equations, unknowns, degree, from_c(options)).value; });
}

template <class Out, class Handle, class Given>
polymend_error solve_call(Out* answer, const Handle* field, const Given* system, const polymend_solve_options* options,
                          polymend_workspace* memory) {
    if (answer == nullptr || field == nullptr || system == nullptr) {
        return invalid_argument;
    }
    return call_with(memory, [&](Workspace& work) -> Result<void> {
        const auto lengths = measure_entries(*system);
        if (!lengths) {
            return lengths.error();
        }
        return with_alternative(
            field->any, [&](const auto& own) { return run(*answer, own, *system, *lengths, from_c(options), work); });
    });
}

}  // namespace

size_t polymend_solve_workspace_size(const polymend_field* field, size_t equations, size_t unknowns, size_t degree,
                                     const polymend_solve_options* options) {
    return solve_query(field, equations, unknowns, degree, options);
}

polymend_error polymend_solve(polymend_answer* answer, const polymend_field* field, const polymend_system* system,
                              const polymend_solve_options* options, polymend_workspace* work) {
    return solve_call(answer, field, system, options, work);
}

size_t polymend_wide_solve_workspace_size(const polymend_wide_field* field, size_t equations, size_t unknowns,
                                          size_t degree, const polymend_solve_options* options) {
    return solve_query(field, equations, unknowns, degree, options);
}

polymend_error polymend_wide_solve(polymend_wide_answer* answer, const polymend_wide_field* field,
                                   const polymend_wide_system* system, const polymend_solve_options* options,
                                   polymend_workspace* work) {
    return solve_call(answer, field, system, options, work);
}
