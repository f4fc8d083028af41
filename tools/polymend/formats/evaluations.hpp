// Evaluation files: one row for each point, and comments that say what the rows are.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "arguments/arguments.hpp"
#include "formats/field.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "reports/output.hpp"
#include "text/text.hpp"

namespace polymend::tool {

/// The comment that opens a file of saved probes. Its rows are of another kind, so Declarations refuses it.
inline constexpr std::string_view saved_probes_key = "polymend probes";

/// The comments `# field:`, `# df:`, `# dg:` and `# shape:`.
struct Declarations {
    std::optional<NamedField> field = std::nullopt;
    std::optional<std::size_t> df = std::nullopt;
    std::optional<std::size_t> dg = std::nullopt;
    std::optional<Shape> shape = std::nullopt;

    /// Adds those of one text, and refuses any that contradict the earlier ones.
    void read(const Text& text, KernelSet kernels);
    void write(Output& out) const;
};

/// Gathers the rows of any number of texts.
template <class Integer = std::uint64_t>
class EvaluationReader {
public:
    EvaluationReader(const NamedField& field, std::optional<Shape> shape);

    void read(const Text& text, Executor* progress = nullptr);

    /// Rows so far, whether usable or not.
    [[nodiscard]] std::size_t rows() const { return rows_; }
    /// Rows that were dropped because they have no x.
    [[nodiscard]] std::size_t rows_without_point() const {
        return rows_ - evaluations_.points.size() - evaluations_.missing_points.size();
    }
    BasicEvaluations<Integer> take() { return std::move(evaluations_); }

private:
    void reserve(const Text& text, std::size_t width);
    void check_width(const Text& text, std::string_view row, std::size_t width);
    void warn_of_generator(const Text& text, std::string_view cell);

    const NamedField& field_;
    BasicEvaluations<Integer> evaluations_;
    std::size_t rows_ = 0;
    bool has_warned_ = false;
    std::string first_name_;  ///< of the text that settled the width
};

/// A header unless the rows are raw, then the rows; missing points come last, with `?` for each value.
template <class Integer>
void write_evaluations(Output& out, const BasicEvaluations<Integer>& evaluations);

}  // namespace polymend::tool
