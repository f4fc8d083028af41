#include <algorithm>
#include <array>

#include "arguments/command.hpp"
#include "formats/words.hpp"
#include "limits.hpp"
#include "reports/json.hpp"
#include "rs/chosen_code.hpp"
#include "rs/frames.hpp"

namespace polymend::tool {
namespace {

constexpr std::array rs_options = {
    Option{"--code", "NAME", "ccsds[-e8][-conventional], dvb, g709, or with --parity qr, data-matrix, pdf417"},
    option::field,
    Option{"--parity", "R", "parity symbols in a word"},
    Option{"--generator", "G", "default: p in GF(p^k), and the least primitive root in GF(p) for p < 2^64"},
    Option{"--first-root", "C", "default: 1"},
    Option{"--root-step", "S", "default: 1"},
    Option{"--word-by-word", "", "never decode the words jointly"},
    Option{"--max-errors", "N", "correct no more errors than this; 0 only detects"},
    Option{"--binary", "", "FILE is a stream of frames, one byte to a symbol"},
    Option{"--depth", "D", "with --binary: words interleaved in a frame (default 1)"},
    Option{"--length", "N", "with --binary: symbols in a word, if the code is shortened"},
    Option{"--sync", "HEX", "with --binary: the marker before each frame, such as 1acffc1d"},
    Option{"--randomizer", "NAME", "with --binary: ccsds, or none (the default)"},
    Option{"--drop-failed", "", "with --binary: leave failed frames out"},
    Option{"--log", "FILE", "with --binary: a CSV row for each frame: offset, status, wrong symbols"},
    Option{"--data-only", "", "with --binary: leave the parity out of decoded frames"},
    Option{"--out", "FILE", "with --binary: where the frames go, in place of standard output"},
    option::kernels,
    option::threads,
};

template <class Integer>
void print_words(const Words<Integer>& words, Output& out) {
    for (std::size_t i = 0; i < words.depth; ++i) {
        out.list(words.word(i), " ");
        out << "\n";
    }
}

template <class Integer>
Json& add_words(const Words<Integer>& words, Json& json) {
    json.key("words").array();
    for (std::size_t i = 0; i < words.depth; ++i) {
        json.elements(words.word(i));
    }
    return json.end();
}

template <class Integer>
void encode_words(const ChosenCode& chosen, const Text& text, const Arguments& arguments, Output& out) {
    auto words = read_words<Integer>(chosen.field, text, false);
    const auto codec = chosen.make_for<Integer>(words.length() + chosen.code.parity, text.name());
    require_memory(std::uint64_t{codec.length()} * words.depth * 2 * sizeof(Integer));
    words.frame.resize(codec.length() * words.depth);
    unwrap(codec.encode(words.frame));
    if (Json json(out); arguments.json()) {
        add_words(words, json.object()).end();
    } else {
        print_words(words, out);
    }
}

template <class Integer>
void report_words(const Words<Integer>& words, std::span<const std::size_t> wrong, const Decoding& decoding,
                  bool as_json, Output& out) {
    std::vector<std::uint64_t> positions(wrong.size());
    std::ranges::transform(wrong, positions.begin(), [&](std::size_t index) { return index / words.depth; });
    std::ranges::sort(positions);
    positions.erase(std::unique(positions.begin(), positions.end()), positions.end());
    const bool joint = decoding.grounds == Grounds::joint;
    if (Json json(out); as_json) {
        json.object().key("status").string(decoding.status == Status::solved ? "solved" : "ambiguous");
        json.key("grounds").string(joint ? "joint" : "half_distance");
        json.key("certain_up_to").number(decoding.certain_up_to).key("wrong_positions").array();
        for (const std::uint64_t position : positions) {
            json.number(position);
        }
        add_words(words, json.end()).end();
        return;
    }
    print_words(words, out);
    out << "# wrong positions: " << (positions.empty() ? "none" : "");
    out.list(positions, " ");
    out << (joint ? "\n# decoded jointly" : "\n# decoded within half the distance") << "; certain up to "
        << count_of(decoding.certain_up_to, joint ? "wrong column" : "wrong symbol") << (joint ? "\n" : " a word\n");
}

template <class Integer>
void decode_words(const ChosenCode& chosen, const Text& text, const Arguments& arguments, Output& out) {
    auto words = read_words<Integer>(chosen.field, text, true);
    const auto codec = chosen.make_for<Integer>(words.length(), text.name());
    std::vector<std::size_t> wrong(words.depth * codec.parity());
    DecodeOptions choices = decode_options(arguments);
    choices.erasures = words.erasures;
    choices.wrong_symbols = wrong;
    const Decoding decoding = unwrap(codec.decode(words.frame, choices));
    if (decoding.status == Status::failed) {
        if (Json json(out); arguments.json()) {
            json.object().key("status").string("failed").key("message").string(message(decoding.cause)).end();
        }
        throw Failure(message(decoding.cause), Exit::unsolved);
    }

    report_words(words, std::span(wrong).first(decoding.wrong), decoding, arguments.json(), out);
    if (decoding.status == Status::ambiguous) {
        throw Failure(concat("these are the nearest codewords, but others may lie within --max-errors ",
                             *arguments.text("--max-errors")),
                      Exit::unsolved);
    }
}

void run_rs(const Arguments& arguments, Output& out) {
    constexpr std::array<std::string_view, 2> actions = {"encode", "decode"};
    const std::string& action = arguments.operands("encode or decode", 1)[0];
    if (std::ranges::count(actions, action) == 0) {
        fail("unknown action ", quote(action), suggestion(action, actions));
    }
    const std::string& path = arguments.operands("FILE", 2, 2)[1];
    const bool decode = action == "decode";
    for (const std::string_view name :
         {"--depth", "--length", "--sync", "--randomizer", "--drop-failed", "--log", "--data-only", "--out"}) {
        if (arguments.has(name) && !arguments.has("--binary")) {
            fail(name, " needs --binary");
        }
    }
    for (const std::string_view name : {"--data-only", "--word-by-word", "--max-errors", "--drop-failed", "--log"}) {
        if (arguments.has(name) && !decode) {
            fail(name, " is only for decoding");
        }
    }
    static_cast<void>(arguments.number("--threads", 1, limits::threads));
    const ChosenCode chosen = choose_code(arguments);
    if (arguments.has("--binary")) {
        stream_frames(chosen, decode, path, arguments, out);
    } else if (chosen.field.is_wide()) {
        (decode ? decode_words<WideInteger> : encode_words<WideInteger>)(chosen, Text::read(path), arguments, out);
    } else {
        (decode ? decode_words<std::uint64_t> : encode_words<std::uint64_t>)(chosen, Text::read(path), arguments, out);
    }
}

}  // namespace

extern const Command rs_command = {
    .name = "rs",
    .summary = "encode or decode Reed-Solomon words and interleaved frames",
    .usage =
        "polymend rs encode|decode FILE --code NAME\n"
        "polymend rs encode|decode FILE --field F --parity R [--generator G] [--first-root C] [--root-step S]\n",
    .description =
        "FILE has one word to a line: highest degree first, data before parity, ? for an erasure. Several\n"
        "lines are interleaved words, and are decoded jointly if they do not decode one by one.\n"
        "The generator polynomial's roots are G^(S*(C+i)) for i < R.\n"
        "With --binary, FILE is a stream of frames. Those that fail to decode pass through unchanged.\n"
        "A CCSDS recording usually needs --sync 1acffc1d --randomizer ccsds.\n",
    .options = rs_options,
    .example =
        "$ echo 142 164 186 | polymend rs encode - --code data-matrix --parity 5\n"
        "142 164 186 114 25 5 88 102\n"
        "$ echo '142 99 ? 114 25 5 88 102' | polymend rs decode - --code data-matrix --parity 5\n"
        "142 164 186 114 25 5 88 102\n"
        "# wrong positions: 1\n"
        "# decoded within half the distance; certain up to 3 wrong symbols a word\n",
    .run = run_rs,
};

}  // namespace polymend::tool
