// The report of a ParametricAnswer, readable or as JSON.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "formats/domain.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {

/// Every line is an assignment. A failed answer prints nothing.
void print_answer(Output& out, const NamedDomain& domain, const ParametricAnswer& answer, const Legend& legend);

/// Adds the answer's members to an open object. `message` is used unless it is solved.
void write_answer(Json& json, const NamedDomain& domain, const ParametricAnswer& answer, const Legend& legend,
                  std::string_view message);

/// "; after 9 points, 1 of 3 entries were finished"
std::string how_far(const ParametricAnswer& answer);

/// Why the answer is not solved, and how far it got.
std::string why_unsolved(const ParametricAnswer& answer);

/// Stops with exit status 1 and `message` unless the answer is solved.
void require_solved(const ParametricAnswer& answer, const std::string& message);

/// What a command adds after the answer, in either form.
struct Addendum {
    std::function<void(Json&)> write = [](Json&) {};
    std::function<void(Assignments&)> print = [](Assignments&) {};
};

/// Prints in either form, then calls `require_solved`. Too little memory is no report, but exit status 2.
void report_answer(Output& out, bool as_json, const NamedDomain& domain, const ParametricAnswer& answer,
                   const Legend& legend, const std::string& message, const Addendum& addendum = {});

}  // namespace polymend::tool
