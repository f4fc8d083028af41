#include "parametric/modular_factors.hpp"

#include <algorithm>
#include <memory>

#include "core/table.hpp"
#include "linear/sparse/markowitz.hpp"
#include "polymend/field/montgomery.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// A matrix is taken as dense if it has an entry in one of so many places.
constexpr std::size_t places_per_dense_entry = 16;
/// An elimination fills in if it takes the products of more than so many substitutions.
constexpr std::size_t substitutions_for_fill = 4;

/// P A = L U in Crout's order, where U has ones on its diagonal.
class DenseFactors {
public:
    using E = Element<Montgomery64>;

    DenseFactors(const IntegerMatrix& matrix, const Montgomery64& field)
        : field_(field), cells_(matrix.rows(), matrix.columns()), order_(all_indices(matrix.rows())) {
        std::vector<std::uint64_t> residues(matrix.columns());
        for (std::size_t i = 0; i < matrix.rows(); ++i) {
            matrix.reduce(i, field.characteristic(), residues);
            std::ranges::for_each(matrix.pattern(i), [&](std::size_t j) { cells_(i, j) = field.element(residues[j]); });
        }
    }

    /// Returns the product of the pivots, with the sign of P; or zero, if a column has none.
    E factorise(Workspace& work) {
        const std::size_t n = cells_.columns();
        Table<E> upper_columns(n, n);
        E determinant = field_.one();
        for (std::size_t k = 0; k < n; ++k) {
            announce(work, "eliminating", k, n);
            const auto reduced = [&](std::size_t i, std::size_t j) {
                return less_products(cells_(i, j), cells_.row(i).first(k), upper_columns.row(j).first(k));
            };
            std::size_t pivot = cells_.rows();
            for (std::size_t i = cells_.rows(); i-- > k;) {
                cells_(i, k) = reduced(i, k);
                pivot = cells_(i, k) != E{} ? i : pivot;
            }
            if (pivot == cells_.rows()) {
                return {};
            }
            if (pivot != k) {
                std::ranges::swap_ranges(cells_.row(k), cells_.row(pivot));
                std::swap(order_[k], order_[pivot]);
                determinant = field_.negate(determinant);
            }
            determinant = field_.multiply(determinant, cells_(k, k));
            cells_(k, k) = field_.inverse(cells_(k, k));
            for (std::size_t j = k + 1; j < n; ++j) {
                cells_(k, j) = upper_columns(j, k) = field_.multiply(reduced(k, j), cells_(k, k));
            }
        }
        return determinant;
    }

    void operator()(std::span<std::uint64_t> x, std::span<const std::uint64_t> b, std::vector<std::uint64_t>&) const {
        std::vector<E> elements(x.size());
        const std::span<E> y = elements;
        for (std::size_t k = 0; k < y.size(); ++k) {
            const E rest = less_products(field_.element(b[order_[k]]), cells_.row(k).first(k), y.first(k));
            y[k] = field_.multiply(rest, cells_(k, k));
        }
        for (std::size_t k = y.size(); k-- > 0;) {
            y[k] = less_products(y[k], cells_.row(k).subspan(k + 1), y.subspan(k + 1));
            x[k] = field_.integer(y[k]);
        }
    }

private:
    [[nodiscard]] E less_products(E value, std::span<const E> a, std::span<const E> b) const {
        return field_.subtract(value, vec::dot(field_, a, b));
    }

    Montgomery64 field_;
    Table<E> cells_;  // L and U, with the reciprocals of the pivots on the diagonal
    std::vector<std::size_t> order_;
};

/// The steps of an elimination, on plain residues.
struct ResidueSteps {
    Montgomery64 field;
    Divisor divisor;

    /// Of any step that reads nodes.
    [[nodiscard]] std::uint64_t value(const Tape& tape, const Step& step, const std::uint64_t* values) const {
        const std::uint64_t prime = field.characteristic();
        switch (step.op) {
            case Op::add:
                return subtract_modulo(values[step.a], prime - values[step.b], prime);
            case Op::subtract:
                return subtract_modulo(values[step.a], values[step.b], prime);
            case Op::multiply:
                return divisor.multiply(values[step.a], values[step.b]);
            case Op::invert:
                return field.integer(field.inverse(field.element(values[step.a])));
            default:
                break;
        }
        const Node* const left = &tape.operands[step.b];
        const Node* const right = &tape.operands[step.c];
        const auto [low, middle, high] = sum_of_word_products(
            step.count, [=](std::size_t k) { return values[left[k]]; },
            [=](std::size_t k) { return values[right[k]]; });
        const std::uint64_t sum = divisor.divide({low, divisor.divide({middle, high}).remainder}).remainder;
        return subtract_modulo(values[step.a], sum, prime);
    }
};

