#include <algorithm>
#include <bit>

#include "field/fields.hpp"
#include "poly/geometric.hpp"
#include "poly/methods.hpp"
#include "poly/power_table.hpp"
#include "poly/rows.hpp"
#include "poly/tree.hpp"

namespace polymend::detail {

template <Field F>
void evaluate_at(const F& field, Matrix<F> values, ConstMatrix<F> polynomials, ConstSpan<F> points, Workspace& work) {
#if POLYMEND_FAST
    const std::size_t length = polynomials.columns();
    if (chirp_pays(field, points.size(), length)) {
        if (const auto ratio = common_ratio(field, points); ratio != Element<F>{}) {
            return chirp_product(field, values, field.one(), polynomials, points[0], ratio, work);
        }
    }
    if (tree_pays(field, points.size(), length)) {
        // Levels above the length of the polynomials would add nothing, so more points make several trees.
        const std::size_t trees = (points.size() + length - 1) / length;
        for_each_block(0, points.size(), (points.size() + trees - 1) / trees,
                       [&](std::size_t first, std::size_t count) {
                           Scratch scratch(work);
                           const SubproductTree<F> tree(field, points.subspan(first, count),
                                                        scratch.take<Element<F>>(tree_elements<F>(count).value));
                           tree.build(work);
                           if (!cancelled(work)) {
                               tree.evaluate(values.column_range(first, count), polynomials, work);
                           }
                       });
        return;
    }
#endif
    evaluate_directly(field, values, polynomials, points, work);
}

/// A geometric progression, whose ratio is drawn again until its order is large enough. Where the field has them, the
/// ratio is a root of unity of the next power of two, so that the points are those of a transform, times a constant.
/// In a field beyond 2^64 they are consecutive integers instead, so that each is still named by a word.
template <Field F>
void choose_points(const F& field, Span<F> out, std::size_t variant) {
    POLYMEND_ASSERT(out.empty() || out.size() - 1 <= field.max_integer());
    if (out.size() > field.max_integer()) {
        out.back() = {};
        out = out.first(out.size() - 1);
    }
    Random random(variant);
    if (is_wide<F> && field.max_integer() == ~std::uint64_t{0}) {
        std::uint64_t integer = random.next() / 2;
        std::ranges::generate(out, [&] { return field.element(++integer); });
        return;
    }
    const auto draw = [&] { return field.element(1 + random.up_to(field.max_integer() - 1)); };
    const std::uint64_t order = std::bit_ceil(out.size());
    const bool has_roots = order > smallest_transform && field.max_integer() % order == 0;
    for (std::size_t count = 0; count < out.size();) {
        const Element<F> ratio = has_roots ? power(field, draw(), field.max_integer() / order) : draw();
        Element<F> point = draw();
        count = 0;
        do {
            out[count++] = point;
            point = field.multiply(point, ratio);
        } while (count < out.size() && point != out[0]);
    }
}

#define INSTANTIATE(F)                                \
    template decltype(evaluate_at<F>) evaluate_at<F>; \
    template decltype(choose_points<F>) choose_points<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
