#include "commands/job.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

#include "commands/job_report.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {
namespace {

Statements parse_for(Goal goal, const Text& text) {
    return parse_statements(text, goal == Goal::solve    ? RightSide::needed
                                  : goal == Goal::reduce ? RightSide::optional
                                                         : RightSide::unused);
}

ParametricOptions read_options(const Arguments& arguments) {
    arguments.exclude("--only", {"--only-file"});
    ParametricOptions options;
    options.max_errors = point_count(arguments, "--errors").value_or(0);
    options.corrupt = point_count(arguments, option::corrupt.name).value_or(0);
    options.max_points = point_count(arguments, "--max-points", 1).value_or(options.max_points);
    options.seed = arguments.number(option::seed.name).value_or(0);
    return options;
}

void choose_legend(Job& job) {
    Legend& legend = job.legend;
    legend.columns = job.goal == Goal::inverse ? job.system.unknowns : job.system.right_sides;
    legend.has_columns = job.goal == Goal::inverse || legend.columns > 1;
    legend.form = Legend::Form::fractions;
    if (job.goal == Goal::solve && !legend.has_columns && legend.variables.size() <= 1) {
        legend.form = Legend::Form::common;
        job.options.common_denominator = true;
    } else if (job.goal == Goal::reduce) {
        legend.form = Legend::Form::general;
        legend.wanted = job.options.only;
        if (legend.wanted.empty()) {
            legend.wanted.resize(job.system.unknowns);
            std::iota(legend.wanted.begin(), legend.wanted.end(), std::size_t{0});
        }
    } else if (job.goal == Goal::determinant) {
        legend.unknowns = {"det"};
    }
}

Job make_job(Goal goal, const Statements& file, const Meaning& meaning, const Arguments& arguments) {
    ParametricOptions options = read_options(arguments);
    // Saved probes lie at the points that a system gets term by term.
    ParametricFile read = as_parametric(file, meaning, arguments.all("--set"),
                                        arguments.has(option::save.name) ? Polynomials::by_terms : Polynomials::packed);
    if (const auto names = arguments.text("--only")) {
        options.only = read_wanted(Text("--only", *names), read);
    } else if (const auto path = arguments.text("--only-file")) {
        options.only = read_wanted(Text::read(*path), read);
    }
    ParametricSystem& system = read.system;
    if (goal == Goal::inverse || goal == Goal::determinant) {
        if (system.equations != system.unknowns) {
            file.text.fail(file.form == Form::matrices ? file.a.start : file.text.content(), message(Cause::not_square),
                           ": it has ", count_of(system.equations, "row"), " and ",
                           count_of(system.unknowns, "column"));
        }
        system.right.clear();
        system.right_sides = 1;
    }
    Job job = {goal,
               meaning.domain,
               std::move(system),
               std::move(options),
               {.variables = std::move(read.variables), .unknowns = std::move(read.unknowns)},
               meaning.warnings,
               &file.text,
               std::move(read.suspects)};
    std::ranges::transform(file.equations, std::back_inserter(job.equation_places), &Node::at);
    choose_legend(job);
    return job;
}

/// The multiples of the free unknowns are the same for every right side. The library gives them once, and a report has
/// them in each column.
void repeat_free_parts(std::vector<Fraction>& fractions, std::size_t columns) {
    std::erase_if(fractions, [](const Fraction& fraction) { return fraction.of && fraction.column > 0; });
    std::vector<Fraction> all;
    for (auto first = fractions.begin(); first != fractions.end();) {
        const auto last = std::find_if(first, fractions.end(), [&](const Fraction& f) { return f.row != first->row; });
        const auto start = static_cast<std::ptrdiff_t>(all.size());
        for (; first != last; ++first) {
            for (std::size_t copy = 0; copy < (first->of ? columns : 1); ++copy) {
                all.emplace_back(*first).column += copy;
            }
        }
        std::stable_sort(all.begin() + start, all.end(), [](const Fraction& a, const Fraction& b) {
            return std::pair(a.column, a.of) < std::pair(b.column, b.of);
        });
    }
    fractions = std::move(all);
}

}  // namespace

