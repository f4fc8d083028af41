#include "codes/shard_rebuild.hpp"

#include <algorithm>

#include "codes/kernels.hpp"
#include "core/assert.hpp"

namespace polymend::detail {

void rebuild_shards(const Code<Binary8>& code, std::uint8_t* const* shards, Positions missing, Positions corrupt,
                    ByteRange range, Workspace& work) {
    const std::size_t count = missing.size() + corrupt.size();
    POLYMEND_ASSERT(count <= code.parity && std::ranges::is_sorted(missing) && std::ranges::is_sorted(corrupt));
    if (count == 0 || range.begin >= range.end) {
        return;
    }
    Scratch scratch(work);
    const auto unknown = scratch.take<Position>(code.parity);
    const auto in = scratch.take<const std::uint8_t*>(code.length() - code.parity);
    const auto out = scratch.take<std::uint8_t*>(count);
    std::ranges::merge(missing, corrupt, unknown.begin());
    for (std::size_t j = 0, wanted = 0, read = 0, spare = count; j < code.length(); ++j) {
        if (wanted < count && unknown[wanted] == j) {
            ++wanted;
        } else if (read < in.size()) {
            in[read++] = shards[j];
        } else {
            unknown[spare++] = static_cast<Position>(j);
        }
    }
    const auto factors = scratch.matrix<std::uint8_t>(count, in.size());
    recovery_matrix(code, factors, unknown, work);
    // From the end backwards, since a scan that has just finished there has left those bytes in the cache.
    constexpr std::size_t block = 32768;
    for (std::size_t end = range.end; end > range.begin;) {
        const std::size_t first = std::max(range.begin, (end - 1) / block * block);
        for (std::size_t i = 0; i < count; ++i) {
            out[i] = shards[unknown[i]] + first;
        }
        dispatch<CodeKernels>(*code.field, [&](auto kernels) {
            kernels.combine(code, out.data(), factors, in.data(), first, end - first);
        });
        end = first;
    }
}

}  // namespace polymend::detail
