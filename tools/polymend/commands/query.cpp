#include <algorithm>
#include <array>
#include <charconv>
#include <map>

#include "arguments/command.hpp"
#include "box/batch.hpp"
#include "box/pool.hpp"
#include "box/save_file.hpp"
#include "box/saved_probes.hpp"
#include "commands/problem.hpp"
#include "polymend/reconstruct/reconstruct.hpp"
#include "reports/answer.hpp"
#include "reports/confidence.hpp"
#include "reports/fractions.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t max_jobs = 256;
constexpr std::uint64_t max_timeout = 10'000'000;
constexpr std::size_t planned_points = 1'000'000;  // the default limit over the rationals or in several variables

constexpr std::array query_options = {
    option::domain,
    Option{"--variables", "NAMES", "the variables, separated by commas (default x)"},
    option::unknowns,
    option::shape,
    option::df,
    option::dg,
    Option{"--errors", "E", "at most E replies are wrong; with --df and --dg, the answer is certain"},
    Option{"--max-points", "L", "give up after L points (default 1000000; about 100000 for one variable over F)"},
    Option{"--jobs", "J", "how many copies of COMMAND run at once (default 1)"},
    Option{"--timeout", "SECONDS", "how long a copy may take for one point (default 60)"},
    option::save,
    option::seed,
    option::kernels,
    option::threads,
};

Pool::Clock::duration read_timeout(const Arguments& arguments) {
    const std::string text = arguments.text("--timeout").value_or("60");
    double seconds = 0;
    const char* const end = std::from_chars(text.data(), text.data() + text.size(), seconds).ptr;
    if (const bool in_range = seconds > 0 && seconds <= max_timeout; !in_range || *end != '\0') {
        fail("--timeout needs a number of seconds above 0 and up to ", max_timeout, ", not ", quote(text));
    }
    return std::chrono::ceil<Pool::Clock::duration>(std::chrono::duration<double>(seconds));
}

std::vector<std::string> read_variables(const Arguments& arguments) {
    const std::string list = arguments.text("--variables").value_or("x") + ",";
    const auto in_name = [](char c) { return is_letter(c) || is_digit(c) || c == '_' || (c & 0x80) != 0; };
    std::vector<std::string> names;
    for (std::size_t start = 0, end = 0; (end = list.find(',', start)) != std::string::npos; start = end + 1) {
        const std::string_view name = trim(std::string_view(list).substr(start, end - start));
        if (name.empty() || is_digit(name[0]) || !std::ranges::all_of(name, in_name)) {
            fail("--variables needs names between commas, such as s,t, and ", quote(name), " is not a name");
        }
        if (std::ranges::find(names, name) != names.end()) {
            fail("--variables names ", quote(name), " twice");
        }
        names.emplace_back(name);
    }
    return names;
}

Evaluations read_shape(const Arguments& arguments) {
    arguments.exclude(option::unknowns.name, {option::shape.name});
    if (const auto shape = arguments.shape()) {
        return {shape->unknowns, shape->equations};
    }
    if (const auto unknowns = arguments.number(option::unknowns.name, 1, limits::dimension)) {
        return {static_cast<std::size_t>(*unknowns)};
    }
    fail("the shape of a reply is missing; give --unknowns for values, or --shape for systems");
}

template <class Integer>
std::string explain(const BasicQueryAnswer<Integer>& answer, const NamedField& field, const QueryOptions& wanted) {
    const bool has_degrees = wanted.numerator_degree && wanted.denominator_degree;
    const bool has_bounds = wanted.numerator_degree || wanted.denominator_degree || wanted.max_errors;
    const std::string remedy = answer.points <= field.max_integer
                                   ? concat(has_bounds ? "check the bounds, " : "", "raise --max-points")
                               : has_degrees ? "that is all of the field, so take a larger one"
                                             : "that is all of the field, so give --df and --dg, take a larger field";
    const std::string after = concat(" after ", count_of(answer.points, "point"), "; ", remedy, ", or check the box");
    if (answer.status == Status::ambiguous) {
        return "the nearest solution is not confirmed" + after;
    }
    if (answer.cause == Cause::too_few_points) {
        return concat("too few usable points (", answer.skipped_points.size(), " were missing or singular)", after);
    }
    return concat("too many errors, or degrees too high: no solution", has_bounds ? " within the bounds" : "", after);
}

/// With all three bounds, nothing is decoded before the paper count is in hand. Each value is then held three times:
/// as it came, among all replies, and as a field element.
template <class Integer>
void require_room(const NamedField& field, const Evaluations& shape, const QueryOptions& wanted) {
    if (!wanted.numerator_degree || !wanted.denominator_degree || !wanted.max_errors) {
        return;
    }
    const ReconstructOptions bounds = {*wanted.numerator_degree, *wanted.denominator_degree};
    const std::size_t needed =
        paper_points({shape.unknowns, bounds.numerator_degree, bounds.denominator_degree}, *wanted.max_errors);
    const std::size_t last = std::min(needed, wanted.max_points.value_or(needed)) - 1;
    const std::size_t points = static_cast<std::size_t>(std::min<std::uint64_t>(last, field.max_integer)) + 1;
    const std::uint64_t replies =
        std::uint64_t{points} * (shape.entries_per_point() + 2 * shape.unknowns) * sizeof(Integer);
    const std::size_t decoding =
        std::visit([&]<class F>(const F&) { return reconstruct_workspace_size<F>(points, shape.unknowns, bounds); },
                   field.any.of<Integer>());
    require_memory(std::max<std::uint64_t>(replies + decoding, decoding));  // the sum may wrap
}