Job load_job(Goal goal, const Text& text, const Arguments& arguments) {
    const std::optional<NamedDomain> domain = chosen_domain(arguments);
    const Statements file = parse_for(goal, text);
    const Meaning meaning = interpret(file, domain, arguments.kernels());
    return make_job(goal, file, meaning, arguments);
}

std::unique_ptr<SavedProbes> open_saved_probes(const Job& job, const Arguments& arguments) {
    const std::optional<std::string> path = arguments.text(option::save.name);
    if (!path) {
        return nullptr;
    }
    if (job.domain.is_wide()) {
        fail("--save on a system needs QQ, a prime below 2^64 or GF(2^k) with k <= 64, not ", job.domain.name(),
             "; 'polymend evaluate' writes its evaluations to a file");
    }
    std::uint64_t fingerprint = 0;
    const auto mix = [&](std::uint64_t word) { fingerprint = Random(fingerprint ^ word).next(); };
    const auto mix_text = [&](std::string_view text) {
        mix(text.size());
        std::ranges::for_each(text, [&](char c) { mix(static_cast<unsigned char>(c)); });
    };
    mix_text(job.text->content());
    std::ranges::for_each(job.options.only, mix);
    std::vector<std::string> values = arguments.all("--set");
    std::ranges::sort(values);
    std::ranges::for_each(values, mix_text);
    const std::string problem = concat(goal_names[static_cast<std::size_t>(job.goal)], " over ", job.domain.name(),
                                       ", where the system, --only and --set have the fingerprint ", fingerprint);
    return std::make_unique<SavedProbes>(*path, problem, job.system.variables);
}

Addendum resumed_rows(const SavedProbes* saved) {
    if (saved == nullptr) {
        return {};
    }
    return {[=](Json& json) { json.key("resumed_rows").number(saved->resumed()); },
            [=](Assignments& lines) { lines.fact("resumed_rows") << saved->resumed() << "\n"; }};
}

ParametricAnswer compute(const Job& job, Executor* executor) {
    Result<ParametricAnswer> answer = job.domain.visit([&]<class Any>(const Any& any) {
        using Call = Result<ParametricAnswer>(const Any&, const ParametricSystem&, const ParametricOptions&, Executor*);
        constexpr std::array<Call*, 4> calls = {polymend::solve, polymend::reduce, polymend::inverse,
                                                polymend::determinant};
        return calls[static_cast<std::size_t>(job.goal)](any, job.system, job.options, executor);
    });
    if (!answer && failure(answer.error()).exit() == Exit::unsolved) {
        ParametricAnswer failed;
        failed.cause = answer.error().cause;
        return failed;
    }
    refuse_suspects(*job.text, job.domain, job.suspects, answer.error().cause);
    if (answer && job.goal == Goal::reduce && job.legend.has_columns) {
        repeat_free_parts(answer->fractions, job.legend.columns);
    }
    return unwrap(std::move(answer));
}

void run_job(Goal goal, const Arguments& arguments, Output& out) {
    const Text text = Text::read(arguments.operands("SYSTEM", 1, 1)[0]);
    Job job = load_job(goal, text, arguments);
    std::for_each(job.warnings.begin(), job.warnings.end(), note);
    Progress progress(arguments);
    const std::unique_ptr<SavedProbes> saved = open_saved_probes(job, arguments);
    if (saved) {
        job.options.relay = [&](const Probes& probes, const Evaluator& evaluator) {
            return saved->relay(probes, evaluator);
        };
    }
    const ParametricAnswer answer = compute(job, &progress);
    progress.clear();
    report_job(out, arguments.json(), job, answer, resumed_rows(saved.get()));
}

}  // namespace polymend::tool
