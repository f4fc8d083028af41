#include <array>

#include "arguments/command.hpp"

namespace polymend::tool {

extern const Command solve_command;
extern const Command reduce_command;
extern const Command inverse_command;
extern const Command determinant_command;
extern const Command evaluate_command;
extern const Command reconstruct_command;
extern const Command query_command;
extern const Command plan_command;
extern const Command experiment_command;
extern const Command rs_command;
extern const Command shards_command;
extern const Command info_command;

}  // namespace polymend::tool

int main(int count, char** words) {
    using namespace polymend::tool;
    const std::array commands = {
        &solve_command,      &reduce_command,      &inverse_command, &determinant_command,
        &evaluate_command,   &reconstruct_command, &query_command,   &plan_command,
        &experiment_command, &rs_command,          &shards_command,  &info_command,
    };
    return run_program(commands, count, words);
}
