// What an answer rests on when its degrees were found and not given.
#pragma once

#include "polymend/solve/black_box.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {

/// Both give `thin_evidence`, and warn of it. The lines have it only if it holds.
void print_thin_evidence(Assignments& lines, bool is_thin, double chance_wrong);
void write_thin_evidence(Json& json, bool is_thin, double chance_wrong);

/// Both give that, `chance_wrong` and `assumption`, unless the answer has failed.
void print_confidence(Assignments& lines, const QueryAnswer& answer);
void write_confidence(Json& json, const QueryAnswer& answer);

}  // namespace polymend::tool
