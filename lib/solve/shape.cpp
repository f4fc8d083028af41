#include "solve/shape.hpp"

#include <algorithm>

#include "core/assert.hpp"

namespace polymend::detail {
namespace {

/// The degrees of the rows, or of the columns. A minor's degree is at most the sum over those that it uses.
struct Lines {
    std::size_t count = 0;
    std::size_t sum = 0;
    std::size_t least = Size::overflow;
    std::size_t most = 0;

    void add(std::size_t length) {
        const std::size_t degree = std::max<std::size_t>(length, 1) - 1;
        ++count;
        sum += degree;
        least = std::min(least, degree);
        most = std::max(most, degree);
    }

    /// At least the sum over any `chosen` lines.
    [[nodiscard]] std::size_t bound(std::size_t chosen) const {
        return chosen >= count ? sum : std::min(sum - (count - chosen) * least, (Size(chosen) * most).value);
    }
};

}  // namespace

Shape measure(std::size_t equations, std::size_t unknowns, Lengths lengths) {
    POLYMEND_ASSERT(equations >= 1 && unknowns >= 1);
    const std::size_t n = unknowns;
    Lines rows;
    Lines rows_with_b;
    Lines columns;
    Lines b;
    Size coefficients = 0;
    for (std::size_t i = 0; i < equations; ++i) {
        std::size_t longest = 0;
        for (std::size_t j = 0; j < n; ++j) {
            longest = std::max(longest, lengths(i, j));
        }
        rows.add(longest);
        rows_with_b.add(std::max(longest, lengths(i, n)));
    }
    for (std::size_t j = 0; j <= n; ++j) {
        std::size_t longest = 0;
        for (std::size_t i = 0; i < equations; ++i) {
            const std::size_t length = lengths(i, j);
            longest = std::max(longest, length);
            coefficients = coefficients + length;
        }
        (j < n ? columns : b).add(longest);
    }
    const std::size_t dg = std::min(rows.bound(n), columns.sum);
    const std::size_t df = std::min(rows_with_b.bound(n), columns.bound(n - 1) + b.most);
    return {equations, rows_with_b.most + 1, coefficients.value, {n, df, dg, std::max(rows.most + df, b.most + dg)}};
}

}  // namespace polymend::detail
