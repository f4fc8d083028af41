#pragma once

#include <array>
#include <cstdint>

#include "polymend/field/wide.hpp"

namespace polymend::detail {

/// A small GF(p^k) of odd p, as a subfield of a larger field of the same type.
template <Field F>
class SubfieldLift {
public:
    /// The smallest extension with at least `elements` elements. Requires q ≤ 2^24 and q < elements ≤ 2^29.
    SubfieldLift(const F& small, std::uint64_t elements);

    [[nodiscard]] const F& field() const { return large_; }
    [[nodiscard]] unsigned degree() const { return large_.degree() / small_.degree(); }
    [[nodiscard]] Element<F> up(std::uint64_t integer) const;

    /// Outside the subfield, it gives an integer that `up` does not map back.
    [[nodiscard]] std::uint64_t down(const Element<F>& element) const;

private:
    /// An element of the subfield, as seen from both sides.
    struct Pair {
        Element<F> small;
        Element<F> large;
    };

    [[nodiscard]] Element<F> find_root() const;

    /// Takes multiples of the first rows of the basis from `pair`, until `large` has zeros in their places.
    [[nodiscard]] Pair eliminate(Pair pair, unsigned rows) const;

    static constexpr unsigned most_degree = 15;  // 3^16 > 2^24

    const F& small_;
    F large_;
    Element<F> root_;                                  // the image of t
    std::array<Pair, most_degree> basis_{};            // row i is a multiple of t^i, plus earlier rows
    std::array<std::uint64_t, most_degree> places_{};  // the power of p at which its large side has its first digit, 1
};

}  // namespace polymend::detail
