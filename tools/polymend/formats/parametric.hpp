// A system file of any form, as the library's ParametricSystem.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/meaning.hpp"
#include "formats/translation.hpp"
#include "polymend/parametric/system.hpp"

namespace polymend::tool {

struct ParametricFile {
    ParametricSystem system;
    std::vector<std::string> variables;
    std::vector<std::string> unknowns;  ///< by column; none for a matrix that does not name them
    std::vector<Suspect> suspects;
};

/// How a polynomial in the one variable reaches the library, over a finite field: in one piece, which is faster, or
/// term by term. The points that the library takes depend on it.
enum class Polynomials : std::uint8_t { packed, by_terms };

/// Each setting is NAME=VALUE, and removes that variable. A value may have those that remain, or were set before.
ParametricFile as_parametric(const Statements& file, const Meaning& meaning, std::span<const std::string> settings = {},
                             Polynomials polynomials = Polynomials::packed);

/// The columns of the unknowns that a text lists, once each. Line ends, and commas outside brackets, separate them.
std::vector<std::size_t> read_wanted(const Text& list, const ParametricFile& file);

}  // namespace polymend::tool
