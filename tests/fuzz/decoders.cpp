// The input plants a solution or a codeword and damages it at will, up to an arbitrary word. Every decoder must then
// keep the promises of docs/method.md: it finds whatever is within the classical radius, names exactly the places that
// disagree with its answer, and is never certain as far as a different solution that was planted.
#include <algorithm>
#include <array>
#include <numeric>

#include "arithmetic.hpp"
#include "draws.hpp"
#include "failure.hpp"
#include "formats/field.hpp"
#include "polymend/codes/codec.hpp"
#include "polymend/codes/shards.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "require.hpp"

namespace polymend::tool {
namespace {

using Integers = std::vector<std::uint64_t>;

class Choices : public Draws {
public:
    using Draws::Draws;

    Integers elements(std::size_t count, std::uint64_t most) {
        Integers values(count);
        std::generate(values.begin(), values.end(), [&] { return up_to(most); });
        return values;
    }

    std::optional<std::size_t> max_errors(std::size_t most) {
        const std::size_t choice = up_to(most + 1);
        return choice == 0 ? std::nullopt : std::optional(choice - 1);
    }

    const NamedField& field() {
        static const std::array fields = {parse_field("3"),    parse_field("7"),       parse_field("8"),
                                          parse_field("31"),   parse_field("256"),     parse_field("65537"),
                                          parse_field("2^16"), parse_field("2^64-59"), parse_field("2^64")};
        return fields[up_to(fields.size() - 1)];
    }

    /// Distinct, and at least `least` of them.
    Integers points(const NamedField& field, std::size_t least) {
        Integers points(least + up_to(std::min<std::uint64_t>(field.max_integer, 39) + 1 - least));
        std::iota(points.begin(), points.end(), up_to(field.max_integer - (points.size() - 1)));
        return points;
    }
};

void check_status(Status status, std::size_t found, std::optional<std::size_t> max_errors, std::size_t certain_up_to) {
    REQUIRE(found <= max_errors.value_or(found));
    REQUIRE((status == Status::solved) == (max_errors.value_or(found) <= certain_up_to));
}

struct Fraction {
    std::vector<Coefficients> numerators;
    Coefficients denominator;
};

/// The points at which f ≠ g·y.
Integers disagreements(const NamedField& field, const Fraction& fraction, const Evaluations& evaluations) {
    Integers wrong;
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        const std::uint64_t x = evaluations.points[l];
        const std::uint64_t below = value_at(field, fraction.denominator, x);
        bool agrees = below != 0;
        for (std::size_t i = 0; i < evaluations.unknowns; ++i) {
            const std::uint64_t y = evaluations.entries[l * evaluations.unknowns + i];
            agrees = agrees && value_at(field, fraction.numerators[i], x) == multiply(field, below, y);
        }
        if (!agrees) {
            wrong.push_back(x);
        }
    }
    return wrong;
}

void check_answer(const NamedField& field, const Answer& answer, const Fraction& planted,
                  const Evaluations& evaluations, const ReconstructOptions& options) {
    const std::size_t errors = disagreements(field, planted, evaluations).size();
    const bool must_find =
        options.method != Method::paper && errors <= options.max_errors.value_or(errors) &&
        options.numerator_degree + options.denominator_degree + 1 + 2 * errors <= evaluations.points.size();
    if (answer.status == Status::failed) {
        REQUIRE(!must_find && answer.cause != Cause::none);
        return;
    }
    REQUIRE(!answer.denominator.empty() && answer.denominator.back() == 1);
    REQUIRE(answer.denominator.size() <= options.denominator_degree + 1);
    Coefficients common = answer.denominator;
    bool is_planted = true;
    for (std::size_t i = 0; i < evaluations.unknowns; ++i) {
        REQUIRE(answer.numerators[i].size() <= options.numerator_degree + 1);
        common = gcd_of(field, common, answer.numerators[i]);
        is_planted = is_planted && product_of(field, answer.numerators[i], planted.denominator) ==
                                       product_of(field, planted.numerators[i], answer.denominator);
    }
    REQUIRE(common.size() == 1);
    REQUIRE(answer.wrong_points == disagreements(field, {answer.numerators, answer.denominator}, evaluations));
    REQUIRE(is_planted || (!must_find && errors > answer.certain_up_to));
    check_status(answer.status, answer.wrong_points.size(), options.max_errors, answer.certain_up_to);
}

void fuzz_reconstruct(Choices& choices) {
    const NamedField& field = choices.field();
    Evaluations evaluations = {.unknowns = 1 + choices.up_to(5), .points = choices.points(field, 1)};
    ReconstructOptions options = {choices.up_to(8), choices.up_to(8), choices.max_errors(30)};
    Fraction planted = {{}, choices.elements(choices.up_to(options.denominator_degree), field.max_integer)};
    planted.denominator.push_back(1);
    for (std::size_t i = 0; i < evaluations.unknowns; ++i) {
        planted.numerators.push_back(choices.elements(options.numerator_degree + 1, field.max_integer));
    }
    for (const std::uint64_t x : evaluations.points) {
        const std::uint64_t scale = inverse(field, value_at(field, planted.denominator, x));
        const std::uint64_t damage = choices.up_to(127);  // from 64 on, one bit for each unknown
        for (std::size_t i = 0; i < evaluations.unknowns; ++i) {
            evaluations.entries.push_back(damage >= 64 && (damage >> i & 1) != 0
                                              ? choices.up_to(field.max_integer)
                                              : multiply(field, scale, value_at(field, planted.numerators[i], x)));
        }
    }
    const auto decode = [&](Method method) {
        options.method = method;
        Answer answer = unwrap(reconstruct(field.any, evaluations, options));
        check_answer(field, answer, planted, evaluations, options);
        return answer;
    };
    // The methods may differ only where two candidates tie.
    const auto is_certain = [](const Answer& answer) {
        return answer.status != Status::failed && answer.wrong_points.size() <= answer.certain_up_to;
    };
    const Answer expected = decode(Method::structured);
    for (const Method method : {Method::fast, Method::automatic}) {
        const Answer answer = decode(method);
        REQUIRE((!is_certain(answer) && !is_certain(expected)) ||
                (answer.status == expected.status && answer.numerators == expected.numerators &&
                 answer.denominator == expected.denominator && answer.certain_up_to == expected.certain_up_to));
    }
    if (options.max_errors) {
        decode(Method::paper);
    }
}

/// How far a frame is from what was received, erasures aside.
struct Distance {
    std::size_t symbols = 0;
    std::size_t worst_word = 0;
    std::size_t columns = 0;  ///< joint decoding erases the whole column of an erased symbol
    bool within_half = true;  ///< 2·errors + erasures ≤ parity in every word

