#include "arguments/command.hpp"
#include "commands/job.hpp"

namespace polymend::tool {

extern const Command solve_command = {
    .name = "solve",
    .summary = "solve a linear system whose entries are rational functions",
    .usage = "polymend solve SYSTEM [--only NAMES | --only-file FILE] [--set NAME=VALUE]... [--field F]\n",
    .description =
        "Solves the system at enough points, and recovers the one solution although some of those evaluations\n"
        "may be wrong. SYSTEM is a file, or - for standard input. It has the matrices 'A:' and 'b:', or equations\n"
        "after a line 'unknowns:'. The field is QQ unless the file or --field names another. The answer can be\n"
        "pasted into PARI/GP or Sage.\n",
    .options = job_options,
    .example =
        "$ cat system.txt\n"
        "unknowns: u, v\n"
        "x*u + v = 1\n"
        "u + x*v = 0\n"
        "$ polymend solve system.txt --errors 2 --corrupt 2\n"
        "g = x^2 - 1\n"
        "u = (x) / g\n"
        "v = (-1) / g\n"
        "...\n",
    .run = [](const Arguments& arguments, Output& out) { run_job(Goal::solve, arguments, out); },
};

}  // namespace polymend::tool
