#include "recover/several/sampler.hpp"

#include <algorithm>
#include <numeric>

#include "poly/rows.hpp"
#include "recover/several/line_plan.hpp"

namespace polymend::detail {
namespace {

/// With more unknown parts than this, a bundle's matrices cost more than decoding each line by itself.
constexpr std::size_t most_bundled_parts = 256;
/// A bundle holds about so many values at most.
constexpr std::size_t bundle_elements = std::size_t{1} << 22;
/// Lines for a program come in multiples of this, to fill the lanes.
constexpr std::size_t line_granule = 8;

/// A line is probed again at most so often, and only if no more faults than this are expected on it.
constexpr std::size_t most_retries = 3;
constexpr double most_faults_for_retry = 1.25;

template <Field F>
class LineSampler {
public:
    using E = Element<F>;

    LineSampler(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil, SeveralHints& hints,
                std::vector<Suspects<F>>& suspects)
        : prober_(prober),
          survey_(survey),
          pencil_(pencil),
          hints_(hints),
          suspects_(suspects),
          first_line_(decode(all_indices(prober.outputs().size()), 0, 0, {})),
          cores_(prober, survey, pencil, hints, first_line_),
          plan_(prober, survey, cores_) {}

    /// It ends, since no part needs more lines than it can have monomials.
    Quotients<TermsOver<F>> run() {
        for (std::size_t lines = 1, other_lines = 0;;) {
            const Appetite appetite = cores_.advance(lines, other_lines);
            if (appetite.most == 0) {
                return cores_.take_terms();
            }
            const std::size_t end = next_count(lines, appetite);
            sample(0, std::exchange(lines, end), end);
            for (std::size_t family = 1; family < pencil_.families() && appetite.needs_families; ++family) {
                sample(family, other_lines, lines / 2);
            }
            other_lines = appetite.needs_families ? lines / 2 : other_lines;
        }
    }

private:
    /// Decodes one line by itself, with each denominator scaled to 1 at the origin.
    LineFit<F> decode(std::span<const std::size_t> rows, std::size_t family, std::size_t line,
                      const LineValues<F>& known) {
        const F& field = prober_.field();
        LineFit<F> fit = fit_line(prober_.only(rows), pencil_.line(family, line), hints_.line_points, false, known);
        std::vector<E> scales(fit.denominators.size());
        std::ranges::transform(fit.denominators, scales.begin(),
                               [&](const Dense<F>& g) { return field.inverse(g[0]); });
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (!survey_.groups[survey_.group_of_row(rows[i])].is_regular(fit.denominator_of(i))) {
                throw Setback(line == 0 && family == 0 ? Reason::pole_at_origin : Reason::misfit);
            }
            vec::scale(field, fit.numerators[i], fit.numerators[i], scales[fit.over[i]]);
        }
        for (std::size_t k = 0; k < scales.size(); ++k) {
            vec::scale(field, fit.denominators[k], fit.denominators[k], scales[k]);
        }
        return fit;
    }

    void sample_alone(std::size_t family, std::size_t line, const LineValues<F>& known) {
        cores_.record(plan_.rows(), family, line, decode(plan_.rows(), family, line, known));
    }

    /// For a box it stops wherever a part may finish, since lines get shorter from there.
    [[nodiscard]] std::size_t next_count(std::size_t lines, const Appetite& appetite) const {
        if (prober_.inquiry().problem.is_box()) {
            return std::min(appetite.least, lines + std::max<std::size_t>(lines / 8, 2));
        }
        return std::min(appetite.most, lines + round_up(1 + lines / 3, line_granule));
    }

    void sample(std::size_t family, std::size_t first, std::size_t end) {
        plan_.choose_rows();
        const std::size_t parts = cores_.most_unknown_parts();
        if (parts > most_bundled_parts) {
            for (std::size_t line = first; line < end; ++line) {
                sample_alone(family, line, {});
            }
            return;
        }
        plan_.rehearse(first_line_);
        const std::size_t per_line = (prober_.inquiry().problem.outputs + parts) * plan_.points_per_line();
        for_each_block(first, end, round_up(1 + bundle_elements / per_line, line_granule),
                       [&](std::size_t from, std::size_t count) {
                           std::vector<std::size_t> lines(count);
                           std::iota(lines.begin(), lines.end(), from);
                           for (std::size_t retries = 0; !lines.empty(); ++retries) {
                               lines = sample_bundle(family, lines, retries < most_retries);
                           }
                       });
    }

    /// Returns the lines that must be probed again.
    std::vector<std::size_t> sample_bundle(std::size_t family, std::span<const std::size_t> lines, bool may_retry) {
        Inquiry& inquiry = prober_.inquiry();
        Bundle<F> bundle = plan_.bundle(family, lines);
        const std::size_t length = bundle.parameters().size();
        const bool is_hopeful = inquiry.fault_rate() * static_cast<double>(length) <= most_faults_for_retry;
        const Table<E> points = pencil_.points(family, lines, bundle.parameters());
        const Probed<F> probed = prober_.only(plan_.rows()).probe(points);
        plan_.solve(bundle, probed.values);

        std::vector<std::size_t> again;
        for (std::size_t lane = 0; lane < lines.size(); ++lane) {
            std::vector<std::size_t> columns;
            LineValues<F> known;
            for (std::size_t p = 0; p < length; ++p) {
                if (const std::size_t column = p * lines.size() + lane; probed.answered[column] != 0) {
                    columns.push_back(column);
                    known.parameters.push_back(bundle.parameters()[p]);
                }
            }
            if (bundle.is_sound(lane) && columns.size() == length) {
                continue;
            }
            known.values = probed.values.some_columns(columns);
            if (!may_retry || !is_hopeful || 2 * length > hints_.line_points) {
                sample_alone(family, lines[lane], known);
                continue;
            }
            inquiry.faults_seen += columns.size() == length ? 1 : 0;
            suspects_.push_back({{plan_.rows().begin(), plan_.rows().end()},
                                 points.some_columns(columns),
                                 {std::move(known.values), std::vector<std::uint8_t>(columns.size(), 1)}});
            again.push_back(lines[lane]);
        }
        return again;
    }

    const Prober<F>& prober_;
    const Survey<F>& survey_;
    const Pencil<F>& pencil_;
    SeveralHints& hints_;
    std::vector<Suspects<F>>& suspects_;
    LineFit<F> first_line_;
    Cores<F> cores_;
    LinePlan<F> plan_;
};

}  // namespace

template <Field F>
Quotients<TermsOver<F>> sample_cores(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil,
                                     SeveralHints& hints, std::vector<Suspects<F>>& suspects) {
    return LineSampler<F>(prober, survey, pencil, hints, suspects).run();
}

#define INSTANTIATE(F) template decltype(sample_cores<F>) sample_cores<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
