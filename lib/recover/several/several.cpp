#include "recover/several/several.hpp"

#include "core/share_out.hpp"
#include "recover/confirm.hpp"
#include "recover/several/homogeneity.hpp"
#include "recover/several/sampler.hpp"

namespace polymend::detail {
namespace {

/// The highest degree of any core in each variable.
std::vector<std::uint32_t> highest_degrees(const Quotients<Outline>& outlines) {
    std::vector<std::uint32_t> degrees = outlines.denominators[0].degrees;
    for (const Outline* const outline : outlines.polynomials()) {
        std::ranges::transform(outline->degrees, degrees, degrees.begin(), std::ranges::max);
    }
    return degrees;
}

/// Finds few variables in which the origin must move, so that no denominator's core vanishes there.
template <Field F>
class ShiftSearch {
public:
    ShiftSearch(const Prober<F>& prober, const Survey<F>& survey, bool trusts_probes)
        : prober_(prober),
          survey_(survey),
          trusts_probes_(trusts_probes),
          groups_(indices_where(survey.groups.size(), [&](std::size_t k) { return survey.groups[k].degree > 0; })) {}

    VariableSet run() {
        if (groups_.empty() || suffices(0)) {
            return 0;
        }
        VariableSet shifted = 0;
        for (const Outline& denominator : survey_.outlines.denominators) {
            for (std::size_t j = 0; j < denominator.degrees.size(); ++j) {
                shifted |= denominator.degrees[j] > 0 ? only_variable(j) : 0;
            }
        }
        // A shift in a variable of high degree spills the most.
        const std::vector<std::uint32_t> degrees = highest_degrees(survey_.outlines);
        std::vector<std::size_t> order = all_indices(degrees.size());
        std::ranges::stable_sort(order, std::greater(), [&](std::size_t j) { return degrees[j]; });
        for (const std::size_t j : order) {
            if (const VariableSet fewer = shifted & ~only_variable(j);
                fewer != shifted && fewer != 0 && suffices(fewer)) {
                shifted = fewer;
            }
        }
        return shifted;
    }

private:
    /// An answer at the origin shows that it does, unless the answer is wrong. If there is none, that can be due to a
    /// pivot or to a factor, and a line decides.
    bool suffices(VariableSet shifted) {
        const Inquiry& inquiry = prober_.inquiry();
        Line<F> line{prober_.draw_point(), prober_.draw_point()};
        bool meets_factor = false;
        for (const std::size_t j :
             indices_where(line.origin.size(), [&](std::size_t k) { return (shifted & only_variable(k)) == 0; })) {
            line.origin[j] = {};
            meets_factor = meets_factor || std::ranges::any_of(survey_.factors, [&](const auto& factor) {
                               return factor.variable == j && factor.polynomial[0] == Element<F>{};
                           });
        }
        if (trusts_probes_ && !meets_factor) {
            const bool is_answered = prober_.probe(line.at(prober_.field(), Dense<F>(1))).answered[0] != 0;
            if (is_answered || inquiry.problem.is_box()) {
                return is_answered;
            }
        }
        std::vector<std::size_t> rows(groups_.size());
        std::ranges::transform(groups_, rows.begin(), [&](std::size_t k) { return survey_.groups[k].members[0]; });
        const LineFit<F> fit = fit_line(prober_.only(rows), line, points_);
        return std::ranges::all_of(all_indices(rows.size()), [&](std::size_t i) {
            return is_regular<F>(fit.denominator_of(i), survey_.groups[groups_[i]]);
        });
    }

