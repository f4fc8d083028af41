#include <algorithm>
#include <cmath>

#include "recover/confirm.hpp"
#include "recover/evaluator.hpp"
#include "recover/lifting.hpp"
#include "recover/line.hpp"
#include "recover/primes.hpp"
#include "recover/several/several.hpp"

namespace polymend::detail {
namespace {

/// So many attempts in a row may come to nothing.
constexpr std::size_t most_failures = 8;
/// An input may be made to defeat the fixed primes. After so many setbacks, random ones are taken.
constexpr std::size_t setbacks_for_wide_primes = 2;

/// A line may take this many times the points that the earlier ones did, and that limit grows by the same factor each
/// time it is reached. The first line of a box has nothing to go by.
constexpr std::size_t patience_factor = 8;
constexpr std::size_t least_patience = 256;
constexpr std::size_t first_patience_with_box = 4096;

/// A small field is extended until it has this many elements for each point that may be needed.
constexpr double room_per_point = 32;

/// What one image teaches about the next.
struct Experience {
    std::size_t line_points = 0;
    SeveralHints several = {};
};

template <Field F>
Image recover_one_variable(const Prober<F>& prober, std::size_t& points) {
    const F& field = prober.field();
    const std::size_t variables = prober.variables();
    const Line<F> axis{Dense<F>(variables), Dense<F>(variables, field.one())};
    const LineFit<F> fit = fit_line(prober, axis, points, prober.inquiry().options.common_denominator);
    const auto sparse = [&](const Dense<F>& dense) {
        if (variables == 0 && dense.size() > 1) {
            throw Unlucky();
        }
        Sparse<std::uint64_t> terms{variables};
        terms.exponents.reserve(dense.size());
        terms.coefficients.reserve(dense.size());
        for (auto degree = static_cast<std::uint32_t>(dense.size()); degree-- > 0;) {
            if (dense[degree] != Element<F>{}) {
                terms.append({&degree, variables}, field.integer(dense[degree]));
            }
        }
        return terms;
    };
    return fit.map(sparse);
}

Image recover_image(Inquiry& inquiry, const WorkField& work_field, std::vector<std::size_t> outputs,
                    Experience& experience) {
    inquiry.report.finished_entries = inquiry.problem.outputs - outputs.size();
    return work_field.visit([&]<Field F>(const F& field) {
        const Prober<F> prober(inquiry, work_field, field, std::move(outputs));
        if constexpr (is_prime_field<F>) {
            if (prober.variables() > 1) {
                return recover_several(prober, experience.several);
            }
        }
        return recover_one_variable(prober, experience.line_points);
    });
}

/// Counts an attempt that came to nothing.
void note_failure(Inquiry& inquiry, std::size_t& failures) {
    ++inquiry.setbacks;
    if (++failures == most_failures) {
        throw Stop(Cause::too_many_errors);
    }
}

void accept(Inquiry& inquiry, const Confirmation& confirmation) {
    inquiry.report.chance_wrong = std::min(confirmation.chance_wrong + inquiry.problem.chance_misled, 1.0);
}

bool is_proved(Inquiry& inquiry, const Exact& functions) {
    inquiry.report.verified = inquiry.problem.prove(functions, inquiry.work);
    inquiry.report.chance_wrong = inquiry.report.verified ? 0 : 1;
    return inquiry.report.verified;
}

/// Throws Unlucky if a coefficient lies outside the user's field.
Exact descend(const WorkField& field, const Image& image) {
    const auto own = [&](const Sparse<std::uint64_t>& polynomial) {
        return polynomial.map([&](std::uint64_t element) {
            const std::optional<std::uint64_t> integer = field.descend(element);
            return integer ? Integer::from_word(*integer) : throw Unlucky();
        });
    };
    return image.map(own);
}

Exact recover_finite(Inquiry& inquiry, const AnyField& own_field) {
    const Problem& problem = inquiry.problem;
    const auto errors = static_cast<double>(std::max(inquiry.options.max_errors, inquiry.options.corrupt));
    const double elements = room_per_point * (problem.degree_bound + errors + static_cast<double>(inquiry.granule()));
    const WorkField field(
        own_field,
        problem.is_box() ? 0 : static_cast<std::uint64_t>(std::min<double>(elements, WorkField::most_elements)));
    inquiry.report.extension_degree = field.degree();
    for (std::size_t failures = 0;; note_failure(inquiry, failures)) {
        inquiry.report.wrong_points.clear();  // what a failed attempt named may be right
        try {
            Experience experience;
            Exact functions = descend(field, recover_image(inquiry, field, all_indices(problem.outputs), experience));
            inquiry.report.finished_entries = problem.outputs;
            if (problem.prove) {
                if (is_proved(inquiry, functions)) {
                    return functions;
                }
            } else if (const Confirmation confirmation = confirm(inquiry, field, functions, failures + 1);
                       confirmation.holds) {
                accept(inquiry, confirmation);
                return functions;
            }
        } catch (const Unlucky&) {
            continue;
        }
    }
}

class RationalRecovery {
public:
    RationalRecovery(Inquiry& inquiry, KernelSet kernels)
        : inquiry_(inquiry),
          kernels_(kernels),
          primes_(inquiry.random.next()),
          lifting_(inquiry.problem.outputs, inquiry.options.common_denominator) {
        const double longest = 2 * (inquiry.problem.degree_bound + static_cast<double>(inquiry.options.corrupt));
        inquiry.patience = inquiry.problem.is_box() ? first_patience_with_box
                                                    : patience_for(static_cast<std::size_t>(std::min(longest, 0x1p26)));
    }

