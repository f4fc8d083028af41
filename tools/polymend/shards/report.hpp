// What the command `shards` prints, and its exit status.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "reports/output.hpp"
#include "shards/repair.hpp"

namespace polymend::tool {

/// In the order of ShardLayout.
inline constexpr std::array<std::string_view, 5> layout_names = {"vandermonde", "cauchy", "jerasure", "zfec", "raid6"};

void report_parity(const ShardNames& names, bool as_json, Output& out);

[[noreturn]] void report_no_repair(const std::string& why, bool as_json, Output& out);

/// Warnings go to standard error. Ends with a Failure if damage remains.
void report_findings(const ShardJob& job, const ShardFindings& found, bool as_json, Output& out);

}  // namespace polymend::tool
