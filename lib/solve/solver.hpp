#pragma once

#include <cstddef>
#include <optional>

#include "polymend/solve/solve.hpp"

namespace polymend::detail {

/// The attempts of one `solve`, each of which may bring its own workspace.
template <Field F>
class Solver {
public:
    /// Requires at least one equation and one unknown.
    Solver(const F& field, SystemView<F> system, const Shape& shape, const SolveOptions& options);

    /// The workspace for the next attempt.
    [[nodiscard]] Result<std::size_t> bytes() const;

    /// Returns the end of the call, or nothing if it takes another attempt.
    std::optional<Result<SolutionView<F>>> attempt(Workspace& work);

private:
    [[nodiscard]] std::size_t points() const;

    const F& field_;
    SystemView<F> system_;
    Shape shape_;
    SolveOptions options_;
    std::size_t spare_points_;  // for those at which A loses rank
    std::size_t attempts_ = 0;
};

}  // namespace polymend::detail
