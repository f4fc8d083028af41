#include "poly/packed_product.hpp"

#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "poly/arithmetic.hpp"

namespace polymend::detail {

template <Field F>
void packed_product(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b, std::size_t inner,
                    std::size_t offset, Workspace& work) {
    Scratch scratch(work);
    const auto outputs = scratch.take<Span<F>>(out.rows());
    const auto inputs = scratch.take<ConstSpan<F>>(a.rows() + b.rows());
    for (std::size_t i = 0; i < outputs.size(); ++i) {
        outputs[i] = out.row(i);
    }
    for (std::size_t i = 0; i < inputs.size(); ++i) {
        inputs[i] = trimmed(i < a.rows() ? a.row(i) : b.row(i - a.rows()));
    }
    const std::size_t rows = a.rows() / inner;
    const std::size_t columns = b.rows() / inner;
    matrix_product(field, {outputs.data(), rows, columns}, {inputs.data(), rows, inner},
                   {inputs.data() + a.rows(), inner, columns}, offset, work);
}

#define INSTANTIATE(F) template decltype(packed_product<F>) packed_product<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
