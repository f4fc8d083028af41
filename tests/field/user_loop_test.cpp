// A user's own optimised loop over Binary64::multiply, whose operands do not change. The compiler would like to hoist
// the carry-less product out of it, and so above the test of the kernel set. The emulated processors in CI show whether
// it did. An argument names the kernel set to hold the field to.
#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "polymend/field/binary.hpp"

using polymend::Binary64;

// NOLINTNEXTLINE(performance-unnecessary-value-param): no store can change a copy, which invites the hoisting
[[gnu::noinline]] void add_product(Binary64 field, std::span<std::uint64_t> sums, std::uint64_t a, std::uint64_t b) {
    for (std::uint64_t& sum : sums) {
        sum = field.add(sum, field.multiply(a, b));
    }
}

int main(int count, char** words) {
    using polymend::KernelSet;
    // x^63·x^2 = x·(x^4 + x^3 + x + 1), modulo x^64 + x^4 + x^3 + x + 1.
    const volatile std::uint64_t a = std::uint64_t{1} << 63;
    const volatile std::uint64_t b = 4;
    KernelSet kernels = KernelSet::automatic;
    for (const KernelSet set : polymend::kernel_sets) {
        kernels = count > 1 && std::string_view(words[1]) == name(set) ? set : kernels;
    }
    const auto field = Binary64::make(64, 0x1b, kernels);
    std::vector<std::uint64_t> sums(100, 1);
    add_product(*field, sums, a, b);
    return sums == std::vector<std::uint64_t>(100, 0x37) ? 0 : 1;
}
