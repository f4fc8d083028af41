// What the statements of a system file mean: the field, and the role of each name.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formats/domain.hpp"
#include "formats/statements.hpp"

namespace polymend::tool {

enum class Role : std::uint8_t { none, variable, unknown, generator };

struct Meaning {
    NamedDomain domain;
    bool is_domain_stated = false;           ///< or else it is QQ by default
    std::vector<Role> roles = {};            ///< for each name of the tree
    Statements::Names variables = {};        ///< in the order of their statement, or else sorted
    Statements::Names unknowns = {};         ///< by column; none for a matrix that does not name them
    std::vector<std::string> warnings = {};  ///< where the program that the text came from may mean something else
};

/// The field of the statement, or else of the rings and residues in the text.
std::optional<NamedDomain> stated_domain(const Statements& file, KernelSet kernels);

/// `domain` takes the place of the file's own.
Meaning interpret(const Statements& file, const std::optional<NamedDomain>& domain, KernelSet kernels);

/// Refuses a Mod that does not belong to the domain.
void check_residues(const Syntax& syntax, const NamedDomain& domain);

/// In GF(p^k): `a`, or Sage's `z8` for k = 8.
bool is_usual_generator(std::string_view name, const NamedDomain& domain);

}  // namespace polymend::tool
