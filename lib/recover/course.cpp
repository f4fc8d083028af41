#include "recover/course.hpp"

#include <algorithm>

namespace polymend::detail {
namespace {

/// So many setbacks for this reason turn off this shortcut. Where chance also explains one, and the shortcut saves
/// much, it takes more than one.
struct Remedy {
    Reason reason;
    std::size_t setbacks;
    Shortcut shortcut;
};

constexpr Remedy remedies[] = {
    {Reason::collision, 2, Shortcut::transform_primes},  {Reason::silence, 2, Shortcut::transform_primes},
    {Reason::pole_at_origin, 1, Shortcut::origin_probe}, {Reason::pole_at_origin, 3, Shortcut::few_shifts},
    {Reason::not_homogeneous, 1, Shortcut::homogeneity}, {Reason::misfit, 2, Shortcut::transform_primes},
    {Reason::misfit, 2, Shortcut::earlier_supports},     {Reason::misfit, 3, Shortcut::homogeneity},
    {Reason::refuted, 1, Shortcut::integer_guess},       {Reason::refuted, 2, Shortcut::earlier_supports},
    {Reason::refuted, 3, Shortcut::homogeneity},         {Reason::refuted, 3, Shortcut::transform_primes},
    {Reason::no_lift, 1, Shortcut::integer_guess},       {Reason::no_lift, 1, Shortcut::transform_primes},
    {Reason::no_lift, 1, Shortcut::earlier_supports},    {Reason::no_lift, 1, Shortcut::homogeneity},
};

/// Whatever their reasons, so many failures turn off every shortcut; and the plain way then has so many attempts.
constexpr std::size_t failures_with_shortcuts = 6;
constexpr std::size_t plain_attempts = 8;

constexpr std::size_t most_caution = 8;

}  // namespace

void Course::note(const Setback& setback) {
    const std::size_t same = ++counts_[static_cast<std::size_t>(setback.reason)];
    for (const Remedy& remedy : remedies) {
        if (remedy.reason == setback.reason && remedy.setbacks <= same) {
            shortcuts_.turn_off(remedy.shortcut);
        }
    }
    if (++failures_ >= failures_with_shortcuts) {
        shortcuts_.turn_all_off();
    }
    if (failures_ >= failures_with_shortcuts + plain_attempts) {
        throw Stop(verdict_);
    }
}

std::size_t Course::caution() const {
    return std::min(count(Reason::misfit) + count(Reason::refuted) + count(Reason::no_lift), most_caution);
}

}  // namespace polymend::detail
