// Builds with assertions stop at a call that breaks a stated requirement.
#ifndef NDEBUG

#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>

#include "poly/arithmetic.hpp"
#include "support/fields.hpp"

namespace polymend::test {
namespace {

/// Whether the call reaches a trap, in a process of its own.
template <class Call>
bool traps(const Call& call) {
    constexpr int trapped = 42;
    const pid_t child = fork();
    if (child == 0) {
        for (const int trap : {SIGILL, SIGTRAP}) {
            std::signal(trap, [](int) { _exit(trapped); });
        }
        call();
        _exit(0);
    }
    int status = 0;
    return waitpid(child, &status, 0) == child && WIFEXITED(status) && WEXITSTATUS(status) == trapped;
}

TEST_CASE("a broken requirement is caught where it is stated") {
    const Barrett field = *Barrett::make(7);
    ExactWorkspace work(1 << 16);
    std::array<std::uint64_t, 8> room{};
    const Span<Barrett> out = room;
    const std::array<std::uint64_t, 3> a = {1, 2, 3};
    const std::array<std::uint64_t, 2> monic = {1, 1};
    const std::array<std::uint64_t, 2> untrimmed = {1, 0};

    CHECK(!traps([&] { detail::divide(field, out, {}, a, monic, work); }));
    CHECK(traps([&] { detail::divide(field, out, {}, a, untrimmed, work); }));
    CHECK(traps([&] { detail::divide(field, out.first(1), {}, a, monic, work); }));
    CHECK(traps([&] { detail::gcd(field, out.first(2), a, monic, work); }));
    CHECK(traps([&] { detail::from_roots(field, out, a, work); }));
    CHECK(traps([&] { detail::choose_points(field, out, 0); }));
    CHECK(traps([&] { room[0] = Barrett::make(8)->max_integer(); }));
}

}  // namespace
}  // namespace polymend::test

#endif