    Distance(const Integers& frame, const Integers& received, const std::vector<bool>& erased, const Codec& codec) {
        const std::size_t depth = frame.size() / codec.length();
        std::vector<bool> wrong_column(codec.length());
        for (std::size_t word = 0; word < depth; ++word) {
            std::size_t errors = 0;
            std::size_t erasures = 0;
            for (std::size_t index = word; index < frame.size(); index += depth) {
                erasures += erased[index] ? 1 : 0;
                if (!erased[index] && frame[index] != received[index]) {
                    ++errors;
                    wrong_column[index / depth] = true;
                }
            }
            symbols += errors;
            worst_word = std::max(worst_word, errors);
            within_half = within_half && 2 * errors + erasures <= codec.parity();
        }
        for (std::size_t index = 0; index < frame.size(); ++index) {
            wrong_column[index / depth] = wrong_column[index / depth] && !erased[index];
        }
        columns = static_cast<std::size_t>(std::count(wrong_column.begin(), wrong_column.end(), true));
    }

    [[nodiscard]] std::size_t on(Grounds grounds) const { return grounds == Grounds::joint ? columns : worst_word; }
};

void fuzz_frames(Choices& choices) {
    const NamedField& field = choices.field();
    const Integers points = choices.points(field, 2);
    const std::size_t parity = 1 + choices.up_to(points.size() - 2);
    const Result<Codec> codec =
        choices.up_to(1) == 0
            ? Codec::make(field.any, points, {}, parity)
            : Codec::make(field.any, CyclicCode{points.size(), parity, 2 + choices.up_to(1), choices.up_to(200)});
    if (!codec) {
        return;  // the generator's order is below the length
    }
    const std::size_t depth = 1 + choices.up_to(4);
    DecodeOptions options = {.max_errors = choices.max_errors(parity), .joint = choices.up_to(3) != 3};
    Integers sent(points.size() * depth);
    Random random(choices.up_to(255));
    std::generate(sent.begin(), sent.end(), [&] { return random.up_to(field.max_integer); });
    unwrap(codec->encode(sent));

    Integers received = sent;
    std::vector<bool> erased(sent.size());
    std::vector<std::size_t> erasures;
    for (std::size_t index = 0; index < sent.size(); ++index) {
        const std::uint64_t damage = choices.up_to(15);
        received[index] = damage >= 13 ? choices.up_to(field.max_integer) : sent[index];
        if (damage == 15) {
            erased[index] = true;
            erasures.push_back(index);
        }
    }
    options.erasures = erasures;
    Integers frame = received;
    const Decoding decoding = unwrap(codec->decode(frame, options));

    const Distance planted(sent, received, erased, *codec);
    const bool must_find = planted.within_half && planted.worst_word <= options.max_errors.value_or(SIZE_MAX);
    if (decoding.status == Status::failed) {
        REQUIRE(!must_find && frame == received);
        return;
    }
    Integers encoded = frame;
    unwrap(codec->encode(encoded));
    const Distance found(frame, received, erased, *codec);
    REQUIRE(encoded == frame && decoding.wrong == found.symbols);
    // A bound that the words cannot meet one by one counts columns, and the frame with the fewest of those wins.
    const bool bound_counts_columns = options.max_errors && decoding.grounds == Grounds::joint;
    REQUIRE(frame == sent ||
            ((!must_find || bound_counts_columns) && planted.on(decoding.grounds) > decoding.certain_up_to));
    if (decoding.grounds == Grounds::half_distance && !options.max_errors) {
        // Each word stands alone, and certain_up_to is that of the word with the most erasures.
        REQUIRE(decoding.status == Status::solved && found.within_half);
    } else {
        check_status(decoding.status, found.on(decoding.grounds), options.max_errors, decoding.certain_up_to);
    }
}

void fuzz_shards(Choices& choices) {
    using Shards = std::vector<std::vector<std::uint8_t>>;
    static const Binary8 field = unwrap(Binary8::make(8));
    const std::size_t data = 1 + choices.up_to(5);
    const std::size_t parity = 1 + choices.up_to(5);
    const std::size_t size = 1 + choices.up_to(199);
    std::vector<std::byte> memory(ShardCode::workspace_size(data, parity));
    Workspace work(memory);
    const ShardCode code =
        unwrap(ShardCode::make(field, data, parity, static_cast<ShardLayout>(choices.up_to(3)), work));

    Shards shards(data + parity, std::vector<std::uint8_t>(size));
    std::vector<std::uint8_t*> pointers;
    Random random(choices.up_to(255));
    for (std::vector<std::uint8_t>& shard : shards) {
        std::generate(shard.begin(), shard.end(), [&] { return static_cast<std::uint8_t>(random.next()); });
        pointers.push_back(shard.data());
    }
    unwrap(code.encode(pointers, size, work));
    const Shards sent = shards;

    std::vector<ShardState> states(shards.size());
    std::size_t cost = 0;  // in parity shards, to a classical decoder
    for (std::size_t j = 0; j < shards.size(); ++j) {
        const std::uint64_t damage = choices.up_to(7);
        for (std::uint64_t bytes = damage >= 5 ? choices.up_to(20) : 0; bytes > 0; --bytes) {
            const std::size_t offset = choices.up_to(size - 1);
            shards[j][offset] ^= static_cast<std::uint8_t>(choices.up_to(255));
        }
        states[j] = damage == 7 ? ShardState::missing : ShardState::intact;
        cost += damage == 7 ? 1 : shards[j] != sent[j] ? 2 : 0;
    }
    const Shards received = shards;
    const Decoding decoding = unwrap(code.repair(pointers, size, states, work));
    REQUIRE(cost > parity || (decoding.status == Status::solved && shards == sent));
    if (decoding.status == Status::solved) {
        for (std::size_t j = 0; j < shards.size(); ++j) {
            REQUIRE(states[j] == ShardState::missing ||
                    (states[j] == ShardState::intact) == (shards[j] == received[j]));
        }
        const Shards repaired = shards;
        unwrap(code.encode(pointers, size, work));
        REQUIRE(shards == repaired);
    }
}

}  // namespace
}  // namespace polymend::tool

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace polymend::tool;
    Choices choices({data, size});
    constexpr std::array decoders = {fuzz_reconstruct, fuzz_reconstruct, fuzz_frames, fuzz_shards};
    decoders[choices.up_to(decoders.size() - 1)](choices);
    return 0;
}
