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
polymend_integers entry(const polymend_system& system, std::size_t i, std::size_t j) {
    return j < system.unknowns ? system.a[i * system.unknowns + j] : system.b[i];
}

template <Field F>
Size system_bytes(Size entries, Size coefficients) {
    return bytes_for<ConstSpan<F>>(entries) + bytes_for<Element<F>>(coefficients);
}

/// A loses rank at no more points than its minors have degrees.
Size solution_bytes(Size unknowns, Size degree, const SolveOptions& options) {
    const Size minor_degree = unknowns * degree;
    return published_bytes(unknowns, (unknowns + 1) * (minor_degree + 1),
                           minor_degree + options.max_errors + options.corrupt);
}

template <Field F>
Size bytes(const F& field, std::size_t equations, std::size_t unknowns, std::size_t degree,
           const SolveOptions& options) {
    const Size entries = equations * (Size(unknowns) + 1);
    return system_bytes<F>(entries, entries * (Size(degree) + 1)) +
           solve_workspace_size(field, equations, unknowns, degree, options) +
           solution_bytes(unknowns, degree, options);
}

/// What the sizes of a system's entries come to.
struct Lengths {
    Size total = 0;
    std::size_t degree = 0;
};

Result<Lengths> measure_entries(const polymend_system& system) {
    if (system.equations == 0 || system.unknowns == 0) {
        return Error{Cause::size_mismatch};
    }
    if (bytes_for<polymend_integers>(system.equations * (Size(system.unknowns) + 1)).value == Size::overflow) {
        return Error{Cause::too_large};
    }
    if (system.a == nullptr || system.b == nullptr) {
        return Error{Cause::invalid_argument};
    }
    Lengths lengths;
    for (std::size_t i = 0; i < system.equations; ++i) {
        for (std::size_t j = 0; j <= system.unknowns; ++j) {
            const polymend_integers polynomial = entry(system, i, j);
            if (!is_readable(polynomial)) {
                return Error{Cause::invalid_argument};
            }
            lengths.total = lengths.total + polynomial.size;
            lengths.degree = std::max(lengths.degree + 1, polynomial.size) - 1;
        }
    }
    return lengths;
}

template <Field F>
Result<void> run(polymend_answer& out, const F& field, const polymend_system& system, Lengths lengths,
                 const SolveOptions& options, Workspace& work) {
    const std::size_t n = system.unknowns;
    const std::size_t count = system.equations * (n + 1);
    const Size own_bytes = system_bytes<F>(count, lengths.total);
    // The query is for a dense system. A sparse one may need far less, so only a call that runs short is told it.
    const auto refuse = [&](Error error) {
        if (error.cause == Cause::workspace_too_small) {
            error.needed = std::max(bytes(field, system.equations, n, lengths.degree, options).value,
                                    (own_bytes + error.needed + solution_bytes(n, lengths.degree, options)).value);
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
            const polymend_integers polynomial = entry(system, i, j);
            if (!read_elements(field, free.first(polynomial.size), polynomial.data)) {
                return Error{Cause::element_out_of_range};
            }
            entries(i, j) = free.first(polynomial.size);
            free = free.subspan(polynomial.size);
        }
    }
    const auto solution = solve(field, entries, options, work);
    const auto published =
        solution ? detail::publish(out, field, *solution, n, solution->points, work) : solution.error();
    if (!published) {
        return refuse(published.error());
    }
    out.verified = solution->status == Status::solved;
    out.extension_degree = solution->extension_degree;
    return {};
}

}  // namespace

size_t polymend_solve_workspace_size(const polymend_field* field, size_t equations, size_t unknowns, size_t degree,
                                     const polymend_solve_options* options) {
    if (field == nullptr) {
        return 0;
    }
    return with_alternative(
        field->any, [&](const auto& own) { return bytes(own, equations, unknowns, degree, from_c(options)).value; });
}

polymend_error polymend_solve(polymend_answer* answer, const polymend_field* field, const polymend_system* system,
                              const polymend_solve_options* options, polymend_workspace* work) {
    if (answer == nullptr || field == nullptr || system == nullptr) {
        return invalid_argument;
    }
    return call_with(work, [&](Workspace& borrowed) -> Result<void> {
        const auto lengths = measure_entries(*system);
        if (!lengths) {
            return lengths.error();
        }
        return with_alternative(field->any, [&](const auto& own) {
            return run(*answer, own, *system, *lengths, from_c(options), borrowed);
        });
    });
}
