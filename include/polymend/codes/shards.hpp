// Erasure coding for storage that also finds the shards which are silently corrupt.
//
// K data shards and R parity shards have equal sizes, and their bytes at one offset form one word. With s shards
// missing, up to R − s − 1 corrupt ones are located. docs/codes.md says which damage is not, or can be mistaken.
#pragma once

#include <cstddef>
#include <cstdint>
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
};

enum class ShardState : std::uint8_t { intact, missing, corrupt };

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
    /// weakest, and `certain_up_to` the least, of any window.
    Result<Decoding> verify(std::span<const std::uint8_t* const> shards, std::size_t size, std::span<ShardState> states,
                            Workspace& work) const;

    /// As `verify`, and then mends the missing and corrupt shards in place. Missing shards need buffers.
    Result<Decoding> repair(std::span<std::uint8_t* const> shards, std::size_t size, std::span<ShardState> states,
                            Workspace& work) const;

private:
    explicit ShardCode(const detail::Code<Binary8>& code) : code_(code) {}

    detail::Code<Binary8> code_;
};

}  // namespace polymend
