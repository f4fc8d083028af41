#include "arguments/command.hpp"
#include "commands/job.hpp"

namespace polymend::tool {

extern const Command reduce_command = {
    .name = "reduce",
    .summary = "give the general solution of a system, in terms of its free unknowns",
    .usage = "polymend reduce SYSTEM [--only NAMES | --only-file FILE] [--set NAME=VALUE]... [--field F]\n",
    .description =
        "Writes each unknown in terms of those that stay free, which are the last possible. With no right side,\n"
        "that is the null space. SYSTEM has matrices or equations, as for 'polymend solve', or is an equation\n"
        "list as Kira and Ratracer read it: a term to a line, and a blank line after each equation.\n",
    .options = job_options,
    .example =
        "$ cat tadpole.eqns\n"
        "J[2]*(2*m)\n"
        "J[1]*(d-2)\n"
        "$ polymend reduce tadpole.eqns\n"
        "J[2] = (-d + 2) / (2*m) * J[1]\n"
        "...\n",
    .run = [](const Arguments& arguments, Output& out) { run_job(Goal::reduce, arguments, out); },
};

}  // namespace polymend::tool
