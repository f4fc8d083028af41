// Every way of saving work that is not right for every input. Beneath them lies the *plain way*, which makes only
// random choices, so that no input is unlucky for every seed. A call takes a shortcut until a setback turns it off.
#pragma once

#include <bitset>
#include <cstddef>
#include <cstdint>

namespace polymend::detail {

enum class Shortcut : std::uint8_t {
    // In the driver.
    transform_primes,  ///< primes with long transforms, and for a system the fixed ones that fit 32-bit lanes
    integer_guess,     ///< a residue that is much shorter than the modulus is taken for an integer
    homogeneity,       ///< a variable is left out if scaling shows that the others determine its powers
    few_shifts,        ///< lines start from a point that is zero in as many variables as possible
    origin_probe,      ///< one answer at such a point shows that no denominator vanishes there
    earlier_supports,  ///< the monomials that were found modulo one prime are tried for the next

    // For a system.
    dense_route,  ///< in one variable over a finite field, the dense solver takes it

    power_series,         ///< in one variable, a series takes the place of an elimination that fills in
    p_adic_lifting,       ///< with no variable, over the rationals, one prime gives all digits of the solution
    determinant_divisor,  ///< a determinant is the denominator of one solution, times what elimination finds
    exact_forms,          ///< a proof bounds the entries by what is left of them after cancelling
    common_multiple,      ///< a proof bounds the unknowns by the least common multiple of their denominators

    count,
};

/// The shortcuts of one call. Tests turn them off beforehand, and see afterwards which were taken.
class Shortcuts {
public:
    /// `transform_primes` are 1 modulo a power of two: the fixed ones up to the first, and the random ones the second.
    static constexpr unsigned narrow_twos = 20;
    static constexpr unsigned wide_twos = 24;
    /// By how many bits the `integer_guess` must be shorter than the modulus.
    static constexpr std::size_t spare_integer_bits = 12;
    /// `homogeneity` is sought in every set of up to so many variables, and up to this power.
    static constexpr std::size_t most_for_all_sets = 4;
    static constexpr std::int64_t highest_weight = 128;

    static Shortcuts none() {
        Shortcuts shortcuts;
        shortcuts.turn_all_off();
        return shortcuts;
    }

    [[nodiscard]] bool is_on(Shortcut shortcut) const { return !off_[place(shortcut)]; }
    [[nodiscard]] bool was_taken(Shortcut shortcut) const { return taken_[place(shortcut)]; }

    /// Returns whether it is on, and then notes that it was taken.
    bool take(Shortcut shortcut) {
        taken_[place(shortcut)] = was_taken(shortcut) || is_on(shortcut);
        return is_on(shortcut);
    }
    void turn_off(Shortcut shortcut) { off_.set(place(shortcut)); }
    void turn_all_off() { off_.set(); }

private:
    using Set = std::bitset<static_cast<std::size_t>(Shortcut::count)>;

    static std::size_t place(Shortcut shortcut) { return static_cast<std::size_t>(shortcut); }

    Set off_;
    Set taken_;
};

}  // namespace polymend::detail
