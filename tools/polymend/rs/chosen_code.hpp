#pragma once

#include <cstddef>
#include <string>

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

/// From --code, or from --field and the options that go with it.
ChosenCode choose_code(const Arguments& arguments);

/// From --max-errors and --word-by-word.
DecodeOptions decode_options(const Arguments& arguments);

}  // namespace polymend::tool
