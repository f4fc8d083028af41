// polymend._native: the library's owning calls, nearly as they are. polymend/_native.pyi describes them, and the
// package around them checks and converts what users give.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "polymend/field/wide_integer.hpp"

/// A WideInteger is an int. One that is negative or too long raises OverflowError.
template <>
struct pybind11::detail::type_caster<polymend::WideInteger> {
    PYBIND11_TYPE_CASTER(polymend::WideInteger, const_name("int"));

    bool load(handle source, bool /*convert*/) {
        if (!isinstance<int_>(source)) {
            return false;
        }
        const std::string bytes = source.attr("to_bytes")(sizeof value, "little").cast<std::string>();
        value = 0;
        for (std::size_t k = 0; k < bytes.size(); ++k) {
            value.limbs[k / 8] |= std::uint64_t{static_cast<std::uint8_t>(bytes[k])} << (k % 8 * 8);
        }
        return true;
    }

    static handle cast(const polymend::WideInteger& integer, return_value_policy /*policy*/, handle /*parent*/) {
        std::string digits = "0";
        for (std::size_t k = (polymend::detail::bit_length(integer) + 3) / 4; k-- > 0;) {
            digits += "0123456789abcdef"[integer.limbs[k / 16] >> (k % 16 * 4) & 15];
        }
        return PyLong_FromString(digits.c_str(), nullptr, 16);
    }
};

namespace polymend::python {

namespace py = pybind11;

void bind_entries(py::module_& module);
void bind_answers(py::module_& module);
void bind_codec(py::module_& module);

}  // namespace polymend::python
