// The checks that a set of shards must pass once some of them are *erased*: left out, as missing or as suspect.
// A word is *damaged* if it fails them. Some shards *explain* a word if it passes with those erased as well.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

#include "codes/code.hpp"
#include "core/scratch.hpp"
#include "polymend/codes/shards.hpp"

namespace polymend::detail {

struct ShardView {
    const Code<Binary8>& code;
    const std::uint8_t* const* shards;
    Positions erased;  ///< ascending; their bytes are never read
    Workspace& work;

    /// Requires at most R erased shards.
    [[nodiscard]] std::size_t checks() const { return code.parity - erased.size(); }
    [[nodiscard]] bool has(std::size_t shard) const { return !contains(erased, static_cast<Position>(shard)); }

    /// With more shards erased, which ascend. The new list lives in `scratch`.
    [[nodiscard]] ShardView without(Positions more, Scratch& scratch) const;

    /// Whether a shard is wrong somewhere in a range, all of which the `suspects` explain. It must be one of them.
    [[nodiscard]] bool is_wrong(Position shard, Positions suspects, ByteRange range) const;
};

/// The positions below `count` that pass a test. The list lives in `scratch`.
template <class Test>
Positions positions_where(std::size_t count, Scratch& scratch, const Test& test) {
    const auto positions = scratch.take<Position>(count);
    std::size_t found = 0;
    for (std::size_t j = 0; j < count; ++j) {
        if (test(static_cast<Position>(j))) {
            positions[found++] = static_cast<Position>(j);
        }
    }
    return positions.first(found);
}

/// Its memory is shard_checks_bytes, and lasts as long as the object.
class ShardChecks {
public:
    /// Requires at most R erased shards.
    explicit ShardChecks(const ShardView& view);

    [[nodiscard]] std::size_t count() const { return matrix_.rows(); }

    /// One row for each check, and one column for each shard that is not erased.
    [[nodiscard]] ConstMatrix<Binary8> matrix() const { return matrix_; }

    /// Column t of `out` receives `checks`, which are combinations of the matrix's rows, of the word at offset + t.
    void apply(Matrix<Binary8> out, ConstMatrix<Binary8> checks, std::size_t offset);

    /// Where a scan goes on, after `passed` words in a row have passed some independent `checks`. If they are enough
    /// to promise a long calm, it passes over what follows by a faster product, up to shortly before a word that fails.
    std::size_t skip_passing(ConstMatrix<Binary8> checks, std::size_t passed, ByteRange rest);

    /// The first damaged word, or the end of the range.
    std::size_t first_damage(ByteRange range);
    bool is_clean(ByteRange range) { return first_damage(range) == range.end; }

    std::size_t damaged_words(ByteRange range);

private:
    template <class Visit>
    void for_each_block(ByteRange range, const Visit& visit);

    const Code<Binary8>& code_;
    Workspace& work_;
    Scratch scratch_;
    std::span<const std::uint8_t*> present_;
    std::span<std::uint8_t*> rows_;
    Matrix<Binary8> matrix_;
};

/// The row and column of an entry in the first column that is not zero; if there is none, the count of columns.
std::pair<std::size_t, std::size_t> first_entry(ConstMatrix<Binary8> matrix);

/// How many words a scan of `checks` rows takes at once, after it has taken `done`.
std::size_t scan_width(std::size_t checks, std::size_t done, ByteRange rest);

}  // namespace polymend::detail
