#pragma once

#include "polymend/field/any_wide_field.hpp"
#include "support/fields.hpp"

namespace polymend::test {

/// One field of each arithmetic, with the fastest kernels.
template <class Check>
void for_each_wide_field(const Check& check) {
    const auto hexadecimal = [](const std::string& digits) { return *WideInteger::parse("0x" + digits); };
    const auto extension = [](std::uint64_t p, const std::vector<std::uint64_t>& modulus) {
        return extension_field(p, modulus);
    };
    const std::uint64_t goldilocks = 0xffffffff00000001;
    for (const auto& any :
         {wide_prime_field(hexadecimal("1000000000000000d")),
          wide_prime_field(hexadecimal(std::string(62, 'f') + "43")),
          wide_prime_field(hexadecimal(std::string(141, 'f') + "ceb")), wide_binary_field(128),
          wide_binary_field(163, 0xc9), wide_binary_field(257, 0x1001), extension_field(3, 7), extension_field(3, 33),
          extension(p31, {p31 - 11, 0, 0, 0, 1}), extension(goldilocks, {goldilocks - 7, 0, 1})}) {
        REQUIRE(any);
        std::visit(
            [&](const auto& field) {
                INFO("q - 1 = ", field.largest().decimal());
                check(field);
            },
            *any);
    }
}

}  // namespace polymend::test
