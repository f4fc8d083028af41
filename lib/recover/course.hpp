// What a recovery makes of its setbacks. Each has a reason, and turns off the shortcuts that can be behind it. Those
// that remain are bad luck on the plain way, or faults that passed for right, and so make later attempts check more.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "core/stop.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

enum class Reason : std::uint8_t {
    collision,        ///< values that were drawn to be distinct are not
    silence,          ///< next to no point got an answer
    noise,            ///< a line took more points than any function that can be expected
    pole_at_origin,   ///< a denominator vanishes where the lines start
    not_homogeneous,  ///< the evaluations that showed homogeneity were wrong
    misfit,           ///< an image contradicts itself, or the field of the answer
    refuted,          ///< a candidate answer failed its test
    no_lift,          ///< there are more primes than any answer can need
    count,
};

/// Ends one attempt.
struct Setback : Unlucky {
    explicit Setback(Reason why) : reason(why) {}

    Reason reason;
};

class Course {
public:
    /// `verdict` is the cause with which it gives up. The shortcuts must outlive it.
    Course(Shortcuts& shortcuts, Cause verdict) : shortcuts_(shortcuts), verdict_(verdict) {}

    [[nodiscard]] Shortcuts& shortcuts() const { return shortcuts_; }

    /// Throws Stop if it is one too many.
    void note(const Setback& setback);
    /// An image makes up for the setbacks on the way to it, but not for earlier answers that came to nothing.
    void note_image() { failures_ = count(Reason::refuted) + count(Reason::no_lift); }

    [[nodiscard]] std::size_t count(Reason reason) const { return counts_[static_cast<std::size_t>(reason)]; }
    /// The setbacks that no image has made up for.
    [[nodiscard]] std::size_t failures() const { return failures_; }
    /// Grows, from 0 to a small number, with the setbacks that too little checking can explain.
    [[nodiscard]] std::size_t caution() const;

private:
    Shortcuts& shortcuts_;
    Cause verdict_;
    std::array<std::size_t, static_cast<std::size_t>(Reason::count)> counts_{};
    std::size_t failures_ = 0;
};

}  // namespace polymend::detail
