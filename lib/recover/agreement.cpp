#include "recover/agreement.hpp"

#include "core/share_out.hpp"
#include "core/stop.hpp"
#include "core/table.hpp"
#include "poly/ring.hpp"
#include "poly/rows.hpp"
#include "recover/columns.hpp"

namespace polymend::detail {
namespace {

/// From so many points on, polynomials in one variable are evaluated as dense rows.
constexpr std::size_t many_points = 32;

/// The powers of the coordinates of some points.
template <Field F>
class PointPowers {
public:
    using E = Element<F>;

    PointPowers(const F& field, ConstMatrix<F> points, std::span<const std::uint32_t> degrees)
        : field_(field), count_(points.columns()) {
        for (std::size_t l = 0; l < count_; ++l) {
            for (std::size_t j = 0; j < degrees.size(); ++j) {
                powers_.push_back(progression(field, field.one(), points(j, l), degrees[j] + std::size_t{1}));
            }
        }
    }

    /// At each point. Neighbouring terms share the product of all but their last variable.
    [[nodiscard]] std::vector<E> values(const Sparse<E>& polynomial) const {
        const std::size_t v = polynomial.variables;
        std::vector<E> sums(count_);
        for (std::size_t first = 0, end = 0; first < polynomial.size(); first = end) {
            const Monomial shared = polynomial.monomial(first).first(v == 0 ? 0 : v - 1);
            while (end < polynomial.size() &&
                   std::equal(shared.begin(), shared.end(), polynomial.monomial(end).begin())) {
                ++end;
            }
            for (std::size_t l = 0; l < count_; ++l) {
                E sum{};
                for (std::size_t term = first; term < end; ++term) {
                    const E last = v == 0 ? field_.one() : powers_[l * v + v - 1][polynomial.monomial(term).back()];
                    sum = field_.add(sum, field_.multiply(polynomial.coefficients[term], last));
                }
                for (std::size_t j = 0; j < shared.size(); ++j) {
                    sum = shared[j] == 0 ? sum : field_.multiply(sum, powers_[l * v + j][shared[j]]);
                }
                sums[l] = field_.add(sums[l], sum);
            }
        }
        return sums;
    }

private:
    const F& field_;
    std::size_t count_;
    std::vector<std::vector<E>> powers_;  // by point, and then by variable
};

/// A row for each polynomial, and a column for each point.
template <Field F, class C>
Table<Element<F>> values_of(const F& field, std::span<const Sparse<C>* const> polynomials,
                            const std::function<Element<F>(const C&)>& convert, ConstMatrix<F> points,
                            Workspace& work) {
    std::vector<std::uint32_t> degrees(points.rows());
    Size terms = 0;
    for (const Sparse<C>* const polynomial : polynomials) {
        terms = terms + polynomial->size();
        for (std::size_t term = 0; term < polynomial->size(); ++term) {
            std::ranges::transform(polynomial->monomial(term), degrees, degrees.begin(), std::ranges::max);
        }
    }
    Table<Element<F>> values(polynomials.size(), points.columns());
    if (points.rows() == 1 && points.columns() >= many_points) {
        Table<Element<F>> dense(polynomials.size(), degrees[0] + std::size_t{1});
        for (std::size_t k = 0; k < polynomials.size(); ++k) {
            for (std::size_t term = 0; term < polynomials[k]->size(); ++term) {
                dense(k, polynomials[k]->exponents[term]) = convert(polynomials[k]->coefficients[term]);
            }
        }
        evaluate_at(field, values, dense, points.row(0), work);
        must(finished(work));
        return values;
    }
    const PointPowers<F> powers(field, points, degrees);
    constexpr std::size_t operations_per_term = 16;  // they are not in vector lanes
    share_out(work, polynomials.size(), terms * points.columns() * operations_per_term,
              [&](std::size_t k, Workspace&) { assign(values.row(k), powers.values(polynomials[k]->map(convert))); });
    return values;
}

}  // namespace

template <Field F, class C>
std::vector<std::vector<std::size_t>> disagreements(const F& field, const Quotients<Sparse<C>>& functions,
                                                    std::span<const std::size_t> rows,
                                                    const std::function<Element<F>(const C&)>& convert,
                                                    ConstMatrix<F> points, ConstMatrix<F> values, Workspace& work) {
    const Table<Element<F>> at_points = values_of<F, C>(field, functions.polynomials(), convert, points, work);
    const std::size_t count = functions.numerators.size();
    std::vector<std::vector<std::size_t>> failing(points.columns());
    for (std::size_t i = 0; i < rows.size(); ++i) {
        for (std::size_t l = 0; l < points.columns(); ++l) {
            const Element<F> denominator = at_points(count + functions.over[rows[i]], l);
            if (denominator == Element<F>{} || field.multiply(values(i, l), denominator) != at_points(rows[i], l)) {
                failing[l].push_back(rows[i]);
            }
        }
    }
    return failing;
}

#define INSTANTIATE(F) template decltype(disagreements<F, std::uint64_t>) disagreements<F, std::uint64_t>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE
#define INSTANTIATE(F) template decltype(disagreements<F, Integer>) disagreements<F, Integer>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

template <class Own>
std::vector<bool> agreement(const WorkField& work_field, const Exact& functions, MatrixView<const Own> points,
                            MatrixView<const Own> values, Workspace& work) {
    const auto failing = work_field.visit_own<Own>([&]<Field F>(const F& field) {
        const auto convert = [&](const Integer& c) { return work_field.embed(field, c); };
        return disagreements<F, Integer>(field, functions, all_indices(values.columns()), convert,
                                         columns_of(field, points), columns_of(field, values), work);
    });
    std::vector<bool> agrees(failing.size());
    std::transform(failing.begin(), failing.end(), agrees.begin(), [](const auto& rows) { return rows.empty(); });
    return agrees;
}

template decltype(agreement<std::uint64_t>) agreement<std::uint64_t>;
template decltype(agreement<WideInteger>) agreement<WideInteger>;

}  // namespace polymend::detail
