#include "recover/several/sampler.hpp"

#include <algorithm>
#include <numeric>

#include "core/share_out.hpp"
#include "poly/rows.hpp"
#include "recover/several/bundle.hpp"

namespace polymend::detail {
namespace {

/// More helpers make shorter lines, but their own parts must be evaluated for each.
constexpr std::size_t helpers_for_box = 32;
constexpr std::size_t helpers_for_program = 8;

/// With more unknown parts than this, a bundle's matrices cost more than decoding each line by itself.
constexpr std::size_t most_unknown_parts = 256;
/// A bundle holds about so many values at most.
constexpr std::size_t bundle_elements = std::size_t{1} << 22;
/// Lines for a program come in multiples of this, to fill the lanes.
constexpr std::size_t line_granule = 8;
constexpr std::size_t most_retries = 3;

/// A call on a short vector takes as long as so many products in a long one.
constexpr std::size_t operations_per_call = 256;

template <Field F>
class LineSampler {
public:
    using E = Element<F>;

    LineSampler(const Prober<F>& prober, const Survey<F>& survey, const Pencil<F>& pencil, SeveralHints& hints,
                std::vector<Suspects<F>>& suspects)
        : prober_(prober),
          field_(prober.field()),
          survey_(survey),
          pencil_(pencil),
          hints_(hints),
          suspects_(suspects),
          count_(prober.outputs().size()),
          spare_(1 + prober.inquiry().setbacks / 2),
          groups_(survey.groups.size()),
          polynomials_(count_ + groups_.size()) {}