    const Prober<F>& prober_;
    const Survey<F>& survey_;
    bool trusts_probes_;
    std::vector<std::size_t> groups_;  // those whose core is not constant
    std::size_t points_ = 0;
};

template <Field F>
Sparse<std::uint64_t> in_integers(const F& field, const TermsOver<F>& terms) {
    return terms.map([&](Element<F> c) { return field.integer(c); });
}

/// Names those that are wrong.
template <Field F>
void examine(const Prober<F>& prober, const std::vector<Suspects<F>>& all, const Image& functions) {
    const auto convert = [&](std::uint64_t c) { return prober.field().element(c); };
    for (const auto& [rows, points, probed] : all) {
        const auto failing = disagreements<F, std::uint64_t>(prober.field(), functions, rows, convert, points,
                                                             probed.values, prober.work());
        for (std::size_t l = 0; l < failing.size(); ++l) {
            if (probed.answered[l] != 0 && !failing[l].empty()) {
                prober.blame(points.column(l));
            }
        }
    }
}

/// Multiplies the factors back in, and scales each denominator's first coefficient to 1.
template <Field F>
Image assemble(const Prober<F>& prober, const Survey<F>& survey, Quotients<TermsOver<F>> cores) {
    const F& field = prober.field();
    const TermArithmetic<F> arithmetic(field, prober.variables());
    const auto whole = [&](TermsOver<F> core, const Outline& outline) {
        for (const std::size_t k : outline.factors) {
            core = arithmetic.product(core, survey.factors[k].variable, survey.factors[k].polynomial);
        }
        return core;
    };
    constexpr std::size_t operations_per_term = 256;
    Size operations = 0;
    std::ranges::for_each(cores.numerators,
                          [&](const auto& core) { operations = operations + Size(core.size()) * operations_per_term; });

    const Quotients<Outline>& outlines = survey.outlines;
    Image image{std::vector<Sparse<std::uint64_t>>(outlines.numerators.size()), outlines.over,
                std::vector<Sparse<std::uint64_t>>(outlines.denominators.size())};
    std::vector<Element<F>> scales(outlines.denominators.size());
    share_out(prober.work(), scales.size(), operations, [&](std::size_t k, Workspace&) {
        TermsOver<F> denominator = whole(cores.denominators[survey.group_of[k]], outlines.denominators[k]);
        scales[k] = denominator.size() > 0 ? field.inverse(denominator.coefficients[0]) : throw Unlucky();
        image.denominators[k] = in_integers(field, arithmetic.scaled(std::move(denominator), scales[k]));
    });
    share_out(prober.work(), image.numerators.size(), operations, [&](std::size_t i, Workspace&) {
        TermsOver<F> core = arithmetic.scaled(std::move(cores.numerators[i]), scales[image.over[i]]);
        image.numerators[i] = in_integers(field, whole(std::move(core), outlines.numerators[i]));
    });
    return image;
}

}  // namespace

template <Field F>
Image recover_several(const Prober<F>& prober, SeveralHints& hints) {
    std::vector<Suspects<F>> scaled_points;
    const Homogeneity homogeneity = find_homogeneity(prober, hints.homogeneous, scaled_points);
    const Prober<F> fewer = homogeneity.variables == 0 ? prober : prober.without(homogeneity.dropped());
    if (hints.homogeneous != homogeneity.variables) {
        hints = {.homogeneous = homogeneity.variables};
    }

    const Survey<F> survey = survey_outputs(fewer, hints.survey_points);
    const Prober<F> of_cores = survey.of_cores(fewer);
    std::vector<Suspects<F>> unsound_lines;
    const auto sample = [&](VariableSet shifted) {
        hints.shifted = shifted;
        const Pencil<F> pencil(of_cores, highest_degrees(survey.outlines), shifted);
        return sample_cores(of_cores, survey, pencil, hints, unsound_lines);
    };
    Quotients<TermsOver<F>> cores;
    try {
        cores = sample(hints.shifted ? *hints.shifted : ShiftSearch<F>(of_cores, survey, true).run());
    } catch (const PoleAtOrigin&) {
        cores = sample(ShiftSearch<F>(of_cores, survey, false).run());
    }
    if (!unsound_lines.empty()) {
        examine(of_cores, unsound_lines,
                cores.map([&](const TermsOver<F>& core) { return in_integers(prober.field(), core); }));
    }

    Image image = homogeneity.restore(assemble(prober, survey, std::move(cores)));
    examine(prober, scaled_points, image);
    return image;
}

#define INSTANTIATE(F) template decltype(recover_several<F>) recover_several<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
