// The report of an Answer, readable or as JSON.
#pragma once

#include <string>
#include <string_view>

#include "formats/field.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "reports/legend.hpp"

namespace polymend::tool {

const char* name(Status status);

/// Every line is an assignment that both PARI/GP and Sage accept. A failed answer prints nothing.
template <class Integer>
void print_answer(Output& out, const NamedField& field, const BasicAnswer<Integer>& answer, const Legend& legend);

/// Adds the answer's members to an open object. `message` is used unless it is solved.
template <class Integer>
void write_answer(Json& json, const NamedField& field, const BasicAnswer<Integer>& answer, std::string_view message);

/// Stops with exit status 1 and `message` unless the answer is solved.
template <class Integer>
void require_solved(const BasicAnswer<Integer>& answer, const std::string& message);

/// Prints in either form, then calls `require_solved`.
template <class Integer>
void report_answer(Output& out, bool as_json, const NamedField& field, const BasicAnswer<Integer>& answer,
                   std::string_view variable, const std::string& message);

}  // namespace polymend::tool
