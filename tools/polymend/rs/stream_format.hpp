// How frames lie in a stream of bytes, and how to get them out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "polymend/codes/sync.hpp"
#include "rs/chosen_code.hpp"

namespace polymend::tool {

struct StreamFormat {
    CyclicCode code;
    std::size_t depth = 1;
    std::vector<std::uint8_t> marker;  ///< may be empty
    Randomizer randomizer = Randomizer::none;

    /// From --length, --depth, --sync and --randomizer.
    static StreamFormat choose(const ChosenCode& chosen, const Arguments& arguments);

    [[nodiscard]] std::size_t frame_size() const { return code.length * depth; }
    [[nodiscard]] std::size_t data_size() const { return (code.length - code.parity) * depth; }
};

/// Cuts a stream into frames: at its markers, or without any into equal parts. The marker must outlive it.
class FrameCutter {
public:
    /// It gets each frame without marker and randomiser, and may change it.
    using Visit = std::function<void(const FoundFrame&, std::span<std::uint8_t>)>;

    FrameCutter(std::span<const std::uint8_t> marker, std::size_t frame_size, Randomizer randomizer, Visit visit);

    void feed(std::span<const std::uint8_t> bytes);
    void finish();

    /// Without a marker, these are the start of a frame that has not arrived in full.
    [[nodiscard]] std::uint64_t skipped_bytes() const { return finder_ ? finder_->skipped_bytes() : held_; }

private:
    void drain();

    Randomizer randomizer_;
    Visit visit_;
    std::vector<std::uint8_t> frame_;
    std::vector<std::uint8_t> buffer_;
    std::optional<FrameFinder> finder_;
    std::size_t held_ = 0;
    std::uint64_t offset_ = 0;
};

/// Decodes a copy of a frame, in `decoded`. A frame that may have slipped is `failed`.
Decoding decode_found(const Codec& codec, const FoundFrame& found, std::span<const std::uint8_t> frame,
                      const DecodeOptions& options, std::vector<std::uint8_t>& decoded);

}  // namespace polymend::tool
