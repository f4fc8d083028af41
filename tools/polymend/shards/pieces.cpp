#include "shards/pieces.hpp"

#include <algorithm>

namespace polymend::tool {

Pieces::Pieces(std::size_t shards, std::uint64_t size) : size_(size) {
    constexpr std::size_t bytes_in_all = std::size_t{16} << 20;
    constexpr std::size_t longest = std::size_t{1} << 18;
    constexpr std::size_t line = 64;
    piece_ = std::min(bytes_in_all / shards / margin * margin, longest);
    // The last piece also takes what is left over; an odd count of cache lines spreads the buffers over the cache.
    const std::size_t stride = ((std::min<std::uint64_t>(size, 2 * piece_ + 2 * margin) / line + 1) | 1) * line;
    bytes_.resize(stride * shards + line);
    const std::size_t padding = -reinterpret_cast<std::uintptr_t>(bytes_.data()) % line;
    for (std::size_t j = 0; j < shards; ++j) {
        buffers_.push_back(&bytes_[padding + j * stride]);
    }
}

}  // namespace polymend::tool