    Quotients<TermsOver<F>> run() {
        start();
        for (std::size_t lines = 1, other_lines = 0;;) {
            const Appetite appetite = advance(lines, other_lines);
            if (appetite.most == 0) {
                return finish();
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
    struct Group {
        double redundancy = 1;             ///< equations needed for each unit of rank
        std::vector<std::size_t> helpers;  ///< none if the denominator is finished
    };

    Interpolant<F>& numerator(std::size_t row) { return *polynomials_[row]; }
    Interpolant<F>& denominator(std::size_t group) { return *polynomials_[count_ + group]; }
    [[nodiscard]] std::size_t group_of(std::size_t row) const { return survey_.group_of[survey_.outlines.over[row]]; }

    /// Decodes one line by itself, with each denominator scaled to 1 at the origin.
    LineFit<F> decode(std::span<const std::size_t> rows, std::size_t family, std::size_t line, LineValues<F> known) {
        LineFit<F> fit =
            fit_line(prober_.only(rows), pencil_.line(family, line), hints_.line_points, false, std::move(known));
        std::vector<E> scales(fit.denominators.size());
        std::ranges::transform(fit.denominators, scales.begin(),
                               [&](const Dense<F>& g) { return field_.inverse(g[0]); });
        for (std::size_t i = 0; i < rows.size(); ++i) {
            if (!is_regular<F>(fit.denominator_of(i), survey_.groups[group_of(rows[i])])) {
                line == 0 && family == 0 ? throw PoleAtOrigin() : throw Unlucky();
            }
            vec::scale(field_, fit.numerators[i], fit.numerators[i], scales[fit.over[i]]);
        }
        for (std::size_t k = 0; k < scales.size(); ++k) {
            vec::scale(field_, fit.denominators[k], fit.denominators[k], scales[k]);
        }
        return fit;
    }

    void start() {
        const LineFit<F>& fit = first_line_ = decode(all_indices(count_), 0, 0, {});
        const SeveralHints::Supports none;
        share_out(prober_.work(), polynomials_.size(), cost_of(hints_.line_points), [&](std::size_t k, Workspace&) {
            const std::size_t row = k < count_ ? k : survey_.groups[k - count_].members[0];
            const auto found = hints_.supports.find(prober_.outputs()[row]);
            const SeveralHints::Supports& hint = found == hints_.supports.end() ? none : found->second;
            if (k < count_) {
                polynomials_[k].emplace(pencil_, survey_.outlines.numerators[row].degrees, fit.numerators[row],
                                        hint.numerator);
            } else {
                polynomials_[k].emplace(pencil_, survey_.outlines.denominator_of(row).degrees, fit.denominator_of(row),
                                        hint.denominator);
            }
        });
    }

    /// Roughly, of work on all polynomials that takes a few calls for each of so many items.
    [[nodiscard]] Size cost_of(std::size_t items) const {
        return Size(polynomials_.size()) * items * operations_per_call;
    }

    Appetite advance(std::size_t lines, std::size_t other_lines) {
        std::vector<Appetite> appetites(polynomials_.size());
        share_out(
            prober_.work(), polynomials_.size(), cost_of(lines + hints_.line_points),
            [&](std::size_t k, Workspace& own) { appetites[k] = polynomials_[k]->advance(lines, other_lines, own); });
        Appetite all;
        std::ranges::for_each(appetites, [&](const Appetite& appetite) { all.include(appetite); });
        ParametricAnswer& report = prober_.inquiry().report;
        report.finished_entries = report.entries;
        for (std::size_t row = 0; row < count_; ++row) {
            report.finished_entries -= numerator(row).is_finished() && denominator(group_of(row)).is_finished() ? 0 : 1;
        }
        return all;
    }

    /// For a box it stops wherever a part may finish, since lines get shorter from there.
    [[nodiscard]] std::size_t next_count(std::size_t lines, const Appetite& appetite) const {
        if (prober_.inquiry().problem.is_box()) {
            return std::min(appetite.least, lines + std::max<std::size_t>(lines / 8, 2));
        }
        return std::min(appetite.most, lines + round_up(1 + lines / 3, line_granule));
    }

    void choose_helpers() {
        const std::size_t most = prober_.inquiry().problem.is_box() ? helpers_for_box : helpers_for_program;
        rows_.clear();
        for (std::size_t k = 0; k < groups_.size(); ++k) {
            Group& group = groups_[k];
            const std::vector<std::size_t>& members = survey_.groups[k].members;
            group.helpers.clear();
            if (!denominator(k).is_finished()) {
                group.helpers = members;
                std::ranges::stable_sort(group.helpers, {},
                                         [&](std::size_t row) { return numerator(row).unknown().size(); });
                group.helpers.resize(std::min(most, members.size()));
            }
            std::ranges::copy_if(members, std::back_inserter(rows_), [&](std::size_t row) {
                return !numerator(row).is_finished() || std::ranges::count(group.helpers, row) > 0;
            });
        }
        std::ranges::sort(rows_);
    }

    /// Whether lines of so many points give enough equations for the denominator, with at most `depth` from a helper.
    bool suffices(std::size_t k, std::size_t points, std::size_t depth) {
        const std::size_t enough = denominator(k).unknown().size() + spare_;  // from one helper
        std::size_t equations = 0;
        for (const std::size_t row : groups_[k].helpers) {
            const std::size_t own = std::min(depth, points - numerator(row).unknown().size());
            if (own >= enough) {
                return true;
            }
            equations += own;
        }
        return groups_[k].helpers.empty() ||
               static_cast<double>(equations) >= groups_[k].redundancy * static_cast<double>(enough);
    }

    std::size_t points_per_line() {
        std::size_t points = 0;
        std::ranges::for_each(
            rows_, [&](std::size_t row) { points = std::max(points, numerator(row).unknown().size() + spare_); });
        for (std::size_t k = 0; k < groups_.size(); ++k) {
            while (!suffices(k, points, points)) {
                ++points;
            }
        }
        return points;
    }

    void sample(std::size_t family, std::size_t first, std::size_t end) {
        choose_helpers();
        std::size_t most_unknown = 0;
        std::ranges::for_each(polynomials_,
                              [&](const auto& p) { most_unknown = std::max(most_unknown, p->unknown().size()); });
        if (most_unknown > most_unknown_parts) {
            for (std::size_t line = first; line < end; ++line) {
                record(family, line, decode(rows_, family, line, {}));
            }
            return;
        }
        while (!rehearse()) {
        }
        const std::size_t per_line = (prober_.inquiry().problem.outputs + most_unknown) * points_per_line();
        for_each_block(first, end, round_up(1 + bundle_elements / per_line, line_granule),
                       [&](std::size_t from, std::size_t count) {
                           std::vector<std::size_t> lines(count);
                           std::iota(lines.begin(), lines.end(), from);
                           for (std::size_t retries = 0; !lines.empty(); ++retries) {
                               lines = sample_bundle(family, lines, retries == most_retries);
                           }
                       });
    }

    /// Returns the lines that must be probed again.
    std::vector<std::size_t> sample_bundle(std::size_t family, std::span<const std::size_t> lines, bool is_last_try) {
        const std::size_t length = points_per_line();
        Bundle<F> bundle(prober_, family, lines, length, spare_);
        const Table<E> points = pencil_.points(family, lines, bundle.parameters());
        const Probed<F> probed = prober_.only(rows_).probe(points);
        solve(bundle, probed);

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
            if (is_last_try || 2 * length > hints_.line_points) {
                record(family, lines[lane], decode(rows_, family, lines[lane], std::move(known)));
            } else {
                suspects_.push_back({rows_,
                                     points.some_columns(columns),
                                     {std::move(known.values), std::vector<std::uint8_t>(columns.size(), 1)}});
                again.push_back(lines[lane]);
            }
        }
        return again;
    }

    /// Among `rows_`, and so in what is probed.
    [[nodiscard]] std::size_t place_of(std::size_t row) const {
        return static_cast<std::size_t>(std::ranges::lower_bound(rows_, row) - rows_.begin());
    }

    typename Bundle<F>::Member member(std::size_t row, const Probed<F>& probed, std::size_t length) {
        const ConstSpan<F> values = probed.values.row(place_of(row));
        return {&numerator(row), {values.data(), length, values.size() / length}};
    }

    typename Bundle<F>::Denominator solve_denominator(std::size_t k, Bundle<F>& bundle, const Probed<F>& probed,
                                                      Workspace& work) {
        const std::size_t length = bundle.parameters().size();
        std::vector<typename Bundle<F>::Member> helpers;
        std::ranges::for_each(groups_[k].helpers,
                              [&](std::size_t row) { helpers.push_back(member(row, probed, length)); });
        std::size_t depth = 1;
        while (!suffices(k, length, depth)) {
            ++depth;
        }
        return bundle.solve_denominator(denominator(k), helpers, depth, work);
    }

    void solve(Bundle<F>& bundle, const Probed<F>& probed) {
        const std::size_t length = bundle.parameters().size();
        std::vector<bool> is_probed(groups_.size());
        std::ranges::for_each(rows_, [&](std::size_t row) { is_probed[group_of(row)] = true; });
        std::vector<Table<E>> denominator_values(groups_.size());
        const Size cost = Size(probed.values.columns() + operations_per_call) * length;
        share_out(prober_.work(), groups_.size(), cost * groups_.size(), [&](std::size_t k, Workspace& own) {
            if (is_probed[k]) {
                denominator_values[k] = solve_denominator(k, bundle, probed, own).values;
            }
        });
        share_out(prober_.work(), rows_.size(), cost * rows_.size(), [&](std::size_t i, Workspace& own) {
            const std::size_t k = group_of(rows_[i]);
            const bool is_helper = std::ranges::count(groups_[k].helpers, rows_[i]) > 0;
            bundle.solve_numerator(member(rows_[i], probed, length), is_helper, denominator_values[k], own);
        });
    }

    /// Helpers that depend on each other give fewer equations than they seem to, and a wrong value could then fill the
    /// gap unseen. So each plan is tried on the first line, whose values are known. Returns whether it stands.
    bool rehearse() {
        const std::size_t length = points_per_line();
        const std::size_t first = 0;
        Bundle<F> bundle(prober_, 0, {&first, 1}, length, spare_);
        Probed<F> probed{Table<E>(rows_.size(), length), {}};
        const auto shared = indices_where(groups_.size(), [&](std::size_t k) { return groups_[k].helpers.size() > 1; });
        std::atomic<bool> stands = true;
        share_out(
            prober_.work(), shared.size(), Size(shared.size()) * length * length * operations_per_call,
            [&](std::size_t i, Workspace& own) {
                Group& group = groups_[shared[i]];
                Table<E> below(2, length);
                evaluate_at(field_, below.view().row_range(0, 1),
                            ConstMatrix<F>(first_line_.denominator_of(group.helpers[0])), bundle.parameters(), own);
                vec::inverse(field_, below.row(1), below.row(0));
                for (const std::size_t row : group.helpers) {
                    const Span<F> values = probed.values.row(place_of(row));
                    evaluate_at(field_, Matrix<F>(values), ConstMatrix<F>(first_line_.numerators[row]),
                                bundle.parameters(), own);
                    vec::multiply(field_, values, values, below.row(1));
                }
                const std::size_t unknowns = denominator(shared[i]).unknown().size();
                if (const std::size_t rank = solve_denominator(shared[i], bundle, probed, own).rank; rank < unknowns) {
                    group.redundancy *= static_cast<double>(unknowns) / std::max(static_cast<double>(rank), 0.5);
                    if (group.redundancy > 2 * static_cast<double>(helpers_for_box * (unknowns + spare_))) {
                        throw Unlucky();  // one helper alone would do
                    }
                    stands = false;
                }
            });
        return stands;
    }

    void record(std::size_t family, std::size_t line, const LineFit<F>& fit) {
        const auto record_parts = [&](Interpolant<F>& polynomial, const Dense<F>& on_line) {
            for (const std::uint32_t degree : polynomial.unknown()) {
                const E value = degree < on_line.size() ? on_line[degree] : E{};
                polynomial.record(degree, family, {&line, 1}, {&value, 1});
            }
        };
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            record_parts(numerator(rows_[i]), fit.numerators[i]);
            record_parts(denominator(group_of(rows_[i])), fit.denominator_of(i));
        }
    }

    Quotients<TermsOver<F>> finish() {
        Quotients<TermsOver<F>> cores{std::vector<TermsOver<F>>(count_), std::vector<std::size_t>(count_),
                                      std::vector<TermsOver<F>>(groups_.size())};
        share_out(prober_.work(), polynomials_.size(), cost_of(hints_.line_points), [&](std::size_t k, Workspace&) {
            (k < count_ ? cores.numerators[k] : cores.denominators[k - count_]) = polynomials_[k]->take_terms();
            polynomials_[k].reset();
        });
        for (std::size_t row = 0; row < count_; ++row) {
            cores.over[row] = group_of(row);
            hints_.supports[prober_.outputs()[row]] = {cores.numerators[row].exponents,
                                                       cores.denominator_of(row).exponents};
        }
        return cores;
    }

    const Prober<F>& prober_;
    const F& field_;
    const Survey<F>& survey_;
    const Pencil<F>& pencil_;
    SeveralHints& hints_;
    std::vector<Suspects<F>>& suspects_;
    std::size_t count_;
    std::size_t spare_;
    std::vector<Group> groups_;
    LineFit<F> first_line_;
    std::vector<std::optional<Interpolant<F>>> polynomials_;  // the numerators, and then the groups' denominators
    std::vector<std::size_t> rows_;                           // the helpers and the unfinished numerators, ascending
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
