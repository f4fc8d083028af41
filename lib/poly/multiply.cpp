// Chooses the algorithm for each product. They lie in product/.
#include <algorithm>
#include <array>
#include <type_traits>

#include "core/parallel.hpp"
#include "poly/arithmetic.hpp"
#include "poly/product/algorithms.hpp"
#include "poly/product/schoolbook.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/poly/detail/product_sizes.hpp"

namespace polymend::detail {
namespace {

template <class Polynomial>
std::size_t longest(MatrixView<Polynomial> matrix) {
    std::size_t length = 0;
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
        for (const auto& entry : matrix.row(i)) {
            length = std::max(length, entry.size());
        }
    }
    return length;
}

#if POLYMEND_FAST

/// Whether a product is too small to be worth predicting.
template <Field F>
bool is_small(const F& field, const Window& window) {
    return window.shorter() < fast_product_length<F> ||
           (Size(window.shorter()) * window.size * product_costs(field).term).value <
               cutoffs::twiddles_start + 3 * cutoffs::transform_start;
}

/// The fastest algorithm for one product.
struct Choice {
    enum class Algorithm { schoolbook, karatsuba, transform };

    template <Field F>
    Choice(const F& field, const Window& window, const Workspace& work)
        : cost(schoolbook_cost(product_costs(field), window)) {
        if (is_small(field, window)) {
            return;
        }
        consider(Algorithm::karatsuba, karatsuba_cost(product_costs(field), window));
        if (window.shorter() + 1 > cutoffs::single_transform) {
            plan = best_transforms(field, {window}, work);
            consider(Algorithm::transform, plan.cost);
        }
    }

    void consider(Algorithm other, double other_cost) {
        algorithm = other_cost < cost ? other : algorithm;
        cost = std::min(cost, other_cost);
    }

    Algorithm algorithm = Algorithm::schoolbook;
    double cost;
    TransformPlan plan;
};

/// Does the product and returns true, unless the schoolbook method is the fastest.
template <Field F>
bool fast_product(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, const Window& window, Workspace& work) {
    const Choice choice(field, window, work);
    if (choice.algorithm == Choice::Algorithm::transform) {
        transform_product<F>(field, {&out, 1, 1}, {&a, 1, 1}, {&b, 1, 1}, {window}, choice.plan, work);
    } else if (choice.algorithm == Choice::Algorithm::karatsuba) {
        std::ranges::fill(out.subspan(window.size), Element<F>{});
        karatsuba_product(field, out.first(window.size), a.subspan(window.a_first, window.a_size),
                          b.subspan(window.b_first, window.b_size), window.offset, work);
    }
    return choice.algorithm != Choice::Algorithm::schoolbook;
}

/// Whether multiplying the entries one by one would cost more than `limit`. Ragged matrices often cost less.
template <Field F>
bool entries_cost_more(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b,
                       std::size_t offset, double limit, const Workspace& work) {
    double total = 0;
    double cost = 0;
    std::array<std::size_t, 3> last{};  // neighbours mostly have the same lengths
    for (std::size_t i = 0; i < out.rows() && total <= limit; ++i) {
        for (std::size_t j = 0; j < out.columns(); ++j) {
            for (std::size_t t = 0; t < a.columns(); ++t) {
                if (const std::array lengths = {a(i, t).size(), b(t, j).size(), out(i, j).size()}; lengths != last) {
                    const Window window(lengths[0], lengths[1], offset, lengths[2]);
                    cost = window.size == 0 ? 0 : Choice(field, window, work).cost;
                    last = lengths;
                }
                total += cost;
            }
        }
    }
    return total > limit;
}

#endif

/// out[k] += coefficient offset + k of a·b
template <Field F>
void add_product(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t offset,
                 [[maybe_unused]] Workspace& work) {
#if POLYMEND_FAST
    if (const Window window(a.size(), b.size(), offset, out.size()); !is_small(field, window)) {
        Scratch scratch(work);
        const auto product = scratch.take<Element<F>>(window.size);
        if (fast_product(field, product, a, b, window, work)) {
            return vec::add(field, out.first(window.size), out.first(window.size), product);
        }
    }
#endif
    add_schoolbook_product(field, out, a, b, offset);
}

}  // namespace

template <Field F>
void multiply(const F& field, Span<F> out, ConstSpan<F> a, ConstSpan<F> b, std::size_t offset,
              [[maybe_unused]] Workspace& work) {
#if POLYMEND_FAST
    const Window window(a.size(), b.size(), offset, out.size());
    if (!is_small(field, window) && fast_product(field, out, a, b, window, work)) {
        return;
    }
#endif
    std::ranges::fill(out, Element<F>{});
    add_schoolbook_product(field, out, a, b, offset);
}

template <Field F>
void matrix_product(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b,
                    std::size_t offset, Workspace& work) {
    Cost cost{};
    if constexpr (POLYMEND_FAST || POLYMEND_HOSTED) {
        const std::size_t a_length = longest(a);
        const std::size_t b_length = longest(b);
#if POLYMEND_FAST
        if (is_prime_field<F> &&
            a_length * b_length <= (sizeof(Element<F>) == 8 ? cutoffs::tiny_product64 : cutoffs::tiny_product32)) {
            return tiny_product(field, out, a, b, offset);
        }
#endif
        const Window window(a_length, b_length, offset, longest(out));
        cost = {Size(a.columns()) * std::min<std::size_t>(window.shorter(), 64) * window.size,
                matrix_product_bytes<F>(1, 1, 1, a_length, b_length)};
#if POLYMEND_FAST
        if (window.shorter() >= fast_product_length<F>) {
            const ProductShape shape{window, a.rows(), a.columns(), b.columns()};
            const TransformPlan plan = best_transforms(field, shape, work);
            if (plan.cost < impossible && entries_cost_more(field, out, a, b, offset, plan.cost, work)) {
                return transform_product(field, out, a, b, shape, plan, work);
            }
        }
#endif
    }
    parallel_for(work, out.rows() * out.columns(), cost, [&](std::size_t first, std::size_t end, Workspace& own) {
        for (std::size_t k = first; k < end; ++k) {
            const std::size_t i = k / out.columns();
            const std::size_t j = k % out.columns();
            std::ranges::fill(out(i, j), Element<F>{});
            for (std::size_t t = 0; t < a.columns(); ++t) {
                add_product(field, out(i, j), a(i, t), b(t, j), offset, own);
            }
        }
    });
}

#define INSTANTIATE(F)                          \
    template decltype(multiply<F>) multiply<F>; \
    template decltype(matrix_product<F>) matrix_product<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
