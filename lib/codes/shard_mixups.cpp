#include "codes/shard_mixups.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

#include "codes/shard_disorder.hpp"
#include "codes/shard_layouts.hpp"

namespace polymend::detail {
namespace {

/// In a single damaged word, an ordinary error would too often pass for a mix-up.
constexpr std::size_t least_mixup_words = 2;

/// Tries each mix-up on a few damaged words, and only one that passes there on the whole range.
class MixupSearch {
public:
    MixupSearch(const ShardView& view, ByteRange range)
        : view_(view),
          range_(range),
          checks_(view),
          scratch_(view.work),
          syndromes_(scratch_.matrix<std::uint8_t>(shard_samples, view.checks())) {
        for (std::size_t from = range.begin; sampled_ < shard_samples; ++sampled_) {
            from = std::max(from, range.begin + range.size() / shard_samples * sampled_);
            const std::size_t offset = checks_.first_damage({from, range.end});
            if (offset == range.end) {
                break;
            }
            checks_.apply({syndromes_.row(sampled_).data(), view.checks(), 1}, checks_.matrix(), offset);
            offsets_[sampled_] = offset;
            from = offset + 1;
        }
    }

    bool fits(ShardLayout layout) {
        Scratch scratch(view_.work);
        auto code = lay_out(field(), layout, view_.code.parity, scratch.take<std::uint8_t>(2 * count()));
        if (!code) {
            return false;
        }
#if POLYMEND_SIMD
        (*code).prepared_factors = view_.code.prepared_factors;
#endif
        ShardChecks other({*code, view_.shards, view_.erased, view_.work});
        const auto healed = std::count_if(offsets_.data(), offsets_.data() + sampled_, [&](std::size_t offset) {
            return other.is_clean({offset, offset + 1});
        });
        return 2 * static_cast<std::size_t>(healed) > sampled_ && damaged() >= least_mixup_words &&
               2 * other.damaged_words(range_) < damaged();
    }

    /// The exchange that leaves the least damage.
    Mixup exchange() {
        Mixup best;
        std::size_t least_left = range_.size();
        // A single check would let one pair in 256 pass, where all the shards are multiples of one.
        for (std::size_t a = 0, column_a = 0; a < count() && view_.checks() >= 2; column_a += view_.has(a++) ? 1 : 0) {
            for (std::size_t b = 0, column_b = 0; b < a && view_.has(a); column_b += view_.has(b++) ? 1 : 0) {
                const auto left =
                    view_.has(b) && heals_samples(a, column_a, b, column_b) ? damage_left(a, b) : std::nullopt;
                if (left && *left <= least_left) {
                    best = {.exchange = {{b, a}}, .is_unclear = *left == least_left};
                    least_left = *left;
                }
            }
        }
        return best;
    }

    [[nodiscard]] bool has_damage() const { return sampled_ > 0; }
    [[nodiscard]] std::size_t first_damage() const { return offsets_[0]; }

private:
    [[nodiscard]] const Binary8& field() const { return *view_.code.field; }
    [[nodiscard]] std::size_t count() const { return view_.code.length(); }

    std::size_t damaged() {
        damaged_ = damaged_ > 0 ? damaged_ : checks_.damaged_words(range_);
        return damaged_;
    }

    /// An exchange adds the difference of the two bytes to both, and so that multiple of their columns to the checks.
    [[nodiscard]] bool heals_samples(std::size_t a, std::size_t column_a, std::size_t b, std::size_t column_b) const {
        const auto matrix = checks_.matrix();
        std::size_t differing = 0;
        std::size_t healed = 0;
        for (std::size_t k = 0; k < sampled_; ++k) {
            const std::uint8_t difference = field().add(view_.shards[a][offsets_[k]], view_.shards[b][offsets_[k]]);
            std::size_t i = 0;
            while (i < matrix.rows() &&
                   syndromes_(k, i) ==
                       field().multiply(difference, field().add(matrix(i, column_a), matrix(i, column_b)))) {
                ++i;
            }
            differing += difference != 0 ? 1 : 0;
            healed += i == matrix.rows() ? 1 : 0;
        }
        return 2 * healed > differing;
    }

    /// The damaged words after an exchange, if it heals most of those that it changes.
    std::optional<std::size_t> damage_left(std::size_t a, std::size_t b) {
        Scratch scratch(view_.work);
        const auto order = scratch.take<const std::uint8_t*>(count());
        std::copy_n(view_.shards, count(), order.begin());
        std::swap(order[a], order[b]);
        const std::size_t differing =
            std::inner_product(order[a] + range_.begin, order[a] + range_.end, order[b] + range_.begin, std::size_t{0},
                               std::plus<>(), std::not_equal_to<>());
        ShardChecks exchanged({view_.code, order.data(), view_.erased, view_.work});
        const std::size_t left = exchanged.damaged_words(range_);
        return damaged() >= least_mixup_words && left + differing / 2 < damaged() ? std::optional(left) : std::nullopt;
    }

    const ShardView& view_;
    ByteRange range_;
    ShardChecks checks_;
    Scratch scratch_;
    Matrix<Binary8> syndromes_;  ///< one row for each sample
    std::array<std::size_t, shard_samples> offsets_{};
    std::size_t sampled_ = 0;
    std::size_t damaged_ = 0;  ///< in the whole range, once they are counted
};

}  // namespace

Mixup find_mixup(const ShardView& view, Positions blamed, ByteRange range) {
    if (view.erased.size() >= view.code.parity) {
        return {};
    }
    MixupSearch search(view, range);
    if (!search.has_damage()) {
        return {};
    }
    // The code's own layout heals no sample, and so is never the answer.
    for (const ShardLayout layout : shard_layouts) {
        if (search.fits(layout)) {
            return {.layout = layout};
        }
    }
    if (const Mixup mixup = search.exchange(); mixup.exchange) {
        return mixup;
    }
    return {.is_unclear = blamed.size() <= view.checks() &&
                          blames_healthy_shard(view, blamed, {search.first_damage(), range.end})};
}

}  // namespace polymend::detail
