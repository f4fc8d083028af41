// Which outputs the next lines are asked for, at how many points, and how a bundle of them is solved.
//
// A line gets only the points that the unknown parts need and one to spare, or as many as a lead takes. A few outputs
// of each group, its *helpers*, supply the equations for the denominator.
#pragma once

#include "recover/several/bundle.hpp"
#include "recover/several/cores.hpp"

namespace polymend::detail {

template <Field F>
class LinePlan {
public:
    using E = Element<F>;

    /// The arguments must outlive it.
    LinePlan(const Prober<F>& prober, const Survey<F>& survey, Cores<F>& cores);

    /// Follows what the cores have finished.
    void choose_rows();
    /// Helpers that depend on each other give fewer equations than they seem to, and a wrong value could then fill the
    /// gap unseen. So this tries the plan on the first line, whose values are known, and lengthens it until it stands.
    void rehearse(const LineFit<F>& first_line);

    /// The helpers and the unfinished numerators, ascending.
    [[nodiscard]] std::span<const std::size_t> rows() const { return rows_; }
    [[nodiscard]] std::size_t points_per_line() const;
    /// The lines must ascend.
    [[nodiscard]] Bundle<F> bundle(std::size_t family, std::span<const std::size_t> lines) const;
    /// Records the unknown parts on its lines. `values` has a row for each of `rows`.
    void solve(Bundle<F>& bundle, ConstMatrix<F> values) const;

private:
    struct Group {
        double redundancy = 1;             ///< equations needed for each unit of rank
        std::vector<std::size_t> helpers;  ///< none if the denominator is finished
    };

    [[nodiscard]] bool suffices(std::size_t group, std::size_t points, std::size_t depth) const;
    [[nodiscard]] std::size_t place_of(std::size_t row) const;
    [[nodiscard]] typename Bundle<F>::Member member(std::size_t row, ConstMatrix<F> values, std::size_t length) const;
    typename Bundle<F>::Denominator solve_denominator(std::size_t group, Bundle<F>& bundle, ConstMatrix<F> values,
                                                      Workspace& work) const;
    bool stands(const LineFit<F>& first_line);

    const Prober<F>& prober_;
    const Survey<F>& survey_;
    Cores<F>& cores_;
    std::size_t spare_;
    std::vector<Group> groups_;
    std::vector<std::size_t> rows_;
};

}  // namespace polymend::detail
