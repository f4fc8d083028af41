#pragma once

#include <cstddef>

namespace polymend::detail {

constexpr std::size_t divide_up(std::size_t count, std::size_t divisor) {
    return (count + divisor - 1) / divisor;
}

constexpr std::size_t round_up(std::size_t count, std::size_t multiple) {
    return divide_up(count, multiple) * multiple;
}

}  // namespace polymend::detail
