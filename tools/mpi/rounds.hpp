// The dense route, whose points are known beforehand. Round after round, rank 0 announces a number of points, every
// rank evaluates its share, and rank 0 decodes them and checks A f = g b. The number 0 ends the job.
#pragma once

#include "commands/job.hpp"
#include "fault.hpp"
#include "reports/progress.hpp"

namespace polymend::tool::mpi {

/// On rank 0, for a job and its dense form. It prints the report.
void lead_rounds(const Job& job, const SystemFile& file, const Simulator& simulator, Progress& progress, bool as_json,
                 Output& out);

/// On the others. A rank without a system sends nothing, and rank 0 names it.
void follow_rounds(const SystemFile* file, const Simulator& simulator);

}  // namespace polymend::tool::mpi
