// Learns a computation whose course depends on which values are zero, such as an elimination.
//
// Each node stands for a rational function of the inputs. A *witness* follows the tape at one random point, and a node
// counts as zero if it is zero for every witness. So the tape is right for all points where it inverts no zero, unless
// some function that is not zero vanished at all witnesses. More witnesses make that as unlikely as one wishes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "core/stop.hpp"
#include "linear/sparse/tape.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

class Witness {
public:
    virtual ~Witness() = default;

    /// Throws Unlucky if the tape inverts a zero on the way.
    virtual bool sees_zero(const Tape& tape, Node node) = 0;
    /// Forgets all but the first nodes.
    virtual void rewind(std::size_t nodes) = 0;
};

/// Its inputs are drawn from the seed.
template <Field F>
std::unique_ptr<Witness> make_witness(const F& field, std::vector<Element<F>> constants, std::uint64_t seed);

/// A Recorder has taken more products than it was allowed.
struct OverBudget : std::exception {};

class Recorder {
public:
    struct Product {
        Node left;
        Node right;
    };
    struct Mark {
        std::size_t steps;
        std::size_t operands;
    };

    explicit Recorder(Tape tape = {}, std::vector<std::unique_ptr<Witness>> witnesses = {})
        : tape_(std::move(tape)), witnesses_(std::move(witnesses)) {}

    [[nodiscard]] const Tape& tape() const { return tape_; }
    Tape take_tape() { return std::move(tape_); }
    [[nodiscard]] bool varies(Node node) const { return tape_.steps[node].varies; }
    bool is_zero(Node node);

    void allow_products(std::uint64_t count) { products_left_ = count; }

    Node constant(std::uint32_t number) { return append({Op::constant, false, number}); }
    Node input(std::uint32_t number) { return append({Op::input, true, number}); }
    Node add(Node a, Node b);
    Node subtract(Node a, Node b);
    Node negate(Node a) { return subtract(zero_node, a); }
    Node multiply(Node a, Node b);
    Node invert(Node a);
    Node subtract_products(Node a, std::span<const Product> products);

    /// Room for a run of operands that many steps share. They start as zero, and must be set before they are read.
    std::uint32_t reserve_operands(std::size_t count);
    Node& operand(std::size_t place) { return tape_.operands[place]; }
    Node subtract_products(Node a, std::uint32_t left, std::uint32_t right, std::uint32_t count);

    [[nodiscard]] Mark mark() const { return {tape_.steps.size(), tape_.operands.size()}; }
    /// Takes back all that was recorded since the mark.
    void rewind(Mark mark);

private:
    Node append(Step step);

    Tape tape_;
    std::vector<std::unique_ptr<Witness>> witnesses_;
    std::uint64_t products_left_ = ~std::uint64_t{0};
};

}  // namespace polymend::detail
