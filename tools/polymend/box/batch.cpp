#include "box/batch.hpp"

#include <algorithm>

namespace polymend::tool {

std::uint64_t max_integer(const AnyField& field) {
    return std::visit([](const auto& typed) -> std::uint64_t { return typed.max_integer(); }, field);
}

OwnedBatch::OwnedBatch(std::vector<std::uint64_t> points, std::size_t rows, std::size_t outputs)
    : rows_(rows),
      outputs_(outputs),
      points_(std::move(points)),
      values_(rows * outputs),
      answered_(std::make_unique<bool[]>(rows)) {}

Probes OwnedBatch::over(const AnyField& field) {
    return {field,
            {points_.data(), rows_, rows_ == 0 ? 0 : points_.size() / rows_},
            {values_.data(), rows_, outputs_},
            {answered_.get(), rows_}};
}

std::vector<std::uint64_t> points_of(const Probes& probes, std::span<const std::size_t> rows) {
    std::vector<std::uint64_t> points;
    for (const std::size_t row : rows) {
        std::ranges::copy(probes.points.row(row), std::back_inserter(points));
    }
    return points;
}

Result<void> evaluate_rows(const Probes& probes, std::span<const std::size_t> rows, const Evaluator& evaluator) {
    if (rows.empty()) {
        return {};
    }
    OwnedBatch batch(points_of(probes, rows), rows.size(), probes.values.columns());
    const Probes part = batch.over(probes.field);
    const Result<void> done = evaluator(part);
    for (std::size_t i = 0; i < rows.size(); ++i) {
        probes.answered[rows[i]] = part.answered[i];
        std::ranges::copy(part.values.row(i), probes.values.row(rows[i]).begin());
    }
    return done;
}

}  // namespace polymend::tool
