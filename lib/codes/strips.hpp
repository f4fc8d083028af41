// A deep frame over bytes is taken in *strips* of neighbouring words. Each row of a strip fills registers, so that
// its words are multiplied by the code's matrices side by side, as shards are.
#pragma once

#include <cstddef>

#include "codes/code.hpp"

namespace polymend::detail {

/// How many of a frame's first words are better taken in strips than one by one.
std::size_t words_in_strips(const Code<Binary8>& code, std::size_t depth);

/// Writes the parity rows of a frame. Requires a code with tables, as does the next.
void encode_strips(const Code<Binary8>& code, Matrix<Binary8> frame, Workspace& work);

/// Row i of `out` receives the syndromes of word i.
void strip_syndromes(const Code<Binary8>& code, Matrix<Binary8> out, ConstMatrix<Binary8> frame, Workspace& work);

}  // namespace polymend::detail
