// Damage that is not random: another layout, exchanged and short shards, and wipes.
#include "codes/store.hpp"

namespace polymend::test {
namespace {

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

}  // namespace
}  // namespace polymend::test