/// A witness that leaves its values to its caller. Those of the constants and inputs are there beforehand.
class OpenWitness final : public Witness {
public:
    OpenWitness(const ResidueSteps& steps, std::vector<std::uint64_t>& values) : steps_(steps), values_(values) {}

    bool sees_zero(const Tape& tape, Node node) override {
        while (values_.size() <= node) {
            values_.push_back(steps_.value(tape, tape.steps[values_.size()], values_.data()));
        }
        return values_[node] == 0;
    }

    void rewind(std::size_t nodes) override { values_.resize(std::min(nodes, values_.size())); }

private:
    const ResidueSteps& steps_;
    std::vector<std::uint64_t>& values_;
};

/// An elimination whose right side is the tape's inputs. A substitution repeats only the steps that depend on those.
struct SparseFactors {
    ResidueSteps steps;
    Tape tape = {};
    std::vector<std::uint64_t> values = {0, 1};  ///< of each node, for some random right side
    std::vector<Node> inputs = {};
    std::vector<Node> varying = {};
    std::vector<Node> outputs = {};

    void operator()(std::span<std::uint64_t> x, std::span<const std::uint64_t> b,
                    std::vector<std::uint64_t>& room) const {
        if (room.empty()) {
            room = values;
        }
        for (std::size_t i = 0; i < b.size(); ++i) {
            room[inputs[i]] = b[i];
        }
        for (const Node node : varying) {
            room[node] = steps.value(tape, tape.steps[node], room.data());
        }
        std::ranges::transform(outputs, x.begin(), [&](Node node) { return room[node]; });
    }
};

ModularFactors factorise_sparsely(const IntegerMatrix& matrix, const Montgomery64& field, Workspace& work) {
    const std::uint64_t prime = field.characteristic();
    const auto n = static_cast<std::uint32_t>(matrix.columns());
    SparseFactors factors{{field, Divisor(prime)}};
    std::vector<std::unique_ptr<Witness>> witnesses;
    witnesses.push_back(std::make_unique<OpenWitness>(factors.steps, factors.values));
    Recorder recorder({}, std::move(witnesses));
    SparseSystem system{n, n + 1, std::vector<SparseRow>(matrix.rows())};
    std::vector<std::uint64_t> residues(n);
    Random random(prime);
    for (std::uint32_t i = 0; i < matrix.rows(); ++i) {
        matrix.reduce(i, prime, residues);
        for (const std::uint32_t j : matrix.pattern(i)) {
            system.rows[i].push_back({j, recorder.constant(static_cast<std::uint32_t>(factors.values.size()))});
            factors.values.push_back(residues[j]);
        }
        system.rows[i].push_back({n, factors.inputs.emplace_back(recorder.input(i))});
        factors.values.push_back(random.up_to(prime - 1));
    }
    const Triangle triangle = eliminate_freely(recorder, system, {}, work);
    if (triangle.pivots.size() < n) {
        return {prime};
    }
    const Node determinant = matrix.rows() == n ? determinant_of(recorder, triangle, n) : zero_node;
    for (const SparseRow& row : substitute_back(recorder, triangle, n, n + 1, all_indices(n), work)) {
        factors.outputs.push_back(row.empty() ? zero_node : row[0].value);
    }
    recorder.is_zero(static_cast<Node>(recorder.tape().steps.size() - 1));  // so that every node has its value
    factors.tape = recorder.take_tape();
    std::array<std::uint64_t, 2> products = {};  // once, and for each right side
    for (Node node = 0; node < factors.tape.steps.size(); ++node) {
        const Step& step = factors.tape.steps[node];
        products[step.varies ? 1 : 0] += step.count;
        if (step.varies && step.op != Op::input) {
            factors.varying.push_back(node);
        }
    }
    const std::uint64_t value = factors.values[determinant];
    return {prime, std::move(factors), value, products[0] > substitutions_for_fill * products[1]};
}

}  // namespace

ModularFactors factorise_modulo(const IntegerMatrix& matrix, std::uint64_t prime, KernelSet kernels, Workspace& work) {
    const Montgomery64 field = must(Montgomery64::make(prime, kernels));
    if ((Size(matrix.rows()) * matrix.columns()).value / places_per_dense_entry > matrix.entries()) {
        return factorise_sparsely(matrix, field, work);
    }
    DenseFactors factors(matrix, field);
    const std::uint64_t determinant = field.integer(factors.factorise(work));
    return determinant == 0 ? ModularFactors{prime} : ModularFactors{prime, std::move(factors), determinant};
}

}  // namespace polymend::detail
