// A block of points gets a table of its first few powers. A longer row is cut into pieces of that many coefficients:
// each piece is a matrix product against the table, and a giant step by the next power leads from piece to piece.
#include "poly/power_table.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// table(j, l) = points[l]^j for j ≤ highest, which is at least 1.
template <Field F>
Matrix<F> powers_of(const F& field, ConstSpan<F> points, std::size_t highest, Scratch& scratch) {
    const auto table = scratch.matrix<Element<F>>(highest + 1, points.size());
    std::ranges::fill(table.row(0), field.one());
    std::ranges::copy(points, table.row(1).begin());
    for (std::size_t j = 2; j <= highest; ++j) {
        vec::multiply(field, table.row(j), table.row(j / 2), table.row(j - j / 2));
    }
    return table;
}

/// The length of a piece. A table of k powers costs about as much as `price`·k giant steps, of which there are
/// coefficients/k; so k doubles from `least` until those balance.
std::size_t piece_length(std::size_t least, std::size_t price, Size coefficients) {
    std::size_t piece = least;
    while (piece < table_powers && 2 * price * piece * piece < coefficients.value) {
        piece *= 2;
    }
    return std::min(piece, table_powers);
}

template <Field F>
void evaluate_block(const F& field, Matrix<F> values, ConstMatrix<F> polynomials, ConstSpan<F> points,
                    Workspace& work) {
    const std::size_t length = polynomials.columns();
    const std::size_t piece = std::min(length, piece_length(8, 1, Size(values.rows()) * length * 2));
    Scratch scratch(work);
    const auto table = powers_of(field, points, piece, scratch);
    for_each_block(0, values.rows(), table_rows, [&](std::size_t row, std::size_t rows) {
        const auto out = values.row_range(row, rows);
        const auto in = polynomials.row_range(row, rows);
        // The table has one more power than a piece, which the highest piece can use.
        std::size_t start = length > 1 ? (length - 2) / piece * piece : 0;
        vec::matrix_multiply(field, out, in.column_range(start, length - start), table.row_range(0, length - start));
        while (start > 0) {
            start -= piece;
            scale_columns(field, out, out, table.row(piece));
            vec::matrix_multiply_add(field, out, in.column_range(start, piece), table.row_range(0, piece));
        }
    });
}

/// Adds the sums of one block. They run along the powers, so the table is transposed, and a piece fills a register.
template <Field F>
void add_block_sums(const F& field, Matrix<F> sums, ConstMatrix<F> values, ConstSpan<F> points, Workspace& work) {
    const std::size_t length = sums.columns();
    const std::size_t piece =
        std::min(length, piece_length(is_wide<F> ? 8 : 64 / sizeof(Element<F>), 3, Size(sums.rows()) * length));
    Scratch scratch(work);
    const auto powers = powers_of(field, points, piece, scratch);
    const auto table = scratch.matrix<Element<F>>(points.size(), piece);
    for (std::size_t l = 0; l < points.size(); ++l) {
        for (std::size_t j = 0; j < piece; ++j) {
            table(l, j) = powers(j, l);
        }
    }
    const auto stepped = scratch.matrix<Element<F>>(std::min(table_rows, sums.rows()), points.size());
    for_each_block(0, sums.rows(), table_rows, [&](std::size_t row, std::size_t rows) {
        ConstMatrix<F> terms = values.row_range(row, rows);
        for_each_block(0, length, piece, [&](std::size_t start, std::size_t width) {
            if (start > 0) {
                scale_columns(field, stepped.row_range(0, rows), terms, powers.row(piece));
                terms = stepped.row_range(0, rows);
            }
            vec::matrix_multiply_add(field, sums.row_range(row, rows).column_range(start, width), terms,
                                     table.column_range(0, width));
        });
    });
}

/// Calls body(first, count) for the blocks of [first, end), reporting progress now and then.
template <Field F, class Body>
void for_each_table(std::size_t first, std::size_t end, const char* stage, Workspace& work, const Body& body) {
    for_each_block(first, end, table_points<F>, [&](std::size_t start, std::size_t count) {
        if (start / table_points<F> % 32 == 31 ? proceed(work, stage, start, end) : !cancelled(work)) {
            body(start, count);
        }
    });
}

}  // namespace

template <Field F>
void evaluate_directly(const F& field, Matrix<F> values, ConstMatrix<F> polynomials, ConstSpan<F> points,
                       Workspace& work) {
    if (!blocked || polynomials.columns() == 0) {
        for (std::size_t i = 0; i < values.rows(); ++i) {
            for (std::size_t l = 0; l < points.size(); ++l) {
                values(i, l) = value_at(field, polynomials.row(i), points[l]);
            }
        }
        return;
    }
    constexpr std::size_t block = table_points<F>;
    const Cost cost{Size(values.rows()) * polynomials.columns() * block, table_bytes<F>(block)};
    parallel_for(work, (points.size() + block - 1) / block, cost,
                 [&](std::size_t from, std::size_t to, Workspace& own) {
                     const std::size_t end = std::min(to * block, points.size());
                     for_each_table<F>(from * block, end, "evaluation", own, [&](std::size_t first, std::size_t count) {
                         evaluate_block(field, values.column_range(first, count), polynomials,
                                        points.subspan(first, count), own);
                     });
                 });
}

template <Field F>
void sum_powers_directly(const F& field, Matrix<F> sums, ConstMatrix<F> values, ConstSpan<F> points, Workspace& work) {
    for (std::size_t i = 0; i < sums.rows(); ++i) {
        std::ranges::fill(sums.row(i), Element<F>{});
    }
    if (!blocked || sums.columns() == 0) {
        for (std::size_t i = 0; i < sums.rows(); ++i) {
            for (std::size_t l = 0; l < points.size(); ++l) {
                Element<F> term = values(i, l);
                for (auto& sum : sums.row(i)) {
                    sum = field.add(sum, term);
                    term = field.multiply(term, points[l]);
                }
            }
        }
        return;
    }
    const Cost cost{Size(sums.columns()) * points.size(), table_bytes<F>(points.size())};
    parallel_for(work, sums.rows(), cost, [&](std::size_t from, std::size_t to, Workspace& own) {
        for_each_table<F>(0, points.size(), "power sums", own, [&](std::size_t first, std::size_t count) {
            add_block_sums(field, sums.row_range(from, to - from),
                           values.row_range(from, to - from).column_range(first, count), points.subspan(first, count),
                           own);
        });
    });
}

#define INSTANTIATE(F)                                            \
    template decltype(evaluate_directly<F>) evaluate_directly<F>; \
    template decltype(sum_powers_directly<F>) sum_powers_directly<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
