// Bit-exactness with libfec and ISA-L. It is built only with -Dpeers=enabled.
#include <isa-l/erasure_code.h>
extern "C" {
#include <fec.h>
}

#include "codes/frames.hpp"
#include "polymend/codes/codec.hpp"
#include "polymend/codes/shards.hpp"

namespace polymend::test {
namespace {

TEST_CASE("cyclic codes have libfec's parity, and correct whatever libfec does") {
    Random random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const auto degree = static_cast<unsigned>(3 + random.up_to(5));
        const Binary8 field = *Binary8::make(degree);
        const std::size_t order = field.max_integer();
        CyclicCode code{.length = 2 + random.up_to(order - 2), .first_root = random.up_to(order - 1)};
        code.parity = 1 + random.up_to(code.length - 2);
        do {
            code.root_step = 1 + random.up_to(order - 2);
        } while (std::gcd(code.root_step, order) != 1);
        void* const peer = init_rs_char(static_cast<int>(degree), static_cast<int>(field.modulus() | 1U << degree),
                                        static_cast<int>(code.first_root), static_cast<int>(code.root_step),
                                        static_cast<int>(code.parity), static_cast<int>(order - code.length));
        REQUIRE(peer != nullptr);
        const Codec codec = *Codec::make(field, code);
        Bytes ours = random_vector(field, code.length, random);
        Bytes sent = ours;
        REQUIRE(codec.encode(ours));
        encode_rs_char(peer, sent.data(), &sent[code.length - code.parity]);
        CHECK(ours == sent);

        for (const std::size_t j : choose(code.parity / 2, code.length, random)) {
            spoil(field, ours[j], random);
        }
        Bytes theirs = ours;
        CHECK(codec.decode(ours)->wrong == decode_rs_char(peer, theirs.data(), nullptr, 0));
        CHECK(ours == theirs);
        free_rs_char(peer);
    }
}

TEST_CASE("the CCSDS preset is libfec's code in the dual basis") {
    Random random(2);
    for (const int pad : {0, 1, 100, 222}) {
        Bytes ours = random_vector(*Binary8::make(8), 255 - pad, random);
        Bytes theirs = ours;
        REQUIRE(Codec::make(presets::ccsds(16, Basis::dual, ours.size()))->encode(ours));
        encode_rs_ccsds(theirs.data(), &theirs[223 - pad], pad);
        CHECK(ours == theirs);
    }
}

TEST_CASE("the Cauchy layout has ISA-L's parity") {
    Random random(3);
    const Binary8 field = *Binary8::make(8);
    for (const auto& [data, parity] : {std::pair{1, 1}, {10, 4}, {17, 3}, {3, 20}, {200, 55}}) {
        constexpr int size = 333;
        const int count = data + parity;
        Bytes ours = random_vector(field, count * size, random);
        Bytes theirs = ours;
        std::vector<std::uint8_t*> own_shards;
        std::vector<std::uint8_t*> peer_shards;
        for (int j = 0; j < count; ++j) {
            own_shards.push_back(&ours[j * size]);
            peer_shards.push_back(&theirs[j * size]);
        }
        ExactWorkspace work(ShardCode::workspace_size(data, parity));
        REQUIRE(ShardCode::make(field, data, parity, ShardLayout::cauchy, work)->encode(own_shards, size, work));
        Bytes matrix(count * data);
        Bytes tables(32 * data * parity);
        gf_gen_cauchy1_matrix(matrix.data(), count, data);
        ec_init_tables(data, parity, &matrix[data * data], tables.data());
        ec_encode_data(size, data, parity, tables.data(), peer_shards.data(), &peer_shards[data]);
        CHECK(ours == theirs);
    }
}

}  // namespace
}  // namespace polymend::test
