#include "parametric/sources.hpp"

#include <memory>

#include "core/share_out.hpp"
#include "core/table.hpp"
#include "integer/polynomial.hpp"
#include "poly/ring.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// Integers as elements of the field that was last asked for. One call's fields differ in their sizes.
class Residues {
public:
    template <Field F, class Make>
    ConstMatrix<F> in(const F& field, const Make& make) {
        using Elements = Table<Element<F>>;
        if (!std::holds_alternative<Elements>(elements_) || max_integer_ != field.max_integer()) {
            elements_ = make();
            max_integer_ = field.max_integer();
        }
        return std::get<Elements>(elements_);
    }

private:
    std::uint64_t max_integer_ = 0;
    std::variant<Table<Element<Montgomery32>>, Table<Element<Montgomery64>>, Table<std::uint64_t>,
                 Table<Element<Wide256>>, Table<Element<Wide576>>>
        elements_;
};

/// A row of coefficients from degree 0 for each numerator, and then for each denominator.
template <Field F>
Table<Element<F>> dense_rows(const F& field, const WorkField& work_field, const Exact& functions, Workspace& work) {
    const std::vector<const Sparse<Integer>*> polynomials = functions.polynomials();
    const auto degree = [](const Sparse<Integer>& p, std::size_t term) {
        return p.variables == 0 ? 0 : p.exponents[term];
    };
    std::size_t length = 1;
    for (const auto* const polynomial : polynomials) {
        length = std::max<std::size_t>(length, polynomial->size() == 0 ? 0 : degree(*polynomial, 0) + 1);
    }
    Table<Element<F>> rows(polynomials.size(), length);
    constexpr std::size_t operations_per_residue = 64;
    share_out(work, rows.rows(), Size(rows.rows()) * length * operations_per_residue, [&](std::size_t i, Workspace&) {
        const auto elements = elements_of(field, work_field, polynomials[i]->coefficients);
        for (std::size_t term = 0; term < elements.size(); ++term) {
            rows(i, degree(*polynomials[i], term)) = elements[term];
        }
    });
    return rows;
}

IntegerPolynomial dense_coefficients(const Sparse<Integer>& polynomial) {
    IntegerPolynomial dense(polynomial.size() == 0 ? 0 : polynomial.exponents[0] + 1);
    for (std::size_t term = 0; term < polynomial.size(); ++term) {
        dense[polynomial.exponents[term]] = polynomial.coefficients[term];
    }
    return dense;
}

IntegerPolynomial product_over(const WorkField& own, const IntegerPolynomial& a, const IntegerPolynomial& b,
                               Workspace& work) {
    return own.visit_own<std::uint64_t>([&]<Field F>(const F& field) {
        IntegerPolynomial product;
        for (const Element<F> c :
             Ring<F>(field, work).product(elements_of(field, own, a), elements_of(field, own, b))) {
            product.push_back(Integer::from_word(field.integer(c)));
        }
        must(finished(work));
        return product;
    });
}

}  // namespace

Source program_source(const Program& program, std::span<const Integer> constants) {
    return [&program, constants, residues = Residues()](const WorkField& work_field, const AnyBatch& any_batch,
                                                        Workspace& work) mutable {
        const auto run = [&]<Field F>(const Batch<F>& batch) {
            const ConstMatrix<F> elements = residues.in(batch.field, [&] {
                Table<Element<F>> row(1, constants.size());
                assign(row.row(0), elements_of(batch.field, work_field, constants));
                return row;
            });
            replay(batch.field, program, elements.row(0), batch.points, batch.values, batch.answered, work);
        };
        std::visit(run, any_batch);
    };
}

Source polynomial_source(const Exact& functions) {
    return [&functions, residues = Residues()](const WorkField& work_field, const AnyBatch& any_batch,
                                               Workspace& work) mutable {
        const auto run = [&]<Field F>(const Batch<F>& batch) {
            const ConstMatrix<F> rows =
                residues.in(batch.field, [&] { return dense_rows(batch.field, work_field, functions, work); });
            const std::vector<Element<F>> anywhere(batch.points.rows() == 0 ? batch.answered.size() : 0);
            evaluate_at(batch.field, batch.values, rows, anywhere.empty() ? batch.points.row(0) : anywhere, work);
            std::ranges::fill(batch.answered, 1);
        };
        std::visit(run, any_batch);
    };
}

Extent extent_of(const Sparse<Integer>& polynomial) {
    std::size_t bits = 0;
    std::ranges::for_each(polynomial.coefficients, [&](const Integer& c) { bits = std::max(bits, c.bits()); });
    return {polynomial.exponents.empty() ? 0 : static_cast<double>(polynomial.exponents[0]),
            static_cast<double>(bits + std::bit_width(polynomial.size()))};
}

Sparse<Integer> product_in(const Ground& domain, const Sparse<Integer>& a, const Sparse<Integer>& b, Workspace& work) {
    const auto* const field = std::get_if<AnyField>(&domain);
    IntegerPolynomial dense = field == nullptr
                                  ? polynomial_product(dense_coefficients(a), dense_coefficients(b))
                                  : product_over({domain, 0}, dense_coefficients(a), dense_coefficients(b), work);
    Sparse<Integer> product{1};
    for (auto degree = static_cast<std::uint32_t>(dense.size()); degree-- > 0;) {
        if (dense[degree].sign() != 0) {
            product.append({&degree, 1}, std::move(dense[degree]));
        }
    }
    return product;
}

Composition::Composition(const Tape& tape, std::span<const Node> outputs, std::span<const Integer> constants,
                         std::size_t variables, std::initializer_list<const Exact*> functions,
                         std::optional<std::size_t> lazy)
    : program_(compile(tape, outputs, lazy.value_or(tape.steps.size()))), variables_(variables), inputs_(variables) {
    static const std::array<Integer, 2> of_every_tape = {0, 1};
    outer_ = program_source(program_, constants.empty() ? of_every_tape : constants);
    for (const Exact* const some : functions) {
        inner_.emplace_back(polynomial_source(*some), some->numerators.size() + some->denominators.size());
        inputs_ += inner_.back().second;
    }
}

void Composition::operator()(const WorkField& field, const AnyBatch& any_batch, Workspace& work) const {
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

}  // namespace polymend::detail
