// Reads a polynomial over a finite field that is written out term by term, such as 3*x^2 - x + 5, in one step.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "formats/field.hpp"
#include "formats/tree.hpp"
#include "polymend/reconstruct/answer.hpp"

namespace polymend::tool {

class MonomialReader {
public:
    /// `variable` is a name of the tree. Requires a field that is not wide.
    MonomialReader(const Tree& tree, const NamedField& field, std::uint32_t variable)
        : tree_(tree), field_(field), variable_(variable) {}

    /// None unless the terms are monomials of different degrees, with few degrees missing between them.
    std::optional<Coefficients> sum(std::span<const Node> terms);

private:
    struct Monomial {
        std::uint64_t coefficient = 1;
        std::uint64_t degree = 0;
    };

    /// Returns false unless the factor is a monomial.
    bool multiply_by(Monomial& monomial, const Node& factor) const;

    const Tree& tree_;
    const NamedField& field_;
    std::uint32_t variable_;
    std::vector<Monomial> monomials_;
};

}  // namespace polymend::tool
