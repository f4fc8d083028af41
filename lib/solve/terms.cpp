// The terms of the series, one after another. Each is a product of [A_1 | … | A_d] with the d terms before it.
//
// For a higher degree they come in blocks of B. What one block adds to a later one is a Toeplitz product, and that
// takes 2B − 1 products of matrices and not B²: any 2B − 1 diagonals are power sums of as many fixed nodes, and for
// diagonals α^e the product is an evaluation at α. A term then costs about B/2 + 2d/B products, or 2√d.
#include <algorithm>
#include <optional>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "linear/kernels.hpp"
#include "poly/rows.hpp"
#include "polymend/poly/point_set.hpp"
#include "solve/series.hpp"

namespace polymend::detail {
namespace {

constexpr std::size_t terms_per_report = 64;

/// out = matrix·vector, for as many of its first columns as the vector has.
template <Field F>
void multiply_vector(const F& field, Span<F> out, ConstMatrix<F> matrix, ConstSpan<F> vector) {
    dispatch<LinearKernels>(field, [&](auto kernels) {
        kernels.multiply_vector(field, out.data(), matrix.column_range(0, vector.size()), vector.data());
    });
}

/// What the finished blocks add to the next one.
template <Field F>
class EarlierBlocks {
public:
    using E = Element<F>;

    EarlierBlocks(const F& field, const Expansion<F>& expansion, std::size_t block, std::size_t blocks,
                  Scratch& scratch, Workspace& work)
        : field_(field),
          n_(expansion.coefficients.rows()),
          nodes_(2 * block - 1),
          reach_(n_ * ((expansion.degree + block - 1) / block)),
          left_(blocks),
          powers_(scratch.matrix<E>(block, nodes_)),
          transposed_powers_(scratch.matrix<E>(nodes_, block)),
          weights_(scratch.matrix<E>(nodes_ * n_, reach_)),
          values_(scratch.matrix<E>(nodes_, n_ * blocks)),
          products_(scratch.matrix<E>(nodes_, n_)) {
        Scratch own(work);
        const Span<F> nodes = own.take<E>(nodes_);
        const auto identity = Matrix<F>(own.zeros<E>(nodes_ * nodes_).data(), nodes_, nodes_);
        const auto lagrange = own.matrix<E>(nodes_, nodes_);
        for (std::size_t p = 0; p < nodes_; ++p) {
            nodes[p] = field.element(p);
            identity(p, p) = field.one();
            for (std::size_t j = 0; j < block; ++j) {
                transposed_powers_(p, j) = powers_(j, p) =
                    j == 0 ? field.one() : field.multiply(powers_(j - 1, p), nodes[p]);
            }
        }
        const auto points = PointSet<F>::make(field, nodes, work);
        vouch_for(points ? points->interpolate(lagrange, identity, work) : points.error());
        for (std::size_t i = 0; i < n_; ++i) {
            for (std::size_t c = 0; c * block < expansion.degree; ++c) {
                const std::size_t diagonals = std::min(nodes_, expansion.degree - c * block);
                vec::matrix_multiply(field, {&weights_(i, c * n_), nodes_, n_, n_ * reach_},
                                     lagrange.column_range(0, diagonals),
                                     {&expansion.coefficients(i, (c * block + 1) * n_), diagonals, n_});
            }
        }
    }

    /// Takes in a block, with its last term first, and writes what the blocks so far add to the terms of the next one.
    void advance(Matrix<F> sums, ConstMatrix<F> finished, Workspace& work) {
        --left_;
        const Matrix<F> history = values_.column_range(n_ * left_, std::min(reach_, values_.columns() - n_ * left_));
        vec::matrix_multiply(field_, history.column_range(0, n_), transposed_powers_, finished);
        parallel_for(work, nodes_, {n_ * history.columns() / 4}, [&](std::size_t first, std::size_t end, Workspace&) {
            for (std::size_t p = first; p < end; ++p) {
                multiply_vector(field_, products_.row(p), weights_.row_range(p * n_, n_), history.row(p));
            }
        });
        vec::matrix_multiply(field_, sums, powers_, products_);
    }

private:
    const F& field_;
    std::size_t n_;
    std::size_t nodes_;
    std::size_t reach_;  // the elements of as many blocks as A reaches back
    std::size_t left_;   // the blocks still to come
    Matrix<F> powers_;
    Matrix<F> transposed_powers_;
    Matrix<F> weights_;  // for each node, the matrix that takes the values of the earlier blocks there
    Matrix<F> values_;   // for each node, those values, the latest first
    Matrix<F> products_;
};

}  // namespace

template <Field F>
void expand_series(const F& field, Matrix<F> series, const Expansion<F>& expansion, Workspace& work) {
    const std::size_t n = series.rows();
    const std::size_t count = series.columns();
    const std::size_t reach = n * expansion.degree;
    const ConstMatrix<F> higher = expansion.coefficients.column_range(n, reach);
    const ConstMatrix<F> right =
        expansion.coefficients.column_range(n + reach, expansion.coefficients.columns() - n - reach);
    const std::size_t wanted = series_block(expansion.degree);
    const bool is_blocked = wanted > 1 && 2 * wanted <= field.max_integer();
    const std::size_t block = is_blocked ? wanted : count;

    Scratch scratch(work);
    // The terms lie backwards, so that those before each one are a vector for [A_1 | … | A_d].
    const auto terms = scratch.matrix<Element<F>>(block, n);
    const Matrix<F> sums(scratch.zeros<Element<F>>(is_blocked ? block * n : 0).data(), is_blocked ? block : 0, n);
    std::optional<EarlierBlocks<F>> earlier_blocks;
    if (is_blocked) {
        earlier_blocks.emplace(field, expansion, block, count / block, scratch, work);
    }
    for (std::size_t j = 0; j < count && (j % terms_per_report != 0 || proceed(work, "series", j, count)); ++j) {
        const std::size_t place = j % block;
        if (j > 0 && place == 0) {
            earlier_blocks->advance(sums, terms, work);
        }
        const Span<F> term = terms.row(block - 1 - place);
        const ConstSpan<F> earlier(term.data() + n, std::min(reach, n * place));
        parallel_for(work, n, {earlier.size() / 4}, [&](std::size_t first, std::size_t end, Workspace&) {
            multiply_vector(field, term.subspan(first, end - first), higher.row_range(first, end - first), earlier);
        });
        for (std::size_t i = 0; i < n; ++i) {
            const Element<F> sum = is_blocked ? field.add(term[i], sums(place, i)) : term[i];
            series(i, j) = term[i] = field.subtract(j < right.columns() ? right(i, j) : Element<F>{}, sum);
        }
    }
}

#define INSTANTIATE(F) template decltype(expand_series<F>) expand_series<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
