// One polynomial p, from the values of the parts of p(s + z) on the lines of a pencil.
//
// The values of a part are power sums of its nodes, and it is finished by whichever comes first:
//  - as many lines as it can have monomials: a transposed Vandermonde system;
//  - one more than it had terms for an earlier prime;
//  - one more than twice its terms: the recurrence of the values has the nodes as its roots (Ben-Or and Tiwari, 1988).
// A shift spills each part of p into all lower ones, and makes them dense. So the last two ways go from the highest
// part down, and subtract what the higher ones have spilled.
#pragma once

#include <limits>

#include "recover/several/pencil.hpp"

namespace polymend::detail {

/// How many lines some unfinished parts may need.
struct Appetite {
    std::size_t least = std::numeric_limits<std::size_t>::max();  ///< before the next one is surely finished
    std::size_t most = 0;
    bool needs_families = false;

    void include(const Appetite& other) {
        *this = {std::min(least, other.least), std::max(most, other.most), needs_families || other.needs_families};
    }
};

template <Field F>
class Interpolant {
public:
    using E = Element<F>;

    /// `degrees` bounds each exponent. A part that is zero on the first line is taken to be zero.
    /// `hint` lists the exponents of the terms that it had for an earlier prime.
    Interpolant(const Pencil<F>& pencil, std::vector<std::uint32_t> degrees, const Dense<F>& first_line,
                std::span<const std::uint32_t> hint);

    [[nodiscard]] bool is_finished() const { return unknown_.empty(); }
    /// The degrees of the parts that are not finished, and of those that are. Both descend.
    [[nodiscard]] const std::vector<std::uint32_t>& unknown() const { return unknown_; }
    [[nodiscard]] const std::vector<std::uint32_t>& known() const { return known_; }

    /// A row for each known part, and a column for each of these lines, which must ascend.
    [[nodiscard]] Table<E> known_values(std::size_t family, std::span<const std::size_t> lines, Workspace& work) const;
    /// Takes the values of a part on these lines. Those of a known part are ignored.
    void record(std::uint32_t degree, std::size_t family, std::span<const std::size_t> lines, ConstSpan<F> values);

    /// Finishes what it can from so many lines of the first family, and so many of each other one.
    Appetite advance(std::size_t lines, std::size_t other_lines, Workspace& work);

    /// Requires that it is finished.
    [[nodiscard]] TermsOver<F> take_terms();

private:
    struct Part {
        std::uint32_t degree;
        std::size_t monomials;                ///< how many it can have
        std::vector<std::vector<E>> samples;  ///< for each family; none once it is finished
        std::vector<std::uint32_t> hint = {};
        TermsOver<F> spill = {};
        TermsOver<F> terms = {};  ///< of p(s + z), once it is finished
        std::vector<E> nodes = {};

        [[nodiscard]] bool is_finished() const { return samples.empty(); }
    };

    [[nodiscard]] std::size_t index_of(std::uint32_t degree) const;
    [[nodiscard]] Appetite appetite_of(const Part& part, std::size_t lines, bool is_free) const;
    [[nodiscard]] std::vector<std::uint32_t> list_monomials(const Part& part) const;
    [[nodiscard]] std::vector<E> without_spill(const Part& part, std::size_t family, std::size_t lines,
                                               Workspace& work) const;

    [[nodiscard]] std::optional<TermsOver<F>> by_hint(Part& part, ConstSpan<F> sums, Workspace& work) const;
    [[nodiscard]] std::optional<TermsOver<F>> by_recurrence(const Part& part, ConstSpan<F> sums,
                                                            std::size_t other_lines, Workspace& work) const;
    [[nodiscard]] std::vector<std::uint32_t> by_listing(const Part& part, const Dense<F>& recurrence,
                                                        Workspace& work) const;
    [[nodiscard]] std::vector<std::uint32_t> by_roots(const Part& part, const Dense<F>& recurrence, ConstSpan<F> sums,
                                                      Workspace& work) const;
    [[nodiscard]] TermsOver<F> on_support(std::span<const std::uint32_t> exponents, ConstSpan<F> sums,
                                          Workspace& work) const;

    void finish(Part& part, TermsOver<F> terms);
    void release(std::size_t index);

    const Pencil<F>& pencil_;
    const F& field_;
    TermArithmetic<F> arithmetic_;
    std::vector<std::uint32_t> degrees_;
    std::vector<Part> parts_;  // descending
    std::vector<std::uint32_t> unknown_;
    std::vector<std::uint32_t> known_;
    std::vector<TermsOver<F>> released_;  // the first parts of p itself
};

}  // namespace polymend::detail
