#include "codes/shard_survey.hpp"

#include <algorithm>
#include <utility>

#include "codes/shard_gaps.hpp"
#include "codes/shard_rebuild.hpp"
#include "codes/shard_sweep.hpp"
#include "codes/shard_wipes.hpp"

namespace polymend::detail {
namespace {

/// A shard's damage runs on into the next segment if it is wrong in each of the last two groups of words.
/// Groups are wide where there is room, since a stale shard may differ in only some of its bytes.
constexpr std::size_t fewest_edge_words = 2;
constexpr std::size_t most_edge_words = 8;

/// That run is over at the first block of this many words that has no damage.
constexpr std::size_t calm_words = 64;

/// Each step returns whether the walk goes on.
class ShardSurvey {
public:
    ShardSurvey(const ShardSet& set, std::span<bool> corrupt, std::span<ByteRange> unmended,
                const std::optional<Mending>& mending, Workspace& work)
        : set_(set),
          corrupt_(corrupt),
          unmended_(unmended),
          mendable_(mending ? mending->shards : nullptr),
          is_light_(mending && mending->is_light),
          work_(work),
          scratch_(work),
          suspects_(scratch_.take<Position>(set.code.parity)),
          marks_(scratch_.take<bool>(set.code.length())) {}

    ShardDecoding run() {
        std::ranges::fill(corrupt_, false);
        answer_.status = Status::solved;
        answer_.certain_up_to = set_.code.parity;
        for (bool going = true; going && segment_.end < set_.size;) {
            segment_ = set_.segment_from(segment_.end);
            Scratch scratch(work_);
            going = walk_segment(set_.view_at(segment_.begin, scratch, work_));
        }
        return answer_;
    }

private:
    /// How far the nearest codewords explain a range. `marks_` has the shards that they blame.
    struct Trial {
        std::size_t reach;
        Grounds grounds;
        std::size_t certain_up_to;
        std::size_t scattered_from;  ///< the window with which more shards are blamed than there are checks
        std::size_t zeroed_bytes;    ///< from there on
    };

    bool walk_segment(const ShardView& view) {
        if (view.erased.size() > set_.code.parity) {
            return give_up(segment_, Cause::too_many_erasures);
        }
        ByteRange rest = segment_;
        if (!follow_suspects(view, rest)) {
            return false;
        }
        const std::size_t damage = ShardChecks(view).first_damage(rest);
        accept(view, {rest.begin, damage}, {});
        Scratch scratch(work_);
        const auto wiped = scratch.take<Position>(set_.code.parity);
        for (rest.begin = damage; rest.size() > 0;) {
            const Wipe wipe = find_wipe(view, rest, wiped).value_or(Wipe{{rest.end, rest.end}, {}});
            if (!take_nearest(view, {rest.begin, wipe.range.begin})) {
                return false;
            }
            accept_suspects(view, wipe.range, wipe.shards);
            rest.begin = wipe.range.end;
        }
        return may_go_on(segment_.end);
    }

    /// A segment has fewer checks than the one before, and may be too short to show its damage for what it is.
    /// So the shards that were corrupt up to its edge stay suspect, for as long as the damage lasts.
    bool follow_suspects(const ShardView& view, ByteRange& rest) {
        Scratch scratch(work_);
        const Positions suspects = positions_where(set_.code.length(), scratch, [&](Position j) {
            return view.has(j) && contains(suspects_.first(suspect_count_), j);
        });
        ByteRange run = {rest.begin, suspects.empty() ? rest.begin : end_of_damage(view, rest)};
        if (suspects.size() > view.checks()) {
            rest.begin = run.end;
            return run.size() == 0 || give_up(run, Cause::uncorrectable);
        }
        if (run.size() > 0) {
            Scratch list(work_);
            run.end = ShardChecks(view.without(suspects, list)).first_damage(run);
        }
        accept_suspects(view, run, suspects);
        answer_.unchecked_bytes += suspects.size() == view.checks() ? run.size() : 0;
        rest.begin = run.end;
        return true;
    }

    static std::size_t end_of_damage(const ShardView& view, ByteRange range) {
        ShardChecks checks(view);
        while (range.size() > 0) {
            const ByteRange block = {range.begin, range.begin + std::min(range.size(), calm_words)};
            if (view.checks() > 0 && checks.is_clean(block)) {
                break;
            }
            range.begin = block.end;
        }
        return range.begin;
    }

