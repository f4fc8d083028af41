#include "polymend/codes/shards.hpp"

#include "codes/frames.hpp"

namespace polymend::test {
namespace {

using Bytes = std::vector<std::uint8_t>;
using Shards = std::vector<Bytes>;

std::vector<std::uint8_t*> pointers(Shards& shards) {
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

TEST_CASE("the Vandermonde layout gives the 5 + 5 example of Backblaze and klauspost") {
    Store store(5, 5, 2, 0);
    Shards shards = {{0, 1}, {4, 5}, {2, 3}, {6, 7}, {8, 9}};
    shards.resize(10, Bytes(2));
    REQUIRE(store.code.encode(pointers(shards), 2, store.work));
    CHECK(Shards(shards.begin() + 5, shards.end()) == Shards{{12, 13}, {10, 11}, {14, 15}, {90, 91}, {94, 95}});
}

TEST_CASE("in the Cauchy layout parity shard i is the sum of shard j over i + j, at every size") {
    for_each_of<Binary8, unsigned>({8}, [](const Binary8& field) {
        for (std::size_t size = 0, parity = 1; size < 600; size += 1 + size / 6, parity = parity % 9 + 1) {
            Store store(3, parity, size, 1, field.kernels());
            Shards expected = store.sent;
            for (std::size_t i = 3; i < expected.size(); ++i) {
                for (std::size_t at = 0; at < size; ++at) {
                    expected[i][at] = 0;
                    for (std::size_t j = 0; j < 3; ++j) {
                        expected[i][at] ^=
                            field.multiply(expected[j][at], field.inverse(static_cast<std::uint8_t>(i ^ j)));
                    }
                }
            }
            CHECK(store.sent == expected);
        }
    });
}

TEST_CASE("in the RAID 6 layout P is the sum of the data, and Q weighs shard j by 2^j") {
    for (const std::size_t data : {1, 2, 9, 254}) {
        const Store store(data, 2, 20, data, KernelSet::automatic, ShardLayout::raid6);
        Shards expected(2, Bytes(store.size));
        for (std::size_t j = 0; j < data; ++j) {
            for (std::size_t at = 0; at < store.size; ++at) {
                expected[0][at] ^= store.sent[j][at];
                expected[1][at] ^= store.field.multiply(store.sent[j][at], power(store.field, std::uint8_t{2}, j));
            }
        }
        CHECK(Shards(store.sent.end() - 2, store.sent.end()) == expected);
    }
}

TEST_CASE("in the Jerasure layout the first parity shard and the first data shard have only the factor 1") {
    for (const auto [data, parity] : {std::array<std::size_t, 2>{3, 1}, {7, 3}, {250, 6}}) {
        Store store(data, parity, 20, 0, KernelSet::automatic, ShardLayout::jerasure);
        Bytes sum(store.size);
        for (std::size_t j = 0; j <= data; ++j) {
            std::ranges::transform(sum, store.sent[j], sum.begin(), std::bit_xor<std::uint8_t>());
        }
        CHECK(sum == Bytes(store.size));
        store.thin_out(1);
        CHECK(std::ranges::count(store.sent, store.sent[0]) == 1 + parity);
    }
}

TEST_CASE("in the zfec layout the shards are a polynomial's values at 0, 1, 2, 4 and so on") {
    Store store(3, 5, 1, 0, KernelSet::automatic, ShardLayout::zfec);
    Shards values;
    for (const std::uint8_t x : Bytes{0, 1, 2, 4, 8, 16, 32, 64}) {
        values.push_back({store.field.add(store.field.multiply(x, store.field.add(x, 7)), 99)});
    }
    std::copy_n(values.begin(), 3, store.held.begin());
    REQUIRE(store.code.encode(pointers(store.held), 1, store.work));
    CHECK(store.held == values);
}

TEST_CASE("shards of another layout are named and left alone, also beside other damage") {
    for (std::uint64_t seed = 0; seed < 50; ++seed) {
        const auto layout = static_cast<ShardLayout>(seed % 5);
        const auto assumed = static_cast<ShardLayout>(seed / 5 % 5);
        const std::size_t parity = seed < 25 || layout == ShardLayout::raid6 || assumed == ShardLayout::raid6 ? 2 : 3;
        Store store(7, parity, 100, seed, KernelSet::automatic, assumed);
        store.held = Store(7, parity, 100, seed, KernelSet::automatic, layout).sent;
        store.overwrite(Set{2}, 0, seed < 25 ? 0 : 10);
        const Shards before = store.held;
        const ShardDecoding decoding = store.repair_with();
        CHECK(decoding.other_layout == (layout == assumed ? std::nullopt : std::optional(layout)));
        CHECK(store.held == (layout == assumed ? store.sent : before));
    }
}

TEST_CASE("any two exchanged shards are put back, also in sparse data and beside bit rot") {
    for (const auto [data, parity] : {std::array<std::size_t, 2>{4, 2}, {5, 2}, {6, 3}, {10, 4}}) {
        for (std::size_t b = 1, seed = 0; b < data + parity; ++b) {
            for (std::size_t a = 0; a < b; ++a, ++seed) {
                Store store(data, parity, 64, seed * 4);
                store.thin_out(seed % 3 == 0 ? std::min(a + 1, data) : data);
                store.held[seed % data][9] ^= seed % 2;
                std::swap(store.held[a], store.held[b]);
                const ShardDecoding decoding = store.repair_with();
                CHECK((decoding.cause == Cause::not_unique
                           ? seed % 3 == 0
                           : decoding.swapped == std::array{a, b} && store.held == store.sent));
            }
        }
    }
}

TEST_CASE("where two exchanges explain the damage, neither is made") {
    // Exchanging each even shard with the next maps codewords to codewords, and here shards 2 and 3 are equal.
    Store store(4, 2, 64, 0);
    store.thin_out(2);
    std::swap(store.held[4], store.held[5]);
    CHECK(store.repair().cause == Cause::not_unique);
}

TEST_CASE("healthy shards in any other order are not mended into something else") {
    for (std::uint64_t seed = 0; seed < 600; ++seed) {
        INFO("seed ", seed);
        Store store(5 + seed / 4 % 3, 2 + seed / 12 % 2, 64, seed);
        const Set moved = choose(3 + seed / 24 % 3, store.held.size(), store.random);
        for (std::size_t i = 0; i < moved.size(); ++i) {
            store.held[moved[i]] = store.sent[moved[(i + 1) % moved.size()]];
        }
        const Shards before = store.held;
        const ShardDecoding decoding = store.repair_with();
        // Some orders are a symmetry of the code, or one exchange away from one.
        CHECK((decoding.swapped || store.held == before || store.held == store.sent));
    }
}

TEST_CASE("damage that depends on the data is still mended") {
    for (std::uint64_t seed = 0; seed < 8; ++seed) {
        Store rotated(4, 6, 64, seed);
        std::rotate(rotated.held.begin() + 2, rotated.held.begin() + 3, rotated.held.begin() + 5);
        CHECK(rotated.repair().wrong == 3);

        Store copied(4, 2, 64, seed);
        copied.held[seed % 5] = copied.sent[5];
        CHECK(copied.repair().wrong == 1);

        // The last parity shard has missed the first write to the last data shard.
        Store stale(4, 3, 64, seed);
        Store old(4, 3, 64, seed);
        old.thin_out(3);
        stale.held[6] = old.sent[6];
        stale.lose(seed % 6);
        CHECK(stale.repair().wrong == 1);
    }
}

TEST_CASE("a short shard lacks only its end") {
    Store store(4, 2, 300, 0);
    store.cut(0, 299);
    store.cut(5, 290);
    store.overwrite(Set{2}, 0, 200);
    const ShardDecoding decoding = store.repair_with();
    CHECK((decoding.wrong == 1 && decoding.unchecked_bytes == 1 && decoding.certain_up_to == 0));
    CHECK((store.states[0] == ShardState::missing && store.states[2] == ShardState::corrupt));
    CHECK(store.held == store.sent);
}

TEST_CASE("a shard that is corrupt up to the end of a short one is not trusted after it") {
    for (const bool has_spare : {true, false}) {
        Store store(4, 2, 300, 0);
        store.cut(0, 299);
        store.cut(5, has_spare ? 300 : 299);
        store.overwrite(Set{2}, 0, 300);
        const Shards before = store.held;
        CHECK(store.repair_with().status == (has_spare ? Status::solved : Status::failed));
        CHECK(store.held == (has_spare ? store.sent : before));
    }
}

TEST_CASE("wiped shards over sparse data are mended while a check is left, and then the zeros are reported") {
    for (const Set& wiped : {Set{11, 12, 13}, Set{0, 10, 12}, Set{10, 11, 12, 13}}) {
        Store store(10, 4, 3000, 0);
        store.thin_out(1);
        for (const std::size_t shard : wiped) {
            std::fill_n(&store.held[shard][1024], 512, 0);
        }
        const auto zeros = std::count(&store.sent[0][1024], &store.sent[0][1536], 0);
        CHECK(store.repair_with().zeroed_bytes == (wiped.size() < 4 ? 0 : 512 - zeros));
        CHECK((store.held == store.sent) == (wiped.size() < 4));
    }
}

TEST_CASE("erased flash in a run of zeros is not taken for data whose parity was wiped") {
    Store store(10, 4, 100, 0, KernelSet::automatic, ShardLayout::jerasure);
    store.thin_out(0);
    store.held[0] = store.held[10] = Bytes(store.size, 0xff);
    CHECK(store.repair().wrong == 2);
}

TEST_CASE("damage within half the distance is mended in sparse data too") {
    for (std::uint64_t seed = 0; seed < 400; ++seed) {
        INFO("seed ", seed);
        Store store(6, 2 + seed / 4 % 5, 200, seed);
        store.thin_out(seed % 3);
        const std::size_t begin = store.random.up_to(150);
        store.overwrite(choose(store.code.parity() / 2, store.held.size(), store.random), begin,
                        begin + 1 + store.random.up_to(seed % 7 == 0 ? 49 : 3));
        CHECK(store.repair().status == Status::solved);
    }
}

TEST_CASE("a partial repair is right outside its ranges, and changes nothing inside") {
    for (std::uint64_t seed = 0; seed < 90; ++seed) {
        INFO("seed ", seed);
        Store store(10, 2 + seed % 3, 600, seed);
        store.overwrite(Set{seed % 2 == 0 ? 0U : 11U}, 0, seed % 5 == 0 ? 600 : 50);
        store.overwrite(Set{1, 2, 3, 4, 5}, 100, 150);
        store.overwrite(Set{5, 6, 7, 8, 9}, 400, 500);
        Shards expected = store.sent;
        const Shards before = store.held;
        std::array<ByteRange, 2> room;
        const auto unmended = std::span(room).first(1 + seed % 2);
        CHECK(store.repair_with(unmended).unmended_ranges == unmended.size());
        CHECK((unmended.front().begin == 100 && unmended.back().end == 500));
        for (std::size_t j = 0; j < expected.size(); ++j) {
            std::copy_n(&before[j][100], 50, &expected[j][100]);
            std::copy_n(&before[j][400], 100, &expected[j][400]);
        }
        CHECK(store.held == expected);
    }
}

TEST_CASE("with s shards missing, R - s - 1 corrupt ones are mended and R - s are refused") {
    std::uint64_t seed = 0;
    for_each_of<Binary8, unsigned>({8}, [&](const Binary8& field) {
        for (const auto [data, parity] : {std::array<std::size_t, 2>{1, 1}, {4, 2}, {6, 3}, {10, 4}, {3, 7}}) {
            for (std::size_t missing = 0; missing <= parity; ++missing) {
                for (std::size_t corrupt = 0; missing + corrupt <= parity; ++corrupt) {
                    Store store(data, parity, 300, ++seed, field.kernels());
                    const Set bad = choose(missing + corrupt, data + parity, store.random);
                    store.overwrite(bad, 0, store.size);
                    std::for_each_n(bad.begin(), missing, [&](std::size_t shard) { store.lose(shard); });
                    const Decoding decoding = store.repair();
                    REQUIRE((decoding.status == Status::solved) == (corrupt == 0 || missing + corrupt < parity));
                    if (decoding.status == Status::solved) {
                        CHECK(decoding.wrong == corrupt);
                        CHECK((decoding.grounds == Grounds::joint) == (2 * corrupt + missing > parity));
                    }
                }
            }
        }
    });
}

TEST_CASE("all 256 shards can be used") {
    for (const std::size_t parity : {4, 40}) {
        Store store(256 - parity, parity, 100, parity / 8);
        store.overwrite(Set{0}, 0, store.size);
        store.overwrite(choose(parity - 2, 256, store.random), 0, store.size);
        CHECK(store.repair().status == Status::solved);
    }
}

TEST_CASE("bit rot in every shard is mended, also beside missing and overwritten shards") {
    for (std::uint64_t seed = 0; seed < 240; ++seed) {
        INFO("seed ", seed);
        const std::size_t parity = 3 + seed % 4;
        Store store(10, parity, 203, seed);
        const Set bad = choose(store.random.up_to(parity - 2), 10 + parity, store.random);
        store.overwrite(bad, 0, store.size);
        if (seed % 3 == 0 && !bad.empty()) {
            store.lose(bad[0]);
        }
        const Set offsets = choose(10 + parity, store.size, store.random);
        for (std::size_t j = 0; j < offsets.size(); ++j) {
            store.held[j][offsets[j]] ^= store.held[j] == store.sent[j] ? 1 << j % 8 : 0;
        }
        CHECK(store.repair().status == Status::solved);
    }
}

TEST_CASE("whatever decodes word by word is mended") {
    for (std::uint64_t seed = 0; seed < 4; ++seed) {
        Store store(seed < 2 ? 10 : 250, 4, 400, seed);
        for (std::size_t offset = 0; offset < store.size; ++offset) {
            store.overwrite(choose(store.random.up_to(2), store.held.size(), store.random), offset, offset + 1);
        }
        const Decoding decoding = store.repair();
        CHECK(decoding.status == Status::solved);
        CHECK(decoding.grounds == Grounds::half_distance);
    }
}

TEST_CASE("runs of damage in different shards are mended in windows of their own") {
    Store store(10, 4, 70000, 1);
    store.overwrite(Set{1, 2, 3}, 0, 4097);
    store.overwrite(Set{4, 5, 6}, 4097, 5000);
    store.overwrite(Set{7}, 9000, 9001);
    store.overwrite(Set{0, 6, 13}, 32000, 70000);
    CHECK(store.repair().wrong == 9);
}

TEST_CASE("where two runs of damage meet, a word is never given to the wrong one") {
    // About one boundary in 128 has a word that both sets explain.
    int failures = 0;
    for (std::uint64_t seed = 0; seed < 800; ++seed) {
        Store store(4, 4, 24, seed);
        store.overwrite(Set{1, 2, 3}, 0, 12);
        store.overwrite(Set{4, 5, 6}, 12, 24);
        failures += store.repair().status == Status::failed ? 1 : 0;
    }
    CHECK(failures > 0);
    CHECK(failures < 20);
}

TEST_CASE("one wrong byte is found anywhere after a long calm, also beside missing and corrupt shards") {
    std::uint64_t seed = 0;
    for (const KernelSet set : kernel_sets) {
        for (std::size_t parity = 2; parity <= 9 && is_available(set); ++parity) {
            for (const std::size_t offset : {1500, 4095, 4096, 6500, 8063, 8064, 8100}) {
                Store store(5, parity, 8101, ++seed, set);
                const Set shards = choose(3, 5 + parity, store.random);
                store.overwrite({shards.data(), 1}, offset, offset + 1);
                if (parity >= 4) {
                    store.overwrite({&shards[1], 1}, 0, store.size);
                }
                if (parity >= 5) {
                    store.lose(shards[2]);
                }
                CHECK(store.repair().status == Status::solved);
            }
        }
    }
}

TEST_CASE("zeroed bytes are counted once each when the rot is in more shards than there are checks") {
    Store store(6, 3, 4000, 1);
    store.thin_out(0);
    for (std::size_t j = 0; j < 9; ++j) {
        store.overwrite(Set{j}, 100 + 400 * j, 101 + 400 * j);
    }
    const ShardDecoding decoding = store.repair_with();
    CHECK(decoding.wrong == 9);
    CHECK(decoding.zeroed_bytes == 9);
    CHECK(store.held == store.sent);
}

TEST_CASE("a failure at the last byte leaves the earlier damage unmended") {
    Store store(10, 4, 10000, 1);
    store.overwrite(Set{3}, 0, 5000);
    store.overwrite(Set{0, 1, 2, 4}, 9990, 10000);
    CHECK(store.repair().cause == Cause::uncorrectable);
}

TEST_CASE("bad shard arguments are refused by cause") {
    Store store(3, 2, 10, 0);
    const auto refusal = [&](const Binary8& field, std::size_t data, std::size_t parity) {
        Workspace none({});
        return ShardCode::make(field, data, parity, ShardLayout::cauchy, none).error().cause;
    };
    CHECK(refusal(store.field, 0, 2) == Cause::parity_out_of_range);
    CHECK(refusal(store.field, 2, 0) == Cause::parity_out_of_range);
    CHECK(refusal(store.field, 250, 7) == Cause::field_too_small);
    CHECK(refusal(store.field, SIZE_MAX, 2) == Cause::field_too_small);
    CHECK(refusal(*Binary8::make(7), 3, 2) == Cause::invalid_argument);
    CHECK(refusal(store.field, 3, 2) == Cause::workspace_too_small);

    auto shards = pointers(store.held);
    CHECK(store.code.encode(std::span(shards).first(4), 10, store.work).error().cause == Cause::size_mismatch);
    CHECK(store.code.repair(shards, 10, {}, store.work).error().cause == Cause::size_mismatch);
    shards[1] = nullptr;
    CHECK(store.code.verify(shards, 10, store.states, store.work).error().cause == Cause::invalid_argument);
    store.lose(0);
    store.lose(1);
    CHECK(store.code.repair(shards, 10, store.states, store.work).error().cause == Cause::invalid_argument);
    store.lose(2);
    CHECK(store.repair().cause == Cause::too_many_erasures);
}

}  // namespace
}  // namespace polymend::test
