#pragma once

#include <string>

#include "reports/output.hpp"
#include "rs/chosen_code.hpp"

namespace polymend::tool {

/// `rs --binary`: encodes or decodes a stream of frames, and reports their counts.
void stream_frames(const ChosenCode& chosen, bool decode, const std::string& path, const Arguments& arguments,
                   Output& out);

}  // namespace polymend::tool
