// All evaluations pass through here, to be counted, limited, reported and, in a simulation, corrupted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "core/stop.hpp"
#include "core/table.hpp"
#include "recover/problem.hpp"

namespace polymend::detail {

/// What the probers of one call share.
struct Inquiry {
    const Problem& problem;
    const ParametricOptions& options;
    Source source;
    bool is_rational;
    ParametricAnswer& report;
    Workspace& work;
    Random random;
    std::size_t corruptions_left;

    /// Attempts that have failed. Each makes the next one check more.
    std::size_t setbacks = 0;
    /// The points after which a line is given up, in case all values for its prime are noise.
    std::size_t patience = std::numeric_limits<std::size_t>::max();
    /// The most that a line has taken.
    std::size_t longest_line = 0;

    /// Whether evaluations can be wrong, other than those that are corrupted on purpose.
    [[nodiscard]] bool may_err() const { return problem.is_box() || options.relay; }
    /// Points come at the price of one in batches of this many.
    [[nodiscard]] std::size_t granule() const { return problem.is_box() ? 1 : 16; }
};

/// A line ran out of patience.
struct Impatient : Unlucky {};

template <Field F>
struct Probed {
    Table<Element<F>> values;  ///< a row for each output, and a column for each point
    std::vector<std::uint8_t> answered;
};

/// Some of the outputs, over one field. The inquiry and the field must outlive it.
template <Field F>
class Prober {
public:
    using E = Element<F>;
    /// Changes values after they arrive. Row i is that of the problem's output `outputs[i]`.
    using Adjustment = std::function<void(ConstMatrix<F> points, std::span<const std::size_t> outputs, Probed<F>&)>;

    Prober(Inquiry& inquiry, const WorkField& work_field, const F& field, std::vector<std::size_t> outputs)
        : inquiry_(inquiry), work_field_(work_field), field_(field), outputs_(std::move(outputs)) {}

    [[nodiscard]] Inquiry& inquiry() const { return inquiry_; }
    [[nodiscard]] const F& field() const { return field_; }
    [[nodiscard]] Workspace& work() const { return inquiry_.work; }
    [[nodiscard]] std::size_t variables() const { return inquiry_.problem.variables; }
    /// The problem's output for each row.
    [[nodiscard]] std::span<const std::size_t> outputs() const { return outputs_; }

    /// A random element that is not zero.
    [[nodiscard]] E draw() const { return field_.element(1 + inquiry_.random.up_to(field_.max_integer() - 1)); }
    [[nodiscard]] std::vector<E> draw_point() const;

    [[nodiscard]] Prober only(std::span<const std::size_t> rows) const;
    /// The variable is 1, whatever the point says.
    [[nodiscard]] Prober without(std::size_t variable) const;
    [[nodiscard]] Prober adjusted(Adjustment adjustment) const;

    /// `points` has a row for each variable. Simulated faults fall only among points that will be `decoded`.
    [[nodiscard]] Probed<F> probe(Table<E> points, bool decoded = false) const;
    /// Names a point whose evaluation was wrong.
    void blame(ConstSpan<F> point) const;

private:
    void report_progress() const;
    void corrupt(Probed<F>& probed) const;

    Inquiry& inquiry_;
    const WorkField& work_field_;
    const F& field_;
    std::vector<std::size_t> outputs_;
    std::optional<std::size_t> fixed_;
    Adjustment adjustment_;
};

}  // namespace polymend::detail
