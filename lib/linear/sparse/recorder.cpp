#include "linear/sparse/recorder.hpp"

#include <algorithm>
#include <limits>

#include "core/table.hpp"
#include "field/work_fields.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

template <Field F>
class FieldWitness final : public Witness {
public:
    using E = Element<F>;

    FieldWitness(const F& field, std::vector<E> constants, std::uint64_t seed)
        : field_(field), constants_(std::move(constants)), seed_(seed) {}

    bool sees_zero(const Tape& tape, Node node) override {
        while (values_.size() <= node) {
            values_.push_back(value_of(tape.steps[values_.size()], tape.operands));
        }
        return values_[node] == E{};
    }

    void rewind(std::size_t nodes) override { values_.resize(std::min(nodes, values_.size())); }

private:
    [[nodiscard]] E value_of(const Step& step, const std::vector<Node>& operands) const {
        switch (step.op) {
            case Op::constant:
                return constants_[step.a];
            case Op::input: {
                Random random(Random(seed_ + step.a).next());
                return random_element(field_, random);
            }
            case Op::add:
                return field_.add(values_[step.a], values_[step.b]);
            case Op::subtract:
                return field_.subtract(values_[step.a], values_[step.b]);
            case Op::multiply:
                return field_.multiply(values_[step.a], values_[step.b]);
            case Op::invert:
                if (values_[step.a] == E{}) {
                    throw Unlucky();
                }
                return field_.inverse(values_[step.a]);
            default: {
                E value = values_[step.a];
                for (std::uint32_t k = 0; k < step.count; ++k) {
                    value = field_.subtract(
                        value, field_.multiply(values_[operands[step.b + k]], values_[operands[step.c + k]]));
                }
                return value;
            }
        }
    }

    F field_;
    std::vector<E> constants_;
    std::uint64_t seed_;
    std::vector<E> values_;
};

/// The next index into one of the tape's arrays, after checking that it may grow.
template <class T>
std::uint32_t end_of(const std::vector<T>& array, std::size_t more) {
    if (more > std::numeric_limits<std::uint32_t>::max() - array.size()) {
        throw Stop(Cause::too_large);
    }
    if (array.size() + more > array.capacity()) {
        affordable<T>(Size(array.size() + more) * 3);  // the old array, and a new one of twice the size
    }
    return static_cast<std::uint32_t>(array.size());
}

}  // namespace

template <Field F>
std::unique_ptr<Witness> make_witness(const F& field, std::vector<Element<F>> constants, std::uint64_t seed) {
    return std::make_unique<FieldWitness<F>>(field, std::move(constants), seed);
}

#define INSTANTIATE(F) template decltype(make_witness<F>) make_witness<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

bool Recorder::is_zero(Node node) {
    POLYMEND_ASSERT(!witnesses_.empty());
    return std::ranges::all_of(witnesses_, [&](const auto& witness) { return witness->sees_zero(tape_, node); });
}

Node Recorder::add(Node a, Node b) {
    return a == zero_node ? b : b == zero_node ? a : append({Op::add, varies(a) || varies(b), a, b});
}

Node Recorder::subtract(Node a, Node b) {
    return b == zero_node ? a : append({Op::subtract, varies(a) || varies(b), a, b});
}

Node Recorder::multiply(Node a, Node b) {
    if (a == zero_node || b == zero_node) {
        return zero_node;
    }
    return a == one_node ? b : b == one_node ? a : append({Op::multiply, varies(a) || varies(b), a, b});
}

Node Recorder::invert(Node a) {
    return a == one_node ? a : append({Op::invert, varies(a), a});
}

Node Recorder::subtract_products(Node a, std::span<const Product> products) {
    if (products.size() == 1 && (products[0].left == one_node || products[0].right == one_node)) {
        return subtract(a, multiply(products[0].left, products[0].right));
    }
    const auto count = static_cast<std::uint32_t>(products.size());
    const std::uint32_t first = reserve_operands(2 * products.size());
    for (std::uint32_t k = 0; k < count; ++k) {
        operand(first + k) = products[k].left;
        operand(first + count + k) = products[k].right;
    }
    return subtract_products(a, first, first + count, count);
}

std::uint32_t Recorder::reserve_operands(std::size_t count) {
    const std::uint32_t first = end_of(tape_.operands, count);
    tape_.operands.resize(first + count, zero_node);
    return first;
}

Node Recorder::subtract_products(Node a, std::uint32_t left, std::uint32_t right, std::uint32_t count) {
    products_left_ = count <= products_left_ ? products_left_ - count : throw OverBudget();
    bool any_varies = varies(a);
    for (std::uint32_t k = count; k > 0 && !any_varies; --k) {
        any_varies = varies(operand(left + k - 1)) || varies(operand(right + k - 1));
    }
    return count == 0 ? a : append({Op::subtract_products, any_varies, a, left, right, count});
}

void Recorder::rewind(Mark mark) {
    tape_.steps.resize(mark.steps);
    tape_.operands.resize(mark.operands);
    for (const auto& witness : witnesses_) {
        witness->rewind(mark.steps);
    }
}

Node Recorder::append(Step step) {
    const Node node = end_of(tape_.steps, 1);
    tape_.steps.push_back(step);
    return node;
}

}  // namespace polymend::detail
