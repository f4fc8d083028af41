// A lift holds a field inside a larger one, `field()`, of which it is a subfield of index `degree()`.
// `up` maps the small field's integers to elements of the large one, and `down` maps those back.
#pragma once

#include <cstdint>

#include "field/binary_lift.hpp"
#include "field/wide/subfield_lift.hpp"
#include "polymend/field/detail/extension.hpp"

namespace polymend::detail {

/// GF(p) as a subfield of an Extension, where its elements are their own integers.
struct PrimeLift {
    Extension extension;

    [[nodiscard]] const Extension& field() const { return extension; }
    [[nodiscard]] unsigned degree() const { return extension.degree(); }
    static std::uint64_t up(std::uint64_t integer) { return integer; }
    static std::uint64_t down(std::uint64_t element) { return element; }
};

/// Calls run(lift) for the smallest extension with this many elements. Requires q < elements ≤ 2^29.
template <Field F, class Run>
void with_extension(const F& field, std::uint64_t elements, const Run& run) {
    if constexpr (is_wide<F>) {
        run(SubfieldLift<F>(field, elements));
    } else if constexpr (is_binary<F>) {
        run(BinaryLift(field.degree(), field.modulus(), elements, field.kernels()));
    } else if (field.characteristic() == 2) {
        run(BinaryLift(1, 1, elements, field.kernels()));
    } else {
        run(PrimeLift{Extension(static_cast<std::uint32_t>(field.characteristic()), elements)});
    }
}

}  // namespace polymend::detail
