#pragma once

#include "recover/inquiry.hpp"

namespace polymend::detail {

/// Whether the problem's proof accepts the functions. The report then says so.
bool is_proved(Inquiry& inquiry, const Exact& functions);

/// Tests the functions at random points until the evidence suffices, or clearly will not. Returns the outputs that are
/// refuted. If there are none, the report says what the functions rest on. Throws Setback if there are next to no
/// answers.
std::vector<std::size_t> confirm(Inquiry& inquiry, const WorkField& field, const Exact& functions);

}  // namespace polymend::detail