Addendum tally_of(std::size_t faults, std::size_t resumed_rows) {
    return {[=](Json& json) { json.key("faults").number(faults).key("resumed_rows").number(resumed_rows); },
            [=](Assignments& lines) {
                if (faults > 0) {
                    lines.fact("faults") << faults << "\n";
                }
                if (resumed_rows > 0) {
                    lines.fact("resumed_rows") << resumed_rows << "\n";
                }
            }};
}

/// The answer of with_box(); or if the box breaks down, that of with_saved_rows(), if they will do.
template <class WithBox, class WithSavedRows>
auto ask_or_settle(const WithBox& with_box, const WithSavedRows& with_saved_rows, Progress& progress) {
    try {
        return unwrap(with_box());
    } catch (const Failure& breakdown) {
        auto saved = with_saved_rows();
        if (!saved || saved->status != Status::solved) {
            throw;
        }
        progress.clear();
        note(concat("warning: ", breakdown.what()));
        return *std::move(saved);
    }
}

/// Over a finite field in one variable. Any points will do, so all saved rows count, and bounds give certainty.
template <class Integer>
void query_at_any_points(const Arguments& arguments, const NamedField& field, const Legend& legend, Pool& pool,
                         Progress& progress, Output& out) {
    const Evaluations shape = read_shape(arguments);
    BasicEvaluations<Integer> known = {shape.unknowns, shape.equations};
    const QueryOptions wanted = {.numerator_degree = degree(arguments, option::df),
                                 .denominator_degree = degree(arguments, option::dg),
                                 .max_errors = point_count(arguments, "--errors"),
                                 .max_points = point_count(arguments, "--max-points", 1),
                                 .seed = arguments.number(option::seed.name).value_or(0)};
    require_room<Integer>(field, shape, wanted);
    std::optional<SaveFile> save;
    if (const auto path = arguments.text("--save")) {
        save.emplace(*path, field, known);
    }
    const auto box = [&](std::span<const Integer> asked, BasicEvaluations<Integer>& replies) {
        std::vector<std::uint64_t> points(asked.size());  // the library chooses no larger ones
        std::ranges::transform(asked, points.begin(), [](const WideInteger& point) { return point.limbs[0]; });
        std::map<std::size_t, std::vector<Integer>> rows;  // the answer must not depend on their arrival
        const auto receive = [&](std::size_t index, Numbers values) {
            if (!values.empty()) {
                rows[index].assign(values.of<Integer>().begin(), values.of<Integer>().end());
            }
            if (save) {
                save->append(points[index], values);
            }
        };
        pool.ask({{field, false, known.entries_per_point()}, {points.data(), points.size(), 1}, receive});
        for (const auto& [index, values] : rows) {
            replies.points.push_back(points[index]);
            replies.entries.insert(replies.entries.end(), values.begin(), values.end());
        }
        return Result<void>();
    };
    const auto with_saved_rows = [&] {
        QueryOptions no_more = wanted;
        no_more.max_points = 0;
        return query(field.any, known, box, no_more, &progress);
    };
    const auto answer =
        ask_or_settle([&] { return query(field.any, known, box, wanted, &progress); }, with_saved_rows, progress);
    progress.clear();
    pool.finish(!known.points.empty());

    const std::string message = explain(answer, field, wanted);
    const Addendum tally = tally_of(pool.faults(), known.points.size() + known.missing_points.size());
    if (arguments.json()) {
        Json json(out);
        write_answer(json.object(), field, answer, message);
        write_legend(json, legend, answer.numerators.size());
        write_confidence(json, answer);
        tally.write(json);
        json.end();
    } else if (answer.status != Status::failed) {
        print_answer(out, field, answer, legend);
        const NamedDomain domain = {field};
        Assignments lines(out, domain, legend);
        print_confidence(lines, answer);
        tally.print(lines);
    }
    require_solved(answer, message);
}

/// The pool as the library's evaluator. `saved` may be null.
Evaluator evaluator_of(Pool& pool, const NamedDomain& domain, SavedProbes* saved) {
    return [&pool, &domain, saved](const Probes& probes) {
        const NamedField field = name_prime_field(probes.field);
        const auto receive = [&](std::size_t index, Numbers values) {
            std::ranges::copy(values.of<std::uint64_t>(), probes.values.row(index).begin());
            probes.answered[index] = !values.empty();
            if (saved != nullptr) {
                saved->save(probes, index, 1);
            }
        };
        pool.ask({{field, !domain.field, probes.values.columns()}, probes.points, receive});
        return Result<void>();
    };
}

