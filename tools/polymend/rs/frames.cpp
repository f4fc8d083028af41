#include "rs/frames.hpp"

#include <algorithm>

#include "failure.hpp"
#include "os/drafts.hpp"
#include "reports/json.hpp"
#include "rs/guess.hpp"
#include "rs/stream_format.hpp"

namespace polymend::tool {
namespace {

struct FrameCounts {
    std::uint64_t frames = 0;
    std::uint64_t corrected = 0;
    std::uint64_t joint = 0;
    std::uint64_t failed = 0;
    std::uint64_t skipped_bytes = 0;

    void add(const Decoding& decoding) {
        const bool solved = decoding.status == Status::solved;
        failed += solved ? 0 : 1;
        corrected += solved && decoding.wrong > 0 ? 1 : 0;
        joint += solved && decoding.grounds == Grounds::joint ? 1 : 0;
    }

    [[nodiscard]] std::uint64_t clean() const { return frames - corrected - failed; }

    [[nodiscard]] std::string summary(bool decoded) const {
        if (!decoded) {
            return count_of(frames, "frame") + " encoded";
        }
        return concat(count_of(frames, "frame"), ": ", clean(), " clean, ", corrected, " corrected (", joint,
                      " jointly), ", failed, " failed",
                      skipped_bytes > 0 ? concat("; ", count_of(skipped_bytes, "byte"), " skipped") : "");
    }
};

std::string log_row(std::uint64_t offset, const Decoding& decoding) {
    if (decoding.status != Status::solved) {
        return concat(offset, ",failed,\n");
    }
    return concat(offset, decoding.wrong == 0 ? ",clean," : ",corrected,", decoding.wrong, "\n");
}

/// Passes on each frame once it has arrived, so that it can sit in a receiver's pipeline.
class FrameStream {
public:
    FrameStream(const ChosenCode& chosen, bool decodes, const std::string& path, const Arguments& arguments,
                Output& out)
        : field_(chosen.field),
          format_(StreamFormat::choose(chosen, arguments)),
          codec_(chosen.make(format_.code.length, "--length")),
          options_(decode_options(arguments)),
          decodes_(decodes),
          as_json_(arguments.json()),
          drops_failed_(arguments.has("--drop-failed")),
          size_out_(arguments.has("--data-only") ? format_.data_size() : format_.frame_size()),
          out_(out),
          input_(File::stream(path)),
          output_(arguments.text("--out") == "-" ? nullptr : open_draft("--out", arguments)),
          log_(open_draft("--log", arguments)),
          watch_(format_) {
        if (as_json_ && output_ == nullptr) {
            fail("--json with --binary needs --out, since the frames would share standard output with it");
        }
    }

    void run() {
        FrameCutter cutter = decodes_ ? FrameCutter(format_.marker, format_.frame_size(), format_.randomizer,
                                                    std::bind_front(&FrameStream::decode, this))
                                      : FrameCutter({}, format_.data_size(), Randomizer::none,
                                                    std::bind_front(&FrameStream::encode, this));
        std::vector<std::uint8_t> buffer(std::size_t{1} << 16);
        while (const std::size_t count = input_.read_some(buffer)) {
            std::copy_n(buffer.begin(), std::min(count, guess_sample_size - sample_.size()),
                        std::back_inserter(sample_));
            cutter.feed(std::span(buffer).first(count));
            flush();
        }
        cutter.finish();
        flush();
        if (cutter.skipped_bytes() > 0 && (!decodes_ || format_.marker.empty())) {
            refuse_left_over(cutter.skipped_bytes());
        }
        counts_.skipped_bytes = cutter.skipped_bytes();
        drafts_.commit();
        report();
    }

private:
    const File* open_draft(std::string_view option, const Arguments& arguments) {
        const auto path = arguments.text(option);
        if (path == "-") {
            fail(option, " needs a file, since standard output has the frames or the counts");
        }
        if (path && input_.is_at(*path)) {
            fail(option, " ", *path, " is the input, which is never changed");
        }
        return path ? &drafts_.add(*path, input_.access()) : nullptr;
    }

    void require_elements(std::uint64_t offset, std::span<const std::uint8_t> bytes) const {
        for (std::size_t i = 0; field_.max_integer < 255 && i < bytes.size(); ++i) {
            if (bytes[i] > field_.max_integer) {
                fail(input_.name(), ": the byte at offset ", offset + i, " is not an element of ", field_.name);
            }
        }
    }

