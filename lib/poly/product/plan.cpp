#include "poly/product/plan.hpp"

#include <algorithm>
#include <bit>

#include "core/assert.hpp"
#include "poly/product/runs.hpp"

namespace polymend::detail {
namespace {

double real(std::size_t count) {
    return static_cast<double>(count);
}

/// Completes a plan that has its size, points and block.
TransformPlan priced(TransformPlan plan, const ProductShape& shape, std::size_t bytes, std::size_t threads) {
    const Layout& layout = plan.layout;
    const bool a_is_longer = shape.window.a_size > shape.window.b_size;
    const std::size_t whole_lines = a_is_longer ? shape.columns : shape.rows;
    const std::size_t cut_lines = (a_is_longer ? shape.rows : shape.columns) * divide_up(shape.window.size, plan.block);
    const std::size_t held = std::min(whole_lines, cut_lines);
    const std::size_t passing = std::max(whole_lines, cut_lines);

    // The twiddles take at most one image, and a passing line needs another for its sums unless the group is single.
    const std::size_t spare = bytes - std::min(bytes, product_overhead_bytes / 2);
    const std::size_t images = spare / (layout.planes * plan.plane_words() * layout.word_bytes);
    if (plan.size > layout.limit || images < 2 * shape.inner + 1) {
        return plan;
    }
    plan.group = held == 1 ? 1 : std::max<std::size_t>((images - 2) / shape.inner, 2) - 1;
    if (plan.group < held) {
        plan.group -= std::min(threads - 1, plan.group / 2);  // room for the lines of other threads
    }
    plan.group = std::min(plan.group, held);

    const double levels = real(static_cast<std::size_t>(std::countr_zero(plan.size)));
    // Truncating costs about one more level, in several small steps.
    const double truncation =
        plan.points < plan.size ? real(plan.size) * real(layout.costs.level) + 2 * cutoffs::transform_start : 0;
    const double transform = real(plan.points) * levels * real(layout.costs.level) + truncation +
                             real(plan.points) * real(layout.costs.lift) + cutoffs::transform_start;
    const double results = real(held) * real(passing);
    const double transforms = real(shape.inner) * (real(held) + real(passing) * real(divide_up(held, plan.group)));
    const double terms = results * real(shape.inner + 1) * real(plan.points);
    const double twiddles = real(plan.points) * real(2 * layout.costs.level) + cutoffs::twiddles_start;
    plan.cost = real(layout.planes) * ((transforms + results) * transform + terms * real(layout.costs.term) + twiddles);
    return plan;
}

}  // namespace

double schoolbook_cost(const cutoffs::ProductCosts& costs, const Window& window) {
    // The terms below a degree form a triangle, less the corners that lie beyond either operand.
    const auto triangle = [](std::size_t degree, std::size_t cut) {
        const double side = real(degree - std::min(degree, cut));
        return side * (side + 1) / 2;
    };
    const std::size_t end = window.offset + window.size;
    const double terms =
        triangle(end, 0) - triangle(end, window.a_size) - triangle(end, window.b_size) - triangle(window.offset, 0);
    // Reducing and storing a coefficient costs about four terms.
    return (terms + 4 * real(window.size)) * real(costs.term) + real(window.shorter()) * cutoffs::schoolbook_ends +
           cutoffs::schoolbook_start;
}

double karatsuba_cost(const cutoffs::ProductCosts& costs, const Window& window) {
    if (window.shorter() < costs.karatsuba) {
        return impossible;
    }
    double products = real(window.longer()) / real(window.shorter());
    double additions = 0;
    std::size_t length = window.shorter();
    for (; length >= costs.karatsuba; length = divide_up(length, 2)) {
        additions += products * (4 * real(length * costs.term) + 5 * cutoffs::schoolbook_start);
        products *= 3;
    }
    return products * schoolbook_cost(costs, {length, length, 0, 2 * length}) + additions;
}

TransformPlan plan_transforms(const Layout& layout, const ProductShape& shape, std::size_t bytes, std::size_t threads) {
    POLYMEND_ASSERT(shape.window.size > 0);
    const Window& window = shape.window;
    TransformPlan best{layout};
    const auto consider = [&](std::size_t size, std::size_t points, std::size_t block) {
        const TransformPlan plan = priced({layout, size, points, block}, shape, bytes, threads);
        best = plan.cost < best.cost ? plan : best;
    };
    // A block needs a piece that is longer by the overlap, and without wrapping round, the product is longer again.
    const std::size_t overlap = (window.shorter() - 1) * (layout.cyclic ? 1 : 2);
    // What wraps round may fall on the coefficients before the window.
    const std::size_t single =
        layout.cyclic ? std::max(window.offset + window.size, window.whole() - window.offset) : window.whole();

    const std::size_t least = std::min((Size(window.shorter()) * layout.slots).value, largest_transform);
    for (std::size_t size = std::max(std::bit_ceil(least), smallest_transform); size <= layout.limit; size *= 2) {
        const std::size_t room = size / layout.slots;
        if (room >= window.whole()) {
            const std::size_t unit = std::max(size / 32, smallest_transform);
            consider(size, round_up(window.whole() * layout.slots, unit), window.size);
        }
        if (room >= single) {
            consider(size, size, window.size);
            break;
        }
        // Where only far smaller blocks fit, it is better to halve the operands first.
        if (room > overlap + std::min(overlap, window.size) / 4) {
            consider(size, size, room - overlap);
        }
    }
    return best;
}

}  // namespace polymend::detail
