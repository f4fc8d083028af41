#include "parametric/proof.hpp"

#include <algorithm>
#include <cmath>

#include "core/table.hpp"
#include "parametric/sources.hpp"
#include "poly/ring.hpp"
#include "poly/rows.hpp"
#include "recover/primes.hpp"

namespace polymend::detail {
namespace {

/// Of any numerator or denominator.
Extent extent_of(const Exact& functions) {
    Extent extent;
    for (const Sparse<Integer>* const polynomial : functions.polynomials()) {
        std::size_t bits = 0;
        std::ranges::for_each(polynomial->coefficients, [&](const Integer& c) { bits = std::max(bits, c.bits()); });
        extent.bits = std::max(extent.bits, static_cast<double>(bits + std::bit_width(polynomial->size())));
        extent.degree = std::max<double>(extent.degree, polynomial->exponents.empty() ? 0 : polynomial->exponents[0]);
    }
    return extent;
}

/// A program on the variable and on the values of some functions' polynomials, in that order.
class Composition {
public:
    /// Its outputs are nodes of the tape, which starts with the formulas.
    Composition(const Tape& tape, std::span<const Node> outputs, const Formulas& formulas, std::size_t variables,
                std::initializer_list<const Exact*> functions)
        : program_(compile(tape, outputs, tape.steps.size())),
          outer_(program_source(program_, formulas.constants())),
          variables_(variables),
          inputs_(variables),
          outputs_(outputs.size()) {
        for (const Exact* const some : functions) {
            inner_.emplace_back(polynomial_source(*some), some->numerators.size() + some->denominators.size());
            inputs_ += inner_.back().second;
        }
    }

    [[nodiscard]] std::size_t variables() const { return variables_; }
    [[nodiscard]] std::size_t outputs() const { return outputs_; }

    void operator()(const WorkField& field, const AnyBatch& any_batch, Workspace& work) const {
        const auto run = [&]<Field F>(const Batch<F>& batch) {
            Table<Element<F>> inputs(inputs_, batch.answered.size());
            std::size_t row = 0;
            for (; row < variables_; ++row) {
                assign(inputs.row(row), batch.points.row(row));
            }
            for (const auto& [source, rows] : inner_) {
                source(field, Batch<F>{batch.field, batch.points, inputs.view().row_range(row, rows), batch.answered},
                       work);
                row += rows;
            }
            outer_(field, Batch<F>{batch.field, inputs, batch.values, batch.answered}, work);
        };
        std::visit(run, any_batch);
    }

private:
    Program program_;
    Source outer_;
    std::vector<std::pair<Source, std::size_t>> inner_;
    std::size_t variables_;
    std::size_t inputs_;
    std::size_t outputs_;
};

/// At how many of `count` distinct points the outputs are defined; nothing if one of them is not zero there.
std::optional<std::size_t> count_zeros(const Composition& residuals, const WorkField& work_field, std::size_t count,
                                       Random& random, Workspace& work) {
    return work_field.visit([&]<Field F>(const F& field) -> std::optional<std::size_t> {
        if (count > field.max_integer()) {
            throw Stop(Cause::too_large);
        }
        std::vector<Element<F>> points(count);
        choose_points(field, points, static_cast<std::size_t>(random.next()));
        Table<Element<F>> values(residuals.outputs(), count);
        std::vector<std::uint8_t> answered(count);
        residuals(work_field, Batch<F>{field, {points.data(), residuals.variables(), count}, values, answered}, work);
        must(finished(work));
        for (std::size_t i = 0; i < values.rows(); ++i) {
            if (!std::ranges::equal(values.row(i), answered,
                                    [](Element<F> y, bool is_defined) { return !is_defined || y == Element<F>{}; })) {
                return std::nullopt;
            }
        }
        return static_cast<std::size_t>(std::ranges::count(answered, 1));
    });
}

/// Whether the outputs are zero, given that each is a polynomial within the extent, over something that is not zero
/// wherever they are defined.
bool vanishes(const Domain& domain, const Composition& residuals, Extent extent, Workspace& work) {
    const auto degree = static_cast<std::size_t>(std::min(extent.degree, 0x1p30));
    const auto* const rationals = std::get_if<Rationals>(&domain);
    const double bits_needed = rationals != nullptr ? extent.bits + 2 : 1;
    Primes primes(0);
    Random random(0);
    std::size_t count = degree + 1;
    for (double bits = 0; bits < bits_needed;) {
        announce(work, "proving", static_cast<std::size_t>(bits), static_cast<std::size_t>(bits_needed));
        const WorkField field =
            rationals != nullptr
                ? WorkField(primes.narrow(), rationals->kernels)
                : WorkField(std::get<AnyField>(domain), std::min(std::uint64_t{count} * 2, WorkField::most_elements));
        const std::optional<std::size_t> zeros = count_zeros(residuals, field, count, random, work);
        if (!zeros) {
            return false;
        }
        if (*zeros > degree) {
            bits += std::log2(static_cast<double>(field.max_integer()));
        } else if (*zeros > 0 || rationals == nullptr) {
            count += 2 * (count - *zeros);
        }
    }
    return true;
}

/// The tape's inputs for the polynomials of some functions, from input `first` on.
struct PolynomialInputs {
    PolynomialInputs(Recorder& recorder, const Exact& functions, std::size_t first) : over(functions.over) {
        for (std::size_t k = 0; k < functions.numerators.size() + functions.denominators.size(); ++k) {
            nodes.push_back(recorder.input(static_cast<std::uint32_t>(first + k)));
        }
    }

