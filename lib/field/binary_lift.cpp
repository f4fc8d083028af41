#include "field/binary_lift.hpp"

#include <bit>

#include "core/assert.hpp"

namespace polymend::detail {

BinaryLift::BinaryLift(unsigned degree, std::uint64_t modulus, std::uint64_t elements, KernelSet kernels)
    : degree_(degree),
      field_(*Binary64::make((static_cast<unsigned>(std::bit_width(elements - 1)) + degree - 1) / degree * degree,
                             kernels)) {
    POLYMEND_ASSERT(degree < 32 && elements > std::uint64_t{1} << degree && elements <= std::uint64_t{1} << 32);
    const std::uint64_t root = degree == 1 ? 0 : find_root(modulus);
    for (unsigned i = 0; i < degree; ++i) {
        basis_[i] = eliminate({std::uint64_t{1} << i, power(field_, root, i)});
    }
}

/// x is primitive modulo a Conway polynomial, so its norm generates the subfield's units. If the subfield's modulus is
/// a Conway polynomial too, the norm itself is the root. The search is never longer than the list of points.
std::uint64_t BinaryLift::find_root(std::uint64_t modulus) const {
    const std::uint64_t norm = power(field_, 2, field_.max_integer() / ((std::uint64_t{1} << degree_) - 1));
    for (std::uint64_t candidate = norm;; candidate = field_.multiply(candidate, norm)) {
        std::uint64_t value = 1;
        for (unsigned i = degree_; i-- > 0;) {
            value = field_.multiply(value, candidate) ^ (modulus >> i & 1);
        }
        if (value == 0) {
            return candidate;
        }
    }
}

BinaryLift::Pair BinaryLift::eliminate(Pair pair) const {
    for (unsigned i = 0; i < degree_; ++i) {
        if ((pair.large & std::bit_floor(basis_[i].large)) != 0) {
            pair = {pair.small ^ basis_[i].small, pair.large ^ basis_[i].large};
        }
    }
    return pair;
}

std::uint64_t BinaryLift::up(std::uint64_t integer) const {
    std::uint64_t element = 0;
    for (unsigned i = degree_; i-- > 0;) {
        if ((integer >> i & 1) != 0) {
            integer ^= basis_[i].small;
            element ^= basis_[i].large;
        }
    }
    return element;
}

std::uint64_t BinaryLift::down(std::uint64_t element) const {
    return eliminate({0, element}).small;
}

}  // namespace polymend::detail
