// Products of natural numbers: schoolbook, Karatsuba's, or by transforms.
#include "integer/cutoffs.hpp"
#include "integer/limbs.hpp"

namespace polymend::detail {
namespace {

Limbs multiply_row_by_row(LimbView longer, LimbView shorter) {
    Limbs product(longer.size() + shorter.size());
    Limb* row = product.begin();
    for (const Limb factor : shorter) {
        row[longer.size()] = add_multiple(row, longer, factor);
        ++row;
    }
    return product;
}

/// Cuts the longer factor into pieces of the shorter one's length.
Limbs multiply_piece_by_piece(LimbView longer, LimbView shorter) {
    Limbs product(longer.size() + shorter.size());
    for (std::size_t first = 0; first < longer.size(); first += shorter.size()) {
        const LimbView piece = longer.subspan(first, std::min(shorter.size(), longer.size() - first));
        add_limbs(product.from(first), multiply_limbs(piece, shorter));
    }
    return product;
}

Limbs sum_of_halves(LimbView x, std::size_t half) {
    Limbs sum(x.first(half), 1);
    add_limbs(sum, x.subspan(half));
    sum.trim();
    return sum;
}

/// Karatsuba's method. Requires that both factors have more than `half` limbs, and at most twice as many.
Limbs multiply_by_halves(LimbView a, LimbView b, std::size_t half) {
    Limbs low = multiply_limbs(a.first(half), b.first(half));
    Limbs high = multiply_limbs(a.subspan(half), b.subspan(half));
    Limbs product(low, high.size());
    std::copy(high.begin(), high.end(), product.begin() + low.size());

    Limbs middle = multiply_limbs(sum_of_halves(a, half), sum_of_halves(b, half));
    low.trim();
    high.trim();
    subtract_limbs(middle, low);
    subtract_limbs(middle, high);
    middle.trim();
    add_limbs(product.from(half), middle);
    return product;
}

}  // namespace

Limbs multiply_limbs(LimbView a, LimbView b) {
    if (a.size() < b.size()) {
        std::swap(a, b);
    }
    const std::size_t half = (a.size() + 1) / 2;
    if (b.size() < cutoffs::integer_karatsuba) {
        return multiply_row_by_row(a, b);
    }
    if (b.size() >= cutoffs::integer_transform) {
        return multiply_limbs_by_transforms(a, b);
    }
    return b.size() > half ? multiply_by_halves(a, b, half) : multiply_piece_by_piece(a, b);
}

}  // namespace polymend::detail
