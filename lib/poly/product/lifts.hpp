// A lift carries a product over F to fields that have a Transform. Each has:
//
//     Target, target(plane)    the type of those fields, and the field of each plane
//     most_planes              how many there can be
//     layout(field, terms)     its shape and costs, where no coefficient of the result sums more than `terms` products
//     pack(plane, out, in)     coefficient k goes to `slots` words from word k·slots
//     unpack(out, planes)      the converse for a product, as the inverse transforms leave it
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <type_traits>

#include "poly/methods.hpp"
#include "poly/product/lift_kernels.hpp"
#include "poly/product/plan.hpp"
#include "poly/product/transform.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {

/// 1/size, for a size that divides p − 1.
template <Field F>
Element<F> inverse_of_size(const F& field, std::size_t size) {
    return field.negate(field.element(field.max_integer() >> std::countr_zero(size)));
}

/// For a prime field that has the roots of unity itself.
template <Field F>
class DirectLift {
public:
    using Target = F;
    static constexpr std::size_t most_planes = 1;

    static Layout layout(const F& field) {
        const auto& costs = costs_of(field.kernels());
        return {.word_bytes = sizeof(Element<F>),
                .limit = transform_limit(field),
                .direct = true,
                .costs = sizeof(Element<F>) == 4 ? costs.direct32 : costs.direct64};
    }

    DirectLift(const F& field, const TransformPlan& plan) : field_(field), scale_(inverse_of_size(field, plan.size)) {}

    [[nodiscard]] const F& target(std::size_t /*plane*/) const { return field_; }
    static void pack(std::size_t /*plane*/, Element<F>* out, ConstSpan<F> in) {
        std::copy_n(in.data(), in.size(), out);
    }
    void unpack(Span<F> out, ConstMatrix<F> planes) const { vec::scale(field_, out, planes.row(0), scale_); }

private:
    const F& field_;
    Element<F> scale_;
};

/// The largest primes below 2^31 with roots of order 2^25. The diagonal undoes the 2^-32 of a pointwise product.
inline constexpr Garner built_in_primes = [] {
    const auto make = [](std::uint32_t multiple) { return *Montgomery32::make(multiple * largest_transform + 1); };
    Garner garner{{make(63), make(60), make(54), make(51), make(33)}, {}, max_primes};
    for (std::size_t i = 0; i < max_primes; ++i) {
        const Montgomery32& prime = garner.primes[i];
        auto& factors = garner.factors[i];
        auto radix = prime.one();
        for (std::size_t j = 0; j < i; ++j) {
            factors[j] = prime.negate(radix);
            radix = prime.multiply(radix, prime.element(garner.primes[j].characteristic()));
        }
        factors[i] = prime.element(std::uint64_t{1} << 32);
        for (auto& factor : factors) {
            factor = prime.multiply(factor, prime.inverse(radix));
        }
    }
    return garner;
}();

/// For any prime field: the product over the integers, modulo as many built-in primes as determine it.
/// For an Extension likewise, after Kronecker's substitution has made room for the 2k − 1 digits of each coefficient.
template <Field F>
class ResidueLift {
    static constexpr bool extension = is_extension<F>;
    using Base = std::conditional_t<extension, Montgomery32, F>;

public:
    using Target = Montgomery32;
    static constexpr std::size_t most_planes = max_primes;

    static Layout layout(const F& field, Size terms) {
        Layout layout{.word_bytes = 4,
                      .costs = extension ? cutoffs::extension_transform : costs_of(field.kernels()).residue};
        if constexpr (extension) {
            layout.slots = 2 * field.degree() - 1;
            terms = terms * field.degree();
        }
        // The product of the first n primes has more than 30.6·n bits.
        const auto bits = 2 * std::bit_width(field.characteristic() - 1) + std::bit_width(terms.value);
        layout.planes = (static_cast<std::size_t>(bits) * 10 + 305) / 306;
        layout.limit = layout.planes <= max_primes ? largest_transform : 0;
        return layout;
    }

    ResidueLift(const F& field, const TransformPlan& plan) : field_(field), slots_(plan.layout.slots) {
        const Base& base = prime_field();
        garner_.count = plan.layout.planes;
        auto radix = base.one();
        for (std::size_t i = 0; i < garner_.count; ++i) {
            Montgomery32& prime = garner_.primes[i];
            Constants::kernels(prime) = Constants::kernels(base);
            garner_.factors[i][i] = prime.multiply(garner_.factors[i][i], inverse_of_size(prime, plan.size));
            if constexpr (sizeof(Element<Base>) == 8) {
                // `split` leaves a factor 2^-32 in each operand.
                garner_.factors[i][i] = prime.multiply(garner_.factors[i][i], Element<Target>{Constants::of(prime).r3});
            }
            // A product of two words in Montgomery form has one factor R too many. Digits are plain integers.
            weights_[i] = extension ? radix : static_cast<Element<Base>>(base.integer(radix));
            radix = base.multiply(radix, base.element(prime.characteristic()));
        }
    }

