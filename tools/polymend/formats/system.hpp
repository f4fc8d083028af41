// A system file as dense matrices of polynomials in one variable, over a finite field.
#pragma once

#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include "formats/field.hpp"
#include "limits.hpp"
#include "polymend/solve/system.hpp"
#include "text/text.hpp"

namespace polymend::tool {

struct SystemFile {
    NamedField field;
    System system;  ///< empty over a wide field
    std::string variable;
    std::vector<std::string> warnings = {};
    WideSystem wide_system = {};  ///< empty over the others

    template <class Integer>
    [[nodiscard]] const BasicSystem<Integer>& of() const {
        return std::get<const BasicSystem<Integer>&>(std::tie(system, wide_system));
    }
    [[nodiscard]] Result<Bounds> bounds() const {
        return field.is_wide() ? degree_bounds(wide_system) : degree_bounds(system);
    }
};

/// The finite field that the file names, if it names one.
std::optional<NamedField> declared_field(const Text& text, KernelSet kernels);

/// `field` takes the place of the file's own.
SystemFile read_system(const Text& text, const std::optional<NamedField>& field, KernelSet kernels,
                       std::uint64_t max_expansion = limits::expansion);

}  // namespace polymend::tool
