#include "poly/translate.hpp"

#include "field/fields.hpp"
#include "poly/rows.hpp"

namespace polymend::detail {

/// Neighbouring pieces join as low + (x + origin)^length·high, for lengths 1, 2, 4, …
template <Field F>
void translate(const F& field, Span<F> a, Element<F> origin, Workspace& work) {
    if (origin == Element<F>{} || a.size() < 2) {
        return;
    }
    Scratch scratch(work);
    const auto buffers = scratch.matrix<Element<F>>(2, a.size());
    const Span<F> factor = buffers.row(0);
    const Span<F> joined = buffers.row(1);
    factor[0] = origin;
    factor[1] = field.one();
    for (std::size_t length = 1; length < a.size(); length *= 2) {
        for (std::size_t first = 0; first + length < a.size(); first += 2 * length) {
            const Span<F> both = a.subspan(first, std::min(2 * length, a.size() - first));
            multiply(field, joined.first(both.size()), factor.first(length + 1), both.subspan(length), 0, work);
            vec::add(field, joined.first(length), joined.first(length), both.first(length));
            assign(both, joined);
        }
        if (2 * length < a.size()) {
            multiply(field, joined.first(2 * length + 1), factor.first(length + 1), factor.first(length + 1), 0, work);
            assign(factor.first(2 * length + 1), joined);
        }
    }
}

#define INSTANTIATE(F) template decltype(translate<F>) translate<F>;
POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
