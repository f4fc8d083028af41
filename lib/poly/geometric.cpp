#include "poly/geometric.hpp"

#include <algorithm>
#include <array>
#include <cstdint>

#include "core/parallel.hpp"
#include "field/fields.hpp"
#include "poly/product/transform.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {
namespace {

/// out[k] = factor^k·ratio^C(k). After the first block of B, each is the one before it times a vector of steps, which
/// itself grows by ratio^(B²).
template <Field F>
void fill_chirp(const F& field, Span<F> out, Element<F> factor, Element<F> ratio) {
    constexpr std::size_t block = cutoffs::choose(32, 2);
    std::array<Element<F>, block> steps;
    Element<F> term = field.one();
    for (auto& element : out.first(std::min(block, out.size()))) {
        element = term;
        term = field.multiply(term, factor);
        factor = field.multiply(factor, ratio);
    }
    ratio = power(field, ratio, block);
    for (auto& step : steps) {
        step = term;
        term = field.multiply(term, ratio);
    }
    ratio = power(field, ratio, block);
    for_each_block(block, out.size(), block, [&](std::size_t first, std::size_t count) {
        vec::multiply(field, out.subspan(first, count), out.subspan(first - block, count), Span<F>(steps).first(count));
        vec::scale(field, steps, steps, ratio);
    });
}

/// The order of the ratio, if that is the size of a transform and at most `most`; otherwise 0.
template <Field F>
std::size_t transform_size(const F& field, Element<F> ratio, std::size_t most) {
    std::size_t order = 1;
    for (most = std::min(most, transform_limit(field)); order <= most && ratio != field.one(); order *= 2) {
        ratio = field.multiply(ratio, ratio);
    }
    return order >= smallest_transform && order <= most ? order : 0;
}

/// positions[l] = where a transform of this size puts the value at ratio^l. Its point i is ω^(i with its bits
/// reversed).
template <Field F>
void find_positions(std::span<std::uint32_t> positions, const Transform<F>& transform, std::size_t size,
                    Element<F> ratio) {
    const auto reversed = [shift = 32 - std::countr_zero(size)](std::uint32_t bits) {
        bits = __builtin_bswap32(bits);
        bits = (bits & 0x0f0f0f0f) << 4 | (bits >> 4 & 0x0f0f0f0f);
        bits = (bits & 0x33333333) << 2 | (bits >> 2 & 0x33333333);
        return ((bits & 0x55555555) << 1 | (bits >> 1 & 0x55555555)) >> shift;
    };
    auto position = static_cast<std::uint32_t>(size / 2);  // the primitive roots fill the second half
    while (transform.point(position) != ratio) {
        ++position;
    }
    const std::size_t exponent = reversed(position);
    for (std::size_t l = 0; l < positions.size(); ++l) {
        const std::size_t index = reversed(static_cast<std::uint32_t>(l * exponent & (size - 1)));
        positions[l] = static_cast<std::uint32_t>(transform.place(index));
    }
}

/// `chirp_product` for a ratio of order `size`, where the sum is one Fourier transform.
template <Field F>
void fourier_product(const F& field, Matrix<F> out, Element<F> out_factor, ConstMatrix<F> in, Element<F> in_factor,
                     Element<F> ratio, std::size_t size, Workspace& work) {
    const std::size_t length = in.columns();
    Scratch scratch(work);
    const auto before = scratch.take<Element<F>>(length);
    const auto after = scratch.take<Element<F>>(out.columns());
    const auto positions = scratch.take<std::uint32_t>(out.columns());
    const Transform<F> transform(field, size, size, scratch);
    fill_chirp(field, before, in_factor, field.one());
    fill_chirp(field, after, out_factor, field.one());
    find_positions(positions, transform, size, ratio);

    const std::size_t room = std::max(size, length);
    parallel_for(work, out.rows(), {Size(size) * 16, bytes_for<Element<F>>(room)},
                 [&](std::size_t from, std::size_t to, Workspace& own) {
                     Scratch share(own);
                     const auto data = share.take<Element<F>>(room);
                     for (std::size_t i = from; i < to && proceed(own, "transform", i, to); ++i) {
                         vec::multiply(field, data.first(length), in.row(i), before);
                         for_each_block(size, length, size, [&](std::size_t first, std::size_t count) {
                             vec::add(field, data.first(count), data.first(count), data.subspan(first, count));
                         });
                         transform.forward(data.data(), std::min(length, size), own);
                         std::ranges::transform(positions, out.row(i).begin(),
                                                [&](std::uint32_t position) { return data[position]; });
                         vec::multiply(field, out.row(i), out.row(i), after);
                     }
                 });
}

}  // namespace

