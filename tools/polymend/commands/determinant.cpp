#include "arguments/command.hpp"
#include "commands/job.hpp"

namespace polymend::tool {

extern const Command determinant_command = {
    .name = "determinant",
    .summary = "compute the determinant of a matrix of rational functions",
    .usage = "polymend determinant SYSTEM [--set NAME=VALUE]... [--field F]\n",
    .description =
        "Prints det A in lowest terms; it may be 0. SYSTEM is read as for 'polymend solve', and needs no right\n"
        "side.\n",
    .options = matrix_job_options,
    .example =
        "$ cat matrix.txt\n"
        "A: [s, 1; 1, 1/t]\n"
        "$ polymend determinant matrix.txt\n"
        "det = (s - t) / (t)\n"
        "...\n",
    .run = [](const Arguments& arguments, Output& out) { run_job(Goal::determinant, arguments, out); },
};

}  // namespace polymend::tool
