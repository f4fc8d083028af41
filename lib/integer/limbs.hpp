// Natural numbers as arrays of 64-bit limbs, the lowest first. A number is trimmed if its highest limb is not zero.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>

#include "polymend/core/detail/wide.hpp"

namespace polymend::detail {

using Limb = std::uint64_t;
using LimbView = std::span<const Limb>;
inline constexpr std::size_t limb_bits = 64;

/// An array that takes no heap memory while it is short.
class Limbs {
public:
    Limbs() = default;
    /// That many zeros.
    explicit Limbs(std::size_t size) { resize(size); }
    /// A copy, with zeros after it.
    explicit Limbs(LimbView limbs, std::size_t zeros = 0) : Limbs(limbs.size() + zeros) {
        std::copy(limbs.begin(), limbs.end(), begin());
    }
    Limbs(const Limbs& other) : Limbs(LimbView(other)) {}
    Limbs(Limbs&& other) noexcept { swap(other); }
    Limbs& operator=(Limbs other) noexcept {
        swap(other);
        return *this;
    }
    ~Limbs() = default;

    [[nodiscard]] std::size_t size() const { return size_; }
    [[nodiscard]] bool empty() const { return size_ == 0; }
    Limb* begin() { return heap_ ? heap_.get() : few_.data(); }
    Limb* end() { return begin() + size_; }
    [[nodiscard]] const Limb* begin() const { return heap_ ? heap_.get() : few_.data(); }
    [[nodiscard]] const Limb* end() const { return begin() + size_; }
    Limb& operator[](std::size_t index) { return begin()[index]; }
    Limb operator[](std::size_t index) const { return begin()[index]; }
    std::span<Limb> from(std::size_t first) { return {begin() + first, size_ - first}; }

    /// New limbs are zero.
    void resize(std::size_t size) {
        if (size > capacity_) {
            grow(size);
        }
        for (Limb* const limbs = begin(); size_ < size; ++size_) {
            limbs[size_] = 0;
        }
        size_ = size;
    }

    void trim() {
        while (size_ > 0 && begin()[size_ - 1] == 0) {
            --size_;
        }
    }

    void swap(Limbs& other) noexcept {
        std::swap(few_, other.few_);
        heap_.swap(other.heap_);
        std::swap(size_, other.size_);
        std::swap(capacity_, other.capacity_);
    }

private:
    void grow(std::size_t size);

    std::array<Limb, 5> few_ = {};
    std::unique_ptr<Limb[]> heap_;
    std::size_t size_ = 0;
    std::size_t capacity_ = few_.size();
};

/// Returns a·b + c + d, which always fits.
constexpr Wide<Limb> multiply_add(Limb a, Limb b, Limb c, Limb d) {
    auto [low, high] = multiply_wide(a, b);
    low += c;
    high += low < c ? 1 : 0;
    low += d;
    high += low < d ? 1 : 0;
    return {low, high};
}

/// Requires trimmed numbers.
std::strong_ordering compare_limbs(LimbView a, LimbView b);

/// x += y and x −= y. They require that y is no longer than x, and return the carry or borrow out of x.
Limb add_limbs(std::span<Limb> x, LimbView y);
Limb subtract_limbs(std::span<Limb> x, LimbView y);

/// x += y·factor and x −= y·factor, on as many limbs of x as y has. They return the carry or borrow out of those.
Limb add_multiple(Limb* x, LimbView y, Limb factor);
Limb subtract_multiple(Limb* x, LimbView y, Limb factor);

/// x = x·factor + term. Returns the carry.
Limb scale_limbs(std::span<Limb> x, Limb factor, Limb term = 0);

/// Replaces x by the quotient, and returns the remainder.
Limb divide_by_limb(std::span<Limb> x, const Divisor& divisor);

/// x·2^bits and ⌊x/2^bits⌋, not trimmed. The first has bits/64 + 1 limbs more than x.
Limbs shifted_up(LimbView x, std::size_t bits);
Limbs shifted_down(LimbView x, std::size_t bits);

/// The product, with as many limbs as its factors together. The second takes time n log n, but is slow on short ones.
Limbs multiply_limbs(LimbView a, LimbView b);
Limbs multiply_limbs_by_transforms(LimbView a, LimbView b);

}  // namespace polymend::detail
