// Takes equations apart into the coefficients of their unknowns.
#pragma once

#include <span>

#include "formats/meaning.hpp"
#include "formats/translation.hpp"
#include "polymend/parametric/system.hpp"

namespace polymend::tool {

/// As they are written: u*v - u*v is not linear.
bool are_linear(const Tree& tree, std::span<const Node> equations, std::span<const Role> roles);

/// Adds the entries of A and b, or refuses the first term that is not linear. `columns` has each unknown's, by name.
void add_equations(const Tree& tree, std::span<const Node> equations, std::span<const Role> roles,
                   std::span<const std::uint32_t> columns, Translator& translator, ParametricSystem& system);

}  // namespace polymend::tool
