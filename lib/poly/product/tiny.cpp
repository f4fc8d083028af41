#include <algorithm>

#include "field/simd/scalar_lanes.hpp"
#include "poly/product/algorithms.hpp"

namespace polymend::detail {

template <Field F>
void tiny_product(const F& field, Polynomials<F> out, ConstPolynomials<F> a, ConstPolynomials<F> b,
                  std::size_t offset) {
    using Lanes = std::conditional_t<
        is_prime_field<F>,
        simd::ScalarPrimeLanes<F, std::conditional_t<sizeof(Element<F>) == 4, std::uint32_t, std::uint64_t>>,
        simd::ScalarLanes<F>>;
    const Lanes lanes(field);
    for (std::size_t i = 0; i < out.rows(); ++i) {
        for (std::size_t j = 0; j < out.columns(); ++j) {
            const Span<F> entry = out(i, j);
            for (std::size_t k = offset; k < offset + entry.size(); ++k) {
                typename Lanes::Sum sum{};
                for (std::size_t t = 0; t < a.columns(); ++t) {
                    const ConstSpan<F> left = a(i, t);
                    const ConstSpan<F> right = b(t, j);
                    const std::size_t end = std::min(left.size(), k + 1);
                    for (std::size_t m = std::max(k + 1, right.size()) - right.size(); m < end; ++m) {
                        lanes.add_product(sum, left[m], right[k - m]);
                    }
                }
                lanes.carry(sum);
                entry[k - offset] = lanes.reduce(sum);
            }
        }
    }
}

#define INSTANTIATE(F) template decltype(tiny_product<F>) tiny_product<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
