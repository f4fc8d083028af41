#include "polymend/codes/sync.hpp"

#include <algorithm>

#include "c/call.hpp"

using namespace polymend;
using namespace polymend::detail;

struct polymend_frame_finder {
    FrameFinder finder;
    std::size_t frame_size;
    FoundFrame last = {.framing = Framing::slipped};
};

size_t polymend_frame_finder_workspace_size(size_t marker_size, size_t frame_size) {
    const Size marker = bytes_for<std::uint8_t>(marker_size);
    const Size buffer = bytes_for<std::uint8_t>(Size(marker_size) * 3 + Size(frame_size) * 2);
    return (bytes_for<polymend_frame_finder>(1) + marker + buffer).value;
}

polymend_error polymend_frame_finder_make(polymend_frame_finder** finder, const uint8_t* marker, size_t marker_size,
                                          size_t frame_size, polymend_randomizer randomizer, polymend_workspace* work) {
    if (finder == nullptr || marker == nullptr || !names_member(randomizer, Randomizer::ccsds)) {
        return invalid_argument;
    }
    return call_with(work, [&](Workspace& borrowed) -> Result<void> {
        if (const auto room = require(borrowed, polymend_frame_finder_workspace_size(marker_size, frame_size)); !room) {
            return room;
        }
        const auto own_marker = Scratch::keep<std::uint8_t>(borrowed, marker_size);
        std::copy_n(marker, marker_size, own_marker.begin());
        const auto made =
            FrameFinder::make(own_marker, frame_size, static_cast<Randomizer>(randomizer),
                              Scratch::keep<std::uint8_t>(borrowed, FrameFinder::buffer_size(marker_size, frame_size)));
        if (made) {
            *finder = keep_handle<polymend_frame_finder>(borrowed, polymend_frame_finder{*made, frame_size});
        }
        return made.error();
    });
}

size_t polymend_frame_finder_push(polymend_frame_finder* finder, const uint8_t* bytes, size_t size) {
    return finder->finder.push({bytes, size});
}

void polymend_frame_finder_finish(polymend_frame_finder* finder) {
    finder->finder.finish();
}

bool polymend_frame_finder_next(polymend_frame_finder* finder, uint8_t* frame, uint64_t* offset) {
    const auto found = finder->finder.next({frame, finder->frame_size});
    finder->last = found.value_or(finder->last);
    if (found && offset != nullptr) {
        *offset = found->offset;
    }
    return found.has_value();
}

bool polymend_frame_finder_admits(const polymend_frame_finder* finder, const uint8_t* decoded) {
    return finder->last.admits({decoded, finder->frame_size});
}

void polymend_randomize(uint8_t* frame, size_t size, polymend_randomizer randomizer) {
    randomize({frame, size}, randomizer == POLYMEND_RANDOMIZER_CCSDS ? Randomizer::ccsds : Randomizer::none);
}
