#include "codes/code.hpp"

#include <algorithm>
#include <array>

#include "codes/kernels.hpp"
#include "codes/strips.hpp"
#include "core/assert.hpp"
#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// For assertions. It compares every pair, and so looks only at the first points of a long code.
template <Field F>
bool has_distinct_points(const Code<F>& code) {
    const auto points = code.points.first(std::min<std::size_t>(code.length(), 256));
    return std::ranges::all_of(points, [&](Element<F> point) { return std::ranges::count(points, point) == 1; });
}

/// Copies one word of a frame from row `first` on, as elements.
template <Field F>
void gather(const Code<F>& code, Span<F> out, ConstMatrix<F> frame, std::size_t word, std::size_t first) {
    const Element<F>* from = &frame(first, word);
    const std::size_t stride = frame.stride();
    for (std::size_t j = 0; j < out.size(); ++j) {
        out[j] = from[j * stride];
    }
    if constexpr (std::is_same_v<F, Binary8>) {
        if (code.dual_basis) {
            dispatch<CodeKernels>(*code.field, [&](auto kernels) { kernels.map_bytes(out, from_dual_basis); });
        }
    }
}

/// Keeps a matrix in the form that `apply_table` takes. Over bytes, that is the kernel set's own.
template <Field F>
ConstMatrix<F> pack_table(const F& field, Element<F>* memory, ConstMatrix<F> matrix) {
    if constexpr (std::is_same_v<F, Binary8>) {
        const Matrix<F> table(memory, (matrix.rows() + 7) / 8 * 8, (matrix.columns() + 7) / 8 * 8);
        dispatch<CodeKernels>(field, [&](auto kernels) { kernels.pack_table(table, matrix); });
        return table;
    }
    std::copy_n(matrix.data(), matrix.rows() * matrix.columns(), memory);
    return {memory, matrix.rows(), matrix.columns()};
}

/// Row i of `out` receives word i times the table.
template <Field F>
void apply_table(const Code<F>& code, Matrix<F> out, ConstMatrix<F> frame, ConstMatrix<F> table, Workspace& work) {
    const auto apply = [&](std::size_t i, ConstSpan<F> word) {
        if constexpr (std::is_same_v<F, Binary8>) {
            dispatch<CodeKernels>(*code.field,
                                  [&](auto kernels) { kernels.apply_table(code, out.row(i), word, table); });
        } else {
            vec::matrix_multiply(*code.field, out.row_range(i, 1), ConstMatrix<F>(word), table);
        }
    };
    if (frame.stride() == 1 && !code.dual_basis) {
        return apply(0, {frame.data(), frame.rows()});
    }
    Scratch scratch(work);
    const auto word = scratch.take<Element<F>>(frame.rows());
    for (std::size_t i = 0; i < out.rows(); ++i) {
        gather(code, word, frame, i, 0);
        apply(i, word);
    }
}

template <Field F>
void syndromes_by_point_set(const Code<F>& code, Matrix<F> out, ConstMatrix<F> frame, Workspace& work) {
    Scratch scratch(work);
    const auto terms = scratch.zeros<Element<F>>(code.length());
    for (std::size_t i = 0; i < out.rows(); ++i) {
        gather(code, terms.first(frame.rows()), frame, i, 0);
        vec::multiply(*code.field, terms, terms, code.multipliers);
        vouch_for(code.point_set->power_sums(out.row_range(i, 1), Matrix<F>(terms), work));
    }
}

/// A few symbols at a time, so that their chains of products overlap.
template <Field F>
void syndromes_directly(const Code<F>& code, Span<F> out, ConstMatrix<F> frame, std::size_t word) {
    const F& field = *code.field;
    std::ranges::fill(out, Element<F>{});
    std::array<Element<F>, cutoffs::code_chunk> chunk;
    for (std::size_t first = 0; first < frame.rows(); first += chunk.size()) {
        const auto terms = Span<F>(chunk).first(std::min(chunk.size(), frame.rows() - first));
        gather(code, terms, frame, word, first);
        for (std::size_t j = 0; j < terms.size(); ++j) {
            terms[j] = field.multiply(terms[j], multiplier(code, first + j));
        }
        const Element<F>* const points = &code.points[first];
        for (Element<F>& syndrome : out) {
            Element<F> sum = syndrome;
            for (std::size_t j = 0; j < terms.size(); ++j) {
                sum = field.add(sum, terms[j]);
                terms[j] = field.multiply(terms[j], points[j]);
            }
            syndrome = sum;
        }
    }
}

template <Field F>
Element<F> horner(const F& field, ConstSpan<F> polynomial, Element<F> point) {
    Element<F> value{};
    for (std::size_t k = polynomial.size(); k > 0; --k) {
        value = field.add(field.multiply(value, point), polynomial[k - 1]);
    }
    return value;
}

