// After `fork`, nothing here allocates or takes a lock, since other threads may have held one.
#include "os/process.hpp"

#include <fcntl.h>
#include <sys/select.h>
#include <sys/wait.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <vector>

#ifdef __linux__
#include <sys/prctl.h>
#endif

#include "failure.hpp"

namespace polymend::tool {
namespace {

constexpr int cannot_run = 127;

/// The highest descriptor of any pipe so far. A keeper must not hold the pipes of other programs open.
int highest_descriptor = 0;

/// Both ends lie above the standard streams, and close at `exec`.
struct Pipe {
    Pipe() {
        std::array<int, 2> ends{};
        if (pipe(ends.data()) != 0) {
            fail_with_errno("open", "a pipe");
        }
        const std::array first = {Descriptor(ends[0]), Descriptor(ends[1])};
        from = Descriptor(fcntl(first[0].get(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
        to = Descriptor(fcntl(first[1].get(), F_DUPFD_CLOEXEC, STDERR_FILENO + 1));
        if (from.get() < 0 || to.get() < 0) {
            fail_with_errno("open", "a pipe");
        }
        highest_descriptor = std::max({highest_descriptor, from.get(), to.get()});
    }

    Descriptor from;
    Descriptor to;
};

struct Pipes {
    Pipe input;
    Pipe output;
    Pipe lifeline;
    Pipe errors;  // carries errno if the program cannot be started
};

[[noreturn]] void exit_with_errno(const Pipes& pipes) {
    const int cause = errno;
    [[maybe_unused]] const ssize_t written = write(pipes.errors.to.get(), &cause, sizeof cause);
    _exit(cannot_run);
}

[[noreturn]] void run_program(char* const* words, const Pipes& pipes, const sigset_t& mask) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);  // in case the keeper is killed too
#endif
    dup2(pipes.input.from.get(), STDIN_FILENO);
    dup2(pipes.output.to.get(), STDOUT_FILENO);
    sigprocmask(SIG_SETMASK, &mask, nullptr);
    execvp(words[0], words);
    exit_with_errno(pipes);
}

/// Waits until the lifeline, on standard input, closes or the program ends. The program is left unreaped, so that no
/// other process can take the number of its group.
void wait_for_end(pid_t program) {
    sigset_t all_but_children;
    sigfillset(&all_but_children);
    sigdelset(&all_but_children, SIGCHLD);
    for (;;) {
        siginfo_t ended{};
        if (waitid(P_ALL, 0, &ended, WEXITED | WNOHANG | WNOWAIT) != 0 || ended.si_pid == program) {
            return;
        }
        fd_set lifeline;
        FD_ZERO(&lifeline);
        FD_SET(STDIN_FILENO, &lifeline);
        if (ended.si_pid != 0) {
            waitpid(ended.si_pid, nullptr, 0);
        } else if (pselect(STDIN_FILENO + 1, &lifeline, nullptr, nullptr, nullptr, &all_but_children) > 0) {
            return;
        }
    }
}

/// Kills one of the orphans that Linux has handed to the keeper. Returns false if there is none that it may kill.
bool kill_an_orphan() {
    std::array<char, 32> list{};
    const Descriptor children(open("/proc/thread-self/children", O_RDONLY));
    pid_t orphan = 0;
    if (read(children.get(), list.data(), list.size()) > 0) {
        std::from_chars(list.data(), list.data() + list.size(), orphan);
    }
    return orphan > 0 && kill(orphan, SIGKILL) == 0 && waitpid(orphan, nullptr, 0) == orphan;
}

/// Runs with every signal blocked, and in a group of its own, so that it outlives whatever ends the tool.
[[noreturn]] void run_keeper(char* const* words, const Pipes& pipes, const sigset_t& mask) {
    setpgid(0, 0);
#ifdef __linux__
    prctl(PR_SET_CHILD_SUBREAPER, 1);
    prctl(PR_SET_NAME, "box-keeper");
#endif
    struct sigaction wake {};
    wake.sa_handler = [](int) {};
    sigaction(SIGCHLD, &wake, nullptr);
    const pid_t program = fork();
    if (program < 0) {
        exit_with_errno(pipes);
    }
    if (program == 0) {
        run_program(words, pipes, mask);
    }
    setpgid(program, program);
    dup2(pipes.lifeline.from.get(), STDIN_FILENO);
    for (int descriptor = STDOUT_FILENO; descriptor <= highest_descriptor; ++descriptor) {
        close(descriptor);
    }
    wait_for_end(program);
    kill(-program, SIGKILL);
    kill(program, SIGKILL);
    int status = 0;
    waitpid(program, &status, 0);
    while (kill_an_orphan()) {
    }
    _exit(WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status));
}

}  // namespace

Process::Process(std::span<const std::string> command) {
    std::vector<char*> words;
    for (const std::string& word : command) {
        words.push_back(const_cast<char*>(word.c_str()));
    }
    words.push_back(nullptr);
    Pipes pipes;
    sigset_t all;
    sigset_t mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &mask);
    keeper_ = fork();
    if (keeper_ == 0) {
        run_keeper(words.data(), pipes, mask);
    }
    int cause = keeper_ < 0 ? errno : 0;
    pthread_sigmask(SIG_SETMASK, &mask, nullptr);
    input_ = std::move(pipes.input.to);
    output_ = std::move(pipes.output.from);
    lifeline_ = std::move(pipes.lifeline.to);
    fcntl(input_.get(), F_SETFL, O_NONBLOCK);
    pipes.errors.to.close();
    while (read(pipes.errors.from.get(), &cause, sizeof cause) < 0 && errno == EINTR) {
    }
    if (cause != 0) {
        stop();
        errno = cause;
        fail_with_errno("start", quote(command[0]));
    }
}

bool Process::send(std::string_view line) const {
    return write(input_.get(), line.data(), line.size()) == static_cast<ssize_t>(line.size());
}

int Process::stop() {
    lifeline_.close();
    int status = 0;
    while (keeper_ > 0 && waitpid(keeper_, &status, 0) < 0 && errno == EINTR) {
    }
    keeper_ = -1;
    return WEXITSTATUS(status);
}

}  // namespace polymend::tool
