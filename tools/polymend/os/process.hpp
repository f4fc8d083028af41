#pragma once

#include <sys/types.h>

#include <span>
#include <string>
#include <string_view>

#include "os/descriptor.hpp"

namespace polymend::tool {

/// A program with pipes to its standard input and output.
///
/// It runs under a *keeper*, a process that holds one end of a pipe to us. When that pipe closes, even because we were
/// killed, or when the program ends, the keeper kills the program's process group, and on Linux all its descendants.
class Process {
public:
    /// Fails if the program cannot be started.
    explicit Process(std::span<const std::string> command);
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;
    ~Process() { stop(); }

    /// Never blocks. Returns false if the program does not take the whole line.
    [[nodiscard]] bool send(std::string_view line) const;
    void close_input() { input_.close(); }
    [[nodiscard]] int output() const { return output_.get(); }

    /// Returns when the program and its descendants are gone, with its exit status as a shell would give it.
    int stop();

private:
    pid_t keeper_ = -1;
    Descriptor input_;
    Descriptor output_;
    Descriptor lifeline_;
};

}  // namespace polymend::tool
