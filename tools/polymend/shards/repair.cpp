#include "shards/repair.hpp"

#include <algorithm>
#include <functional>

namespace polymend::tool {
namespace {

/// For one piece, and for all. Beyond that, the last range is stretched over the later ones.
constexpr std::size_t most_unmended_ranges = std::size_t{1} << 16;

/// One pass over the files. It is `outdated` once it learns something that bears on the pieces behind it.
class ShardPass {
public:
    ShardPass(const ShardJob& job, const std::set<std::size_t>& swapped)
        : job_(job),
          files_(job.files),
          pieces_(files_.count(), job.size),
          outputs_(files_.count()),
          fills_padding_(files_.count()),
          gaps_(job.partial ? most_unmended_ranges : 0) {
        found_.states.resize(files_.count());
        found_.swapped = swapped;
    }

    ShardFindings run() {
        pieces_.for_each([&](FileRange piece) {
            job_.progress.progress("shards", piece.begin, job_.size);
            take(piece);
            return goes_on();
        });
        job_.progress.clear();
        if (awaits_exchange_ && goes_on()) {
            found_.cause = Cause::not_unique;
        }
        if (goes_on()) {
            // The exchange is two more errors, and so brings other codewords two nearer.
            found_.certain_up_to -= std::min<std::size_t>(found_.certain_up_to, found_.swapped.empty() ? 0 : 2);
            drop_padding();
            drafts_.commit();
        }
        return found_;
    }

    [[nodiscard]] bool outdated() const { return outdated_; }

private:
    /// A decoding of the offsets that are in the buffers.
    struct Attempt {
        FileRange loaded;
        std::vector<ShardState> states;
        ShardDecoding decoding;
    };

    [[nodiscard]] bool goes_on() const { return found_.cause == Cause::none && !outdated_; }

    [[nodiscard]] std::vector<std::uint64_t> lengths() const {
        std::vector<std::uint64_t> all;
        for (std::size_t j = 0; j < files_.count(); ++j) {
            all.push_back(std::min(files_.length(j), job_.size));
        }
        return all;
    }

    /// From here on, R or more shards are missing.
    [[nodiscard]] std::uint64_t end_of_checks() const {
        auto ascending = lengths();
        std::ranges::sort(ascending);
        return ascending[job_.code.parity() - 1];
    }

    /// Damage that only just reaches into a piece needs the words beyond its edge, if they have checks.
    [[nodiscard]] FileRange with_margins(FileRange piece) const {
        const std::uint64_t checked = end_of_checks();
        return {piece.begin - (piece.begin <= checked ? std::min<std::uint64_t>(Pieces::margin, piece.begin) : 0),
                std::max(piece.end, std::min(piece.end + Pieces::margin, checked))};
    }

    /// Where a shard ends, the words before tell which of the others to distrust.
    [[nodiscard]] bool follows_an_end(FileRange piece) const {
        return std::ranges::any_of(lengths(), [&](std::uint64_t length) {
            return length > 0 && length <= piece.begin && piece.begin - length < Pieces::margin;
        });
    }

    FileRange load(FileRange piece, bool wide) {
        for (;;) {
            const std::size_t faults = files_.faults().size();
            const FileRange range = wide || follows_an_end(piece) ? with_margins(piece) : piece;
            for (std::size_t j = 0; j < files_.count(); ++j) {
                files_.read(j, range.begin, {pieces_.buffers()[j], static_cast<std::size_t>(range.end - range.begin)});
            }
            if (files_.faults().size() == faults) {
                return range;
            }
        }
    }

    Attempt decode(FileRange piece, bool wide) {
        const FileRange range = load(piece, wide);
        const auto size = static_cast<std::size_t>(range.end - range.begin);
        std::vector<ShardState> states(files_.count());
        // With no check left, a gap never shows its end.
        if (piece.begin > end_of_checks() && !found_.unmended.empty() && found_.unmended.back().end == piece.begin) {
            std::ranges::fill(states, ShardState::missing);
        }
        std::vector<std::size_t> present;
        for (const std::uint64_t length : lengths()) {
            present.push_back(static_cast<std::size_t>(std::clamp(length, range.begin, range.end) - range.begin));
        }
        const ShardOptions options{.lengths = present, .unmended = gaps_};
        const ShardDecoding decoding =
            unwrap(job_.writes ? job_.code.repair(pieces_.buffers(), size, states, job_.work, options)
                               : job_.code.verify(pieces_.buffers(), size, states, job_.work, options));
        return {range, states, decoding};
    }