    bool take_nearest(const ShardView& view, ByteRange range) {
        if (is_light_ && !hands_on(range)) {
            accept_windows(view, range, Grounds::half_distance, range.end);
            return true;
        }
        while (range.size() > 0) {
            Trial trial = try_nearest(view, range);
            const std::size_t hopeless = trial.reach;
            if (cancelled(work_) || (hopeless < range.end && unmended_.empty())) {
                return stop(Cause::uncorrectable);
            }
            ByteRange gap = {range.end, hopeless < range.end ? gap_end(view, range, hopeless) : range.end};
            while (trial.reach < gap.begin && !cancelled(work_)) {
                gap.begin = gap_begin(view, range, trial.reach);
                trial = try_nearest(view, {range.begin, gap.begin});
            }
            if (cancelled(work_)) {
                return false;
            }
            accept_trial(view, {range.begin, gap.begin}, trial);
            if (gap.size() > 0) {
                give_up(gap, Cause::uncorrectable);
            }
            range.begin = gap.end;
        }
        return true;
    }

    /// Within half the distance if that will do, and otherwise jointly.
    Trial try_nearest(const ShardView& view, ByteRange range) {
        Trial trial{};
        for (const Grounds grounds : {Grounds::half_distance, Grounds::joint}) {
            std::ranges::fill(marks_, false);
            trial = {trial.reach, grounds, view.checks(), range.end, 0};
            std::size_t blamed = 0;
            const std::size_t reach = for_each_window(view, range, grounds, [&](ByteRange offsets, const auto& window) {
                for (const Position shard : window.corrupt) {
                    blamed += std::exchange(marks_[shard], true) ? 0 : 1;
                }
                trial.certain_up_to = std::min(trial.certain_up_to, window.certain_up_to);
                if (blamed > view.checks()) {
                    trial.scattered_from = std::min(trial.scattered_from, offsets.begin);
                    trial.zeroed_bytes += zeroed_bytes(view, offsets, window.corrupt);
                }
                return may_go_on(window.end);
            });
            trial.reach = std::max(trial.reach, reach);
            if (reach == range.end) {
                break;
            }
        }
        return trial;
    }

    /// Calls visit(offsets, window) for as long as it returns true, and returns the first word that is not explained.
    template <class Visit>
    static std::size_t for_each_window(const ShardView& view, ByteRange range, Grounds grounds, const Visit& visit) {
        ShardSweep sweep(view, range);
        while (range.size() > 0) {
            const auto window = sweep.window_from(range.begin, grounds == Grounds::joint);
            if (!window) {
                return sweep.first_damage();
            }
            if (!visit(ByteRange{range.begin, window->end}, *window)) {
                break;
            }
            range.begin = window->end;
        }
        return range.begin;
    }

    void accept_trial(const ShardView& view, ByteRange range, const Trial& trial) {
        weaken(trial.grounds, trial.certain_up_to);
        Scratch scratch(work_);
        const Positions blamed = positions_where(marks_.size(), scratch, [&](Position j) { return marks_[j]; });
        if (blamed.size() <= view.checks()) {
            return accept(view, range, blamed);
        }
        if (mendable_ != nullptr || hands_on(range)) {
            return accept_windows(view, range, trial.grounds, range.end);
        }
        // The trial has seen all that there is to report, but for its first few windows.
        for (const Position shard : blamed) {
            corrupt_[shard] = true;
        }
        answer_.zeroed_bytes += trial.zeroed_bytes;
        accept_windows(view, range, trial.grounds, trial.scattered_from);
    }

    /// The windows up to `end` are found again rather than stored, so that memory does not grow with the damage.
    void accept_windows(const ShardView& view, ByteRange range, Grounds grounds, std::size_t end) {
        for_each_window(view, range, grounds, [&](ByteRange offsets, const auto& window) {
            if (offsets.begin < end) {
                accept(view, offsets, window.corrupt);
            }
            return offsets.end < end;
        });
    }

    /// For shards that explain a range, though some of them may be right.
    void accept_suspects(const ShardView& view, ByteRange range, Positions suspects) {
        if (range.size() == 0) {
            return;
        }
        Scratch scratch(work_);
        const Positions wrong = positions_where(set_.code.length(), scratch, [&](Position j) {
            return contains(suspects, j) && view.is_wrong(j, suspects, range);
        });
        weaken(2 * wrong.size() > view.checks() ? Grounds::joint : Grounds::half_distance,
               view.checks() - wrong.size());
        accept(view, range, wrong);
    }

