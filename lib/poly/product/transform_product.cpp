#include <algorithm>
#include <array>

#include "field/wide/vectors.hpp"
#include "poly/product/algorithms.hpp"
#include "poly/product/lifts.hpp"
#include "poly/product/runs.hpp"
#include "poly/product/transform_kernels.hpp"

namespace polymend::detail {
namespace {

std::size_t threads_of(const Workspace& work) {
    return work.executor() != nullptr ? std::max<std::size_t>(work.executor()->threads(), 1) : 1;
}

/// Polynomials to images and back. An image is its planes, one after the other.
template <Field F, class Lift>
class Images {
public:
    using Word = Element<typename Lift::Target>;

    Images(const F& field, const TransformPlan& plan, Scratch& scratch) : plan_(plan), lift_(field, plan) {
        for (std::size_t plane = 0; plane < plan.layout.planes; ++plane) {
            transforms_[plane] = {lift_.target(plane), plan.size, plan.points, scratch};
        }
    }

    [[nodiscard]] std::size_t words() const { return plan_.layout.planes * plan_.plane_words(); }

    void forward(Word* image, ConstSpan<F> polynomial, Workspace& work) const {
        const std::size_t slots = plan_.layout.slots;
        if constexpr (is_wide<F>) {
            const std::size_t planes = plan_.layout.planes;
            parallel_runs(work, polynomial.size(), planes * planes * slots, [&](std::size_t first, std::size_t size) {
                lift_.pack({image + first * slots, planes, size * slots, plan_.plane_words()},
                           limbs_of(polynomial.data() + first));
            });
        }
        for (std::size_t plane = 0; plane < plan_.layout.planes; ++plane, image += plan_.plane_words()) {
            if (polynomial.empty()) {
                std::fill_n(image, plan_.points, Word{});
                continue;
            }
            if constexpr (!is_wide<F>) {
                parallel_runs(work, polynomial.size(), slots, [&](std::size_t first, std::size_t size) {
                    lift_.pack(plane, image + first * slots, polynomial.subspan(first, size));
                });
            }
            transforms_[plane].forward(image, polynomial.size() * slots, work);
        }
    }

    /// out[k] = coefficient offset + k of the inner product of two runs of images. `sum` may be the first of either.
    void inner_product(Span<F> out, std::size_t offset, Word* sum, const Word* a, const Word* b, std::size_t terms,
                       Workspace& work) const {
        const std::size_t planes = plan_.layout.planes;
        const std::size_t slots = plan_.layout.slots;
        for (std::size_t plane = 0; plane < planes; ++plane) {
            const auto& target = lift_.target(plane);
            parallel_runs(work, plan_.points, terms, [&](std::size_t first, std::size_t size) {
                first += plane * plan_.plane_words();
                dispatch<TransformKernels>(target, [&](auto kernels) {
                    kernels.sum_products(target, sum + first, a + first, b + first, size, terms, words());
                });
            });
            transforms_[plane].inverse(sum + plane * plan_.plane_words(), work);
        }
        parallel_runs(work, out.size(), planes * planes * slots, [&](std::size_t first, std::size_t size) {
            const MatrixView<const Word> images(sum + (offset + first) * slots, planes, size * slots,
                                                plan_.plane_words());
            if constexpr (is_wide<F>) {
                lift_.unpack(limbs_of(out.data() + first), images);
            } else {
                lift_.unpack(out.subspan(first, size), images);
            }
        });
    }

private:
    const TransformPlan& plan_;
    Lift lift_;
    std::array<Transform<typename Lift::Target>, Lift::most_planes> transforms_;
};

/// The rows of the left matrix or the columns of the right one, cut to the window, as TransformPlan describes.
template <Field F>
struct Side {
    const ConstSpan<F>* entries;
    std::size_t count;
    std::size_t line_stride;
    std::size_t term_stride;
    std::size_t first;  ///< of the coefficients that reach the window
    std::size_t size;
    std::size_t blocks = 1;

