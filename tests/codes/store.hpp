#pragma once

#include "codes/frames.hpp"
#include "polymend/codes/shards.hpp"

namespace polymend::test {

using Shards = std::vector<Bytes>;

inline std::vector<std::uint8_t*> pointers(Shards& shards) {
    std::vector<std::uint8_t*> all;
    for (Bytes& shard : shards) {
        all.push_back(shard.data());
    }
    return all;
}

/// Encoded random shards, and a copy to damage.
struct Store {
    Store(std::size_t data, std::size_t parity, std::size_t bytes, std::uint64_t seed,
          KernelSet kernels = KernelSet::automatic, std::optional<ShardLayout> layout = {})
        : field(*Binary8::make(8, kernels)),
          random(seed),
          size(bytes),
          work(ShardCode::workspace_size(data, parity)),
          code(*ShardCode::make(field, data, parity, layout.value_or(static_cast<ShardLayout>(seed % 4)), work)),
          states(data + parity) {
        for (std::size_t j = 0; j < data + parity; ++j) {
            sent.push_back(random_vector(field, size, random));
        }
        REQUIRE(code.encode(pointers(sent), size, work));
        held = sent;
    }

    void overwrite(std::span<const std::size_t> shards, std::size_t begin, std::size_t end) {
        for (const std::size_t shard : shards) {
            for (std::size_t i = begin; i < end; ++i) {
                spoil(field, held[shard][i], random);
            }
        }
    }

    /// Leaves zeros in every data shard but the first few.
    void thin_out(std::size_t filled) {
        std::fill(sent.begin() + static_cast<std::ptrdiff_t>(filled), sent.end(), Bytes(size));
        REQUIRE(code.encode(pointers(sent), size, work));
        held = sent;
    }

    void cut(std::size_t shard, std::size_t length) {
        lengths.resize(held.size(), size);
        lengths[shard] = length;
        held[shard].resize(length);
        held[shard].resize(size, 0xee);
    }

    /// Repairs with the lengths, and leaves the checks to the caller.
    ShardDecoding repair_with(std::span<ByteRange> unmended = {}) {
        const auto decoding =
            code.repair(pointers(held), size, states, work, {.lengths = lengths, .unmended = unmended});
        REQUIRE(decoding);
        return *decoding;
    }

    void lose(std::size_t shard) {
        states[shard] = ShardState::missing;
        std::ranges::fill(held[shard], 0xee);
    }

    /// Verifies and repairs. Either the shards come back and the damaged ones are named, or nothing changes.
    Decoding repair() {
        const Shards before = held;
        auto expected = states;
        auto verified = states;
        auto readable = pointers(held);
        for (std::size_t j = 0; j < held.size(); ++j) {
            readable[j] = states[j] == ShardState::missing ? nullptr : readable[j];
        }
        const auto verdict = code.verify(readable, size, verified, work);
        const auto decoding = code.repair(pointers(held), size, states, work);
        REQUIRE((verdict && decoding));
        const bool solved = decoding->status == Status::solved;
        for (std::size_t j = 0; solved && j < held.size(); ++j) {
            expected[j] = expected[j] == ShardState::intact && before[j] != sent[j] ? ShardState::corrupt : expected[j];
        }
        CHECK(verdict->status == decoding->status);
        CHECK(verified == expected);
        CHECK(states == expected);
        CHECK(held == (solved ? sent : before));
        return *decoding;
    }

    Binary8 field;
    Random random;
    std::size_t size;
    ExactWorkspace work;
    ShardCode code;
    std::vector<ShardState> states;
    std::vector<std::size_t> lengths;
    Shards sent;
    Shards held;
};

using Set = std::vector<std::size_t>;

}  // namespace polymend::test
