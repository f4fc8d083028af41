#pragma once

#include "recover/inquiry.hpp"

namespace polymend::detail {

/// `recover` over a finite field: each attempt takes one image, in an extension if the field has too few points.
Exact recover_finite(Inquiry& inquiry, const Ground& field);

}  // namespace polymend::detail
