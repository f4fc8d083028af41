#include "integer/remainders.hpp"

#include "core/assert.hpp"
#include "integer/cutoffs.hpp"

namespace polymend::detail {
namespace {

/// Requires 0 < x < prime.
Limb inverse_modulo_prime(Limb x, Limb prime) {
    POLYMEND_ASSERT(x != 0);
    Limb previous_cofactor = 0;
    Limb cofactor = 1;
    bool negative = false;
    for (Limb previous = prime; x > 1; negative = !negative) {
        previous_cofactor = std::exchange(cofactor, previous_cofactor + previous / x * cofactor);
        previous = std::exchange(x, previous % x);
    }
    return negative ? prime - cofactor : cofactor;
}

}  // namespace

Remainders::Remainders(std::span<const std::uint64_t> primes) : weights_(primes.size()) {
    POLYMEND_ASSERT(!primes.empty());
    for (std::size_t next = 0; next < primes.size();) {
        const std::size_t first = next;
        Limb product = 1;
        while (next < primes.size() && multiply_wide(product, primes[next]).high == 0) {
            product *= primes[next++];
        }
        groups_.push_back({first, next, product, Divisor(product)});
    }
    add_node(0, groups_.size());
    weigh(nodes_.back(), 1, primes);
    half_ = modulus() >> 1;
}

std::size_t Remainders::add_node(std::size_t first, std::size_t last) {
    Node node = {first, last};
    if (last - first > cutoffs::remainder_leaf) {
        node.left = add_node(first, (first + last) / 2);
        node.right = add_node((first + last) / 2, last);
        node.product = nodes_[node.left].product * nodes_[node.right].product;
    } else {
        for (std::size_t i = first; i < last; ++i) {
            node.product *= Integer::from_word(groups_[i].product);
        }
        for (std::size_t i = first; i < last; ++i) {
            groups_[i].cofactor = Limbs(node.product.limbs());
            divide_by_limb(groups_[i].cofactor, groups_[i].divisor);
            groups_[i].cofactor.trim();
        }
    }
    nodes_.push_back(std::move(node));
    return nodes_.size() - 1;
}

/// `outside` is the product of all other primes, modulo the node's.
void Remainders::weigh(const Node& node, const Integer& outside, std::span<const std::uint64_t> primes) {
    if (!node.is_leaf()) {
        const Node& left = nodes_[node.left];
        const Node& right = nodes_[node.right];
        weigh(left, outside % left.product * right.product % left.product, primes);
        weigh(right, outside % right.product * left.product % right.product, primes);
        return;
    }
    for (const Group& group : std::span(groups_).subspan(node.first, node.last - node.first)) {
        const Limb other_groups =
            group.divisor.multiply(outside.residue(group.product), Integer(group.cofactor).residue(group.product));
        for (std::size_t i = group.first; i < group.last; ++i) {
            const Limb neighbours = group.product / primes[i];
            const Limb other_primes = group.divisor.multiply(other_groups, neighbours) % primes[i];
            weights_[i] = inverse_modulo_prime(other_primes, primes[i]) * neighbours;
        }
    }
}

/// The residues' sum fits in a limb as the primes' product does, so one division reduces the whole term.
Limb Remainders::term(const Group& group, std::span<const std::uint64_t> residues) const {
    Wide<Limb> total = {0, 0};
    for (std::size_t i = group.first; i < group.last; ++i) {
        const auto product = multiply_add(residues[i], weights_[i], total.low, 0);
        total = {product.low, total.high + product.high};
    }
    return group.divisor.divide(total).remainder;
}

/// The node's part of the sum, without the factor of the primes outside it. It has one limb more than their product.
Limbs Remainders::sum(const Node& node, std::span<const std::uint64_t> residues) const {
    Limbs total(node.product.limbs().size() + 1);
    if (node.is_leaf()) {
        for (const Group& group : std::span(groups_).subspan(node.first, node.last - node.first)) {
            const Limb carry = add_multiple(total.begin(), group.cofactor, term(group, residues));
            add_limbs(total.from(group.cofactor.size()), {&carry, 1});
        }
        return total;
    }
    for (const auto& [child, other] : {std::pair(node.left, node.right), std::pair(node.right, node.left)}) {
        Limbs part = multiply_limbs(sum(nodes_[child], residues), nodes_[other].product.limbs());
        part.trim();
        add_limbs(total, part);
    }
    return total;
}

Integer Remainders::combine(std::span<const std::uint64_t> residues) const {
    POLYMEND_ASSERT(residues.size() == weights_.size());
    Integer value = groups_.size() == 1 ? Integer::from_word(term(groups_[0], residues))
                                        : Integer(sum(nodes_.back(), residues)) % modulus();
    if (value > half_) {
        value -= modulus();
    }
    return value;
}

}  // namespace polymend::detail
