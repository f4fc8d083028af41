// The lifts of the wide fields, as lifts.hpp describes them. Each packs all its planes at once.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "field/fields.hpp"
#include "poly/product/plan.hpp"
#include "polymend/core/workspace.hpp"

namespace polymend::detail {

/// What a term of a schoolbook product costs.
cutoffs::ProductCosts wide_product_costs(const WideModulus& modulus);

/// In odd characteristic: the product over the integers, modulo up to 40 primes of 31 bits. An element of GF(p) is one
/// integer. One of GF(p^k) is k, and takes the 2k − 1 slots of a product.
class WideResidueLift {
public:
    using Target = Montgomery32;
    static constexpr std::size_t most_planes = 40;

    static Layout layout(const WideModulus& modulus, Size terms);

    template <Field F>
    WideResidueLift(const F& field, const TransformPlan& plan) : WideResidueLift(Constants::of(field), plan) {}
    WideResidueLift(const WideModulus& modulus, const TransformPlan& plan);

    [[nodiscard]] const Montgomery32& target(std::size_t plane) const { return primes_[plane]; }
    void pack(Matrix<Target> planes, const std::uint64_t* in) const;
    void unpack(std::uint64_t* out, ConstMatrix<Target> planes) const;

private:
    /// A term for each pair of primes, for the multiple of their product to take off, and for Montgomery's step.
    using Terms = std::array<std::uint64_t, most_planes / 2 + 2>;

    void weigh_pairs();
    /// The product of the primes of a pair. The last may be single.
    [[nodiscard]] std::uint64_t pair_product(std::size_t pair) const;
    void combine_in_prime_field(std::uint64_t* out, Terms& terms) const;
    [[nodiscard]] std::uint64_t combine_digit(const Terms& terms) const;

    const WideModulus& modulus_;
    std::size_t planes_;
    std::size_t pairs_;
    std::size_t slots_;
    std::array<Montgomery32, most_planes> primes_;
    std::array<Montgomery32::Element, most_planes> scales_{};  // from what a transform leaves to a digit
    std::array<Terms, most_limbs> weights_;                    // limb by limb
};

/// For GF(2^k): an element is pieces of 32 bits, whose products are exact in Cantor's field.
class WideCarrylessLift {
public:
    using Target = Binary64;
    static constexpr std::size_t most_planes = 1;

    static Layout layout(const WideModulus& modulus);

    template <Field F>
    WideCarrylessLift(const F& field, const TransformPlan& plan) : WideCarrylessLift(Constants::of(field), plan) {}
    WideCarrylessLift(const WideModulus& modulus, const TransformPlan& plan);

    [[nodiscard]] const Binary64& target(std::size_t /*plane*/) const { return cantor_; }
    void pack(Matrix<Target> planes, const std::uint64_t* in) const;
    void unpack(std::uint64_t* out, ConstMatrix<Target> planes) const;

private:
    const WideModulus& modulus_;
    Binary64 cantor_;
    std::size_t slots_;
};

}  // namespace polymend::detail
