// The owning form of a Reed-Solomon code: it holds its field and tables, and symbols are ordinary integers.
//
//     const auto codec = Codec::make(presets::ccsds());
//     codec->encode(frame);                       // 255·depth bytes, in place
//     const auto decoding = codec->decode(frame);
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>

#include "polymend/codes/cyclic.hpp"
#include "polymend/codes/decoding.hpp"
#include "polymend/core/result.hpp"
#include "polymend/field/any_field.hpp"
#include "polymend/field/any_wide_field.hpp"

namespace polymend {

/// Copies share one immutable code, which any number of threads may use at once.
/// The calls are those of ReedSolomon. The forms that take bytes require a field of at most 256 elements.
class Codec {
public:
    static Result<Codec> make(const Preset& preset, KernelSet kernels = KernelSet::automatic);
    static Result<Codec> make(const AnyField& field, const CyclicCode& code);
    static Result<Codec> make(const AnyField& field, std::span<const std::uint64_t> points,
                              std::span<const std::uint64_t> multipliers, std::size_t parity);

    [[nodiscard]] std::size_t length() const;
    [[nodiscard]] std::size_t parity() const;

    [[nodiscard]] Result<void> encode(std::span<std::uint8_t> frame) const;
    [[nodiscard]] Result<void> encode(std::span<std::uint64_t> frame) const;

    [[nodiscard]] Result<Decoding> decode(std::span<std::uint8_t> frame, const DecodeOptions& options = {}) const;
    [[nodiscard]] Result<Decoding> decode(std::span<std::uint64_t> frame, const DecodeOptions& options = {}) const;

private:
    struct State;

    explicit Codec(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

/// The same over a wide field. A code whose generator is not below 2^64 is made from its points.
class WideCodec {
public:
    static Result<WideCodec> make(const AnyWideField& field, const CyclicCode& code);
    static Result<WideCodec> make(const AnyWideField& field, std::span<const WideInteger> points,
                                  std::span<const WideInteger> multipliers, std::size_t parity);

    [[nodiscard]] std::size_t length() const;
    [[nodiscard]] std::size_t parity() const;

    [[nodiscard]] Result<void> encode(std::span<WideInteger> frame) const;
    [[nodiscard]] Result<Decoding> decode(std::span<WideInteger> frame, const DecodeOptions& options = {}) const;

private:
    struct State;

    explicit WideCodec(std::shared_ptr<const State> state) : state_(std::move(state)) {}

    std::shared_ptr<const State> state_;
};

}  // namespace polymend
