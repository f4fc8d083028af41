// Shard j holds v_j·f(z_j), for a polynomial f of degree below K. A layout is a choice of points z and multipliers v.
#include "codes/shard_layouts.hpp"

#include <algorithm>
#include <cstdint>

#include "core/assert.hpp"

namespace polymend::detail {
namespace {

struct ShardPoints {
    const Binary8& field;
    ConstSpan<Binary8> z;
    std::size_t data;

    /// ∏(x − z_i) over the i below `count` other than j.
    [[nodiscard]] std::uint8_t product(std::uint8_t x, std::size_t j, std::size_t count) const {
        std::uint8_t result = 1;
        for (std::size_t i = 0; i < count; ++i) {
            result = i == j ? result : field.multiply(result, field.subtract(x, z[i]));
        }
        return result;
    }

    /// The Lagrange polynomial L_j on the data points, at the point of shard `at`.
    [[nodiscard]] std::uint8_t lagrange(std::size_t j, std::size_t at) const {
        return field.multiply(product(z[at], j, data), field.inverse(product(z[j], j, data)));
    }
};

std::uint8_t counting_point(const ShardPoints&, std::size_t j) {
    return static_cast<std::uint8_t>(j);
}

std::uint8_t jerasure_point(const ShardPoints& set, std::size_t j) {
    const std::size_t last = set.z.size() - 1;
    return j == last ? 0 : set.field.inverse(static_cast<std::uint8_t>(j ^ last));
}

std::uint8_t zfec_point(const ShardPoints& set, std::size_t j) {
    return j == 0 ? 0 : power(set.field, std::uint8_t{2}, j - 1);
}

/// P and Q are the code with the points 2^j, 0 and ∞. The map x → 1/(x + 1/2) makes them all finite.
std::uint8_t raid6_point(const ShardPoints& set, std::size_t j) {
    const std::uint8_t x = j < set.data ? power(set.field, std::uint8_t{2}, j) : 0;
    const std::uint8_t moved = set.field.add(x, set.field.inverse(2));
    return j > set.data || moved == 0 ? 0 : set.field.inverse(moved);
}

std::uint8_t unit_multiplier(const ShardPoints&, std::size_t) {
    return 1;
}

/// Gives data shard j the factor 1/(z_i − z_j) in parity shard i.
std::uint8_t cauchy_multiplier(const ShardPoints& set, std::size_t j) {
    return set.field.inverse(set.product(set.z[j], j, set.data));
}

/// Makes the first parity shard the sum of the data, and gives the first data shard the factor 1 in all of them.
std::uint8_t summing_multiplier(const ShardPoints& set, std::size_t j) {
    return j < set.data ? set.lagrange(j, set.data)
                        : set.field.multiply(set.lagrange(0, set.data), set.field.inverse(set.lagrange(0, j)));
}

struct LayoutRule {
    std::uint8_t (*point)(const ShardPoints&, std::size_t);
    std::uint8_t (*multiplier)(const ShardPoints&, std::size_t);
    std::size_t most_parity = ShardCode::max_shards;
};

/// In the order of ShardLayout.
constexpr std::array<LayoutRule, shard_layouts.size()> layout_rules = {{
    {counting_point, unit_multiplier},
    {counting_point, cauchy_multiplier},
    {jerasure_point, summing_multiplier},
    {zfec_point, unit_multiplier},
    {raid6_point, summing_multiplier, 2},
}};

}  // namespace

Result<Code<Binary8>> lay_out(const Binary8& field, ShardLayout layout, std::size_t parity, Span<Binary8> memory) {
    const std::size_t count = memory.size() / 2;
    POLYMEND_ASSERT(field.degree() == 8 && parity >= 1 && parity < count && count <= ShardCode::max_shards);
    if (static_cast<std::size_t>(layout) >= layout_rules.size()) {
        return Error{Cause::invalid_argument};
    }
    const LayoutRule& rule = layout_rules[static_cast<std::size_t>(layout)];
    if (parity > rule.most_parity) {
        return Error{Cause::parity_out_of_range};
    }
    const auto points = memory.first(count);
    const auto check_multipliers = memory.last(count);
    const ShardPoints set{field, points, count - parity};
    for (std::size_t j = 0; j < count; ++j) {
        points[j] = rule.point(set, j);
        // Powers of 2 repeat in a field that 2 does not generate, and 255 data shards use up the points of RAID 6.
        if (std::ranges::count(points.first(j), points[j]) > 0 ||
            (layout == ShardLayout::raid6 && j < set.data && points[j] == 0)) {
            return Error{Cause::field_too_small, count};
        }
    }
    for (std::size_t j = 0; j < count; ++j) {
        check_multipliers[j] = field.inverse(field.multiply(rule.multiplier(set, j), set.product(points[j], j, count)));
    }
    return Code<Binary8>{&field, points, check_multipliers, parity};
}

}  // namespace polymend::detail
