#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "arguments/arguments.hpp"
#include "polymend/codes/codec.hpp"

namespace polymend::tool {

template <class Integer>
using CodecOf = std::conditional_t<std::is_same_v<Integer, WideInteger>, WideCodec, Codec>;

/// A code at its usual length, which the input may change.
struct ChosenCode {
    NamedField field;
    CyclicCode code;
    std::optional<WideInteger> wide_generator = {};  ///< in the place of the code's own, which is a word

    /// A Failure names `source` as what gave the length.
    template <class Integer>
    [[nodiscard]] CodecOf<Integer> make_for(std::size_t length, const std::string& source) const;
    [[nodiscard]] Codec make(std::size_t length, const std::string& source) const {
        return make_for<std::uint64_t>(length, source);
    }
};

/// The names of the standard codes.
std::span<const std::string_view> code_names();

/// Requires an index into `code_names`. The parity is 0 where the standard leaves it open.
ChosenCode named_code(std::size_t index, KernelSet kernels = KernelSet::automatic);

/// The longest code over a field. Its generator is by default p in GF(p^k), and the least primitive root in GF(p).
ChosenCode full_code(const NamedField& field, std::size_t parity, std::optional<std::uint64_t> generator);

/// From --code, or from --field and the options that go with it.
ChosenCode choose_code(const Arguments& arguments);

/// From --max-errors and --word-by-word.
DecodeOptions decode_options(const Arguments& arguments);

}  // namespace polymend::tool
