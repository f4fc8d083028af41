#pragma once

#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend::detail {

/// a(x) becomes a(x + origin), in any characteristic. Takes translate_bytes.
template <Field F>
void translate(const F& field, Span<F> a, Element<F> origin, Workspace& work);

}  // namespace polymend::detail