    void accept(const ShardView& view, ByteRange range, Positions corrupt) {
        if (range.size() == 0) {
            return;
        }
        for (const Position shard : corrupt) {
            corrupt_[shard] = true;
        }
        weaken(Grounds::half_distance, view.checks());
        answer_.unchecked_bytes += view.checks() == 0 ? range.size() : 0;
        answer_.zeroed_bytes += zeroed_bytes(view, range, corrupt);
        if (hands_on(range)) {
            note_suspects(view, range, corrupt);
        }
        if (mendable_ != nullptr) {
            rebuild_shards(set_.code, mendable_, view.erased, corrupt, range, work_);
        }
    }

    [[nodiscard]] std::size_t zeroed_bytes(const ShardView& view, ByteRange range, Positions corrupt) const {
        return set_.counts_zeroed && mendable_ == nullptr ? count_zeroed(view, corrupt, range) : 0;
    }

    /// Whether another segment starts where a range ends.
    [[nodiscard]] bool hands_on(ByteRange range) const { return range.end == segment_.end && range.end < set_.size; }

    void note_suspects(const ShardView& view, ByteRange range, Positions corrupt) {
        const std::size_t edge_words = std::min(most_edge_words, range.size() / 2);
        const std::size_t middle = range.end - edge_words;
        const auto runs_on = [&](Position shard) {
            // A whole segment may be too short to tell, and then passes its corrupt shards on.
            return edge_words < fewest_edge_words ? range == segment_
                                                  : view.is_wrong(shard, corrupt, {middle - edge_words, middle}) &&
                                                        view.is_wrong(shard, corrupt, {middle, range.end});
        };
        suspect_count_ =
            static_cast<std::size_t>(std::ranges::copy_if(corrupt, suspects_.begin(), runs_on).out - suspects_.begin());
    }

    /// Once mending has begun, it is finished.
    bool may_go_on(std::size_t done) { return mendable_ != nullptr || proceed(work_, "shards", done, set_.size); }

    void weaken(Grounds grounds, std::size_t certain_up_to) {
        answer_.grounds = std::max(answer_.grounds, grounds);
        answer_.certain_up_to = std::min(answer_.certain_up_to, certain_up_to);
    }

    bool stop(Cause cause) {
        answer_.status = Status::failed;
        answer_.cause = answer_.cause == Cause::none ? cause : answer_.cause;
        return false;
    }

    bool give_up(ByteRange gap, Cause cause) {
        stop(cause);
        std::size_t& count = answer_.unmended_ranges;
        if (count > 0 && (count == unmended_.size() || unmended_[count - 1].end == gap.begin)) {
            unmended_[count - 1].end = gap.end;
        } else if (!unmended_.empty()) {
            unmended_[count++] = gap;
        }
        return !unmended_.empty();
    }

    const ShardSet& set_;
    std::span<bool> corrupt_;
    std::span<ByteRange> unmended_;
    std::uint8_t* const* mendable_;
    bool is_light_;
    Workspace& work_;
    Scratch scratch_;
    std::span<Position> suspects_;  ///< corrupt up to the end of the last segment that was explained
    std::size_t suspect_count_ = 0;
    std::span<bool> marks_;
    ByteRange segment_;
    ShardDecoding answer_;
};

}  // namespace

ByteRange ShardSet::segment_from(std::size_t begin) const {
    std::size_t end = size;
    for (const std::size_t length : lengths) {
        end = length > begin ? std::min(end, length) : end;
    }
    return {begin, end};
}

ShardView ShardSet::view_at(std::size_t offset, Scratch& scratch, Workspace& work) const {
    const auto has_ended = [&](Position j) { return lengths[j] <= offset; };
    return {code, shards.data(), positions_where(lengths.size(), scratch, has_ended), work};
}

ShardDecoding survey_shards(const ShardSet& set, std::span<bool> corrupt, std::span<ByteRange> unmended,
                            const std::optional<Mending>& mending, Workspace& work) {
    return ShardSurvey(set, corrupt, unmended, mending, work).run();
}

}  // namespace polymend::detail
