// All evaluations pass through here, to be counted, limited, reported and, in a simulation, corrupted.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "core/table.hpp"
#include "poly/ring.hpp"
#include "recover/inquiry.hpp"

namespace polymend::detail {

/// Throws Setback if next to none of the points that were asked got an answer.
inline void require_answers(std::size_t asked, std::size_t answered) {
    constexpr std::size_t most_points_per_answer = 32;
    if (asked >= most_points_per_answer * (answered + 1)) {
        throw Setback(Reason::silence);
    }
}

enum class Purpose : std::uint8_t {
    line,  ///< to be decoded by themselves; simulated faults fall only among these
    test,  ///< to be taken at their word; a system's values then count only if they are those of its own source
    other,
};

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
    [[nodiscard]] E draw() const { return random_unit(field_, inquiry_.random); }
    [[nodiscard]] std::vector<E> draw_point() const;

    [[nodiscard]] Prober only(std::span<const std::size_t> rows) const;
    /// The variable has this value, whatever the point says.
    [[nodiscard]] Prober holding(std::size_t variable, E value) const;
    [[nodiscard]] bool holds(std::size_t variable) const { return held_ == variable; }
    [[nodiscard]] Prober adjusted(Adjustment adjustment) const;

    /// `points` has a row for each variable.
    [[nodiscard]] Probed<F> probe(Table<E> points, Purpose purpose = Purpose::other) const;
    /// Names a point whose evaluation was wrong.
    void blame(ConstSpan<F> point) const;

private:
    void report_progress() const;
    void remember(ConstMatrix<F> points, const Probed<F>& probed, Purpose purpose,
                  std::span<const std::size_t> corrupted) const;
    void drop_relayed_faults(const Table<E>& points, Probed<F>& probed) const;
    /// Returns the columns, ascending.
    std::vector<std::size_t> corrupt(Probed<F>& probed) const;

    Inquiry& inquiry_;
    const WorkField& work_field_;
    const F& field_;
    std::vector<std::size_t> outputs_;
    std::optional<std::size_t> held_;
    E held_value_{};
    Adjustment adjustment_;
};

}  // namespace polymend::detail
