// Expressions on a tape, where equal ones are one node, with bounds on what expanding them would give.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <span>
#include <unordered_map>
#include <vector>

#include "integer/integer.hpp"
#include "linear/sparse/recorder.hpp"
#include "parametric/expression_node.hpp"
#include "recover/ground.hpp"

namespace polymend::detail {

/// Bounds for a polynomial with integer coefficients. They add when polynomials are multiplied.
struct Extent {
    double degree = 0;  ///< total
    double bits = 0;    ///< the logarithm of the sum of the coefficients' sizes

    friend Extent operator+(Extent a, Extent b) { return {a.degree + b.degree, a.bits + b.bits}; }
    friend Extent operator-(Extent a, Extent b) { return {a.degree - b.degree, a.bits - b.bits}; }
    friend Extent operator*(Extent a, double exponent) { return {a.degree * exponent, a.bits * exponent}; }
};

/// Of either of two polynomials.
inline Extent larger_extent(Extent a, Extent b) {
    return {std::max(a.degree, b.degree), std::max(a.bits, b.bits)};
}

/// Of the sum of two polynomials.
Extent extent_of_sum(Extent a, Extent b);

/// At least log₂|x|, and hardly more. Requires x ≠ 0.
double logarithm_above(const Integer& x);

/// A bound for a minor, from one for each row.
double sum_of_largest(std::vector<double> values, std::size_t count);

/// Some fractions, with a common multiple d of their denominators.
struct Cleared {
    Extent denominator = {};  ///< of d
    Extent excess = {};       ///< the most by which d times one of them exceeds d
    double terms = 0;

    /// Of d, and of any sum of some d·fraction.
    [[nodiscard]] Extent extent() const { return denominator + excess + Extent{0, std::log2(terms + 1)}; }

    /// The fractions of both.
    friend Cleared operator+(const Cleared& a, const Cleared& b) {
        return {a.denominator + b.denominator, larger_extent(a.excess, b.excess), a.terms + b.terms};
    }
};

class Formulas {
public:
    explicit Formulas(const Ground& domain);

    /// They throw Stop for what `check` refuses, except a divisor that is zero.
    Node add(const Expression& expression);
    Node sum(Node a, Node b) { return operate(Op::add, a, b); }

    [[nodiscard]] const Tape& tape() const { return recorder_.tape(); }
    [[nodiscard]] const std::vector<Integer>& constants() const { return constants_; }
    [[nodiscard]] const std::vector<Node>& divisors() const { return divisors_; }
    /// Of the numerator of any divisor.
    [[nodiscard]] Extent divisor_extent() const { return divisor_extent_; }
    /// One more than the highest that occurs.
    [[nodiscard]] std::size_t variables() const { return variables_; }
    [[nodiscard]] std::uint64_t fingerprint() const { return fingerprint_; }

    /// Whether it is written with no variable in a divisor.
    [[nodiscard]] bool is_polynomial(Node node) const { return formals_[node].below.degree == 0; }

    /// With the product of their distinct denominators, as they are written.
    [[nodiscard]] Cleared cleared(std::span<const Node> nodes) const;

private:
    /// A node as a quotient of polynomials, with nothing cancelled.
    struct Formal {
        Extent above = {};
        Extent below = {};
        std::uint32_t denominator = 0;  ///< equal numbers mean equal denominators, and 0 means 1
    };

    Node translate(const ExpressionNode& node, Node a, Node b);
    Node constant(Integer value);
    Node variable(std::uint64_t index);
    Node polynomial(Node x, std::span<const std::uint64_t> coefficients);
    Node power(Node base, std::uint64_t exponent);
    Node operate(Op op, Node a, Node b = zero_node);
    Node record(Op op, Node a, Node b);
    Formal formal(Op op, Node a, Node b);
    std::uint32_t denominator_number(std::uint64_t key);
    void describe(const Formal& formal, std::uint64_t key);

    bool is_rational_;
    std::optional<Integer> largest_pattern_;

    Recorder recorder_;
    std::vector<Formal> formals_;  // for each node
    std::vector<Integer> constants_;
    std::vector<Node> divisors_;
    Extent divisor_extent_;
    std::size_t variables_ = 0;
    std::uint64_t fingerprint_ = 0;

    std::map<Integer, Node> constant_nodes_;
    std::array<Node, max_variables> variable_nodes_{};
    std::array<std::unordered_map<std::uint64_t, Node>, static_cast<std::size_t>(Op::invert) + 1> operation_nodes_;
    std::unordered_map<const ExpressionNode*, Node> shared_nodes_;
    std::unordered_map<std::uint64_t, std::uint32_t> denominators_;
};

}  // namespace polymend::detail
