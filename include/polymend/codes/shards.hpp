// Erasure coding for storage that also finds the shards which are silently corrupt.
//
// K data shards and R parity shards have equal sizes, and their bytes at one offset form one word. With s shards
// missing, up to R − s − 1 corrupt ones are located. docs/codes.md says which damage is not, or can be mistaken.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>

#include "polymend/codes/decoding.hpp"
#include "polymend/codes/detail/code.hpp"
#include "polymend/codes/detail/sizes.hpp"
#include "polymend/core/result.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/binary.hpp"

namespace polymend {

enum class ShardLayout : std::uint8_t {
    vandermonde,  ///< as in Backblaze's JavaReedSolomon and klauspost/reedsolomon
    cauchy,       ///< as from ISA-L's gf_gen_cauchy1_matrix
    jerasure,     ///< Jerasure's reed_sol_van, as in Ceph; with one parity shard, plain XOR
    zfec,         ///< as in zfec and Storj
    raid6,        ///< P and Q, and so at most two parity shards
};

enum class ShardState : std::uint8_t { intact, missing, corrupt };

/// The offsets from `begin` up to, but without, `end`.
struct ByteRange {
    std::size_t begin = 0;
    std::size_t end = 0;

    [[nodiscard]] constexpr std::size_t size() const { return end - begin; }
    constexpr bool operator==(const ByteRange&) const = default;
};

struct ShardOptions {
    /// If given, how many bytes of each shard are there. A short shard lacks only its end, and is reported as missing
    /// unless its other bytes are corrupt.
    std::span<const std::size_t> lengths = {};
    /// If it has room, what can be mended is mended, and this receives the other offsets, ascending. Where the room
    /// runs out, the last range is stretched over all the later ones.
    std::span<ByteRange> unmended = {};
};

struct ShardDecoding : Decoding {
    /// Offsets at which no check was left, so that corruption there spreads unseen.
    std::size_t unchecked_bytes = 0;
    /// Offsets at which the repair leaves zeros in every shard, in place of other bytes. Those may be rot in a run of
    /// zeros, or the last trace of data whose other shards were wiped.
    std::size_t zeroed_bytes = 0;
    /// The entries of ShardOptions::unmended. If there are any, the status is `failed` and yet all else is reported.
    std::size_t unmended_ranges = 0;
    /// Two shards that held each other's bytes. Both count as corrupt.
    std::optional<std::array<std::size_t, 2>> swapped = {};
    /// The shards are healthy, or nearly so, in this layout. The status is then `failed`.
    std::optional<ShardLayout> other_layout = {};
};

/// A view, cheap to copy, that many threads may share if each has its own workspace.
/// The field, and the workspace that it was made in, must outlive it.
///
/// Each call takes K + R pointers, data first, to buffers of `size` bytes that do not overlap.
class ShardCode {
public:
    static constexpr std::size_t max_shards = 256;

    /// Bytes for `make`, and after it for any one call on shards of any size.
    static constexpr std::size_t workspace_size(std::size_t data, std::size_t parity) {
        if (data > max_shards || parity > max_shards) {
            return 0;  // `make` refuses these
        }
        return (detail::code_bytes<Binary8>(data + parity, parity) + data + parity +
                detail::shard_bytes(data + parity, parity))
            .value;
    }

    /// Requires a field of 256 elements, at least one shard of each kind, and at most max_shards in all.
    /// Binary8::make(8), whose modulus is 0x11d, gives the same bytes as the other libraries.
    static Result<ShardCode> make(const Binary8& field, std::size_t data, std::size_t parity, ShardLayout layout,
                                  Workspace& work);
    POLYMEND_FIELD_DANGLES static Result<ShardCode> make(const Binary8&& field, std::size_t data, std::size_t parity,
                                                         ShardLayout layout, Workspace& work) {
        return make(field, data, parity, layout, work);
    }

    [[nodiscard]] std::size_t data() const { return code_.length() - code_.parity; }
    [[nodiscard]] std::size_t parity() const { return code_.parity; }

    /// Writes the parity shards.
    Result<void> encode(std::span<std::uint8_t* const> shards, std::size_t size, Workspace& work) const;

    /// Finds the corrupt shards. On entry `states` marks the missing shards, whose pointers may be null; unless the
    /// decoding fails, it then tells of each other shard whether it is intact or corrupt.
    ///
    /// Where no one set of shards explains all the damage, the offsets are cut into windows. The grounds are then the
    /// weakest, and `certain_up_to` the least, of any window. Another layout, two exchanged shards and shards wiped
    /// to zeros are preferred to the nearest codewords, if the bytes bear them out. If the shards seem healthy but out
    /// of order in any other way, it fails with Cause::not_unique.
    Result<Decoding> verify(std::span<const std::uint8_t* const> shards, std::size_t size, std::span<ShardState> states,
                            Workspace& work) const;

    /// As `verify`, and then mends the missing and corrupt shards in place. Missing shards need buffers.
    Result<Decoding> repair(std::span<std::uint8_t* const> shards, std::size_t size, std::span<ShardState> states,
                            Workspace& work) const;

    /// The same two calls, for short shards and partial repairs, and with all that was found.
    Result<ShardDecoding> verify(std::span<const std::uint8_t* const> shards, std::size_t size,
                                 std::span<ShardState> states, Workspace& work, const ShardOptions& options) const;
    Result<ShardDecoding> repair(std::span<std::uint8_t* const> shards, std::size_t size, std::span<ShardState> states,
                                 Workspace& work, const ShardOptions& options) const;

private:
    explicit ShardCode(const detail::Code<Binary8>& code) : code_(code) {}

    detail::Code<Binary8> code_;
};

}  // namespace polymend
