// The report of a job, which says in the user's own names what is wrong with a system that has no answer.
#pragma once

#include "commands/job.hpp"

namespace polymend::tool {

/// Prints in either form, and then stops the command unless the answer is solved.
void report_job(Output& out, bool as_json, const Job& job, const ParametricAnswer& answer, const Addendum& addendum);

}  // namespace polymend::tool
