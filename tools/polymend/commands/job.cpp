#include "commands/job.hpp"

#include <algorithm>
#include <numeric>

#include "reports/answer.hpp"
#include "reports/fractions.hpp"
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
    ParametricFile read = as_parametric(file, meaning, arguments.all("--set"));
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

std::string with_remedy(Goal goal, Cause cause, const std::string& why) {
    return goal == Goal::solve && cause == Cause::singular_system
               ? concat(why, "; 'polymend reduce' gives the general solution")
               : why;
}

/// The dense route evaluates and eliminates every entry, which is waste for a large matrix with few.
bool is_large_and_sparse(const Statements& file) {
    constexpr std::size_t large = 256;
    constexpr std::size_t sparse = 16;
    const std::vector<Node>& entries = file.a.entries;
    const auto is_written = [&](const Node& entry) { return !file.syntax.tree.is_zero(entry); };
    return file.a.columns >= large &&
           static_cast<std::size_t>(std::count_if(entries.begin(), entries.end(), is_written)) * sparse <=
               entries.size();
}

bool may_be_dense(Goal goal, const Statements& file, const Arguments& arguments) {
    constexpr std::array others = {"--only", "--only-file", "--set", "--max-points", "--save"};
    return goal == Goal::solve && !file.unknowns && !is_large_and_sparse(file) &&
           std::none_of(others.begin(), others.end(), [&](const char* name) { return arguments.has(name); });
}

void solve_dense(const SystemFile& file, const Legend& legend, const Arguments& arguments, Output& out) {
    const ParametricOptions given = read_options(arguments);
    if (const Result<Bounds> bounds = degree_bounds(file.system)) {
        check_limits(*bounds, paper_points(*bounds, std::max(given.max_errors, given.corrupt)));
    }
    Progress progress(arguments);
    const SolveOptions options = {.max_errors = given.max_errors, .corrupt = given.corrupt, .seed = given.seed};
    const Answer answer = as_answer(solve(file.field.any, file.system, options, &progress));
    progress.clear();
    const std::string why = with_remedy(Goal::solve, answer.cause, message(answer.cause));
    if (arguments.json()) {
        Json json(out);
        write_answer(json.object(), file.field, answer, why);
        write_legend(json, legend, answer.numerators.size());
        json.end();
    } else {
        print_answer(out, file.field, answer, file.variable);
    }
    require_solved(answer, why);
}

void solve_parametric(Job& job, const Arguments& arguments, Output& out) {
    Progress progress(arguments);
    const std::unique_ptr<SavedProbes> saved = open_saved_probes(job, arguments);
    if (saved) {
        job.options.relay = [&](const Probes& probes, const Evaluator& evaluator) {
            return saved->relay(probes, evaluator);
        };
    }
    const ParametricAnswer answer = compute(job, &progress);
    progress.clear();
    report_answer(out, arguments.json(), job.domain, answer, job.legend, why_unsolved(job, answer),
                  resumed_rows(saved.get()));
}

}  // namespace

Job load_job(Goal goal, const Text& text, const Arguments& arguments) {
    const std::optional<NamedDomain> domain = chosen_domain(arguments);
    const Statements file = parse_for(goal, text);
    const Meaning meaning = interpret(file, domain, arguments.kernels());
    Job job;
    job.dense = may_be_dense(goal, file, arguments) ? as_dense(file, meaning) : std::nullopt;
    if (!job.dense) {
        return make_job(goal, file, meaning, arguments);
    }
    job.warnings = meaning.warnings;
    if (!meaning.variables.empty()) {
        job.legend.variables = {job.dense->variable};
    }
    return job;
}

std::unique_ptr<SavedProbes> open_saved_probes(const Job& job, const Arguments& arguments) {
    const std::optional<std::string> path = arguments.text(option::save.name);
    if (!path) {
        return nullptr;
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
    using Call = Result<ParametricAnswer>(const Domain&, const ParametricSystem&, const ParametricOptions&, Executor*);
    constexpr std::array<Call*, 4> calls = {polymend::solve, polymend::reduce, polymend::inverse,
                                            polymend::determinant};
    Result<ParametricAnswer> answer =
        calls[static_cast<std::size_t>(job.goal)](job.domain.any(), job.system, job.options, executor);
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

std::string why_unsolved(const Job& job, const ParametricAnswer& answer) {
    return with_remedy(job.goal, answer.cause, why_unsolved(answer));
}

void run_job(Goal goal, const Arguments& arguments, Output& out) {
    const Text text = Text::read(arguments.operands("SYSTEM", 1, 1)[0]);
    Job job = load_job(goal, text, arguments);
    std::for_each(job.warnings.begin(), job.warnings.end(), note);
    job.dense ? solve_dense(*job.dense, job.legend, arguments, out) : solve_parametric(job, arguments, out);
}

}  // namespace polymend::tool
