// The parity that each layout writes.
#include "codes/store.hpp"

namespace polymend::test {
namespace {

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

}  // namespace
}  // namespace polymend::test