template <Field F>
void make_tables(Code<F>& code, Workspace& work) {
    const F& field = *code.field;
    const std::size_t length = code.length();
    const std::size_t parity = code.parity;
    const std::size_t padded = (length + max_lanes<F> - 1) / max_lanes<F> * max_lanes<F>;
    const Matrix<F> powers(Scratch::keep<Element<F>>(work, (parity + 1) * padded).data(), parity + 1, padded);
    const std::size_t table_and_overrun = table_size(length, parity).value + max_lanes<F>;
    const auto for_syndromes = Scratch::keep<Element<F>>(work, table_and_overrun);
    const auto for_parity = Scratch::keep<Element<F>>(work, table_and_overrun);
    const Matrix<F> by_rows(Scratch::keep<Element<F>>(work, parity * length).data(), parity, length);

    Scratch scratch(work);
    const auto matrix = scratch.matrix<Element<F>>(length, parity);
    std::fill_n(powers.data(), (parity + 1) * padded, field.one());
    for (std::size_t i = 0; i < parity; ++i) {
        vec::multiply(field, powers.row(i + 1).first(length), powers.row(i).first(length), code.points);
        for (std::size_t j = 0; j < length; ++j) {
            matrix(j, i) = by_rows(i, j) = field.multiply(powers(i, j), code.multipliers[j]);
        }
    }
    code.powers = powers;
    code.to_syndromes = pack_table(field, for_syndromes.data(), matrix);
    code.parity_checks = by_rows.column_range(length - parity, parity);

    const auto factors = by_rows.column_range(0, length - parity);
    recovery_matrix(code, factors, parity_positions(code, scratch), work);
    for (std::size_t i = 0; i < parity; ++i) {
        for (std::size_t j = 0; j < length - parity; ++j) {
            matrix(j, i) = factors(i, j);
        }
    }
    code.parity_factors = factors;
    code.to_parity = pack_table(field, for_parity.data(), matrix.row_range(0, length - parity));
}

}  // namespace

template <Field F>
void prepare([[maybe_unused]] Code<F>& code, [[maybe_unused]] Workspace& work) {
    POLYMEND_ASSERT(has_distinct_points(code));
    if constexpr (has_byte_kernels<F>) {
        std::uint8_t* const table = Scratch::keep<std::uint8_t>(work, prepared_factors_bytes).data();
        dispatch<CodeKernels>(*code.field, [&](auto kernels) { kernels.prepare_factors(*code.field, table); });
        code.prepared_factors = table;
    }
    if constexpr (POLYMEND_SIMD) {
        if (is_short_code<F>(code.length(), code.parity) && code.field->kernels() != KernelSet::portable) {
            make_tables(code, work);
        }
    }
    if constexpr (POLYMEND_FAST) {
        if (!is_short_code<F>(code.length(), code.parity) && !code.point_set) {
            if (const auto set = PointSet<F>::make(*code.field, code.points, work)) {
                code.point_set = *set;
            }
        }
    }
}

template <Field F>
void multiply_row(const Code<F>& code, Span<F> out, ConstSpan<F> row, ConstMatrix<F> matrix) {
    if constexpr (has_byte_kernels<F>) {
        dispatch<CodeKernels>(*code.field, [&](auto kernels) { kernels.multiply_row(code, out, row, matrix); });
    } else {
        vec::matrix_multiply(*code.field, Matrix<F>(out), ConstMatrix<F>(row), matrix);
    }
}

template <Field F>
void syndromes(const Code<F>& code, Matrix<F> out, ConstMatrix<F> frame, [[maybe_unused]] Workspace& work) {
    POLYMEND_ASSERT(out.rows() == frame.columns() && frame.rows() <= code.length());
    if constexpr (POLYMEND_SIMD) {
        if (code.has_tables()) {
            POLYMEND_ASSERT(frame.rows() == code.length());
            if constexpr (has_byte_kernels<F>) {
                if (const std::size_t done = words_in_strips(code, out.rows()); done > 0) {
                    strip_syndromes(code, out.row_range(0, done), frame.column_range(0, done), work);
                    out = out.row_range(done, out.rows() - done);
                    frame = frame.column_range(done, out.rows());
                }
            }
            return apply_table(code, out, frame, code.to_syndromes, work);
        }
    }
    if constexpr (POLYMEND_FAST) {
        if (code.point_set) {
            return syndromes_by_point_set(code, out, frame, work);
        }
    }
    for (std::size_t i = 0; i < out.rows(); ++i) {
        syndromes_directly(code, out.row(i), frame, i);
    }
}

template <Field F>
bool parity_by_table([[maybe_unused]] const Code<F>& code, [[maybe_unused]] Matrix<F> out,
                     [[maybe_unused]] ConstMatrix<F> data, [[maybe_unused]] Workspace& work) {
    if constexpr (POLYMEND_SIMD) {
        if (code.has_tables()) {
            apply_table(code, out, data, code.to_parity, work);
            return true;
        }
    }
    return false;
}

