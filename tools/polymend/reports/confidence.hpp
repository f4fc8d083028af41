// What an answer rests on when its degrees were found and not given.
#pragma once

#include "polymend/solve/black_box.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {

/// Both give `chance_wrong` and `assumption`, unless the answer has failed.
void print_confidence(Assignments& lines, const QueryAnswer& answer);
void write_confidence(Json& json, const QueryAnswer& answer);

}  // namespace polymend::tool
