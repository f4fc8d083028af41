#include "rs/frames.hpp"

#include <algorithm>
#include <cstring>

#include "failure.hpp"
#include "limits.hpp"
#include "os/file.hpp"
#include "reports/json.hpp"

namespace polymend::tool {
namespace {

struct FrameCounts {
    std::uint64_t frames = 0;
    std::uint64_t corrected = 0;
    std::uint64_t joint = 0;
    std::uint64_t failed = 0;

    void add(const Decoding& decoding) {
        failed += decoding.status != Status::solved ? 1 : 0;
        corrected += decoding.wrong > 0 ? 1 : 0;
        joint += decoding.grounds == Grounds::joint ? 1 : 0;
    }

    [[nodiscard]] std::uint64_t clean() const { return frames - corrected - failed; }

    [[nodiscard]] std::string summary(bool decoded) const {
        return count_of(frames, "frame") + (decoded ? concat(": ", clean(), " clean, ", corrected, " corrected (",
                                                             joint, " jointly), ", failed, " failed")
                                                    : " encoded");
    }
};

/// Passes on each frame once it has arrived, so that it can sit in a receiver's pipeline.
/// Returns the bytes that are left over at the end.
template <class Transform, class Write>
std::size_t pump(const File& input, std::size_t frame_size, const Transform& transform, const Write& write) {
    std::vector<std::uint8_t> buffer(frame_size + (std::size_t{1} << 16));
    std::vector<std::uint8_t> results;
    std::size_t held = 0;
    while (const std::size_t count = input.read_some(std::span(buffer).subspan(held))) {
        auto rest = std::span(buffer).first(held + count);
        for (results.clear(); rest.size() >= frame_size; rest = rest.subspan(frame_size)) {
            const auto result = transform(rest.first(frame_size));
            results.insert(results.end(), result.begin(), result.end());
        }
        write(results);
        held = rest.size();
        std::memmove(buffer.data(), rest.data(), held);
    }
    return held;
}

/// The counts go to standard output only if the frames do not.
void report(const FrameCounts& counts, bool decode, bool to_file, const Arguments& arguments, Output& out) {
    const std::string lost = concat("too many errors in ", count_of(counts.failed, "frame"), ", written as received");
    if (Json json(out); arguments.json()) {
        json.object().key("frames").number(counts.frames);
        if (decode) {
            json.key("status").string(counts.failed > 0 ? "failed" : "solved").key("clean").number(counts.clean());
            json.key("corrected").number(counts.corrected).key("joint").number(counts.joint);
            json.key("failed").number(counts.failed);
        }
        (counts.failed > 0 ? json.key("message").string(lost) : json).end();
    } else if (to_file) {
        out << counts.summary(decode) << "\n";
    } else {
        note(counts.summary(decode));
    }
    if (counts.failed > 0) {
        throw Failure(lost, Exit::unsolved);
    }
}

}  // namespace

void stream_frames(const ChosenCode& chosen, bool decode, const std::string& path, const Arguments& arguments,
                   Output& out) {
    if (chosen.field.max_integer > 255) {
        fail("--binary needs a field of at most 256 elements, not ", chosen.field.name);
    }
    const auto out_path = arguments.text("--out");
    const bool to_file = out_path && *out_path != "-";
    if (arguments.json() && !to_file) {
        fail("--json with --binary needs --out, since the frames would share standard output with it");
    }
    const Codec codec = chosen.make(arguments.number("--length", 2).value_or(chosen.code.length), "--length");
    const std::size_t depth = arguments.number("--depth", 1, limits::dimension).value_or(1);
    const std::size_t data_size = (codec.length() - codec.parity()) * depth;
    std::vector<std::uint8_t> frame(codec.length() * depth);
    const std::size_t size_in = decode ? frame.size() : data_size;
    const std::size_t size_out = arguments.has("--data-only") ? data_size : frame.size();
    const DecodeOptions decode_options{.joint = !arguments.has("--word-by-word")};

    const File input = File::stream(path);
    if (to_file && input.is_at(*out_path)) {
        fail("--out ", *out_path, " is the input, which is never changed");
    }
    Drafts drafts;
    const File* const draft = to_file ? &drafts.add(*out_path) : nullptr;
    FrameCounts counts;
    const auto transform = [&](std::span<const std::uint8_t> bytes) {
        for (std::size_t i = 0; chosen.field.max_integer < 255 && i < bytes.size(); ++i) {
            if (bytes[i] > chosen.field.max_integer) {
                fail(input.name(), ": the byte at offset ", counts.frames * size_in + i, " is not an element of ",
                     chosen.field.name);
            }
        }
        std::ranges::copy(bytes, frame.begin());
        ++counts.frames;
        if (decode) {
            counts.add(unwrap(codec.decode(frame, decode_options)));
        } else {
            unwrap(codec.encode(frame));
        }
        return std::span(frame).first(size_out);
    };
    const std::size_t left_over = pump(input, size_in, transform, [&](std::span<const std::uint8_t> bytes) {
        if (draft != nullptr) {
            draft->append(bytes);
        } else {
            (out << std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size())).flush();
        }
    });
    if (left_over > 0) {
        fail(input.name(), " ends with ", count_of(left_over, "byte"), " of a frame of ", size_in,
             "; check --depth and --length. Before that came ", counts.summary(decode));
    }
    drafts.commit();
    report(counts, decode, to_file, arguments, out);
}

}  // namespace polymend::tool
