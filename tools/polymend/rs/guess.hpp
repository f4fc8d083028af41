// Why a stream does not decode: it may not be in the format that the options describe.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "rs/stream_format.hpp"

namespace polymend::tool {

/// Enough of a stream's start to hold several frames of any depth that is tried.
inline constexpr std::size_t guess_sample_size = std::size_t{1} << 16;

/// Advice on the options, from trying other depths, bases and randomisers on the start of a stream.
std::string guess_format(const NamedField& field, const StreamFormat& format, std::span<const std::uint8_t> sample);

/// Notices CCSDS markers in a stream that is being read as if it had none.
class MarkerWatch {
public:
    explicit MarkerWatch(const StreamFormat& format) : format_(format) {}

    /// Takes each frame that was not clean. Returns whether there have been two markers with a frame between them.
    bool sees_markers(std::uint64_t offset, std::span<const std::uint8_t> frame);

    [[nodiscard]] bool saw_one() const { return last_.has_value(); }

private:
    const StreamFormat& format_;
    std::optional<std::uint64_t> last_;
};

}  // namespace polymend::tool
