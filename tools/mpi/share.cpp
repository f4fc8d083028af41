#include "share.hpp"

#include <algorithm>
#include <new>

namespace polymend::tool::mpi {

Words compute_share(const SystemFile& file, std::size_t points, std::size_t owner, Simulator simulator) try {
    auto share = evaluate(file.field.any, file.system, {.points = points, .part = owner + 1, .parts = ranks()});
    if (!share) {
        return {};
    }
    for (std::size_t first = 0; first < share->entries.size(); first += share->unknowns) {
        simulator.spoil(std::span(share->entries).subspan(first, share->unknowns), file.field.max_integer);
    }
    if (simulator.has(Fault::missing)) {
        share->missing_points.insert(share->missing_points.end(), share->points.begin(), share->points.end());
        share->points = share->entries = {};
    }
    Words words = {simulator.has(Fault::malformed) ? UINT64_MAX : share->points.size()};
    for (const Words* part : {&share->points, &share->entries, &share->missing_points}) {
        words.insert(words.end(), part->begin(), part->end());
    }
    return words;
} catch (const std::bad_alloc&) {  // the other ranks are waiting
    return {};
}

std::optional<Evaluations> read_share(const Words& words, const SystemFile& file, std::size_t points) {
    const std::size_t n = file.system.a[0].size();
    if (words.empty() || words[0] > (words.size() - 1) / (n + 1) ||
        std::any_of(words.begin() + 1, words.end(),
                    [&](std::uint64_t word) { return word > file.field.max_integer; })) {
        return std::nullopt;
    }
    const std::uint64_t* const values = words.data() + 1 + words[0];
    const std::uint64_t* const missing = values + words[0] * n;
    Evaluations share{n, 0, {words.data() + 1, values}, {values, missing}, {missing, words.data() + words.size()}};
    const std::size_t size = share.points.size() + share.missing_points.size();
    if (size < points / ranks() || size > points / ranks() + 1) {
        return std::nullopt;
    }
    return share;
}

}  // namespace polymend::tool::mpi
