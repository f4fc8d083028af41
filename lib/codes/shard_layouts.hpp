// The layouts of other encoders, each as a generalised Reed-Solomon code.
#pragma once

#include <array>
#include <cstddef>

#include "polymend/codes/shards.hpp"

namespace polymend::detail {

inline constexpr std::array shard_layouts = {ShardLayout::vandermonde, ShardLayout::cauchy, ShardLayout::jerasure,
                                             ShardLayout::zfec, ShardLayout::raid6};

/// A code without tables, whose points and check multipliers fill `memory`: two bytes for each shard.
/// Requires a field of 256 elements, and 1 ≤ parity < shards ≤ 256.
Result<Code<Binary8>> lay_out(const Binary8& field, ShardLayout layout, std::size_t parity, Span<Binary8> memory);

}  // namespace polymend::detail
