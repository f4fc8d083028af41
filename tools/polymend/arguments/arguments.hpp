#pragma once

#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "formats/field.hpp"

namespace polymend::tool {

struct Option {
    std::string_view name;   ///< with its dashes
    std::string_view value;  ///< what --help calls the value; empty for a flag
    std::string_view help;
    bool repeatable = false;
};

/// Options that several commands list. Every command takes --json and --help without listing them.
namespace option {

inline constexpr Option field = {"--field", "F",
                                 "the field, such as GF(65537), GF(2^255-19), GF(7^3) or GF(2^8):0x11b"};
inline constexpr Option unknowns = {"--unknowns", "N", "the number of unknowns"};
inline constexpr Option df = {"--df", "N", "a bound on the degrees of the numerators"};
inline constexpr Option dg = {"--dg", "N", "a bound on the degree of the denominator"};
inline constexpr Option shape = {"--shape", "MxN", "each row holds x, an M by N matrix row by row, and a right side"};
inline constexpr Option seed = {"--seed", "S", "the seed of the random choices (default 0)"};
inline constexpr Option kernels = {"--kernels", "NAME", "the kernel set, of those that 'polymend info' lists"};
inline constexpr Option threads = {"--threads", "N", "how many threads to use (default: one for each processor)"};
inline constexpr Option json = {"--json", "", "print one JSON object"};
inline constexpr Option help = {"--help", "", "print this help"};

}  // namespace option

struct Shape {
    std::size_t equations = 0;
    std::size_t unknowns = 0;

    bool operator==(const Shape&) const = default;
};

/// MxN, within the limits. A Failure leaves the position to the caller.
Shape parse_shape(std::string_view word);

/// "; did you mean 'NEAREST'?"
std::string suggestion(std::string_view typed, std::span<const std::string_view> valid);

/// The words after a command's name. Each accessor refuses a bad value, and names the option.
class Arguments {
public:
    /// Takes `--name value` and `--name=value`, before or after the operands. All words after `--` are operands.
    Arguments(std::span<const Option> options, std::span<const std::string> words);

    /// Refuses too few or too many. `name` is what the usage line calls one.
    [[nodiscard]] const std::vector<std::string>& operands(std::string_view name, std::size_t least,
                                                           std::size_t most = SIZE_MAX) const;
    void no_operands() const;

    [[nodiscard]] bool has(std::string_view name) const { return text(name).has_value(); }
    [[nodiscard]] bool json() const { return has(option::json.name); }
    void require(std::initializer_list<std::string_view> names) const;
    /// Refuses `name` together with any of `others`.
    void exclude(std::string_view name, std::initializer_list<std::string_view> others) const;

    [[nodiscard]] std::optional<std::string> text(std::string_view name) const;
    [[nodiscard]] std::vector<std::string> all(std::string_view name) const;
    [[nodiscard]] std::optional<std::uint64_t> number(std::string_view name, std::uint64_t least = 0,
                                                      std::uint64_t most = UINT64_MAX) const;
    /// The index of the value among `valid`, in any letter case.
    [[nodiscard]] std::optional<std::size_t> choice(std::string_view name,
                                                    std::span<const std::string_view> valid) const;

    [[nodiscard]] KernelSet kernels() const;
    /// --field, with the kernel set of --kernels.
    [[nodiscard]] std::optional<NamedField> field() const;
    [[nodiscard]] std::optional<Shape> shape() const;

private:
    std::vector<std::pair<std::string_view, std::string>> values_;
    std::vector<std::string> operands_;
};

}  // namespace polymend::tool
