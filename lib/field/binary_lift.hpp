#pragma once

#include <array>
#include <cstdint>

#include "polymend/field/binary.hpp"

namespace polymend::detail {

/// GF(2^k) as a subfield of a larger binary field. Elements of both are bit patterns.
class BinaryLift {
public:
    /// The smallest extension with at least `elements` elements. Requires 2^k < elements ≤ 2^32.
    BinaryLift(unsigned degree, std::uint64_t modulus, std::uint64_t elements, KernelSet kernels);

    [[nodiscard]] const Binary64& field() const { return field_; }
    [[nodiscard]] unsigned degree() const { return field_.degree() / degree_; }
    [[nodiscard]] std::uint64_t up(std::uint64_t integer) const;

    /// Outside the subfield, it gives an integer that `up` does not map back.
    [[nodiscard]] std::uint64_t down(std::uint64_t element) const;

private:
    /// An element of the subfield, as seen from both sides.
    struct Pair {
        std::uint64_t small;
        std::uint64_t large;
    };

    [[nodiscard]] std::uint64_t find_root(std::uint64_t modulus) const;

    /// Adds rows of the basis to `pair` until `large` has none of their leading bits.
    [[nodiscard]] Pair eliminate(Pair pair) const;

    unsigned degree_;
    Binary64 field_;
    std::array<Pair, 32> basis_{};  // row i is x^i plus earlier rows; it has no leading `large` bit of an earlier row
};

}  // namespace polymend::detail
