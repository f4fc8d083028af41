#include "codes/frames.hpp"

namespace polymend::test {
namespace {

/// Gives each word its own erasures and as many errors as they leave room for.
template <Field F>
void check_half_distance(Coder<F>& coder, const std::vector<Element<F>>& sent, Random& random) {
    const std::size_t parity = coder.code->parity();
    auto frame = sent;
    std::vector<std::size_t> erasures;
    std::vector<std::size_t> wrong;
    for (std::size_t word = 0; word < coder.depth; ++word) {
        const std::size_t erased = random.up_to(1) * random.up_to(parity);
        const auto columns = choose(erased + (parity - erased) / 2, coder.code->length(), random);
        for (std::size_t l = 0; l < columns.size(); ++l) {
            (l < erased ? erasures : wrong).push_back(columns[l] * coder.depth + word);
            spoil(coder.code->field(), frame[columns[l] * coder.depth + word], random);
        }
    }
    if (!erasures.empty()) {
        erasures.push_back(erasures.front());
    }
    std::vector<std::size_t> reported(wrong.size());
    const Decoding decoding = coder.decode(frame, {.erasures = erasures, .wrong_symbols = reported});
    CHECK(decoding.status == Status::solved);
    CHECK(decoding.grounds == Grounds::half_distance);
    CHECK(decoding.wrong == wrong.size());
    CHECK(std::ranges::is_permutation(reported, wrong));
    CHECK(frame == sent);
}

TEST_CASE("generalised codewords are scaled values of polynomials, and are corrected up to half the distance") {
    Random random(1);
    for_each_field([&]<class F>(const F& field) {
        for (const auto [length, parity, depth] :
             {std::array<std::size_t, 3>{2, 1, 1}, {9, 8, 2}, {70, 13, 3}, {256, 37, 1}}) {
            auto points = distinct_points(field, length, random);
            if (std::ranges::count(points, Element<F>{}) == 0) {
                points[random.up_to(length - 1)] = {};
            }
            std::vector<Element<F>> multipliers(length);
            for (auto& multiplier : multipliers) {
                spoil(field, multiplier, random);
            }
            std::vector<Element<F>> sent(length * depth);
            for (std::size_t word = 0; word < depth; ++word) {
                const auto polynomial = random_vector(field, length - parity, random);
                for (std::size_t j = 0; j < length; ++j) {
                    auto& value = sent[j * depth + word];
                    for (const auto coefficient : polynomial) {
                        value = field.add(field.multiply(value, points[j]), coefficient);
                    }
                    value = depth == 1 ? value : field.multiply(value, multipliers[j]);
                }
            }
            Coder<F> coder(field, points, depth == 1 ? ConstSpan<F>() : multipliers, parity, depth);
            auto frame = sent;
            std::ranges::fill(std::span(frame).last(parity * depth), field.one());
            REQUIRE(coder.code->encode(frame, coder.work));
            CHECK(frame == sent);
            for (int trial = 0; trial < 4; ++trial) {
                check_half_distance(coder, sent, random);
            }
        }
    });
}

TEST_CASE("cyclic parity is the remainder by the generator polynomial, for every parity count") {
    Random random(2);
    for_each_of<Binary8, unsigned>({8}, [&](const Binary8& field) {
        for (std::size_t parity = 1; parity < 255; parity += 1 + parity / 8) {
            const CyclicCode cyclic{parity + 1 + random.up_to(254 - parity), parity, 2, random.up_to(300), 7};
            Coder coder(field, cyclic, 1);
            const auto sent = coder.random_frame(random);
            CHECK(std::ranges::equal(std::span(sent).last(parity), parity_by_division(field, cyclic, sent)));
            check_half_distance(coder, sent, random);
        }
    });
}

TEST_CASE("a deep frame over bytes holds the same words as frames of one word, and any of them is corrected") {
    Random random(7);
    for (const KernelSet set : kernel_sets) {
        if (!is_available(set)) {
            continue;
        }
        const Binary8 field = *Binary8::make(8, 0x187, set);
        for (const std::size_t depth : {3, 9, 13, 31, 33, 64, 65, 100, 256}) {
            for (const std::size_t parity : {2, 3, 5, 8, 32, 41}) {
                const Basis basis = random.up_to(1) == 0 ? Basis::conventional : Basis::dual;
                const CyclicCode shape{.length = parity + 1 + random.up_to(80), .parity = parity, .basis = basis};
                CAPTURE(name(set));
                CAPTURE(depth);
                CAPTURE(parity);
                Coder<Binary8> deep(field, shape, depth);
                Coder<Binary8> single(field, shape, 1);
                const auto sent = deep.random_frame(random);
                std::vector<std::uint8_t> word(shape.length);
                auto frame = sent;
                for (std::size_t i = 0; i < depth; ++i) {
                    for (std::size_t j = 0; j < word.size(); ++j) {
                        word[j] = sent[j * depth + i];
                    }
                    REQUIRE(single.code->encode(word, single.work));
                    for (std::size_t j = 0; j < word.size(); ++j) {
                        frame[j * depth + i] = word[j];
                    }
                }
                CHECK(frame == sent);
                const Decoding clean = deep.decode(frame);
                CHECK((clean.status == Status::solved && clean.wrong == 0 && clean.certain_up_to == parity));
                for (const std::size_t i :
                     {std::size_t{0}, static_cast<std::size_t>(random.up_to(depth - 1)), depth - 1}) {
                    for (const std::size_t j : choose(parity / 2, shape.length, random)) {
                        spoil(field, frame[j * depth + i], random);
                    }
                    CHECK(deep.decode(frame).wrong == parity / 2);
                    CHECK(frame == sent);
                }
            }
        }
    }
}

TEST_CASE("long codes work without tables") {
    Random random(3);
    const auto check = [&](const auto& field, const CyclicCode& cyclic) {
        Coder one(field, cyclic, 1);
        const auto word = one.random_frame(random);
        CHECK(std::ranges::equal(std::span(word).last(cyclic.parity), parity_by_division(field, cyclic, word)));
        Coder coder(field, cyclic, 3);
        const auto sent = coder.random_frame(random);
        check_half_distance(coder, sent, random);
        auto frame = sent;
        coder.spoil_columns(frame, choose(cyclic.parity * 7 / 10, cyclic.length, random), random);
        CHECK(coder.decode(frame).grounds == Grounds::joint);
        CHECK(frame == sent);

        Coder general(field, distinct_points(field, cyclic.length, random), {}, cyclic.parity, 1);
        check_half_distance(general, general.random_frame(random), random);
    };
    check(*Binary16::make(12), {4095, 40, 2, 0, 1});
    check(*Montgomery32::make(p31), {1500, 700, 31, 5, 1});
}

TEST_CASE("a burst of 26 columns in a CCSDS frame of depth 5 is corrected jointly, and one of 27 is left alone") {
    Random random(4);
    const Binary8 field = *Binary8::make(8, 0x187);
    Coder coder(field, presets::ccsds().code, 5);
    for (std::size_t burst = 1; burst <= 40; ++burst) {
        const auto sent = coder.random_frame(random);
        auto received = sent;
        std::vector<std::size_t> columns(burst);
        std::iota(columns.begin(), columns.end(), random.up_to(255 - burst));
        coder.spoil_columns(received, columns, random);

        auto frame = received;
        const Decoding decoding = coder.decode(frame);
        CHECK(frame == (burst <= 26 ? sent : received));
        CHECK(decoding.status == (burst <= 26 ? Status::solved : Status::failed));
        CHECK((decoding.grounds == Grounds::joint) == (burst > 16 && burst <= 26));
        CHECK(decoding.wrong == (burst <= 26 ? 5 * burst : 0));

        frame = received;
        CHECK((coder.decode(frame, {.joint = false}).status == Status::solved) == (burst <= 16));
        CHECK(frame == (burst <= 16 ? sent : received));
    }
}

TEST_CASE("joint decoding takes erasures that differ from word to word") {
    Random random(5);
    const auto field = *Montgomery32::make(929);
    Coder coder(field, presets::pdf417(100, 16).code, 4);
    const auto sent = coder.random_frame(random);
    auto frame = sent;
    coder.spoil_columns(frame, std::vector<std::size_t>{3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14}, random);
    const std::vector<std::size_t> erasures = {3 * 4 + 1, 4 * 4 + 2, 50 * 4};
    const Decoding decoding = coder.decode(frame, {.erasures = erasures});
    CHECK(decoding.grounds == Grounds::joint);
    CHECK(decoding.wrong == 12 * 4 - 2);
    CHECK(frame == sent);
}

TEST_CASE("a correction in the padding of a shortened code is a failure") {
    Random random(6);
    const Binary8 field = *Binary8::make(8);
    Coder full(field, presets::g709().code, 1);
    Coder shortened(field, presets::dvb().code, 1);
    std::vector<std::uint8_t> word = random_vector(field, 255, random);
    std::fill_n(word.begin(), 51, 0);
    word[17] = 99;
    REQUIRE(full.code->encode(word, full.work));
    const std::vector received(word.begin() + 51, word.end());
    auto frame = received;
    CHECK(shortened.decode(frame).cause == Cause::uncorrectable);
    CHECK(frame == received);
}

TEST_CASE("over GF(7), no answer is false or overstated, and none within half the distance is missed") {
    Random random(7);
    const auto field = *Barrett::make(7);
    for (std::size_t parity = 5; parity <= 6; ++parity) {
        const auto points = distinct_points(field, 7, random);
        Coder single(field, points, {}, parity, 1);
        std::vector<Coder<Barrett>::Frame> codewords;
        for (std::uint64_t data = 0; data < (parity == 5 ? 49 : 7); ++data) {
            auto& word = codewords.emplace_back(7);
            word[0] = field.element(data % 7);
            word[1] = field.element(data / 7);
            REQUIRE(single.code->encode(word, single.work));
        }
        Coder coder(field, points, {}, parity, 2);
        std::array<int, 3> seen = {};
        for (int trial = 0; trial < 600; ++trial) {
            auto received = coder.random_frame(random);
            coder.spoil_columns(received, choose(random.up_to(5), 7, random), random);
            received[random.up_to(13)] = random_element(field, random);
            const std::size_t erased = trial % 3 == 0 ? 1 : 0;
            const std::vector<std::size_t> erasures = {0, 1};
            DecodeOptions options{.erasures = std::span(erasures).first(2 * erased)};
            if (trial % 4 == 0) {
                options.max_errors = random.up_to(parity);
            }
            auto frame = received;
            const Decoding decoding = coder.decode(frame, options);
            ++seen[decoding.status == Status::failed ? 2 : static_cast<std::size_t>(decoding.grounds)];

            // For each word, the columns in which each codeword differs from it, as bits.
            std::array<std::vector<unsigned>, 2> differences;
            std::array<std::size_t, 2> answer = {codewords.size(), codewords.size()};
            bool within_half = true;
            for (std::size_t word = 0; word < 2; ++word) {
                std::size_t nearest = 7;
                for (std::size_t c = 0; c < codewords.size(); ++c) {
                    unsigned bits = 0;
                    bool is_answer = true;
                    for (std::size_t j = 0; j < 7; ++j) {
                        bits |= j >= erased && codewords[c][j] != received[2 * j + word] ? 1U << j : 0;
                        is_answer = is_answer && codewords[c][j] == frame[2 * j + word];
                    }
                    differences[word].push_back(bits);
                    answer[word] = is_answer ? c : answer[word];
                    nearest = std::min<std::size_t>(nearest, std::popcount(bits));
                }
                within_half = within_half && 2 * nearest + erased <= parity;
            }
            if (!options.max_errors) {
                CHECK(within_half == (decoding.status == Status::solved && decoding.grounds == Grounds::half_distance));
            }
            if (decoding.status == Status::failed) {
                CHECK(frame == received);
                continue;
            }
            REQUIRE(std::max(answer[0], answer[1]) < codewords.size());
            const auto errors = [&](std::size_t a, std::size_t b) -> std::size_t {
                return decoding.grounds == Grounds::joint
                           ? std::popcount(differences[0][a] | differences[1][b])
                           : std::max(std::popcount(differences[0][a]), std::popcount(differences[1][b]));
            };
            std::size_t rival = 8;
            for (std::size_t a = 0; a < codewords.size(); ++a) {
                for (std::size_t b = 0; b < codewords.size(); ++b) {
                    rival = a == answer[0] && b == answer[1] ? rival : std::min(rival, errors(a, b));
                }
            }
            CHECK(decoding.certain_up_to < rival);
            const std::size_t bound = options.max_errors.value_or(decoding.certain_up_to);
            CHECK(errors(answer[0], answer[1]) <= bound);
            CHECK((decoding.status == Status::solved) == (bound <= decoding.certain_up_to));
        }
        CHECK(std::ranges::min(seen) > 0);
    }
}

TEST_CASE("any received word gives a codeword or an untouched failure") {
    Random random(8);
    for_each_edge_field([&]<class F>(const F& field) {
        for (int trial = 0; trial < 6; ++trial) {
            const std::size_t length = 2 + random.up_to(std::min<std::uint64_t>(field.max_integer() - 1, 12));
            const std::size_t parity = 1 + random.up_to(length - 2);
            Coder<F> coder(field, distinct_points(field, length, random), {}, parity, 1 + random.up_to(3));
            const auto received = random_vector(field, length * coder.depth, random);
            const auto erasures = choose(random.up_to(parity + 1), received.size(), random);
            auto frame = received;
            const bool failed = coder.decode(frame, {.erasures = erasures}).status == Status::failed;
            auto encoded = frame;
            REQUIRE(coder.code->encode(encoded, coder.work));
            CHECK(frame == (failed ? received : encoded));
        }
    });
}

TEST_CASE("bad codes and bad frames are refused by cause") {
    const Binary8 field = *Binary8::make(4);
    ExactWorkspace work(ReedSolomon<Binary8>::workspace_size_from_points(16, 8, 2));
    const auto refusal = [&](const auto&... arguments) {
        const Cause cause = ReedSolomon<Binary8>::make(field, arguments..., work).error().cause;
        CHECK(work->mark() == 0);
        return cause;
    };
    using Symbols = std::vector<std::uint8_t>;
    CHECK(refusal(CyclicCode{15, 0}) == Cause::parity_out_of_range);
    CHECK(refusal(CyclicCode{15, 15}) == Cause::parity_out_of_range);
    CHECK(refusal(CyclicCode{17, 4}) == Cause::field_too_small);
    CHECK(refusal(CyclicCode{16, 4}) == Cause::code_too_long);
    CHECK(refusal(CyclicCode{6, 4, 2, 1, 3}) == Cause::code_too_long);
    CHECK(refusal(CyclicCode{15, 4, 0}) == Cause::invalid_argument);
    CHECK(refusal(CyclicCode{15, 4, 16}) == Cause::element_out_of_range);
    CHECK(refusal(CyclicCode{15, 4, 2, 1, 1, Basis::dual}) == Cause::invalid_argument);
    CHECK(refusal(presets::qr(10, 4)) == Cause::invalid_argument);
    CHECK(refusal(Symbols{1, 2, 1}, Symbols{}, 1) == Cause::repeated_point);
    CHECK(refusal(Symbols{1, 2, 3}, Symbols{1, 0, 1}, 1) == Cause::division_by_zero);
    CHECK(refusal(Symbols{1, 2, 3}, Symbols{1, 1}, 1) == Cause::size_mismatch);
    CHECK(refusal(Symbols{1, 2, 16}, Symbols{}, 1) == Cause::element_out_of_range);

    const auto code = *ReedSolomon<Binary8>::make(field, CyclicCode{15, 4}, work);
    Symbols frame(31);
    CHECK(code.encode(frame, work).error().cause == Cause::size_mismatch);
    CHECK(code.decode({}, work).error().cause == Cause::size_mismatch);
    frame.resize(15);
    const std::vector<std::size_t> erasures = {0, 1, 2, 3, 4, 15};
    CHECK(code.decode(frame, work, {.erasures = erasures}).error().cause == Cause::invalid_argument);
    CHECK(code.decode(frame, work, {.erasures = std::span(erasures).first(5)})->cause == Cause::too_many_erasures);
    Workspace none({});
    const Error error = code.decode(frame, none).error();
    CHECK(error.cause == Cause::workspace_too_small);
    CHECK(code.decode(frame, ExactWorkspace(error.needed)));
    frame[14] = 16;
    CHECK(code.decode(frame, work).error().cause == Cause::element_out_of_range);
}

}  // namespace
}  // namespace polymend::test