template <Field F>
std::size_t find_roots(const Code<F>& code, Position* out, ConstSpan<F> polynomial, Workspace& work) {
    POLYMEND_ASSERT(!trimmed(polynomial).empty());
    const ConstMatrix<F> row(polynomial);
    if constexpr (POLYMEND_SIMD) {
        if (code.has_tables()) {
            Scratch scratch(work);
            const auto values = scratch.take<Element<F>>(code.powers.columns());
            multiply_row(code, values, polynomial, code.powers.row_range(0, polynomial.size()));
            if constexpr (std::is_same_v<F, Binary8>) {
                return dispatch<CodeKernels>(
                    *code.field, [&](auto kernels) { return kernels.list_zeros(out, values.first(code.length())); });
            }
            return append_zeros(out, 0, values.first(code.length()), 0);
        }
    }
    if constexpr (POLYMEND_FAST) {
        if (code.point_set) {
            Scratch scratch(work);
            const auto values = scratch.take<Element<F>>(code.length());
            return code.point_set->evaluate(Matrix<F>(values), row, work) ? append_zeros(out, 0, values, 0) : 0;
        }
    }
    std::size_t count = 0;
    if constexpr (frugal) {
        for (std::size_t j = 0; j < code.length(); ++j) {
            out[count] = static_cast<Position>(j);
            count += horner(*code.field, polynomial, code.points[j]) == Element<F>{} ? 1 : 0;
        }
        return count;
    }
    std::array<Element<F>, cutoffs::code_chunk> chunk;
    for (std::size_t first = 0; first < code.length(); first += chunk.size()) {
        const auto values = Span<F>(chunk).first(std::min(chunk.size(), code.length() - first));
        evaluate_at(*code.field, Matrix<F>(values), row, code.points.subspan(first, values.size()), work);
        count = cancelled(work) ? 0 : append_zeros(out, count, values, first);
    }
    return count;
}

template <Field F>
void evaluate_at_positions(const Code<F>& code, Matrix<F> values, ConstMatrix<F> polynomials, Positions positions,
                           Workspace& work) {
    POLYMEND_ASSERT(polynomials.rows() <= 2 && values.rows() == polynomials.rows() &&
                    values.columns() == positions.size());
    if constexpr (frugal) {
        for (std::size_t i = 0; i < values.rows(); ++i) {
            for (std::size_t l = 0; l < positions.size(); ++l) {
                values(i, l) = horner(*code.field, polynomials.row(i), code.points[positions[l]]);
            }
        }
        return;
    }
    const auto pick = [&](Span<F> out, ConstSpan<F> from) {
        std::ranges::transform(positions, out.begin(), [&](Position position) { return from[position]; });
    };
    Scratch scratch(work);
    if constexpr (POLYMEND_SIMD) {
        if (code.has_tables()) {
            const auto all = scratch.take<Element<F>>(code.powers.columns());
            for (std::size_t i = 0; i < values.rows(); ++i) {
                multiply_row(code, all, polynomials.row(i), code.powers.row_range(0, polynomials.columns()));
                pick(values.row(i), all);
            }
            return;
        }
    }
    const auto points = scratch.take<Element<F>>(positions.size());
    pick(points, code.points);
    evaluate_at(*code.field, values, polynomials, points, work);
}

/// With g_j = u_j ∏(α_j − α_m) over the unknown m other than j, the check whose polynomial vanishes at every unknown
/// point but α_t says that g_t y_t = Σ g_j y_j/(α_t − α_j), over the known j.
template <Field F>
void recovery_matrix(const Code<F>& code, Matrix<F> out, Positions unknown, Workspace& work) {
    POLYMEND_ASSERT(unknown.size() == code.parity && out.rows() <= code.parity &&
                    out.columns() == code.length() - code.parity);
    const F& field = *code.field;
    Scratch scratch(work);
    const auto weights = scratch.take<Element<F>>(code.length());
    for (std::size_t j = 0, column = 0; j < code.length(); ++j) {
        Element<F> weight = multiplier(code, j);
        bool known = true;
        for (const Position m : unknown) {
            known = known && m != j;
            weight = m == j ? weight : field.multiply(weight, field.subtract(code.points[j], code.points[m]));
        }
        weights[j] = weight;
        for (std::size_t t = 0; known && t < out.rows(); ++t) {
            out(t, column) =
                field.multiply(weight, field.inverse(field.subtract(code.points[unknown[t]], code.points[j])));
        }
        column += known ? 1 : 0;
    }
    for (std::size_t t = 0; t < out.rows(); ++t) {
        vec::scale(field, out.row(t), out.row(t), field.inverse(weights[unknown[t]]));
    }
}

#define INSTANTIATE(F)                                                    \
    template decltype(prepare<F>) prepare<F>;                             \
    template decltype(multiply_row<F>) multiply_row<F>;                   \
    template decltype(syndromes<F>) syndromes<F>;                         \
    template decltype(parity_by_table<F>) parity_by_table<F>;             \
    template decltype(find_roots<F>) find_roots<F>;                       \
    template decltype(evaluate_at_positions<F>) evaluate_at_positions<F>; \
    template decltype(recovery_matrix<F>) recovery_matrix<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
