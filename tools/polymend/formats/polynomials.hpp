// From a tree to dense polynomials in one variable, over a finite field.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "formats/expansion.hpp"
#include "formats/meaning.hpp"

namespace polymend::tool {

template <class Integer>
class PolynomialReader {
public:
    /// Every name that is no generator is the variable. Refuses the text once the expander's work passes `max_work`.
    PolynomialReader(const Tree& tree, std::span<const Role> roles, Expander<Integer> expander, std::uint64_t max_work);

    /// Empty in the rehearsal.
    std::vector<Integer> entry(const Node& node);

    /// What the entries so far take, once they are expanded.
    [[nodiscard]] std::uint64_t bytes() const { return bytes_; }

private:
    Expanded<Integer> expand(const Node& node);
    Expanded<Integer> magnitude(const Node& node);
    void check_work(const Node& where) const;
    [[noreturn]] void refuse_degree(const Node& where) const;

    const Tree& tree_;
    std::span<const Role> roles_;
    Expander<Integer> expander_;
    std::uint64_t max_work_;
    std::uint64_t bytes_ = 0;
    std::vector<Expanded<Integer>> shared_;
};

}  // namespace polymend::tool
