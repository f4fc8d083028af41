// What the commands on systems and evaluations share: their options, their limits and their point counts.
#pragma once

#include <cstddef>
#include <optional>
#include <string>

#include "arguments/arguments.hpp"
#include "formats/domain.hpp"
#include "formats/system.hpp"

namespace polymend::tool {

namespace option {

inline constexpr Option system_field = {"--field", "F", "the field, in place of the one that the system file names"};
inline constexpr Option corrupt = {"--corrupt", "K", "simulate faults: make exactly K evaluations wrong"};
inline constexpr Option save = {"--save", "FILE", "append each evaluation to this file, and go on from those it has"};
inline constexpr Option domain = {"--field", "F",
                                  "QQ, or a finite field such as GF(65537), GF(2^255-19), GF(7^3) or GF(2^8):0x11b"};

}  // namespace option

/// The value of an option that counts points or errors.
std::optional<std::size_t> point_count(const Arguments& arguments, std::string_view name, std::size_t least = 0);
std::optional<std::size_t> degree(const Arguments& arguments, const Option& option);

/// --field, which may be QQ, with the kernel set of --kernels.
std::optional<NamedDomain> chosen_domain(const Arguments& arguments);

/// Reads the system with --field and --kernels.
SystemFile load_system(const std::string& path, const Arguments& arguments);

/// Refuses a problem whose degrees or points are past the limits.
void check_limits(const Bounds& bounds, std::size_t points);

/// Exit status 1, with both sizes. `remedy` follows "take a larger field".
[[noreturn]] void refuse_small_field(const NamedField& field, std::size_t points, std::string_view remedy = "");

/// The most errors for which `count` asks for no more than `points`; none if even no errors need more.
std::optional<std::size_t> errors_tolerated(std::size_t (*count)(const Bounds&, std::size_t), const Bounds& bounds,
                                            std::size_t points);

/// An error that means "no answer" becomes a failed Answer, so that it is reported as one. Others are thrown.
template <class Integer>
BasicAnswer<Integer> as_answer(Result<BasicAnswer<Integer>> result) {
    if (!result && failure(result.error()).exit() == Exit::unsolved) {
        BasicAnswer<Integer> answer;
        answer.cause = result.error().cause;
        return answer;
    }
    return unwrap(std::move(result));
}

}  // namespace polymend::tool
