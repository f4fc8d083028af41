#include "codes/shard_disorder.hpp"

#include <algorithm>

#include "codes/shard_rebuild.hpp"
#include "core/assert.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// Witnesses are looked for this far behind the first damage.
constexpr std::size_t disorder_reach = 4096;

/// A few damaged words that all differ, as they were received and as they would be mended.
class Witnesses {
public:
    explicit Witnesses(const ShardView& view)
        : view_(view),
          scratch_(view.work),
          offsets_(scratch_.take<std::size_t>(shard_witnesses(data()))),
          mended_(scratch_.matrix<std::uint8_t>(view.code.length(), offsets_.size())) {}

    /// Returns whether there are enough.
    bool gather(ByteRange range) {
        ShardChecks checks(view_);
        for (std::size_t count = 0; count < offsets_.size(); ++range.begin) {
            range.begin = checks.first_damage(range);
            if (range.size() == 0) {
                return false;
            }
            if (std::ranges::none_of(offsets_.first(count),
                                     [&](std::size_t at) { return are_equal(at, range.begin); })) {
                offsets_[count++] = range.begin;
            }
        }
        return true;
    }

    void mend(Positions blamed) {
        Scratch scratch(view_.work);
        const auto rows = scratch.take<std::uint8_t*>(mended_.rows());
        for (std::size_t j = 0; j < rows.size(); ++j) {
            rows[j] = mended_.row(j).data();
            for (std::size_t t = 0; t < offsets_.size() && view_.has(j); ++t) {
                rows[j][t] = received(j, t);
            }
        }
        rebuild_shards(view_.code, rows.data(), view_.erased, blamed, {0, offsets_.size()}, view_.work);
    }

    /// Whether a shard mostly holds what some shard should. Then the repair only moves it, or hardly changes it.
    [[nodiscard]] bool is_copy(std::size_t shard) const {
        for (std::size_t j = 0; j < mended_.rows(); ++j) {
            std::size_t equal = 0;
            for (std::size_t t = 0; t < offsets_.size(); ++t) {
                equal += mended_(j, t) == received(shard, t) ? 1 : 0;
            }
            if (2 * equal > offsets_.size()) {
                return true;
            }
        }
        return false;
    }

    /// Whether a shard is a combination of K mended ones in which each of them counts. A zeroed shard is not, and nor
    /// is parity that missed a write over zeros. A column of ones joins the K, to rule out constant errors.
    bool combines(std::size_t shard, Positions basis) {
        Scratch scratch(view_.work);
        const std::size_t ones = data();
        const std::size_t target = ones + 1;
        const std::size_t width = shard_system_width(data());
        const Matrix<Binary8> system(scratch.zeros<std::uint8_t>(offsets_.size() * width).data(), offsets_.size(),
                                     width);
        for (std::size_t t = 0; t < system.rows(); ++t) {
            std::ranges::transform(basis, &system(t, 0), [&](Position j) { return mended_(j, t); });
            system(t, ones) = 1;
            system(t, target) = received(shard, t);
        }
        bool holds = diagonalise(system, target);
        for (std::size_t t = 0; t < system.rows(); ++t) {
            holds = holds && (system(t, target) != 0) == (t < data());
        }
        return holds;
    }

private:
    [[nodiscard]] std::size_t data() const { return view_.code.length() - view_.code.parity; }
    [[nodiscard]] std::uint8_t received(std::size_t shard, std::size_t t) const {
        return view_.shards[shard][offsets_[t]];
    }

    [[nodiscard]] bool are_equal(std::size_t first, std::size_t second) const {
        for (std::size_t j = 0; j < view_.code.length(); ++j) {
            if (view_.has(j) && view_.shards[j][first] != view_.shards[j][second]) {
                return false;
            }
        }
        return true;
    }

    /// Clears the first columns but for their diagonal. Returns false if they are dependent.
    [[nodiscard]] bool diagonalise(Matrix<Binary8> system, std::size_t columns) const {
        const Binary8& field = *view_.code.field;
        for (std::size_t k = 0; k < columns; ++k) {
            for (std::size_t t = k + 1; system(k, k) == 0; ++t) {
                if (t == system.rows()) {
                    return false;
                }
                std::ranges::swap_ranges(system.row(k), system.row(t));
            }
            const std::uint8_t inverse = field.inverse(system(k, k));
            for (std::size_t t = 0; t < system.rows(); ++t) {
                if (t != k) {
                    vec::multiply_add(field, system.row(t), system.row(k), field.multiply(system(t, k), inverse));
                }
            }
        }
        return true;
    }

    const ShardView& view_;
    Scratch scratch_;
    std::span<std::size_t> offsets_;
    Matrix<Binary8> mended_;  ///< one row for each shard
};

}  // namespace

bool blames_healthy_shard(const ShardView& view, Positions blamed, ByteRange range) {
    POLYMEND_ASSERT(blamed.size() <= view.checks());
    const std::size_t data = view.code.length() - view.code.parity;
    if (blamed.empty() || data > shard_widest_disorder) {
        return false;
    }
    Witnesses witnesses(view);
    if (!witnesses.gather({range.begin, range.begin + std::min(range.size(), disorder_reach)})) {
        return false;
    }
    witnesses.mend(blamed);
    Scratch scratch(view.work);
    const Positions data_shards = positions_where(data, scratch, [](Position) { return true; });
    const Positions trusted =
        positions_where(view.code.length(), scratch, [&](Position j) { return view.has(j) && !contains(blamed, j); });
    return std::ranges::any_of(blamed, [&](Position j) {
        return !witnesses.is_copy(j) && witnesses.combines(j, j < data ? trusted.first(data) : data_shards);
    });
}

}  // namespace polymend::detail
