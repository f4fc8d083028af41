#include "arguments/command.hpp"
#include "commands/job.hpp"

namespace polymend::tool {

extern const Command inverse_command = {
    .name = "inverse",
    .summary = "invert a matrix of rational functions",
    .usage = "polymend inverse SYSTEM [--set NAME=VALUE]... [--field F]\n",
    .description =
        "Solves A y = I, and calls the entry in row 2 and column 3 y2_3. SYSTEM is read as for 'polymend solve',\n"
        "and needs no right side.\n",
    .options = matrix_job_options,
    .example =
        "$ cat matrix.txt\n"
        "A: [s, 1; 0, t]\n"
        "$ polymend inverse matrix.txt\n"
        "y1_1 = (1) / (s)\n"
        "y1_2 = (-1) / (s*t)\n"
        "y2_1 = 0\n"
        "y2_2 = (1) / (t)\n"
        "...\n",
    .run = [](const Arguments& arguments, Output& out) { run_job(Goal::inverse, arguments, out); },
};

}  // namespace polymend::tool
