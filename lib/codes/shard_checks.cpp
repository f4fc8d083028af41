#include "codes/shard_checks.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <functional>

#include "codes/kernels.hpp"
#include "core/assert.hpp"

namespace polymend::detail {

ShardView ShardView::without(Positions more, Scratch& scratch) const {
    POLYMEND_ASSERT(std::ranges::is_sorted(more));
    const auto all = scratch.take<Position>(code.length());
    return {code, shards, {all.begin(), std::ranges::set_union(erased, more, all.begin()).out}, work};
}

bool ShardView::is_wrong(Position shard, Positions suspects, ByteRange range) const {
    POLYMEND_ASSERT(contains(suspects, shard));
    Scratch scratch(work);
    const auto others = scratch.take<Position>(suspects.size() - 1);
    std::ranges::remove_copy(suspects, others.begin(), shard);
    return !ShardChecks(without(others, scratch)).is_clean(range);
}

bool all_zero(ConstSpan<Binary8> bytes) {
    return bytes.empty() || (bytes[0] == 0 && std::memcmp(bytes.data(), bytes.data() + 1, bytes.size() - 1) == 0);
}

std::pair<std::size_t, std::size_t> first_entry(ConstMatrix<Binary8> matrix) {
    std::size_t row = 0;
    std::size_t column = matrix.columns();
    for (std::size_t i = 0; i < matrix.rows(); ++i) {
        if (!all_zero(matrix.row(i).first(column))) {
            row = i;
            for (column = 0; matrix(i, column) == 0;) {
                ++column;
            }
        }
    }
    return {row, column};
}

/// Steps start short, since dense damage shows within a few bytes, and they end where cache lines do.
std::size_t scan_width(std::size_t checks, std::size_t done, ByteRange rest) {
    POLYMEND_ASSERT(checks >= 1 && checks <= shard_block_bytes);
    constexpr std::size_t line = 64;
    constexpr std::size_t longest = 4096;
    const std::size_t step = std::min(longest, line * (1 + std::min(done, longest) / line * 3));
    return std::min({step - rest.begin % line, std::bit_floor(shard_block_bytes / checks), rest.size()});
}

ShardChecks::ShardChecks(const ShardView& view)
    : field_(*view.code.field),
      work_(view.work),
      scratch_(view.work),
      present_(scratch_.take<const std::uint8_t*>(view.code.length() - view.erased.size())),
      rows_(scratch_.take<std::uint8_t*>(view.code.parity)),
      matrix_(scratch_.matrix<std::uint8_t>(view.checks(), present_.size())) {
    POLYMEND_ASSERT(view.erased.size() <= view.code.parity && std::ranges::is_sorted(view.erased));
    const auto points = view.code.points;
    for (std::size_t j = 0, column = 0; j < points.size(); ++j) {
        std::uint8_t factor = view.code.multipliers[j];
        for (const Position m : view.erased) {
            factor = field_.multiply(factor, field_.subtract(points[j], points[m]));
        }
        if (factor != 0) {
            for (std::size_t i = 0; i < count(); ++i, factor = field_.multiply(factor, points[j])) {
                matrix_(i, column) = factor;
            }
            present_[column++] = view.shards[j];
        }
    }
}

void ShardChecks::apply(Matrix<Binary8> out, ConstMatrix<Binary8> checks, std::size_t offset) {
    POLYMEND_ASSERT(out.rows() == checks.rows() && checks.columns() == present_.size());
    for (std::size_t i = 0; i < out.rows(); ++i) {
        rows_[i] = out.row(i).data();
    }
    dispatch<CodeKernels>(field_, [&](auto kernels) {
        kernels.combine(field_, rows_.data(), checks, present_.data(), offset, out.columns());
    });
}

/// Calls visit(offset, syndromes), with one column for each word, for as long as it returns true.
template <class Visit>
void ShardChecks::for_each_block(ByteRange range, const Visit& visit) {
    Scratch scratch(work_);
    const auto block = scratch.take<std::uint8_t>(shard_block_bytes);
    for (std::size_t offset = range.begin; offset < range.end && count() > 0;) {
        const Matrix<Binary8> syndromes(block.data(), count(),
                                        scan_width(count(), offset - range.begin, {offset, range.end}));
        apply(syndromes, matrix_, offset);
        if (!visit(offset, syndromes)) {
            return;
        }
        offset += syndromes.columns();
    }
}

std::size_t ShardChecks::first_damage(ByteRange range) {
    std::size_t first = range.end;
    for_each_block(range, [&](std::size_t offset, Matrix<Binary8> syndromes) {
        const std::size_t column = first_entry(syndromes).second;
        first = column < syndromes.columns() ? offset + column : first;
        return first == range.end;
    });
    return first;
}

std::size_t ShardChecks::damaged_words(ByteRange range) {
    std::size_t clean = count() == 0 ? range.size() : 0;
    for_each_block(range, [&](std::size_t, Matrix<Binary8> syndromes) {
        const auto any = syndromes.row(0);
        for (std::size_t i = 1; i < syndromes.rows(); ++i) {
            std::ranges::transform(any, syndromes.row(i), any.begin(), std::bit_or<std::uint8_t>());
        }
        clean += static_cast<std::size_t>(std::ranges::count(any, 0));
        return true;
    });
    return range.size() - clean;
}

}  // namespace polymend::detail
