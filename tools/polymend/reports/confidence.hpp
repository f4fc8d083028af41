// What an answer rests on when its degrees were found and not given.
#pragma once

#include "polymend/solve/black_box.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {

/// Both give `thin_evidence`, and warn of it. The lines have it only if it holds.
void print_thin_evidence(Assignments& lines, bool is_thin, double chance_wrong);
void write_thin_evidence(Json& json, bool is_thin, double chance_wrong);

/// Both give that, `chance_wrong` and `assumption`, unless the answer has failed.
template <class Integer>
void print_confidence(Assignments& lines, const BasicQueryAnswer<Integer>& answer);
template <class Integer>
void write_confidence(Json& json, const BasicQueryAnswer<Integer>& answer);

}  // namespace polymend::tool
