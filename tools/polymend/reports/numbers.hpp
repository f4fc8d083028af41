#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>

#include "polymend/field/wide_integer.hpp"

namespace polymend::tool {

/// A view of words or of wide integers, for code that only prints them or hands them on.
class Numbers {
public:
    Numbers() = default;
    template <class Range, class Integer = typename Range::value_type>
    Numbers(const Range& numbers) {
        std::get<std::span<const Integer>>(held_) = numbers;
    }

    /// Empty if they have the other type.
    template <class Integer>
    [[nodiscard]] std::span<const Integer> of() const {
        return std::get<std::span<const Integer>>(held_);
    }

    [[nodiscard]] std::size_t size() const { return of<std::uint64_t>().size() + of<WideInteger>().size(); }
    [[nodiscard]] bool empty() const { return size() == 0; }

private:
    std::tuple<std::span<const std::uint64_t>, std::span<const WideInteger>> held_;
};

}  // namespace polymend::tool
