#pragma once

#include <doctest/doctest.h>

#include "integer/integer.hpp"
#include "polymend/core/random.hpp"

namespace polymend::test {

using detail::Integer;

/// A natural number of that many limbs. Most have runs of zeros and of ones, which provoke carries and wrong estimates.
inline Integer rough_integer(Random& random, std::size_t length) {
    detail::Limbs limbs(length);
    const std::uint64_t roughness = random.up_to(3);
    for (detail::Limb& limb : limbs) {
        limb = random.up_to(2) < roughness ? random.up_to(2) - 1 : random.next();
    }
    if (length > 0) {
        limbs[length - 1] = limbs[length - 1] >> (random.up_to(1) * random.up_to(63)) | 1;
    }
    return Integer(std::move(limbs));
}

}  // namespace polymend::test
