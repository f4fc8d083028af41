#include "recover/several/several.hpp"

#include "core/share_out.hpp"
#include "recover/agreement.hpp"
#include "recover/several/homogeneity.hpp"
#include "recover/several/sampler.hpp"
#include "recover/several/shift.hpp"

namespace polymend::detail {
namespace {

template <Field F>
Image in_integers(const F& field, Quotients<TermsOver<F>> functions) {
    const auto convert = [&](TermsOver<F>& terms) {
        Sparse<std::uint64_t> integers{terms.variables, std::move(terms.exponents),
                                       std::vector<std::uint64_t>(terms.size())};
        std::ranges::transform(std::exchange(terms.coefficients, {}), integers.coefficients.begin(),
                               [&](Element<F> c) { return field.integer(c); });
        return integers;
    };
    Image image{.over = std::move(functions.over)};
    std::ranges::transform(functions.numerators, std::back_inserter(image.numerators), convert);
    std::ranges::transform(functions.denominators, std::back_inserter(image.denominators), convert);
    return image;
}

/// Names those that are wrong, and returns their columns.
template <Field F>
std::vector<std::size_t> examine(const Prober<F>& prober, const Suspects<F>& suspects, const Image& functions) {
    const auto convert = [&](std::uint64_t c) { return prober.field().element(c); };
    const auto failing = disagreements<F, std::uint64_t>(prober.field(), functions, suspects.rows, convert,
                                                         suspects.points, suspects.probed.values, prober.work());
    auto wrong = indices_where(failing.size(),
                               [&](std::size_t l) { return suspects.probed.answered[l] != 0 && !failing[l].empty(); });
    std::ranges::for_each(wrong, [&](std::size_t l) { prober.blame(suspects.points.column(l)); });
    return wrong;
}

/// Multiplies the factors back in, and scales each denominator's first coefficient to 1.
template <Field F>
Quotients<TermsOver<F>> assemble(const Prober<F>& prober, const Survey<F>& survey, Quotients<TermsOver<F>> cores) {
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
    std::vector<TermsOver<F>> denominators(outlines.denominators.size());
    std::vector<Element<F>> scales(denominators.size());
    share_out(prober.work(), scales.size(), operations, [&](std::size_t k, Workspace&) {
        TermsOver<F> denominator = whole(cores.denominators[survey.group_of[k]], outlines.denominators[k]);
        scales[k] = denominator.size() > 0 ? field.inverse(denominator.coefficients[0]) : throw Setback(Reason::misfit);
        denominators[k] = arithmetic.scaled(std::move(denominator), scales[k]);
    });
    share_out(prober.work(), cores.numerators.size(), operations, [&](std::size_t i, Workspace&) {
        TermsOver<F> core = arithmetic.scaled(std::move(cores.numerators[i]), scales[outlines.over[i]]);
        cores.numerators[i] = whole(std::move(core), outlines.numerators[i]);
    });
    return {std::move(cores.numerators), outlines.over, std::move(denominators)};
}

/// The prober must give the cores' values. If a probe at the origin has misled it, that costs the shifts and not the
/// survey.
template <Field F>
Quotients<TermsOver<F>> find_cores(const Prober<F>& prober, const Survey<F>& survey, SeveralHints& hints) {
    Inquiry& inquiry = prober.inquiry();
    for (;;) {  // at most twice, since the setback turns that shortcut off
        if (!inquiry.take(Shortcut::few_shifts)) {
            hints.shifted = first_variables(prober.variables());
        } else if (!hints.shifted) {
            hints.shifted = find_few_shifts(prober, survey);
        }
        const Pencil<F> pencil(prober, survey.highest_degrees(), *hints.shifted);
        std::vector<Suspects<F>> unsound_lines;
        try {
            Quotients<TermsOver<F>> cores = sample_cores(prober, survey, pencil, hints, unsound_lines);
            const Image image = unsound_lines.empty() ? Image() : in_integers(prober.field(), cores);
            std::ranges::for_each(unsound_lines, [&](const Suspects<F>& line) { examine(prober, line, image); });
            return cores;
        } catch (const Setback& setback) {
            if (setback.reason != Reason::pole_at_origin || !inquiry.course.shortcuts().is_on(Shortcut::origin_probe)) {
                throw;
            }
            inquiry.course.note(setback);
            hints.shifted.reset();
        }
    }
}

}  // namespace

template <Field F>
Image recover_several(const Prober<F>& prober, SeveralHints& hints) {
    const F& field = prober.field();
    const Homogeneity<F> homogeneity = find_homogeneity(prober, hints.homogeneous);
    const Prober<F> fewer =
        homogeneity.variables == 0 ? prober : prober.holding(homogeneity.dropped(), homogeneity.value);
    if (hints.homogeneous != homogeneity.variables) {
        hints = {.homogeneous = homogeneity.variables};
    }
    if (!hints.supports.empty() && !prober.inquiry().take(Shortcut::earlier_supports)) {
        hints.supports.clear();
    }

    const Survey<F> survey = survey_outputs(fewer, hints.survey_points);
    Quotients<TermsOver<F>> cores = find_cores(survey.of_cores(fewer), survey, hints);
    Image image = in_integers(field, homogeneity.restore(field, assemble(prober, survey, std::move(cores))));
    for (const Suspects<F>& suspects : homogeneity.suspects) {
        const std::vector<std::size_t> wrong = examine(prober, suspects, image);
        if (std::ranges::find_first_of(wrong, homogeneity.witnesses) != wrong.end()) {
            throw Setback(Reason::not_homogeneous);
        }
    }
    return image;
}

#define INSTANTIATE(F) template decltype(recover_several<F>) recover_several<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
