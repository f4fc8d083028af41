#include "codes/shard_checks.hpp"

#include <algorithm>
#include <bit>
#include <functional>

#include "codes/kernels.hpp"
#include "core/assert.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// Solving the checks takes about as long as applying them to this many words for each.
constexpr std::size_t calm_bytes_per_check = cutoffs::choose(256, 16);

}  // namespace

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
    const std::size_t step = std::min(longest, line * (2 + std::min(done, longest) / line * 3));
    return std::min({step - rest.begin % line, std::bit_floor(shard_block_bytes / checks), rest.size()});
}

ShardChecks::ShardChecks(const ShardView& view)
    : code_(view.code),
      work_(view.work),
      scratch_(view.work),
      present_(scratch_.take<const std::uint8_t*>(view.code.length() - view.erased.size())),
      rows_(scratch_.take<std::uint8_t*>(view.code.parity)),
      matrix_(scratch_.matrix<std::uint8_t>(view.checks(), present_.size())) {
    POLYMEND_ASSERT(view.erased.size() <= view.code.parity && std::ranges::is_sorted(view.erased));
    const Binary8& field = *code_.field;
    const auto points = code_.points;
    for (std::size_t j = 0, column = 0; j < points.size(); ++j) {
        std::uint8_t factor = view.code.multipliers[j];
        for (const Position m : view.erased) {
            factor = field.multiply(factor, field.subtract(points[j], points[m]));
        }
        if (factor != 0) {
            for (std::size_t i = 0; i < count(); ++i, factor = field.multiply(factor, points[j])) {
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
    dispatch<CodeKernels>(*code_.field, [&](auto kernels) {
        kernels.combine(code_, rows_.data(), checks, present_.data(), offset, out.columns());
    });
}

/// Once the checks are solved for as many shards, those are only compared. Shards that no check involves are not read.
std::size_t ShardChecks::skip_passing(ConstMatrix<Binary8> checks, std::size_t passed, ByteRange rest) {
    if (!POLYMEND_SIMD || std::min(passed, rest.size()) < calm_bytes_per_check * checks.rows()) {
        return rest.begin;
    }
    const Binary8& field = *code_.field;
    Scratch scratch(work_);
    const auto solved = scratch.matrix<std::uint8_t>(checks.rows(), checks.columns());
    const auto in = scratch.take<const std::uint8_t*>(checks.columns());
    const auto expected = scratch.take<const std::uint8_t*>(checks.rows());
    for (std::size_t i = 0; i < solved.rows(); ++i) {
        std::ranges::copy(checks.row(i), &solved(i, 0));
    }
    for (std::size_t i = 0; i < solved.rows(); ++i) {
        const std::size_t pivot = first_entry(solved.row_range(i, 1)).second;
        POLYMEND_ASSERT(pivot < solved.columns());
        vec::scale(field, solved.row(i), solved.row(i), field.inverse(solved(i, pivot)));
        for (std::size_t other = 0; other < solved.rows(); ++other) {
            if (other != i) {
                vec::multiply_add(field, solved.row(other), solved.row(i), solved(other, pivot));
            }
        }
        solved(i, pivot) = 0;
        expected[i] = present_[pivot];
    }
    std::size_t inputs = 0;
    for (std::size_t j = 0; j < solved.columns(); ++j) {
        std::uint8_t any = 0;
        for (std::size_t i = 0; i < solved.rows(); ++i) {
            any |= solved(i, inputs) = solved(i, j);
        }
        in[inputs] = present_[j];
        inputs += any != 0 ? 1 : 0;
    }
    return rest.begin + dispatch<CodeKernels>(field, [&](auto kernels) {
               return kernels.compare(code_, expected.data(), solved.column_range(0, inputs), in.data(), rest.begin,
                                      rest.size());
           });
}

/// Calls visit(offset, syndromes), with one column for each word, on the blocks that have damage and for as long as it
/// returns true.
template <class Visit>
void ShardChecks::for_each_block(ByteRange range, const Visit& visit) {
    Scratch scratch(work_);
    const auto block = scratch.take<std::uint8_t>(shard_block_bytes);
    for (std::size_t offset = range.begin, calm_from = offset; offset < range.end && count() > 0;) {
        const Matrix<Binary8> syndromes(block.data(), count(),
                                        scan_width(count(), offset - range.begin, {offset, range.end}));
        apply(syndromes, matrix_, offset);
        const bool is_calm = all_zero(block.first(count() * syndromes.columns()));
        if (!is_calm && !visit(offset, syndromes)) {
            return;
        }
        offset += syndromes.columns();
        calm_from = is_calm ? calm_from : offset;
        offset = skip_passing(matrix_, offset - calm_from, {offset, range.end});
    }
}

std::size_t ShardChecks::first_damage(ByteRange range) {
    std::size_t first = range.end;
    for_each_block(range, [&](std::size_t offset, Matrix<Binary8> syndromes) {
        first = offset + first_entry(syndromes).second;
        return false;
    });
    return first;
}

std::size_t ShardChecks::damaged_words(ByteRange range) {
    std::size_t damaged = 0;
    for_each_block(range, [&](std::size_t, Matrix<Binary8> syndromes) {
        const auto any = syndromes.row(0);
        for (std::size_t i = 1; i < syndromes.rows(); ++i) {
            std::ranges::transform(any, syndromes.row(i), any.begin(), std::bit_or<std::uint8_t>());
        }
        damaged += any.size() - static_cast<std::size_t>(std::ranges::count(any, 0));
        return true;
    });
    return damaged;
}

}  // namespace polymend::detail
