// Locating and mending corrupt shards.
#include "codes/store.hpp"

namespace polymend::test {
namespace {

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
