#include "arguments/command.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <functional>
#include <new>
#include <vector>

#include "polymend/config.hpp"

namespace polymend::tool {
namespace {

void print_entry(Output& out, std::string_view term, std::string_view meaning) {
    out << "  " << pad_right(term, 18) << "  " << meaning << "\n";
}

void print_indented(Output& out, std::string_view lines) {
    while (!lines.empty()) {
        const std::size_t end = std::min(lines.find('\n'), lines.size());
        out << (end == 0 ? "" : "  ") << lines.substr(0, end) << "\n";
        lines.remove_prefix(std::min(end + 1, lines.size()));
    }
}

void print_help(Output& out, const Command& command, std::span<const Option> options) {
    out << "Usage:\n";
    print_indented(out, command.usage);
    out << "\n" << command.description << "\nOptions:\n";
    for (const Option& option : options) {
        print_entry(out, concat(option.name, " ", option.value), option.help);
    }
    out << "\nExample:\n";
    print_indented(out, command.example);
}

void print_overview(Output& out, std::span<const Command* const> commands) {
    out << "Usage:\n  polymend COMMAND [OPTION]...\n\n"
           "Solves A(x) y = b(x) over QQ or a finite field from evaluations of which some are wrong, and names "
           "those.\n\n"
           "Commands:\n";
    for (const Command* command : commands) {
        print_entry(out, command->name, command->summary);
    }
    out << "\nThe exit status is 0 if solved, 1 if there is no certain answer, and 2 for bad usage, bad input or an\n"
           "I/O error. Every command takes --json, and --help for its options and an example.\n\n"
           "Example:\n  $ polymend solve --help\n";
}

bool asks_for_help(std::string_view word) {
    return word == "--help" || word == "-h";
}

/// Makes a closed pipe and a file size limit fail the write. A handler, unlike SIG_IGN, does not pass to children.
void survive_write_signals() {
    struct sigaction action {};
    action.sa_handler = [](int) {};
    sigaction(SIGPIPE, &action, nullptr);
    sigaction(SIGXFSZ, &action, nullptr);
}

/// A file would otherwise get the number of a closed descriptor, and with it the warnings or the report.
/// Input and output are opened the wrong way round, so that using them still fails.
void hold_standard_descriptors() {
    for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO}) {
        if (fcntl(descriptor, F_GETFD) < 0) {
            open("/dev/null", descriptor == STDOUT_FILENO ? O_RDONLY : O_WRONLY);
        }
    }
}

Exit reporting_failures(const std::function<void()>& step) {
    try {
        step();
        return Exit::solved;
    } catch (const Failure& failure) {
        note(failure.what());
        return failure.exit();
    } catch (const std::bad_alloc&) {
        note(concat(message(Cause::out_of_memory), ": the limit is ", memory_limit() >> 20, " MiB"));
    } catch (const std::length_error&) {
        note(message(Cause::too_large));
    } catch (const std::exception& error) {
        note(error.what());
    }
    return Exit::refused;
}

int with_standard_output(const std::function<void(Output&)>& body) {
    hold_standard_descriptors();
    survive_write_signals();
    Output out(STDOUT_FILENO, "standard output");
    return static_cast<int>(reporting_failures([&] {
        try {
            body(out);
        } catch (const Failure&) {
            out.flush();
            throw;
        }
        out.flush();
    }));
}

void dispatch(const Command& command, std::span<const std::string> words, Output& out) {
    std::vector<Option> options(command.options.begin(), command.options.end());
    options.push_back(option::json);
    options.push_back(option::help);
    if (std::any_of(words.begin(), std::find(words.begin(), words.end(), "--"), asks_for_help)) {
        print_help(out, command, options);
    } else {
        command.run(Arguments(options, words), out);
    }
}

const Command& find_command(std::span<const Command* const> commands, std::string_view name) {
    std::vector<std::string_view> names = {"--help", "--version"};
    for (const Command* command : commands) {
        if (command->name == name) {
            return *command;
        }
        names.push_back(command->name);
    }
    fail("unknown command ", quote(name), suggestion(name, names), " The command comes first; --help lists them");
}

}  // namespace

int run_command(const Command& command, std::span<const std::string> words) {
    return with_standard_output([&](Output& out) { dispatch(command, words, out); });
}

int run_program(std::span<const Command* const> commands, int count, char** words) {
    return with_standard_output([&](Output& out) {
        if (count < 2) {
            fail("a command is missing; 'polymend --help' lists them");
        }
        const std::string_view first = words[1];
        const std::vector<std::string> rest(words + 2, words + count);
        if (first == "--version") {
            out << "polymend " POLYMEND_VERSION "\n";
        } else if (first != "help" && !asks_for_help(first)) {
            dispatch(find_command(commands, first), rest, out);
        } else if (rest.empty()) {
            print_overview(out, commands);
        } else {
            dispatch(find_command(commands, rest[0]), std::vector<std::string>{"--help"}, out);
        }
    });
}

}  // namespace polymend::tool
