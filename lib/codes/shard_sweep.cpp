#include "codes/shard_sweep.hpp"

#include <algorithm>

#include "codes/locate.hpp"
#include "core/assert.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {

ShardSweep::ShardSweep(const ShardView& view, ByteRange range)
    : code_(view.code),
      range_(range),
      missing_(view.erased),
      work_(view.work),
      checks_(view),
      scratch_(view.work),
      basis_(scratch_.matrix<std::uint8_t>(check_count(), check_count())),
      offsets_(scratch_.take<std::size_t>(check_count() + 1)),
      history_(scratch_.matrix<std::uint8_t>(check_count(), shard_reach(check_count()))),
      corrupt_(scratch_.take<Position>(check_count() + 1)),
      neighbours_(scratch_.take<Position>(check_count() + 1)),
      previous_(scratch_.take<Position>(check_count() + 1)) {}

/// Requires an offset that the history reaches, or a later one.
void ShardSweep::word_at(Span<Binary8> syndromes, std::size_t offset) {
    POLYMEND_ASSERT(offset >= range_.begin && offset < range_.end && offset + history_.columns() >= begin_);
    if (offset >= begin_) {
        return checks_.apply({syndromes.data(), check_count(), 1}, checks_.matrix(), offset);
    }
    for (std::size_t i = 0; i < check_count(); ++i) {
        syndromes[i] = history_(i, history_.columns() - (begin_ - offset));
    }
}

/// Fills the basis from begin_ on, until it has `rank_limit` words or the range ends, and returns its size.
std::size_t ShardSweep::scan(std::size_t rank_limit) {
    const Binary8& field = *code_.field;
    Scratch scratch(work_);
    const auto block = scratch.take<std::uint8_t>(shard_block_bytes);
    Bytes checks = scratch.matrix<std::uint8_t>(check_count(), checks_.matrix().columns());
    std::copy_n(checks_.matrix().data(), checks.rows() * checks.columns(), checks.data());

    std::size_t rank = 0;
    for (std::size_t offset = begin_; offset < range_.end && rank < rank_limit;) {
        const std::size_t width = scan_width(checks.rows(), offset - begin_, {offset, range_.end});
        Bytes residuals(block.data(), checks.rows(), width);
        checks_.apply(residuals, checks, offset);
        offset += width;
        while (rank < rank_limit) {
            const auto [pivot, column] = first_entry(residuals);
            if (column == residuals.columns()) {
                break;
            }
            residuals = residuals.column_range(column, residuals.columns() - column);
            offsets_[rank] = offset - residuals.columns();
            word_at(basis_.row(rank), offsets_[rank]);
            ++rank;

            // The checks that this word passes are one fewer.
            const std::size_t last = checks.rows() - 1;
            if (residuals(last, 0) == 0) {
                vec::add(field, checks.row(last), checks.row(last), checks.row(pivot));
                vec::add(field, residuals.row(last), residuals.row(last), residuals.row(pivot));
            }
            for (std::size_t i = 0; i < last; ++i) {
                const std::uint8_t factor = field.multiply(residuals(i, 0), field.inverse(residuals(last, 0)));
                vec::multiply_add(field, checks.row(i), checks.row(last), factor);
                vec::multiply_add(field, residuals.row(i), residuals.row(last), factor);
            }
            checks = checks.row_range(0, last);
            residuals = residuals.row_range(0, last);
        }
        if (rank < rank_limit) {
            offset =
                checks_.skip_passing(checks, offset - (rank > 0 ? offsets_[rank - 1] : begin_), {offset, range_.end});
        }
    }
    offsets_[rank] = range_.end;
    return rank;
}

/// The unique explanation of some words, as a window whose offsets are left to the caller.
std::optional<ShardSweep::Window> ShardSweep::explain(ConstMatrix<Binary8> words, std::span<Position> corrupt) {
    Scratch scratch(work_);
    const auto found =
        locate(code_, corrupt.data(), scratch.take<std::uint8_t>(check_count() + 1), words, missing_, work_);
    if (!found || found->errors > found->certain_up_to) {
        return std::nullopt;
    }
    return Window{0, 0, corrupt.first(found->errors), found->certain_up_to};
}