    void encode(const FoundFrame& found, std::span<const std::uint8_t> data) {
        require_elements(found.offset, data);
        frame_.assign(data.begin(), data.end());
        frame_.resize(format_.frame_size());
        unwrap(codec_.encode(frame_));
        randomize(frame_, format_.randomizer);
        ++counts_.frames;
        pass_on(format_.marker);
        pass_on(frame_);
    }

    void decode(const FoundFrame& found, std::span<const std::uint8_t> received) {
        if (found.framing != Framing::slipped) {
            require_elements(found.offset + format_.marker.size(), received);
        }
        const Decoding decoding = decode_found(codec_, found, received, options_, frame_);
        const bool solved = decoding.status == Status::solved;
        if (format_.marker.empty() && (!solved || decoding.wrong > 0) && watch_.sees_markers(found.offset, received)) {
            refuse_markers();
        }
        ++counts_.frames;
        counts_.add(decoding);
        if (solved || !drops_failed_) {
            pass_on((solved ? std::span<const std::uint8_t>(frame_) : received).first(size_out_));
        }
        if (log_ != nullptr) {
            rows_ += log_row(found.offset, decoding);
        }
    }

    void pass_on(std::span<const std::uint8_t> bytes) { ready_.insert(ready_.end(), bytes.begin(), bytes.end()); }

    void flush() {
        if (output_ != nullptr) {
            output_->append(ready_);
        } else {
            (out_ << std::string_view(reinterpret_cast<const char*>(ready_.data()), ready_.size())).flush();
        }
        if (log_ != nullptr) {
            log_->append({reinterpret_cast<const std::uint8_t*>(rows_.data()), rows_.size()});
        }
        ready_.clear();
        rows_.clear();
    }

    [[noreturn]] void refuse_markers() const {
        fail(input_.name(),
             " has the CCSDS marker before its frames, which would be misread as data; give --sync "
             "1acffc1d, and probably --randomizer ccsds");
    }

    [[noreturn]] void refuse_left_over(std::uint64_t bytes) const {
        if (watch_.saw_one() && bytes == counts_.frames * ccsds_marker.size()) {
            refuse_markers();
        }
        fail(input_.name(), " ends with ", count_of(bytes, "byte"), " of a frame of ",
             decodes_ ? format_.frame_size() : format_.data_size(), "; ",
             decodes_ && counts_.failed == counts_.frames ? guess_format(field_, format_, sample_)
                                                          : "check --depth and --length",
             ". Before that came ", counts_.summary(decodes_));
    }

    /// The counts go to standard output only if the frames do not.
    void report() const {
        const std::string lost = concat("too many errors in ", count_of(counts_.failed, "frame"),
                                        drops_failed_ ? ", left out" : ", written as received",
                                        counts_.failed > 0 && counts_.failed == counts_.frames
                                            ? "; " + guess_format(field_, format_, sample_)
                                            : "");
        if (Json json(out_); as_json_) {
            json.object().key("frames").number(counts_.frames);
            if (decodes_) {
                json.key("status")
                    .string(counts_.failed > 0 ? "failed" : "solved")
                    .key("clean")
                    .number(counts_.clean());
                json.key("corrected").number(counts_.corrected).key("joint").number(counts_.joint);
                json.key("failed").number(counts_.failed).key("skipped_bytes").number(counts_.skipped_bytes);
            }
            (counts_.failed > 0 ? json.key("message").string(lost) : json).end();
        } else if (output_ != nullptr) {
            out_ << counts_.summary(decodes_) << "\n";
        } else {
            note(counts_.summary(decodes_));
        }
        if (counts_.frames == 0 && counts_.skipped_bytes > 0) {
            note("warning: no frame was found; check --sync and --depth, and that the frames start at whole bytes");
        }
        if (counts_.failed > 0) {
            throw Failure(lost, Exit::unsolved);
        }
    }

    const NamedField& field_;
    StreamFormat format_;
    Codec codec_;
    DecodeOptions options_;
    bool decodes_;
    bool as_json_;
    bool drops_failed_;
    std::size_t size_out_;
    Output& out_;
    File input_;
    Drafts drafts_;
    const File* output_;
    const File* log_;
    MarkerWatch watch_;
    FrameCounts counts_;
    std::vector<std::uint8_t> sample_;  ///< the start of the stream
    std::vector<std::uint8_t> frame_;
    std::vector<std::uint8_t> ready_;  ///< frames, and rows of the log, since the last read
    std::string rows_;
};

}  // namespace

void stream_frames(const ChosenCode& chosen, bool decode, const std::string& path, const Arguments& arguments,
                   Output& out) {
    FrameStream(chosen, decode, path, arguments, out).run();
}

}  // namespace polymend::tool
