// An integer x below P/2, where P is the product of the primes, is Σ digit_i·P/p_i − k·P, with digit_i = x/(P/p_i)
// modulo p_i, and k the whole part of Σ digit_i/p_i. So x modulo p is one short sum of products. Two digits go into
// each word.
#include "poly/product/wide_lifts.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "core/rounding.hpp"
#include "field/wide/column.hpp"
#include "field/wide/residues.hpp"
#include "field/wide/tables.hpp"
#include "poly/product/lifts.hpp"

namespace polymend::detail {
namespace {

constexpr std::size_t plane_count = WideResidueLift::most_planes;
constexpr std::uint32_t plane_order = 1U << 21;
constexpr unsigned piece_bits = 30;
constexpr std::size_t most_pieces = (64 * most_limbs + piece_bits - 1) / piece_bits;

/// How many integers go through all steps together, in arrays on the stack.
constexpr std::size_t wide_chunk = 64;

/// The largest primes below 2^31 that are 1 modulo plane_order.
constexpr auto plane_primes = []<std::size_t... I>(std::index_sequence<I...>) {
    constexpr std::array<std::uint32_t, plane_count> multiples = {
        1016, 1008, 1001, 999, 996, 966, 960, 953, 921, 903, 891, 890, 875, 864, 854, 816, 815, 789, 750, 749,
        743,  735,  708,  686, 675, 651, 633, 630, 623, 620, 611, 584, 581, 579, 578, 575, 554, 549, 543, 528};
    return std::array{Constants::unchecked<Montgomery32>(multiples[I] * plane_order + 1,
                                                         *KernelChoice::make(KernelSet::portable))...};
}(std::make_index_sequence<plane_count>{});

/// Given the constant itself, g++ would copy it by thousands of instructions.
[[gnu::noinline]] const std::array<Montgomery32, plane_count>& stored_plane_primes() {
    return plane_primes;
}

struct PlaneConstants {
    std::array<Montgomery32::Element, most_pieces> piece_weights;  ///< 2^(30j)
    /// Entry n − 1 is for the first n primes: 1/(P/p_i), times the 2^32 that a pointwise product loses.
    std::array<Montgomery32::Element, plane_count> inverse_cofactors;
    unsigned bits;  ///< ⌊log2⌋ of the product of the primes up to this one
};

constexpr auto plane_constants = [] {
    std::array<PlaneConstants, plane_count> all{};
    std::uint64_t leading = 1;  // of the product so far, which has `dropped` bits more
    unsigned dropped = 0;
    for (std::size_t i = 0; i < plane_count; ++i) {
        const Montgomery32& prime = plane_primes[i];
        const auto piece_radix = prime.element(1U << piece_bits);
        auto running = prime.one();
        for (auto& weight : all[i].piece_weights) {
            weight = std::exchange(running, prime.multiply(running, piece_radix));
        }
        std::array<Montgomery32::Element, plane_count> others{};
        running = prime.one();
        for (std::size_t j = 0; j < plane_count; ++j) {
            others[j] = j == i ? prime.one() : prime.element(plane_primes[j].characteristic());
            running = prime.multiply(running, others[j]);
        }
        running = prime.multiply(prime.inverse(running), prime.element(std::uint64_t{1} << 32));
        for (std::size_t j = plane_count; j-- > i;) {
            all[i].inverse_cofactors[j] = std::exchange(running, prime.multiply(running, others[j]));
        }
        for (leading *= prime.characteristic(); leading >> 32 != 0; leading /= 2) {
            ++dropped;
        }
        all[i].bits = dropped + static_cast<unsigned>(std::bit_width(leading)) - 1;
    }
    return all;
}();

/// Of each integer of an element.
unsigned integer_bits(const WideModulus& modulus) {
    return modulus.kind == FieldKind::prime ? modulus.prime.bits
                                            : static_cast<unsigned>(std::bit_width(modulus.characteristic));
}

/// Writes the lowest `count` pieces of an integer down a column of a chunk.
void cut_into_pieces(Montgomery32::Element* out, std::span<const std::uint64_t> limbs, std::size_t count) {
    std::array<std::uint64_t, most_limbs + 1> padded{};
    for (std::size_t i = 0; i < limbs.size(); ++i) {
        padded[i] = limbs[i];
    }
#pragma GCC unroll 20
    for (std::size_t j = 0; j < most_pieces; ++j) {
        if (j == count) {
            break;
        }
        const auto piece = static_cast<std::uint32_t>(word_at(padded, j * piece_bits) % (1U << piece_bits));
        out[j * wide_chunk] = Montgomery32::Element{piece};
    }
}

}  // namespace

cutoffs::ProductCosts wide_product_costs(const WideModulus& modulus) {
    const bool is_tuned = modulus.set != KernelSet::portable;
    std::size_t parts = modulus.limbs;
    std::size_t each = is_tuned ? cutoffs::wide_limb_product : cutoffs::wide_digit_product;
    if (modulus.kind == FieldKind::binary) {
        each = costs_of(has_carryless_product(modulus.set) ? KernelSet::avx2 : KernelSet::portable).binary64.term;
    } else if (modulus.kind == FieldKind::extension) {
        const bool is_one_step = modulus.odd.packed || (is_tuned && has_folds(modulus));
        parts = is_one_step ? 1 : modulus.degree;
        each = cutoffs::wide_digit_product;
    }
    return cutoffs::product(cutoffs::wide_term + parts * parts * each, cutoffs::wide_karatsuba);
}

Layout WideResidueLift::layout(const WideModulus& modulus, Size terms) {
    const auto bits = 2 * integer_bits(modulus) + static_cast<unsigned>(std::bit_width((terms * modulus.degree).value));
    Layout layout{.slots = 2 * modulus.degree - 1, .word_bytes = 4, .costs = costs_of(modulus.set).residue};
    layout.costs.lift += modulus.kind == FieldKind::prime ? cutoffs::wide_lift : cutoffs::wide_digit_lift;
    while (layout.planes < most_planes && plane_constants[layout.planes - 1].bits <= bits) {
        ++layout.planes;
    }
    layout.limit = plane_constants[layout.planes - 1].bits > bits ? plane_order : 0;
    return layout;
}

WideResidueLift::WideResidueLift(const WideModulus& modulus, const TransformPlan& plan)
    : modulus_(modulus),
      planes_(plan.layout.planes),
      pairs_(divide_up(planes_, 2)),
      slots_(plan.layout.slots),
      primes_(stored_plane_primes()) {
    const KernelChoice kernels = *KernelChoice::make(modulus.set);
    for (std::size_t i = 0; i < planes_; ++i) {
        Constants::kernels(primes_[i]) = kernels;
        scales_[i] = primes_[i].multiply(plane_constants[i].inverse_cofactors[planes_ - 1],
                                         inverse_of_size(primes_[i], plan.size));
    }
    weigh_pairs();
}

std::uint64_t WideResidueLift::pair_product(std::size_t pair) const {
    return primes_[2 * pair].characteristic() * (2 * pair + 1 < planes_ ? primes_[2 * pair + 1].characteristic() : 1);
}

/// The weights are P over each pair, and −P. In GF(p) they take off the second R of a product, and make up for the 2^64
/// that Montgomery's step divides by. In GF(p^k) they are plain integers modulo p.
void WideResidueLift::weigh_pairs() {
    const WideResidues ring(modulus_);
    const bool is_prime = modulus_.kind == FieldKind::prime;
    std::array<WideLimbs, most_planes / 2> factors;
    std::array<WideLimbs, most_planes / 2 + 2> weights;
    WideLimbs running = is_prime ? ring.multiply({0, 1}, {1}) : modulus_.one;
    for (std::size_t t = 0; t < pairs_; ++t) {
        factors[t] = ring.of(is_prime ? pair_product(t) : pair_product(t) % modulus_.characteristic);
        weights[t] = std::exchange(running, ring.multiply(running, factors[t]));
    }
    weights[pairs_] = ring.subtract({}, running);
    weights[pairs_ + 1] = modulus_.prime.p;
    running = factors[pairs_ - 1];
    for (std::size_t t = pairs_ - 1; t-- > 0; running = ring.multiply(running, factors[t])) {
        weights[t] = ring.multiply(weights[t], running);
    }
    for (std::size_t t = 0; t < pairs_ + (is_prime ? 2 : 1); ++t) {
        const WideLimbs weight = is_prime ? weights[t] : modulus_.to_integer(modulus_, weights[t].data()).limbs;
        for (std::size_t j = 0; j < most_limbs; ++j) {
            weights_[j][t] = weight[j];
        }
    }
}

/// Each integer is cut into pieces that are below all the primes, so a plane is a row times the matrix of the pieces.
void WideResidueLift::pack(Matrix<Target> planes, const std::uint64_t* in) const {
    const std::size_t count = divide_up(integer_bits(modulus_), piece_bits);
    alignas(64) std::array<Montgomery32::Element, most_pieces * wide_chunk> memory;
    const Matrix<Target> pieces(memory.data(), count, wide_chunk);
    std::array<std::uint64_t, 2 * most_digits + 1> digits{};
    for (std::size_t first = 0, slot = 0; first < planes.columns(); first += wide_chunk) {
        const std::size_t size = std::min(wide_chunk, planes.columns() - first);
        for (std::size_t l = 0; l < size; ++l) {
            std::span<const std::uint64_t> limbs(in, modulus_.limbs);
            if (slots_ > 1) {
                if (slot == 0) {
                    modulus_.kernels->digits(modulus_, digits.data(), in);
                }
                limbs = {&digits[slot], 1};
            }
            cut_into_pieces(&pieces(0, l), limbs, count);
            slot = slot + 1 < slots_ ? slot + 1 : 0;
            in += slot == 0 ? modulus_.width : 0;
        }
        for (std::size_t i = 0; i < planes_; ++i) {
            vec::matrix_multiply(primes_[i], planes.row_range(i, 1).column_range(first, size),
                                 {plane_constants[i].piece_weights.data(), 1, count}, pieces.column_range(0, size));
        }
    }
}

void WideResidueLift::unpack(std::uint64_t* out, ConstMatrix<Target> planes) const {
    alignas(64) std::array<std::array<Montgomery32::Element, wide_chunk>, most_planes> digits;
    std::array<std::array<std::uint64_t, wide_chunk>, most_planes / 2> pairs;
    std::array<std::uint64_t, 2 * most_digits> coefficients;
    for (std::size_t first = 0, slot = 0; first < planes.columns(); first += wide_chunk) {
        const std::size_t size = std::min(wide_chunk, planes.columns() - first);
        for (std::size_t i = 0; i < planes_; ++i) {
            vec::scale(primes_[i], {digits[i].data(), size}, planes.row(i).subspan(first, size), scales_[i]);
        }
        // Σ digit_i/p_i, with 16 bits after the point. It lies within 1/2 above k, so 1/4 more covers what is cut off.
        std::array<std::uint32_t, wide_chunk> fractions;
        fractions.fill(1U << 14);
        for (std::size_t t = 0; t < pairs_; ++t) {
            const std::size_t other = std::min(2 * t + 1, planes_ - 1);
            const bool is_single = other == 2 * t;
            const auto left = static_cast<std::uint32_t>(is_single ? 1 : primes_[other].characteristic());
            const auto right = static_cast<std::uint32_t>(is_single ? 0 : primes_[2 * t].characteristic());
            const unsigned cut = is_single ? 1 : 32;
            const auto reciprocal = static_cast<std::uint32_t>((std::uint64_t{1} << 48) / (pair_product(t) >> cut));
            for (std::size_t l = 0; l < size; ++l) {
                pairs[t][l] = static_cast<std::uint64_t>(digits[2 * t][l]) * left +
                              static_cast<std::uint64_t>(digits[other][l]) * right;
                fractions[l] += static_cast<std::uint32_t>((pairs[t][l] >> cut) * reciprocal >> 32);
            }
        }
        for (std::size_t l = 0; l < size; ++l) {
            Terms terms;
            for (std::size_t t = 0; t < pairs_; ++t) {
                terms[t] = pairs[t][l];
            }
            terms[pairs_] = fractions[l] >> 16;
            if (slots_ == 1) {
                combine_in_prime_field(std::exchange(out, out + modulus_.width), terms);
            } else if (coefficients[slot] = combine_digit(terms); ++slot == slots_) {
                modulus_.kernels->fold(modulus_, std::exchange(out, out + modulus_.width), coefficients.data());
                slot = 0;
            }
        }
    }
}

void WideResidueLift::combine_in_prime_field(std::uint64_t* out, Terms& terms) const {
    std::array<std::uint64_t, most_limbs + 2> sum;
    simd::Column column{};
    for (std::size_t j = 0; j < modulus_.limbs; ++j) {
        for (std::size_t t = 0; t <= pairs_; ++t) {
            column.add(terms[t], weights_[j][t]);
        }
        terms[pairs_ + 1] = j == 0 ? column.low * modulus_.prime.minus_inverse : terms[pairs_ + 1];
        column.add(terms[pairs_ + 1], weights_[j][pairs_ + 1]);
        sum[j] = column.shift();
    }
    sum[modulus_.limbs] = column.low;
    sum[modulus_.limbs + 1] = column.high;
    modulus_.kernels->fold(modulus_, out, sum.data() + 1);
}

std::uint64_t WideResidueLift::combine_digit(const Terms& terms) const {
    simd::Column column{};
    for (std::size_t t = 0; t <= pairs_; ++t) {
        column.add(terms[t], weights_[0][t]);
    }
    return column.remainder(modulus_.characteristic, modulus_.odd.divisor);
}

Layout WideCarrylessLift::layout(const WideModulus& modulus) {
    return {.slots = 2 * divide_up(modulus.degree, 32) - 1,
            .word_bytes = 8,
            .limit = largest_transform,
            .cyclic = false,
            .costs = costs_of(modulus.set).additive};
}

WideCarrylessLift::WideCarrylessLift(const WideModulus& modulus, const TransformPlan& plan)
    : modulus_(modulus), cantor_(cantor_field(*KernelChoice::make(modulus.set))), slots_(plan.layout.slots) {}

void WideCarrylessLift::pack(Matrix<Target> planes, const std::uint64_t* in) const {
    for (std::size_t first = 0; first < planes.columns(); first += slots_, in += modulus_.width) {
        for (std::size_t i = 0; i < slots_; ++i) {
            planes(0, first + i) = 2 * i < slots_ ? in[i / 2] >> 32 * (i % 2) & 0xffffffff : 0;
        }
    }
}

void WideCarrylessLift::unpack(std::uint64_t* out, ConstMatrix<Target> planes) const {
    for (std::size_t first = 0; first < planes.columns(); first += slots_, out += modulus_.width) {
        const auto slot = [&](std::size_t i) { return i < slots_ ? planes(0, first + i) : 0; };
        std::array<std::uint64_t, 2 * most_limbs> product;
        for (std::size_t j = 0; j < 2 * std::size_t{modulus_.limbs}; ++j) {
            product[j] = (j > 0 ? slot(2 * j - 1) >> 32 : 0) ^ slot(2 * j) ^ slot(2 * j + 1) << 32;
        }
        modulus_.kernels->fold(modulus_, out, product.data());
    }
}

}  // namespace polymend::detail
