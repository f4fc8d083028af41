// 10 + 4 shards of 1 MiB against ISA-L. Every case must leave the shards as ISA-L first encoded them.
#include "polymend/codes/shards.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <string>

#include "against/isal.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {
namespace {

constexpr std::size_t data = 10;
constexpr std::size_t parity = 4;
constexpr std::size_t total = data + parity;
constexpr std::size_t shard_size = std::size_t{1} << 20;

using Places = std::vector<std::size_t>;
using States = std::array<ShardState, total>;

/// Shards in the Cauchy layout, and each side's way of doing each job. A job returns whether all went as expected.
struct Shards {
    Shards() {
        for (std::size_t j = 0; j < total; ++j) {
            // Buffers exactly 1 MiB apart would compete for the same cache sets, on both sides.
            pointers[j] = &bytes[j * (shard_size + 320)];
        }
        gf_gen_cauchy1_matrix(matrix.data(), total, data);
        isal.make_tables(data, parity, &matrix[data * data], tables.data());
        encode_isal({});
        for (std::size_t j = 0; j < total; ++j) {
            checksums[j] = checksum(j);
        }
    }

    bool encode(const Places& /*lost*/) { return static_cast<bool>(code.encode(pointers, shard_size, memory)); }

    bool encode_isal(const Places& /*lost*/) {
        isal.encode(shard_size, data, parity, tables.data(), pointers.data(), &pointers[data]);
        return true;
    }

    bool verify(const Places& /*lost*/) {
        States states{};
        return code.verify(pointers, shard_size, states, memory)->status == Status::solved && states == States{};
    }

    bool verify_isal(const Places& /*lost*/) { return apply(tables.data(), pointers, 0); }

    bool rebuild(const Places& lost) {
        States states{};
        for (const std::size_t j : lost) {
            states[j] = ShardState::missing;
        }
        return code.repair(pointers, shard_size, states, memory)->status == Status::solved;
    }

    bool rebuild_isal(const Places& lost) { return recover(lost, parity); }

    /// We are not told which shards are corrupt.
    bool repair(const Places& /*lost*/) { return rebuild({}); }

    /// Nor is ISA-L, which finds them by their checksums.
    bool repair_isal(const Places& /*lost*/) {
        Places corrupt;
        for (std::size_t j = 0; j < total; ++j) {
            if (checksum(j) != checksums[j]) {
                corrupt.push_back(j);
            }
        }
        return recover(corrupt, corrupt.size());
    }

    [[nodiscard]] unsigned checksum(std::size_t j) const { return isal.crc32c(pointers[j], shard_size, ~0U); }

    /// From the first ten shards that are not lost, computes `count` others: the lost ones, and then spare ones.
    bool recover(const Places& lost, std::size_t count) {
        Places order;
        for (std::size_t j = 0; j < total; ++j) {
            if (std::ranges::count(lost, j) == 0) {
                order.push_back(j);
            }
        }
        order.insert(order.begin() + data, lost.begin(), lost.end());
        std::array<std::uint8_t*, total> shards{};
        std::array<std::uint8_t, total * data> rows{};
        for (std::size_t j = 0; j < total; ++j) {
            shards[j] = pointers[order[j]];
            std::copy_n(&matrix[order[j] * data], data, &rows[j * data]);
        }
        std::array<std::uint8_t, data * data> inverse{};
        gf_invert_matrix(rows.data(), inverse.data(), data);
        std::array<std::uint8_t, parity * data> decoder{};
        for (std::size_t k = 0; k < count * data; ++k) {
            for (std::size_t t = 0; t < data; ++t) {
                decoder[k] ^= gf_mul(rows[(data + k / data) * data + t], inverse[t * data + k % data]);
            }
        }
        alignas(64) Tables decoding{};
        isal.make_tables(data, static_cast<int>(count), decoder.data(), decoding.data());
        return apply(decoding.data(), shards, lost.size(), count);
    }

    /// Computes `count` shards from the first ten. It writes the first few, and compares the others while in cache.
    bool apply(std::uint8_t* factors, std::array<std::uint8_t*, total> shards, std::size_t written,
               std::size_t count = parity) {
        bool equal = true;
        for (std::size_t done = 0; done < shard_size; done += block) {
            std::array<std::uint8_t*, parity> out{};
            for (std::size_t i = 0; i < count; ++i) {
                out[i] = i < written ? shards[data + i] : &spare[i * (block + 64)];
            }
            isal.encode(block, data, static_cast<int>(count), factors, shards.data(), out.data());
            for (std::size_t i = written; i < count; ++i) {
                equal = equal && std::memcmp(out[i], shards[data + i], block) == 0;
            }
            for (std::uint8_t*& shard : shards) {
                shard += block;
            }
        }
        return equal;
    }

    using Tables = std::array<std::uint8_t, 32 * data * parity>;
    static constexpr std::size_t block = 32768;

    alignas(64) Tables tables{};
    Isal isal;
    Binary8 field = chosen_field<Binary8>(8U);
    Array<std::uint8_t> bytes = random_elements(field, total*(shard_size + 320), 1);
    Array<std::uint8_t> spare = Array<std::uint8_t>(parity * (block + 64));
    std::array<std::uint8_t*, total> pointers{};
    std::array<unsigned, total> checksums{};
    std::array<std::uint8_t, total * data> matrix{};
    Memory memory{ShardCode::workspace_size(data, parity)};
    ShardCode code = *ShardCode::make(field, data, parity, ShardLayout::cauchy, memory);
};

using Job = bool (Shards::*)(const Places&);

/// The lost shards are overwritten whole before each run, outside the timing.
void measure_job(benchmark::State& state, Job job, const Places& lost) {
    Shards shards;
    const auto sent = shards.bytes;
    const auto junk = random_elements(shards.field, lost.size() * shard_size, 2);
    bool right = true;
    measure(state, [&] {
        state.PauseTiming();
        for (std::size_t i = 0; i < lost.size(); ++i) {
            std::copy_n(&junk[i * shard_size], shard_size, shards.pointers[lost[i]]);
        }
        state.ResumeTiming();
        right = (shards.*job)(lost) && right;
    });
    expect(state, right && shards.bytes == sent);
}

void add(const std::string& name, Job ours, Job theirs, const Places& lost) {
    benchmark::RegisterBenchmark(("shards-" + name + "/gf8/10x4/polymend").c_str(), measure_job, ours, lost);
    benchmark::RegisterBenchmark(("shards-" + name + "/gf8/10x4/isal").c_str(), measure_job, theirs, lost);
}

const bool registered = [] {
    add("encode", &Shards::encode, &Shards::encode_isal, {10, 11, 12, 13});
    add("verify", &Shards::verify, &Shards::verify_isal, {});
    add("rebuild", &Shards::rebuild, &Shards::rebuild_isal, {2, 7});
    add("repair", &Shards::repair, &Shards::repair_isal, {2, 7});
    return true;
}();

}  // namespace
}  // namespace polymend::bench