    void take(FileRange piece) {
        Attempt attempt = decode(piece, job_.partial);
        if (attempt.decoding.status != Status::solved && !attempt.decoding.other_layout && !job_.partial) {
            attempt = decode(piece, true);
        }
        const ShardDecoding& decoding = attempt.decoding;
        if (decoding.cause == Cause::not_unique) {
            awaits_exchange_ = true;
            return;
        }
        if (decoding.status != Status::solved && decoding.unmended_ranges == 0) {
            found_.cause = decoding.cause;
            found_.hopeless = piece;
            found_.other_layout = decoding.other_layout;
            return;
        }
        if (decoding.swapped) {
            note_exchange((*decoding.swapped)[0], (*decoding.swapped)[1]);
        }
        found_.joint = found_.joint || decoding.grounds == Grounds::joint;
        found_.certain_up_to = std::min(found_.certain_up_to, decoding.certain_up_to);
        found_.unchecked_bytes += decoding.unchecked_bytes;
        found_.turned_to_zeros = found_.turned_to_zeros || decoding.zeroed_bytes > 0;
        for (const ByteRange gap : std::span(gaps_).first(decoding.unmended_ranges)) {
            note_gap({std::max(piece.begin, attempt.loaded.begin + gap.begin),
                      std::min(piece.end, attempt.loaded.begin + gap.end)});
        }
        for (std::size_t j = 0; j < files_.count() && goes_on(); ++j) {
            note_state(j, piece, attempt.states[j] == ShardState::corrupt || found_.swapped.contains(j));
            if (job_.writes && !awaits_exchange_ && found_.mended.contains(j)) {
                write(j, piece, pieces_.buffers()[j] + (piece.begin - attempt.loaded.begin));
            }
        }
    }

    /// Files are exchanged as a whole, also where a piece could not show it.
    void note_exchange(std::size_t a, std::size_t b) {
        if (found_.swapped.empty()) {
            files_.exchange(a, b);
            outdated_ = true;
        }
        found_.swapped.insert({a, b});
    }

    void note_gap(FileRange gap) {
        auto& all = found_.unmended;
        if (gap.begin >= gap.end) {
            return;
        }
        if (!all.empty() && (all.back().end == gap.begin || all.size() == most_unmended_ranges)) {
            all.back().end = gap.end;
        } else {
            all.push_back(gap);
        }
    }

    void note_state(std::size_t shard, FileRange piece, bool is_corrupt) {
        const auto file_size = files_.file_size(shard);
        const bool is_long = file_size > job_.size;
        const bool is_short = !file_size || files_.length(shard) < piece.end;
        const bool stays_lost = !found_.unmended.empty() && found_.unmended.back().end == piece.end &&
                                found_.unmended.back().begin <= std::max(piece.begin, files_.length(shard));
        if (is_corrupt || is_long || is_short) {
            found_.states[shard] =
                std::max(found_.states[shard], is_corrupt ? ShardState::corrupt : ShardState::missing);
        }
        if (is_corrupt || is_long || (is_short && !stays_lost)) {
            found_.mended.insert(shard);
        }
    }

    void write(std::size_t shard, FileRange piece, const std::uint8_t* bytes) {
        if (outputs_[shard] == nullptr) {
            start_output(shard, piece.begin);
        }
        const std::span all(bytes, static_cast<std::size_t>(piece.end - piece.begin));
        outputs_[shard]->append(all);
        const std::uint64_t own_end = std::clamp(files_.file_size(shard).value_or(0), piece.begin, piece.end);
        if (files_.is_padded(shard) && std::ranges::any_of(all.subspan(own_end - piece.begin), std::identity())) {
            fills_padding_[shard] = true;
        }
    }

    /// A new shard starts with the bytes of the old one that needed no mending.
    void start_output(std::size_t shard, std::uint64_t end) {
        outputs_[shard] = &files_.create(shard, drafts_);
        std::vector<std::uint8_t> bytes;
        for (FileRange piece = pieces_.from(0); piece.begin < end; piece = pieces_.from(piece.end)) {
            bytes.resize(piece.end - piece.begin);
            files_.read(shard, piece.begin, bytes);
            outputs_[shard]->append(bytes);
        }
        // Bytes that were read once may be lost by now.
        outdated_ = files_.length(shard) < std::min(end, first_lengths_[shard]);
    }

    /// A padded shard keeps its own length, unless the repair found more bytes.
    void drop_padding() {
        for (std::size_t j = 0; j < files_.count(); ++j) {
            if (outputs_[j] != nullptr && files_.is_padded(j) && !fills_padding_[j]) {
                outputs_[j]->truncate(std::min(files_.file_size(j).value_or(0), job_.size));
            }
        }
    }

    const ShardJob& job_;
    ShardFiles& files_;
    Pieces pieces_;
    std::vector<std::uint64_t> first_lengths_ = lengths();
    Drafts drafts_;
    std::vector<const File*> outputs_;
    std::vector<bool> fills_padding_;
    std::vector<ByteRange> gaps_;
    ShardFindings found_;
    bool awaits_exchange_ = false;  ///< a piece found the order wrong; a later one may name an exchange
    bool outdated_ = false;
};

}  // namespace

std::size_t count_short(const ShardJob& job) {
    std::size_t count = 0;
    for (std::size_t j = 0; j < job.files.count(); ++j) {
        count += !job.files.file_size(j) || job.files.length(j) < job.size ? 1 : 0;
    }
    return count;
}

ShardFindings examine_shards(const ShardJob& job) {
    ShardFindings found;
    if (count_short(job) > job.code.parity() && (!job.partial || job.size == 0)) {
        found.cause = Cause::too_many_erasures;
        return found;
    }
    for (;;) {
        ShardPass pass(job, found.swapped);
        found = pass.run();
        if (!pass.outdated()) {
            return found;
        }
    }
}

}  // namespace polymend::tool