    [[nodiscard]] Node numerator(std::size_t function) const { return nodes[function]; }
    [[nodiscard]] Node denominator(std::size_t function) const { return nodes[over.size() + over[function]]; }

    std::span<const std::size_t> over;
    std::vector<Node> nodes;
};

bool prove_equal(const Domain& domain, const Exact& a, const Exact& b, Workspace& work) {
    const std::size_t variables = a.denominators[0].variables;
    Recorder recorder;
    const PolynomialInputs x(recorder, a, variables);
    const PolynomialInputs y(recorder, b, variables + x.nodes.size());
    std::vector<Node> residuals;
    for (std::size_t i = 0; i < a.numerators.size(); ++i) {
        const Node left = recorder.multiply(x.numerator(i), y.denominator(i));
        residuals.push_back(recorder.subtract(left, recorder.multiply(y.numerator(i), x.denominator(i))));
    }
    const Formulas none(domain);
    return vanishes(domain, Composition(recorder.tape(), residuals, none, variables, {&a, &b}),
                    extent_of(a) + extent_of(b) + Extent{0, 1}, work);
}

}  // namespace

bool prove_solution(const Domain& domain, const Model& model, std::span<const std::size_t> places,
                    const Exact& functions, Workspace& work) {
    const std::size_t unknowns = model.matrix.unknowns;
    const std::size_t sides = model.right_sides();
    Recorder recorder(model.formulas.tape());
    const PolynomialInputs answer(recorder, functions, model.variables);
    std::vector<Node> residuals;
    std::vector<Recorder::Product> products;
    for (const SparseRow& row : model.matrix.rows) {
        for (std::size_t side = 0; side < sides && !row.empty(); ++side) {
            Node right = zero_node;
            products.clear();
            for (const auto& [column, value] : row) {
                if (column < unknowns) {
                    products.push_back({value, answer.numerator(places[column * sides + side])});
                } else if (column == unknowns + side) {
                    right = recorder.multiply(value, answer.denominator(0));
                }
            }
            residuals.push_back(recorder.subtract_products(right, products));
        }
    }
    return vanishes(domain, Composition(recorder.tape(), residuals, model.formulas, model.variables, {&functions}),
                    model.row_extent + extent_of(functions), work);
}

Exact in_lowest_terms(const Domain& domain, const Exact& functions, Shortcuts& shortcuts, Workspace& work) {
    const std::size_t variables = functions.denominators[0].variables;
    Recorder recorder;
    const PolynomialInputs inputs(recorder, functions, variables);
    const Node inverse = recorder.invert(inputs.denominator(0));
    std::vector<Node> quotients;
    for (std::size_t i = 0; i < functions.numerators.size(); ++i) {
        quotients.push_back(recorder.multiply(inputs.numerator(i), inverse));
    }
    const Formulas none(domain);
    const Composition values(recorder.tape(), quotients, none, variables, {&functions});
    const Problem problem{
        .variables = variables,
        .outputs = quotients.size(),
        .source = std::cref(values),
        .cost = quotients.size(),
        .degree_bound = extent_of(functions).degree,
        .prove = [&](const Exact& lowest, Workspace& own) { return prove_equal(domain, functions, lowest, own); }};
    ParametricAnswer unheard;
    return recover(domain, problem, {.max_points = std::numeric_limits<std::size_t>::max()}, shortcuts, unheard, work);
}

}  // namespace polymend::detail
