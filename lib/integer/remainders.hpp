// Chinese remaindering. With M the product of the primes, the residues r_i give x = Σ y_i·M/p_i (mod M), where
// y_i = r_i·(M/p_i)^-1 mod p_i. Neighbouring primes whose product fits in a limb share one term of that sum, a few such
// terms are added with their cofactors from a table, and those sums are joined along a product tree.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "integer/integer.hpp"

namespace polymend::detail {

class Remainders {
public:
    /// Requires at least one prime, and that they are distinct.
    explicit Remainders(std::span<const std::uint64_t> primes);

    [[nodiscard]] const Integer& modulus() const { return nodes_.back().product; }

    /// The integer in (−M/2, M/2] with these residues. Requires one for each prime, and below it. It is thread-safe.
    [[nodiscard]] Integer combine(std::span<const std::uint64_t> residues) const;

private:
    /// The primes from `first` to `last`, which share a term.
    struct Group {
        std::size_t first;
        std::size_t last;
        Limb product;
        Divisor divisor;
        Limbs cofactor = {};  ///< its leaf's product without it
    };

    /// The groups from `first` to `last`. Its children come before it, and a leaf has none.
    struct Node {
        std::size_t first;
        std::size_t last;
        Integer product = 1;
        std::size_t left = 0;
        std::size_t right = 0;

        [[nodiscard]] bool is_leaf() const { return left == right; }
    };

    std::size_t add_node(std::size_t first, std::size_t last);
    void weigh(const Node& node, const Integer& outside, std::span<const std::uint64_t> primes);
    [[nodiscard]] Limb term(const Group& group, std::span<const std::uint64_t> residues) const;
    [[nodiscard]] Limbs sum(const Node& node, std::span<const std::uint64_t> residues) const;

    std::vector<Group> groups_;
    std::vector<Node> nodes_;
    std::vector<Limb> weights_;  ///< for each prime: what a residue of 1 adds to its group's term
    Integer half_;               ///< ⌊M/2⌋
};

}  // namespace polymend::detail
