#include "experiment/trials.hpp"

#include <algorithm>
#include <array>
#include <atomic>
#include <cmath>
#include <exception>
#include <mutex>
#include <unordered_set>

#include "arithmetic.hpp"
#include "failure.hpp"
#include "polymend/reconstruct/answer.hpp"

namespace polymend::tool {
namespace {

template <class Integer>
struct Instance {
    std::vector<std::vector<Integer>> numerators;
    std::vector<Integer> denominator;
    BasicEvaluations<Integer> evaluations;
};

template <class Integer>
std::vector<Integer> draw_polynomial(const NamedField& field, std::size_t degree, Random& random) {
    std::vector<Integer> polynomial(degree + 1);
    std::generate(polynomial.begin(), polynomial.end(), [&] { return draw_element<Integer>(field, random); });
    drop_trailing_zeros(polynomial);
    return polynomial;
}

/// False if the fraction is not in lowest terms, or its degree is too low.
template <class Integer>
bool draw_solution(Instance<Integer>& instance, const Bounds& bounds, const NamedField& field, Random& random) {
    instance.denominator = draw_polynomial<Integer>(field, bounds.denominator_degree, random);
    instance.denominator.resize(bounds.denominator_degree + 1);
    instance.denominator.back() = 1;
    std::vector<Integer> common = instance.denominator;
    std::size_t longest = 0;
    instance.numerators.resize(bounds.unknowns);
    for (std::vector<Integer>& numerator : instance.numerators) {
        numerator = draw_polynomial<Integer>(field, bounds.numerator_degree, random);
        longest = std::max(longest, numerator.size());
        if (common.size() > 1) {
            common = gcd_of(field, common, numerator);
        }
    }
    return common.size() == 1 && longest == bounds.numerator_degree + 1;
}

/// False if the denominator's roots leave too few points.
template <class Integer>
bool draw_evaluations(Instance<Integer>& instance, std::size_t points, const NamedField& field, Random& random) {
    auto& evaluations = instance.evaluations = {.unknowns = instance.numerators.size()};
    for (std::unordered_set<std::uint64_t> tried; evaluations.points.size() < points;) {
        if (tried.size() > field.max_integer) {
            return false;
        }
        const std::uint64_t point = random.up_to(field.max_integer);
        const Integer below = tried.insert(point).second ? value_at(field, instance.denominator, point) : 0;
        if (below != 0) {
            evaluations.points.push_back(point);
            const Integer scale = inverse(field, below);
            for (const std::vector<Integer>& numerator : instance.numerators) {
                evaluations.entries.push_back(multiply(field, scale, value_at(field, numerator, point)));
            }
        }
    }
    return true;
}

template <class Integer>
bool fails(const Instance<Integer>& instance, const Experiment& experiment, const NamedField& field, Method method) {
    const auto answer = unwrap(reconstruct(
        field.any, instance.evaluations,
        {experiment.bounds.numerator_degree, experiment.bounds.denominator_degree, experiment.errors, method}));
    return answer.status != Status::solved || answer.numerators != instance.numerators ||
           answer.denominator != instance.denominator;
}

/// The trials of one field, which several threads run.
struct Tally {
    const Experiment& experiment;
    const NamedField& field;
    std::uint64_t first = 0;  ///< of the trials that are running
    std::uint64_t end = 0;
    std::size_t tasks = 1;
    std::atomic<std::uint64_t> paper = 0;
    std::atomic<std::uint64_t> tight = 0;
    std::atomic<std::uint64_t> automatic = 0;
    std::mutex mutex = {};
    std::exception_ptr exception = nullptr;

    template <class Integer>
    void run_trial(std::uint64_t trial) {
        const Bounds& bounds = experiment.bounds;
        Random random(Random(Random(experiment.seed).next() + trial).next());
        Instance<Integer> instance;
        while (!draw_solution(instance, bounds, field, random) ||
               !draw_evaluations(instance, paper_points(bounds, experiment.errors), field, random)) {
        }
        // The points are in random order, so the first ones may as well be the wrong ones.
        auto& evaluations = instance.evaluations;
        std::generate_n(evaluations.entries.begin(), experiment.errors * bounds.unknowns,
                        [&] { return draw_element<Integer>(field, random); });
        paper += fails(instance, experiment, field, Method::paper) ? 1 : 0;
        automatic += fails(instance, experiment, field, Method::automatic) ? 1 : 0;
        evaluations.points.resize(tight_points(bounds, experiment.errors));
        evaluations.entries.resize(evaluations.points.size() * bounds.unknowns);
        tight += fails(instance, experiment, field, Method::paper) ? 1 : 0;
    }

    static void run_task(void* context, std::size_t index) {
        Tally& tally = *static_cast<Tally*>(context);
        try {
            for (std::uint64_t trial = tally.first + index; trial < tally.end; trial += tally.tasks) {
                tally.field.is_wide() ? tally.run_trial<WideInteger>(trial) : tally.run_trial<std::uint64_t>(trial);
            }
        } catch (...) {
            const std::lock_guard lock(tally.mutex);
            tally.exception = std::current_exception();
        }
    }
};

void add_printed_figures(ExperimentRow& row, const Experiment& experiment) {
    struct Printed {
        double q, p, p_star;
    };
    constexpr std::array<Printed, 3> table = {{{16, 0.003, 0.004}, {32, 0.001, 0.002}, {64, 0, 0.001}}};
    const Experiment paper;
    for (const Printed& printed : table) {
        if (printed.q == row.field.size() && experiment.bounds.unknowns == paper.bounds.unknowns &&
            experiment.bounds.denominator_degree == paper.bounds.denominator_degree &&
            experiment.errors == paper.errors) {
            row.printed_p = printed.p;
            row.printed_p_star = printed.p_star;
        }
    }
}

}  // namespace

ExperimentRow run_trials(const Experiment& experiment, const NamedField& field, Executor& executor) {
    const std::uint64_t points = paper_points(experiment.bounds, experiment.errors);
    const std::uint64_t values = points * experiment.bounds.unknowns;
    Tally tally = {experiment, field};
    tally.tasks = std::min<std::uint64_t>(executor.threads(), experiment.trials);
    require_memory(tally.tasks * 3 * values * (field.is_wide() ? sizeof(WideInteger) : sizeof(std::uint64_t)));

    // Batches are long enough to hide the hand-over to the threads, and short enough to move the bar.
    const std::uint64_t batch = tally.tasks * ((std::uint64_t{1} << 18) / (values * points) + 1);
    for (; tally.first < experiment.trials; tally.first = tally.end) {
        executor.progress(field.name.c_str(), tally.first, experiment.trials);
        tally.end = std::min(tally.first + batch, experiment.trials);
        executor.run(tally.tasks, Tally::run_task, &tally);
        if (tally.exception) {
            std::rethrow_exception(tally.exception);
        }
    }

    const auto fraction = [&](std::uint64_t count) {
        return static_cast<double>(count) / static_cast<double>(experiment.trials);
    };
    const double q = field.size();
    const double bms = std::exp(std::pow(q, 2 - static_cast<double>(experiment.bounds.unknowns))) / (q - 1);
    ExperimentRow row = {field,
                         fraction(tally.paper),
                         fraction(tally.tight),
                         fraction(tally.automatic),
                         failure_bound(experiment.bounds, experiment.errors, q),
                         std::min(1.0, bms)};
    add_printed_figures(row, experiment);
    return row;
}

}  // namespace polymend::tool
