#pragma once

#include <cstddef>
#include <cstdint>
#include <span>

#include "polymend/field/detail/wide_modulus.hpp"

namespace polymend::detail {

/// These fill in a modulus that has its `width` and its `set`, and is otherwise zero.
Result<void> define_prime(WideModulus& modulus, const WideInteger& prime);
Result<void> define_binary(WideModulus& modulus, unsigned degree);
Result<void> define_binary(WideModulus& modulus, unsigned degree, const WideInteger& polynomial);
Result<void> define_extension(WideModulus& modulus, std::uint64_t prime, unsigned degree);
Result<void> define_extension(WideModulus& modulus, std::uint64_t prime, std::span<const std::uint64_t> polynomial);

/// The loops for a modulus that has its constants. They exist for the portable set, and for one tuned set on each
/// architecture. All keep an element in the same form.
template <KernelSet Set>
struct WideTables {
    static const WideKernels& prime(const WideModulus& modulus);
    static const WideKernels& binary(const WideModulus& modulus);
    static const WideKernels& odd(const WideModulus& modulus);
};

/// Returns choose(WideTables<set>{}), for the set that serves the modulus.
template <class Choose>
const WideKernels* choose_tables([[maybe_unused]] const WideModulus& modulus, const Choose& choose) {
#if POLYMEND_SIMD
#ifdef __x86_64__
    constexpr KernelSet tuned = KernelSet::avx2;
#else
    constexpr KernelSet tuned = KernelSet::neon;
#endif
    if (modulus.kind == FieldKind::binary ? has_carryless_product(modulus.set) : modulus.set != KernelSet::portable) {
        return choose(WideTables<tuned>{});
    }
#endif
    return choose(WideTables<KernelSet::portable>{});
}

/// The bytes of a digit in GF(p^k), unless it is packed.
constexpr std::size_t digit_bytes(std::uint64_t prime, std::size_t degree) {
    return degree > 8 ? 1 : (prime >> 32 == 0 ? 4 : 8);
}

/// Whether GF(p^k) has the `folds` of a WideOdd.
constexpr bool has_folds(const WideModulus& modulus) {
    return modulus.degree <= 4 && modulus.characteristic >> 31 == 0;
}

}  // namespace polymend::detail