    Exact run() {
        // Lifting costs more with each prime, so among many primes it is not tried for every one.
        for (std::size_t images = 0, due = 1;;) {
            add_image();
            if (++images < due) {
                continue;
            }
            due = images + 1 + images / 16;
            if (lifting_.lift(inquiry_.work)) {
                inquiry_.report.finished_entries = inquiry_.problem.outputs;
                if (Exact& functions = lifting_.functions(); is_right(functions)) {
                    name_wrong_primes(functions);
                    return std::move(functions);
                }
            }
        }
    }

private:
    /// A prime that was given up after so many points on a line.
    struct Abandoned {
        std::uint64_t prime;
        std::size_t patience;
    };
    struct Refutation {
        std::uint64_t prime;
        Exact functions;
    };

    static std::size_t patience_for(std::size_t points) {
        return (Size(points) * patience_factor + least_patience).value;
    }

    WorkField field_of(std::uint64_t prime) {
        ++inquiry_.report.primes;
        return {prime, kernels_};
    }

    void add_image() {
        for (std::size_t failures = 0;;) {
            const bool is_narrow = !inquiry_.problem.is_box() && inquiry_.setbacks < setbacks_for_wide_primes;
            const std::uint64_t prime = is_narrow ? primes_.narrow() : primes_.wide();
            try {
                lifting_.add(prime, recover_image(inquiry_, field_of(prime), lifting_.open_outputs(), experience_));
                inquiry_.patience = patience_for(inquiry_.longest_line);
                return;
            } catch (const Impatient&) {
                abandoned_.push_back({prime, inquiry_.patience});
                inquiry_.patience = patience_for(inquiry_.patience);
            } catch (const Unlucky&) {
                inquiry_.report.wrong_primes.push_back(prime);
                experience_ = {};
                note_failure(inquiry_, failures);
            }
        }
    }

    /// If they are not, it reopens those that a fresh prime refutes.
    bool is_right(const Exact& functions) {
        if (inquiry_.problem.prove && is_proved(inquiry_, functions)) {
            return true;
        }
        for (std::size_t failures = 0;; note_failure(inquiry_, failures)) {
            const std::uint64_t prime = primes_.fresh();
            const Confirmation confirmation = confirm(inquiry_, field_of(prime), functions, ++candidates_);
            if (confirmation.holds && inquiry_.problem.prove) {
                throw Stop(Cause::check_failed);
            }
            if (confirmation.holds) {
                accept(inquiry_, confirmation);
                return true;
            }
            if (!confirmation.refuted.empty()) {
                std::ranges::for_each(confirmation.refuted, [&](std::size_t output) { lifting_.reopen(output); });
                std::erase_if(refutations_, [&](const Refutation& old) { return old.functions != functions; });
                refutations_.push_back({prime, functions});
                ++inquiry_.setbacks;
                return false;
            }
            inquiry_.report.wrong_primes.push_back(prime);
        }
    }

    void name_wrong_primes(const Exact& functions) {
        std::vector<std::uint64_t>& wrong = inquiry_.report.wrong_primes;
        std::ranges::copy(lifting_.wrong_primes(), std::back_inserter(wrong));
        for (const auto& [prime, patience] : abandoned_) {
            if (patience / 2 > inquiry_.longest_line) {
                wrong.push_back(prime);
            }
        }
        for (const Refutation& refutation : refutations_) {
            if (refutation.functions == functions) {
                wrong.push_back(refutation.prime);
            }
        }
        std::ranges::sort(wrong);
        // Points were judged by their prime's image.
        std::erase_if(inquiry_.report.wrong_points,
                      [&](const auto& point) { return std::ranges::binary_search(wrong, point[0]); });
    }

    Inquiry& inquiry_;
    KernelSet kernels_;
    Primes primes_;
    Lifting lifting_;
    Experience experience_;
    std::size_t candidates_ = 0;
    std::vector<Abandoned> abandoned_;
    std::vector<Refutation> refutations_;  // of the latest candidate that was refuted
};

}  // namespace

void require_recoverable(const Domain& domain, std::size_t variables, const ParametricOptions& options) {
    if (variables > max_variables) {
        throw Stop(Cause::too_many_variables);
    }
    const bool is_chance = options.max_chance_wrong > 0 && options.max_chance_wrong < 1;
    if (!is_chance || (options.common_denominator && variables > 1)) {
        throw Stop(Cause::invalid_argument);
    }
    if (std::max(options.corrupt, options.max_errors) > options.max_points) {
        throw Stop(Cause::too_many_faults);
    }
    const auto is_large_prime = [](const auto& field) { return field.characteristic() >> 30 != 0; };
    if (const auto* const field = std::get_if<AnyField>(&domain);
        field && variables > 1 && !std::visit(is_large_prime, *field)) {
        throw Stop(Cause::field_unsuited);
    }
}

Exact recover(const Domain& domain, const Problem& problem, const ParametricOptions& options, Shortcuts&,
              ParametricAnswer& report, Workspace& work) {
    const auto* const rationals = std::get_if<Rationals>(&domain);
    Inquiry inquiry{problem,
                    options,
                    relayed_source(domain, problem, options),
                    rationals != nullptr,
                    report,
                    work,
                    Random(Random(options.seed).next() ^ problem.fingerprint),
                    options.corrupt};
    report.entries = problem.outputs;
    return rationals ? RationalRecovery(inquiry, rationals->kernels).run()
                     : recover_finite(inquiry, std::get<AnyField>(domain));
}

}  // namespace polymend::detail