template <Field F>
Element<F> common_ratio(const F& field, ConstSpan<F> points) {
    POLYMEND_ASSERT(points.size() >= 2);
    for (std::size_t l = 2; l < points.size(); ++l) {
        if (field.multiply(points[l], points[0]) != field.multiply(points[l - 1], points[1])) {
            return {};
        }
    }
    return field.multiply(points[1], field.inverse(points[0]));
}

/// lj = C(l + j) − C(l) − C(j), which needs no square root of the ratio.
template <Field F>
void chirp_product(const F& field, Matrix<F> out, Element<F> out_factor, ConstMatrix<F> in, Element<F> in_factor,
                   Element<F> ratio, Workspace& work) {
    POLYMEND_ASSERT(in.rows() == out.rows() && in.columns() > 0 && out.columns() > 0);
    const std::size_t length = in.columns();
    if constexpr (is_prime_field<F>) {
        if (const std::size_t size = transform_size(field, ratio, 2 * std::max(length, out.columns())); size != 0) {
            return fourier_product(field, out, out_factor, in, in_factor, ratio, size, work);
        }
    }
    Scratch scratch(work);
    const auto before = scratch.take<Element<F>>(length);
    const auto chirp = scratch.take<Element<F>>(length + out.columns() - 1);
    const auto after = scratch.take<Element<F>>(out.columns());
    const Element<F> inverse = field.inverse(ratio);
    fill_chirp(field, before, in_factor, inverse);
    fill_chirp(field, chirp, field.one(), ratio);
    fill_chirp(field, after, out_factor, inverse);

    const Cost cost{Size(chirp.size()) * 64,
                    array_bytes<F>(Size(length) * group_rows) + multiply_rows_bytes<F>(length, chirp.size())};
    parallel_for(work, out.rows(), cost, [&](std::size_t from, std::size_t to, Workspace& own) {
        for_each_block(from, to, group_rows, [&](std::size_t first, std::size_t count) {
            if (proceed(own, "chirp product", first, to)) {
                Scratch group(own);
                const auto terms = group.matrix<Element<F>>(count, length);
                const auto rows = out.row_range(first, count);
                scale_columns(field, terms, in.row_range(first, count), before);
                reverse_rows(terms);
                multiply_rows(field, rows, terms, chirp, length - 1, own);
                scale_columns(field, rows, rows, after);
            }
        });
    });
}

/// With P_k = (1 − r)(1 − r²)…(1 − r^k):
///     M'(α_l) = c^(L−1)·(−r^(L−2))^l·r^(−C(l))·P_l·P_(L−1−l),
/// and by the q-binomial theorem, the coefficient of x^(L−k) in M is (−c)^k·r^C(k)·P_L/(P_k·P_(L−k)).
/// P_L is zero if the points go once round the orbit of r, so the two ends of M do without it.
template <Field F>
void geometric_weights(const F& field, Span<F> weights, Span<F> vanishing, Element<F> first, Element<F> ratio,
                       Workspace& work) {
    const std::size_t count = weights.size();
    Scratch scratch(work);
    const auto inverses = scratch.take<Element<F>>(count);
    const auto reversed = scratch.take<Element<F>>(count);
    Element<F> product = field.one();
    Element<F> ratio_power = field.one();
    for (auto& element : weights) {
        element = product;
        ratio_power = field.multiply(ratio_power, ratio);
        product = field.multiply(product, field.subtract(field.one(), ratio_power));
    }
    vec::inverse(field, inverses, weights);
    std::ranges::reverse_copy(inverses, reversed.begin());

    fill_chirp(field, weights, field.negate(field.inverse(power(field, ratio, count - 2))), ratio);
    vec::multiply(field, weights, weights, inverses);
    vec::multiply(field, weights, weights, reversed);
    vec::scale(field, weights, weights, field.inverse(power(field, first, count - 1)));

    fill_chirp(field, vanishing, field.negate(first), ratio);
    const auto inner = vanishing.subspan(1, count - 1);
    vec::multiply(field, inner, inner, inverses.last(count - 1));
    vec::multiply(field, inner, inner, reversed.first(count - 1));
    vec::scale(field, inner, inner, product);
    std::ranges::reverse(vanishing);
}

#define INSTANTIATE(F)                                    \
    template decltype(common_ratio<F>) common_ratio<F>;   \
    template decltype(chirp_product<F>) chirp_product<F>; \
    template decltype(geometric_weights<F>) geometric_weights<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
