// A command is one file under commands/ that defines a Command, and its entry in main.cpp.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "arguments/arguments.hpp"
#include "failure.hpp"
#include "reports/output.hpp"

namespace polymend::tool {

struct Command {
    std::string_view name;
    std::string_view summary;      ///< one line, for the list of commands
    std::string_view usage;        ///< from "polymend" on; lines end with \n, here and below
    std::string_view description;  ///< wrapped at 100 columns
    std::span<const Option> options;
    /// Lines that start with "$ ", and their output. tests/tool/examples_test.py runs them, and describes the form.
    std::string_view example;
    /// Prints its results, and throws a Failure unless the exit status is 0. What it printed before that is kept.
    void (*run)(const Arguments& arguments, Output& out);
};

/// Runs one command on the words after its name, reports any failure, and returns the exit status.
int run_command(const Command& command, std::span<const std::string> words);

/// The same for a whole command line, whose first word chooses the command.
int run_program(std::span<const Command* const> commands, int count, char** words);

}  // namespace polymend::tool
