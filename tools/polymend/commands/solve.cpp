#include <array>

#include "arguments/command.hpp"
#include "commands/problem.hpp"
#include "reports/answer.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {
namespace {

constexpr std::array options = {
    option::system_field,
    Option{"--errors", "E", "how many wrong evaluations the first attempt allows for (default 0)"},
    option::corrupt,
    option::seed,
    option::kernels,
    option::threads,
};

void run(const Arguments& arguments, Output& out) {
    const SolveOptions wanted = {.max_errors = point_count(arguments, "--errors").value_or(0),
                                 .corrupt = point_count(arguments, option::corrupt.name).value_or(0),
                                 .seed = arguments.number(option::seed.name).value_or(0)};
    Progress progress(arguments);
    const SystemFile file = load_system(arguments.operands("SYSTEM", 1, 1)[0], arguments);
    if (const Result<Bounds> bounds = degree_bounds(file.system)) {
        check_limits(*bounds, paper_points(*bounds, std::max(wanted.max_errors, wanted.corrupt)));
    }
    const Answer answer = as_answer(solve(file.field.any, file.system, wanted, &progress));
    progress.clear();
    report_answer(out, arguments.json(), file.field, answer, file.variable, message(answer.cause));
}

}  // namespace

extern const Command solve_command = {
    .name = "solve",
    .summary = "solve A(x) y = b(x) from a system file",
    .usage = "polymend solve SYSTEM [--field F] [--errors E] [--corrupt K] [--seed S]\n",
    .description =
        "Evaluates the system at enough points, solves it at each, recovers y = f/g although some of those\n"
        "evaluations may be wrong, and checks A f = g b exactly. SYSTEM is a file, or - for standard input,\n"
        "with the lines 'field:', 'A:' and 'b:'. The answer can be pasted into PARI/GP or Sage.\n",
    .options = options,
    .example =
        "$ cat system.txt\n"
        "field: GF(101)\n"
        "A: [x, 1; 1, x]\n"
        "b: [1, 0]\n"
        "$ polymend solve system.txt --errors 2 --corrupt 2\n"
        "g = x^2 + 100\n"
        "y1 = (x) / g\n"
        "y2 = (100) / g\n"
        "...\n",
    .run = run,
};

}  // namespace polymend::tool
