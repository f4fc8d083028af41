// The wide fields that the benchmarks name.
#pragma once

#include <array>
#include <cstdint>

#include "polymend/field/wide.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {

inline constexpr WideInteger p127 = *WideInteger::parse("0x7fffffffffffffffffffffffffffffff");
/// The scalar field of BLS12-381.
inline constexpr WideInteger p255 =
    *WideInteger::parse("0x73eda753299d7d483339d80809a1d80553bda402fffe5bfeffffffff00000001");
/// x^4 − 11 over GF(p31)
inline constexpr std::array<std::uint64_t, 5> p31e4 = {p31 - 11, 0, 0, 0, 1};

}  // namespace polymend::bench
