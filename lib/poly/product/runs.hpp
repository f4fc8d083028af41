#pragma once

#include <algorithm>
#include <cstddef>

#include "core/parallel.hpp"
#include "polymend/poly/detail/product_sizes.hpp"

#include "core/rounding.hpp"

namespace polymend::detail {

/// Calls body(first, size) on runs that cover [0, count) and start at multiples of smallest_transform, on several
/// threads if `operations` for each element make that worthwhile.
template <class Body>
void parallel_runs(Workspace& work, std::size_t count, std::size_t operations, const Body& body) {
    constexpr std::size_t unit = smallest_transform;
    parallel_for(work, divide_up(count, unit), {operations * unit},
                 [&](std::size_t first, std::size_t end, Workspace&) {
                     body(first * unit, std::min(end * unit, count) - first * unit);
                 });
}

}  // namespace polymend::detail