    [[nodiscard]] const Montgomery32& target(std::size_t plane) const { return garner_.primes[plane]; }

    void pack(std::size_t plane, Element<Target>* out, ConstSpan<F> in) const {
        if constexpr (extension) {
            std::fill_n(out, in.size() * slots_, Element<Target>{});
            for (std::size_t k = 0; k < in.size(); ++k) {
                for (unsigned i = 0; i < field_.degree(); ++i) {
                    out[k * slots_ + i] = static_cast<Element<Target>>(field_.coefficient(in[k], i));
                }
            }
        } else {
            dispatch<ResidueKernels>(field_, [&](auto kernels) { kernels.split(target(plane), out, in); });
        }
    }

    void unpack(Span<F> out, ConstMatrix<Target> planes) const {
        if constexpr (extension) {
            std::array<Element<Base>, 256> digits{};
            std::array<std::uint64_t, 2 * Extension::max_degree> product{};
            const std::size_t chunk = digits.size() / slots_;
            for (std::size_t first = 0; first < out.size(); first += chunk) {
                const std::size_t count = std::min(chunk, out.size() - first);
                combine({digits.data(), count * slots_}, planes.column_range(first * slots_, count * slots_));
                for (std::size_t k = 0; k < count; ++k) {
                    for (std::size_t i = 0; i < slots_; ++i) {
                        product[i] = static_cast<std::uint32_t>(digits[k * slots_ + i]);
                    }
                    out[first + k] = field_.reduce(product.data());
                }
            }
        } else {
            combine(out, planes);
        }
    }

private:
    [[nodiscard]] const Base& prime_field() const {
        if constexpr (extension) {
            return field_.prime_field();
        } else {
            return field_;
        }
    }

    void combine(Span<Base> out, ConstMatrix<Target> planes) const {
        dispatch<ResidueKernels>(prime_field(), [&](auto kernels) {
            kernels.combine(prime_field(), out, planes, garner_, weights_.data());
        });
    }

    const F& field_;
    std::size_t slots_;
    Garner garner_ = built_in_primes;
    std::array<Element<Base>, max_primes> weights_{};
};

/// For GF(2^k): products of 32-bit pieces are too short to meet the modulus of Cantor's field, so they are exact.
/// Beyond 32 bits a coefficient is two pieces, and a product three.
template <Field F>
class CarrylessLift {
public:
    using Target = Binary64;
    static constexpr std::size_t most_planes = 1;

    static Layout layout(const F& field, Size /*terms*/) {
        return {.slots = field.degree() > 32 ? 3U : 1U,
                .word_bytes = 8,
                .limit = largest_transform,
                .cyclic = false,
                .costs = costs_of(field.kernels()).additive};
    }

    CarrylessLift(const F& field, const TransformPlan& plan)
        : cantor_(cantor_field(Constants::kernels(field))),
          wide_(Constants::unchecked<Binary64>(Constants::of(field), Constants::kernels(field))),
          slots_(plan.layout.slots) {}

    [[nodiscard]] const Binary64& target(std::size_t /*plane*/) const { return cantor_; }

    void pack(std::size_t /*plane*/, std::uint64_t* out, ConstSpan<F> in) const {
        if (slots_ == 1) {
            std::copy_n(in.data(), in.size(), out);
            return;
        }
        for (const std::uint64_t coefficient : in) {
            *out++ = coefficient & 0xffffffff;
            *out++ = coefficient >> 32;
            *out++ = 0;
        }
    }

    void unpack(Span<F> out, ConstMatrix<Target> planes) const {
        dispatch<Kernels>(wide_, [&](auto kernels) { kernels.reduce(wide_, out, planes.data(), slots_); });
    }

private:
    /// They compute in `wide_`, so its type chooses the kernel set.
    template <KernelSet Set, class>
    using Kernels = CarrylessKernels<Set, F>;

    Binary64 cantor_;
    Binary64 wide_;  // the field itself, in the type of the planes
    std::size_t slots_;
};

/// The lift that serves every field of the type.
template <Field F>
using GeneralLift = std::conditional_t<is_binary<F>, CarrylessLift<F>, ResidueLift<F>>;

}  // namespace polymend::detail
