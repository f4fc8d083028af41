#include "recover/several/cores.hpp"

#include "core/share_out.hpp"

namespace polymend::detail {

template <Field F>
Cores<F>::Cores(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil, SeveralHints& hints,
                const LineFit<F>& first_line)
    : prober_(prober),
      survey_(survey),
      hints_(hints),
      count_(prober.outputs().size()),
      polynomials_(count_ + survey.groups.size()) {
    const SeveralHints::Supports none;
    share_out(prober.work(), polynomials_.size(), cost_of(hints.line_points), [&](std::size_t k, Workspace&) {
        const std::size_t row = k < count_ ? k : survey.groups[k - count_].members[0];
        const auto found = hints.supports.find(prober.outputs()[row]);
        const SeveralHints::Supports& hint = found == hints.supports.end() ? none : found->second;
        if (k < count_) {
            polynomials_[k].emplace(pencil, survey.outlines.numerators[row].degrees, first_line.numerators[row],
                                    hint.numerator);
        } else {
            polynomials_[k].emplace(pencil, survey.outlines.denominator_of(row).degrees, first_line.denominator_of(row),
                                    hint.denominator);
        }
    });
}

/// Roughly, of work on all polynomials that takes a few calls for each of so many items.
template <Field F>
Size Cores<F>::cost_of(std::size_t items) const {
    return Size(polynomials_.size()) * items * operations_per_call;
}

template <Field F>
std::size_t Cores<F>::most_unknown_parts() const {
    std::size_t most = 0;
    std::ranges::for_each(polynomials_, [&](const auto& p) { most = std::max(most, p->unknown().size()); });
    return most;
}

template <Field F>
void Cores<F>::record(std::span<const std::size_t> rows, std::size_t family, std::size_t line, const LineFit<F>& fit) {
    const auto record_parts = [&](Interpolant<F>& polynomial, const Dense<F>& on_line) {
        for (const std::uint32_t degree : polynomial.unknown()) {
            const Element<F> value = degree < on_line.size() ? on_line[degree] : Element<F>{};
            polynomial.record(degree, family, {&line, 1}, {&value, 1});
        }
    };
    for (std::size_t i = 0; i < rows.size(); ++i) {
        record_parts(numerator(rows[i]), fit.numerators[i]);
        record_parts(denominator(survey_.group_of_row(rows[i])), fit.denominator_of(i));
    }
}

template <Field F>
Appetite Cores<F>::advance(std::size_t lines, std::size_t other_lines) {
    std::vector<Appetite> appetites(polynomials_.size());
    share_out(prober_.work(), polynomials_.size(), cost_of(lines + hints_.line_points),
              [&](std::size_t k, Workspace& own) { appetites[k] = polynomials_[k]->advance(lines, other_lines, own); });
    Appetite all;
    std::ranges::for_each(appetites, [&](const Appetite& appetite) { all.include(appetite); });
    ParametricAnswer& report = prober_.inquiry().report;
    report.finished_entries = report.entries;
    for (std::size_t row = 0; row < count_; ++row) {
        const bool is_finished = numerator(row).is_finished() && denominator(survey_.group_of_row(row)).is_finished();
        report.finished_entries -= is_finished ? 0 : 1;
    }
    return all;
}

template <Field F>
Quotients<TermsOver<F>> Cores<F>::take_terms() {
    Quotients<TermsOver<F>> cores{std::vector<TermsOver<F>>(count_), std::vector<std::size_t>(count_),
                                  std::vector<TermsOver<F>>(survey_.groups.size())};
    share_out(prober_.work(), polynomials_.size(), cost_of(hints_.line_points), [&](std::size_t k, Workspace&) {
        (k < count_ ? cores.numerators[k] : cores.denominators[k - count_]) = polynomials_[k]->take_terms();
        polynomials_[k].reset();
    });
    for (std::size_t row = 0; row < count_; ++row) {
        cores.over[row] = survey_.group_of_row(row);
        hints_.supports[prober_.outputs()[row]] = {cores.numerators[row].exponents,
                                                   cores.denominator_of(row).exponents};
    }
    return cores;
}

#define INSTANTIATE(F) template class Cores<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