    [[nodiscard]] std::size_t lines() const { return count * blocks; }
    [[nodiscard]] ConstSpan<F> entry(std::size_t index, std::size_t term) const {
        return slice(entries[index * line_stride + term * term_stride], first, size);
    }
};

template <Field F, class Lift>
void lifted_product(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b,
                    const ProductShape& shape, const TransformPlan& plan, Workspace& work) {
    using Word = typename Images<F, Lift>::Word;
    const Window& window = shape.window;
    Side<F> rows{a.data(), a.rows(), a.stride(), 1, window.a_first, window.a_size};
    Side<F> columns{b.data(), b.columns(), 1, b.stride(), window.b_first, window.b_size};
    (window.a_size > window.b_size ? rows : columns).blocks = divide_up(window.size, plan.block);
    const bool hold_rows = rows.lines() <= columns.lines();
    const Side<F>& held = hold_rows ? rows : columns;
    const Side<F>& passing = hold_rows ? columns : rows;

    // A block starts at this coefficient of the product, and its piece earlier by the overlap.
    const auto block_start = [&](std::size_t block) { return window.offset + block * plan.block; };
    const auto overlap = [&](std::size_t block) { return std::min(block_start(block), window.shorter() - 1); };

    Scratch scratch(work);
    const Images<F, Lift> images(field, plan, scratch);
    const std::size_t line_words = shape.inner * images.words();
    const auto transform_entry = [&](Word* image, const Side<F>& side, std::size_t line, std::size_t term,
                                     Workspace& own) {
        if (side.blocks == 1) {
            return images.forward(image, side.entry(line, term), own);
        }
        const std::size_t block = line % side.blocks;
        const auto entry = side.entry(line / side.blocks, term);
        images.forward(image, slice(entry, block_start(block) - overlap(block), overlap(block) + plan.block), own);
    };
    // With too few items to go round, the threads work inside each transform instead.
    const auto share = [&](std::size_t count, std::size_t transforms, Size bytes, const auto& body) {
        if (count < 4 * threads_of(work) && count % threads_of(work) != 0 &&
            plan.size >= threads_of(work) * cutoffs::transform_points_per_thread) {
            return body(0, count, work);
        }
        parallel_for(work, count, {Size(transforms) * images.words() * 4, bytes}, body);
    };

    Word* const group = scratch.take<Word>(plan.group * line_words).data();
    const std::size_t passing_words = line_words + (plan.group > 1 ? images.words() : 0);
    for (std::size_t done = 0; done < held.lines(); done += plan.group) {
        const std::size_t count = std::min(plan.group, held.lines() - done);
        share(count * shape.inner, 1, 0, [&](std::size_t first, std::size_t end, Workspace& own) {
            for (std::size_t k = first; k < end; ++k) {
                transform_entry(group + k * images.words(), held, done + k / shape.inner, k % shape.inner, own);
            }
        });
        const auto pass = [&](std::size_t first, std::size_t end, Workspace& own) {
            Scratch local(own);
            Word* const line_images = local.take<Word>(passing_words).data();
            Word* const sum = plan.group > 1 ? line_images + line_words : line_images;
            for (std::size_t line = first; line < end; ++line) {
                for (std::size_t term = 0; term < shape.inner; ++term) {
                    transform_entry(line_images + term * images.words(), passing, line, term, own);
                }
                for (std::size_t k = 0; k < count; ++k) {
                    const std::size_t row = hold_rows ? done + k : line;
                    const std::size_t column = hold_rows ? line : done + k;
                    const std::size_t block = row % rows.blocks + column % columns.blocks;
                    const auto result = slice(out(row / rows.blocks, column / columns.blocks), 0, window.size);
                    if (const auto part = slice(result, block * plan.block, plan.block); !part.empty()) {
                        images.inner_product(part, overlap(block), sum, group + k * line_words, line_images,
                                             shape.inner, own);
                    }
                }
            }
        };
        share(passing.lines(), shape.inner + count, bytes_for<Word>(passing_words), pass);
    }
}

}  // namespace

template <Field F>
TransformPlan best_transforms(const F& field, const ProductShape& shape, const Workspace& work) {
    const std::size_t threads = threads_of(work);
    const Size least =
        matrix_product_bytes<F>(shape.rows, shape.inner, shape.columns, shape.window.a_size, shape.window.b_size);
    const std::size_t bytes = offered_bytes(work, least, 2 * threads);
    const auto plan = [&](const Layout& layout) { return plan_transforms(layout, shape, bytes, threads); };
    TransformPlan direct;
    if constexpr (is_prime_field<F>) {
        direct = plan(DirectLift<F>::layout(field));
        if (direct.cost < impossible && transform_limit(field) >= shape.window.whole()) {
            return direct;
        }
    }
    const Size terms = Size(shape.inner) * shape.window.shorter();
    if constexpr (is_wide<F>) {
        const WideModulus& modulus = Constants::of(field);
        return plan(field.characteristic() == 2 ? WideCarrylessLift::layout(modulus)
                                                : WideResidueLift::layout(modulus, terms));
    } else {
        const TransformPlan general = plan(GeneralLift<F>::layout(field, terms));
        return direct.cost < general.cost ? direct : general;
    }
}

template <Field F>
void transform_product(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b,
                       const ProductShape& shape, const TransformPlan& plan, Workspace& work) {
    POLYMEND_ASSERT(out.rows() == a.rows() && a.columns() == b.rows() && out.columns() == b.columns());
    for (std::size_t i = 0; i < out.rows(); ++i) {
        for (const Span<F> entry : out.row(i)) {
            std::ranges::fill(slice(entry, shape.window.size, entry.size()), Element<F>{});
        }
    }
    if constexpr (is_prime_field<F>) {
        if (plan.layout.direct) {
            return lifted_product<F, DirectLift<F>>(field, out, a, b, shape, plan, work);
        }
    }
    if constexpr (!is_wide<F>) {
        lifted_product<F, GeneralLift<F>>(field, out, a, b, shape, plan, work);
    } else if (field.characteristic() == 2) {
        lifted_product<F, WideCarrylessLift>(field, out, a, b, shape, plan, work);
    } else {
        lifted_product<F, WideResidueLift>(field, out, a, b, shape, plan, work);
    }
}

#define INSTANTIATE(F)                                        \
    template decltype(best_transforms<F>) best_transforms<F>; \
    template decltype(transform_product<F>) transform_product<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
