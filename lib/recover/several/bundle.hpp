// Many lines of a pencil, all probed at t_p = a·τ^p, and solved side by side with one line in each lane.
//
// On a line, g·y = f. With the known parts subtracted, the right side is a sum of the sequences (τ^k)^p over the
// unknown degrees k of f, so the polynomial with the roots τ^k annihilates it. That leaves linear equations in the
// unknown parts of g alone: the paper's key equation, for degrees with gaps. A few outputs, the *helpers*, supply them.
// Then each numerator is one matrix product. Every step has equations to spare, and a line that fails them is
// *unsound*.
#pragma once

#include <atomic>
#include <map>
#include <mutex>

#include "recover/several/interpolant.hpp"

namespace polymend::detail {

template <Field F>
class Bundle {
public:
    using E = Element<F>;

    /// A numerator, and the values of its output: a row for each point, and a column for each line.
    struct Member {
        Interpolant<F>* numerator;
        ConstMatrix<F> values;
    };

    struct Denominator {
        Table<E> values;
        std::size_t rank = 0;  ///< the highest that its equations had on any line
    };

    /// Each check takes `spare` equations, and at least the points of a line's lead. The lines must ascend.
    Bundle(const Prober<F>& prober, std::size_t family, std::span<const std::size_t> lines, std::size_t points,
           std::size_t spare);

    [[nodiscard]] ConstSpan<F> parameters() const { return parameters_; }
    [[nodiscard]] bool is_sound(std::size_t lane) const { return !is_unsound_[lane]; }
    void distrust(std::size_t lane) { is_unsound_[lane] = true; }

    /// Records the unknown parts of g, from at most `depth` equations of each helper. Many threads may call these two
    /// at once.
    Denominator solve_denominator(Interpolant<F>& denominator, std::span<const Member> helpers, std::size_t depth,
                                  Workspace& work);
    /// Requires more points than it has unknown parts, by `spare`. A helper is checked at all points, since a wrong
    /// value of another one may have bent g to fit.
    void solve_numerator(const Member& member, bool is_helper, ConstMatrix<F> denominator_values, Workspace& work);

private:
    /// What depends on a set of degrees alone.
    struct Gaps {
        Dense<F> annihilator;
        Table<E> solver;  ///< from the values to the coefficients, and then to zeros; its corners serve fewer points
    };

    const Gaps& gaps(const std::vector<std::uint32_t>& degrees, Workspace& work);
    /// t_p^k, with a row for each of the first points.
    [[nodiscard]] Table<E> powers(std::span<const std::uint32_t> degrees, std::size_t points) const;
    [[nodiscard]] Table<E> known_values(const Interpolant<F>& polynomial, std::size_t points, Workspace& work) const;
    void write_equations(const Member& helper, ConstMatrix<F> known_denominator, ConstMatrix<F> unknown_powers,
                         Matrix<F> left, Matrix<F> right, Workspace& work);

    const F& field_;
    std::size_t family_;
    std::span<const std::size_t> lines_;
    std::size_t spare_;
    std::size_t lead_;
    E ratio_;
    std::vector<E> parameters_;
    std::vector<std::atomic<bool>> is_unsound_;
    std::mutex gaps_mutex_;
    std::map<std::vector<std::uint32_t>, Gaps> gaps_;
};

}  // namespace polymend::detail
