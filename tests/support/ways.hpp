#pragma once

#include "recover/shortcuts.hpp"

namespace polymend::test {

/// With each shortcut off, with all of them off, and with none off.
inline constexpr std::size_t ways = static_cast<std::size_t>(detail::Shortcut::count) + 2;

inline detail::Shortcuts way_number(std::size_t way) {
    detail::Shortcuts shortcuts = way == ways - 2 ? detail::Shortcuts::none() : detail::Shortcuts();
    if (way < ways - 2) {
        shortcuts.turn_off(static_cast<detail::Shortcut>(way));
    }
    return shortcuts;
}

}  // namespace polymend::test
