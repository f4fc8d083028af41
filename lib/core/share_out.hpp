#pragma once

#include <cstddef>
#include <functional>

#include "polymend/core/workspace.hpp"

namespace polymend::detail {

/// `parallel_for` for items of uneven size, whose body may throw: calls body(index, workspace) for each index below
/// `count`. Threads take the next item when they are free, and each has an Arena. Of several exceptions, that of the
/// lowest index comes out. `operations` is the rough cost of all items together.
void share_out(Workspace& work, std::size_t count, Size operations,
               const std::function<void(std::size_t, Workspace&)>& body);

}  // namespace polymend::detail
