// The outputs modulo one prime of one word.
#pragma once

#include "recover/several/several.hpp"

namespace polymend::detail {

/// What one image teaches about the next.
struct Experience {
    std::size_t line_points = 0;
    SeveralHints several = {};
};

/// Throws Setback.
Image recover_image(Inquiry& inquiry, const WorkField& field, std::vector<std::size_t> outputs, Experience& experience);

}  // namespace polymend::detail
