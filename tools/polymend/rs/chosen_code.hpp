#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "arguments/arguments.hpp"
#include "polymend/codes/codec.hpp"

namespace polymend::tool {

/// A code at its usual length, which the input may change.
struct ChosenCode {
    NamedField field;
    CyclicCode code;

    /// A Failure names `source` as what gave the length.
    [[nodiscard]] Codec make(std::size_t length, const std::string& source) const;
};

/// The names of the standard codes.
std::span<const std::string_view> code_names();

/// Requires an index into `code_names`. The parity is 0 where the standard leaves it open.
ChosenCode named_code(std::size_t index, KernelSet kernels = KernelSet::automatic);

/// The longest code over a field. Its generator is by default 2 in GF(2^k), and the least primitive root in GF(p).
ChosenCode full_code(const NamedField& field, std::size_t parity, std::optional<std::uint64_t> generator);

/// From --code, or from --field and the options that go with it.
ChosenCode choose_code(const Arguments& arguments);

/// From --max-errors and --word-by-word.
DecodeOptions decode_options(const Arguments& arguments);

}  // namespace polymend::tool