std::optional<ShardSweep::Window> ShardSweep::longest_window(bool joint) {
    if (check_count() == 0) {
        offsets_[0] = range_.end;
        return Window{range_.end, range_.end, {}, 0};
    }
    const std::size_t most_errors = joint ? check_count() - 1 : check_count() / 2;
    const std::size_t rank = scan(most_errors + 1);
    if (rank == 0) {
        return Window{range_.end, range_.end, {}, check_count()};
    }
    const auto window_of = [&](std::size_t words) -> std::optional<Window> {
        const auto found = explain(basis_.row_range(0, words), corrupt_);
        if (!found || found->corrupt.size() > most_errors) {
            return std::nullopt;
        }
        return Window{offsets_[0], offsets_[words], found->corrupt, found->certain_up_to};
    };
    for (std::size_t words = std::min(rank, most_errors); words > 0;) {
        if (const auto window = window_of(words--)) {
            return window;
        }
        // Within half the distance, fewer words never decode worse, so the first that fails settles it.
        for (std::size_t fewer = 1; !joint && fewer <= words; ++fewer) {
            words = window_of(fewer) ? words : fewer - 1;
        }
    }
    return std::nullopt;
}

/// Decodes one word together with the nearest run of damaged words, before or after it, with which it decodes.
std::optional<ShardSweep::Window> ShardSweep::ask_neighbours(std::size_t offset) {
    const std::size_t run = check_count() - 1;
    word_at(basis_.row(run), offset);
    const auto with_run_from = [&](std::size_t first) {
        for (std::size_t i = 0; i < run; ++i) {
            word_at(basis_.row(i), first + i);
        }
        return all_zero({basis_.data(), run * check_count()}) ? std::nullopt : explain(basis_, neighbours_);
    };
    for (std::size_t gap = 0; gap + run <= history_.columns(); gap += (run + 3) / 4) {
        auto found = gap + run <= offset - range_.begin ? with_run_from(offset - gap - run) : std::nullopt;
        if (!found && gap + run < range_.end - offset) {
            found = with_run_from(offset + 1 + gap);
        }
        if (found) {
            return Window{offset, offset + 1, found->corrupt, found->certain_up_to};
        }
    }
    return std::nullopt;
}

/// Whether errors in these shards can account for the word at an offset.
bool ShardSweep::explains(Positions shards, std::size_t offset) {
    Scratch scratch(work_);
    const auto word = scratch.take<std::uint8_t>(check_count());
    const auto locator = scratch.take<std::uint8_t>(shards.size() + 1);
    const auto rest = scratch.take<std::uint8_t>(check_count() - shards.size());
    word_at(word, offset);
    vanishing_at(code_, locator, shards, work_);
    correlate(code_, rest, locator, word, work_);
    return all_zero(rest);
}

/// Whether two sets of shards that both explain a word mend it alike.
bool ShardSweep::agree(Positions first, Positions second, std::size_t offset) {
    Scratch scratch(work_);
    const auto common = scratch.take<Position>(first.size());
    return explains({common.begin(), std::ranges::set_intersection(first, second, common.begin()).out}, offset);
}

void ShardSweep::remember(const Window& window) {
    const std::size_t fresh = std::min(window.end - begin_, history_.columns());
    for (std::size_t i = 0; i < check_count(); ++i) {
        std::ranges::copy(history_.row(i).subspan(fresh), &history_(i, 0));
    }
    checks_.apply(history_.column_range(history_.columns() - fresh, fresh), checks_.matrix(), window.end - fresh);
    std::ranges::copy(window.corrupt, previous_.begin());
    previous_count_ = window.corrupt.size();
}

std::optional<ShardSweep::Window> ShardSweep::window_from(std::size_t begin, bool joint) {
    POLYMEND_ASSERT(begin >= range_.begin && begin < range_.end);
    begin_ = begin;
    auto window = longest_window(joint);
    if (!joint || check_count() < 2) {
        return window;
    }

    // A few words alone cannot show heavy damage for what it is, and may pass for lighter damage elsewhere.
    if (const std::size_t first = offsets_[0]; first < range_.end && (!window || window->end - first < check_count())) {
        const auto opinion = ask_neighbours(first);
        if (!window) {
            window = opinion;
        } else if (opinion && !agree(window->corrupt, opinion->corrupt, first)) {
            return std::nullopt;
        }
    }
    // The window before may have run one word into this one's damage.
    if (!window || (begin > range_.begin && explains(window->corrupt, begin - 1) &&
                    !agree(window->corrupt, previous_.first(previous_count_), begin - 1))) {
        return std::nullopt;
    }
    remember(*window);
    return window;
}

}  // namespace polymend::detail