/// Over the rationals or in several variables, where the library lays out the points and chooses the primes.
void query_at_planned_points(const Arguments& arguments, const NamedDomain& domain, const Legend& legend, Pool& pool,
                             Progress& progress, Output& out) {
    for (const Option& option : {option::shape, option::df, option::dg}) {
        if (arguments.has(option.name)) {
            fail(option.name, " needs a finite field and one variable; otherwise the box gives --unknowns values, ",
                 "and their degrees are found");
        }
    }
    const std::size_t variables = legend.variables.size();
    const std::size_t unknowns = read_shape(arguments).unknowns;
    ParametricOptions wanted = {.common_denominator = legend.form == Legend::Form::common,
                                .max_errors = point_count(arguments, "--errors").value_or(0),
                                .max_points = point_count(arguments, "--max-points", 1).value_or(planned_points),
                                .seed = arguments.number(option::seed.name).value_or(0)};
    std::optional<SavedProbes> saved;
    const auto open_saved = [&](const std::string& path) {
        saved.emplace(path,
                      concat("query over ", domain.name(), " for ", count_of(unknowns, "unknown"), " in ",
                             count_of(variables, "variable")),
                      variables);
    };
    const std::optional<std::string> path = arguments.text("--save");
    if (path) {
        open_saved(*path);
        wanted.relay = [&](const Probes& probes, const Evaluator& box) { return saved->resume(probes, box); };
    }
    const auto with_box = [&] {
        return query(domain.any(), variables, unknowns, evaluator_of(pool, domain, saved ? &*saved : nullptr), wanted,
                     &progress);
    };
    const auto with_saved_rows = [&]() -> Result<ParametricAnswer> {
        const auto no_box = [](const Probes&) -> Result<void> { return Error{Cause::out_of_points}; };
        if (!saved || saved->resumed() == 0) {
            return Error{Cause::out_of_points};
        }
        wanted.max_points = saved->resumed();
        open_saved(*path);
        return query(domain.any(), variables, unknowns, no_box, wanted, &progress);
    };
    const ParametricAnswer answer = ask_or_settle(with_box, with_saved_rows, progress);
    progress.clear();
    const std::size_t resumed = saved ? saved->resumed() : 0;
    pool.finish(resumed > 0);
    const Addendum tally = tally_of(pool.faults(), resumed);
    const auto write = [&](Json& json) {
        write_thin_evidence(json, answer.thin_evidence, answer.chance_wrong);
        tally.write(json);
    };
    const auto print = [&](Assignments& lines) {
        print_thin_evidence(lines, answer.thin_evidence, answer.chance_wrong);
        tally.print(lines);
    };
    report_answer(out, arguments.json(), domain, answer, legend, why_unsolved(answer), {write, print});
}

void run_query(const Arguments& arguments, Output& out) {
    arguments.require({option::domain.name});
    const NamedDomain domain = chosen_domain(arguments).value();
    Legend legend = {.variables = read_variables(arguments)};
    legend.form = legend.variables.size() == 1 ? Legend::Form::common : Legend::Form::fractions;
    require_suited(domain, legend.variables.size());
    Progress progress(arguments);
    Pool pool(arguments.operands("COMMAND", 1),
              static_cast<std::size_t>(arguments.number("--jobs", 1, max_jobs).value_or(1)), read_timeout(arguments),
              progress);
    if (domain.field && legend.variables.size() == 1) {
        const auto run = domain.is_wide() ? query_at_any_points<WideInteger> : query_at_any_points<std::uint64_t>;
        run(arguments, *domain.field, legend, pool, progress, out);
    } else {
        query_at_planned_points(arguments, domain, legend, pool, progress, out);
    }
}

}  // namespace

extern const Command query_command = {
    .name = "query",
    .summary = "recover f/g from a program that evaluates it, without knowing the degrees",
    .usage =
        "polymend query --field QQ|F [--variables NAMES] (--unknowns N | --shape MxN) [--df N] [--dg N] [--errors E]\n"
        "               [--max-points L] [--jobs J] [--timeout SECONDS] [--save FILE] [--seed S] -- COMMAND...\n",
    .description =
        "Starts COMMAND, without a shell, writes it one point for each line, and reads back one row\n"
        "x,y1,...,yn for each, which COMMAND must flush. It asks until the answer is confirmed at fresh random\n"
        "points. A copy that dies, stalls or prints nonsense costs its point and is started again.\n"
        "With several variables a point is x1,...,xv. Over QQ a prime comes first: COMMAND reads p,x1,...,xv and\n"
        "answers p,x1,...,xv,y1,...,yn modulo p. --shape, --df and --dg need a finite field and one variable.\n",
    .options = query_options,
    .example =
        "$ polymend query --field 65537 --unknowns 1 -- sh -c 'while read x; do echo $x,$((x * x + 1)); done'\n"
        "y1 = x^2 + 1\n"
        "...\n",
    .run = run_query,
};

}  // namespace polymend::tool
