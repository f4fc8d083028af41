// What is known of the cores while their lines come in: a numerator for each output, and a denominator for each group.
#pragma once

#include "recover/several/interpolant.hpp"
#include "recover/several/survey.hpp"

namespace polymend::detail {

/// A call on a short vector takes as long as so many products in a long one.
inline constexpr std::size_t operations_per_call = 256;

template <Field F>
class Cores {
public:
    /// From the first line of the pencil, with each denominator scaled to 1 at the origin. All but the fit must outlive
    /// it.
    Cores(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil, SeveralHints& hints,
          const LineFit<F>& first_line);

    Interpolant<F>& numerator(std::size_t row) { return *polynomials_[row]; }
    Interpolant<F>& denominator(std::size_t group) { return *polynomials_[count_ + group]; }
    /// In any one polynomial.
    [[nodiscard]] std::size_t most_unknown_parts() const;

    /// Takes a line that was decoded by itself, for these outputs.
    void record(std::span<const std::size_t> rows, std::size_t family, std::size_t line, const LineFit<F>& fit);
    /// Finishes what it can, as for an Interpolant, and reports the progress.
    Appetite advance(std::size_t lines, std::size_t other_lines);
    /// Leaves their supports in the hints. Requires that all are finished.
    Quotients<TermsOver<F>> take_terms();

private:
    [[nodiscard]] Size cost_of(std::size_t items) const;

    const Prober<F>& prober_;
    const Survey<F>& survey_;
    SeveralHints& hints_;
    std::size_t count_;                                       // of outputs
    std::vector<std::optional<Interpolant<F>>> polynomials_;  // the numerators, and then the groups' denominators
};

}  // namespace polymend::detail
