// One rank's share of the evaluations, as it travels: the number of rows, their points, their values, and then the
// missing points.
#pragma once

#include <optional>

#include "fault.hpp"
#include "formats/system.hpp"
#include "world.hpp"

namespace polymend::tool::mpi {

/// The share of rank `owner` in a round of this many points. It is empty if it cannot be computed.
Words compute_share(const SystemFile& file, std::size_t points, std::size_t owner, Simulator simulator = {});

/// Nothing if the words are not a share of such a round, over the file's field.
std::optional<Evaluations> read_share(const Words& words, const SystemFile& file, std::size_t points);

}  // namespace polymend::tool::mpi
