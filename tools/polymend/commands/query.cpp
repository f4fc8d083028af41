#include <array>
#include <charconv>

#include "arguments/command.hpp"
#include "box/pool.hpp"
#include "commands/problem.hpp"
#include "polymend/solve/black_box.hpp"
#include "reports/answer.hpp"

namespace polymend::tool {
namespace {

constexpr std::size_t max_jobs = 256;
constexpr std::uint64_t max_timeout = 10'000'000;

constexpr std::array options = {
    option::field,
    option::unknowns,
    option::shape,
    option::df,
    option::dg,
    Option{"--errors", "E", "at most E replies are wrong; with --df and --dg, the answer is certain"},
    Option{"--max-points", "L", "give up after L points (default 100000, plus four times the bounds given)"},
    Option{"--jobs", "J", "how many copies of COMMAND run at once (default 1)"},
    Option{"--timeout", "SECONDS", "how long a copy may take for one point (default 60)"},
    Option{"--save", "FILE", "append each row to this evaluation file, and go on from the rows it has"},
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

Evaluations read_shape(const Arguments& arguments) {
    arguments.exclude(option::unknowns.name, {option::shape.name});
    if (const auto shape = arguments.shape()) {
        return {shape->unknowns, shape->equations};
    }
    if (const auto unknowns = arguments.number(option::unknowns.name, 1, limits::dimension)) {
        return {*unknowns};
    }
    fail("the shape of a reply is missing; give --unknowns for values, or --shape for systems");
}

std::string assumption(const QueryAnswer& answer) {
    const std::string degrees =
        concat("df <= ", answer.assumed_numerator_degree, ", dg <= ", answer.assumed_denominator_degree);
    return answer.chance_wrong == 0 ? concat(degrees, ", and at most ", answer.certain_up_to, " wrong replies")
                                    : concat(degrees, ", random points, and wrong replies that are random");
}

std::string explain(const QueryAnswer& answer, const NamedField& field, const QueryOptions& wanted) {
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

void run(const Arguments& arguments, Output& out) {
    arguments.require({option::field.name});
    const NamedField field = *arguments.field();
    Evaluations known = read_shape(arguments);
    const QueryOptions wanted = {.numerator_degree = degree(arguments, option::df),
                                 .denominator_degree = degree(arguments, option::dg),
                                 .max_errors = point_count(arguments, "--errors"),
                                 .max_points = point_count(arguments, "--max-points", 1),
                                 .seed = arguments.number(option::seed.name).value_or(0)};
    const std::vector<std::string>& command = arguments.operands("COMMAND", 1);
    const std::size_t jobs = arguments.number("--jobs", 1, max_jobs).value_or(1);
    const auto timeout = read_timeout(arguments);
    Progress progress(arguments);
    std::optional<SaveFile> save;
    if (const auto path = arguments.text("--save")) {
        save.emplace(*path, field, known);
    }

    Pool pool(command, jobs, timeout, field, save ? &*save : nullptr, progress);
    const auto box = [&](std::span<const std::uint64_t> points, Evaluations& replies) {
        pool.ask(points, replies);
        return Result<void>();
    };
    const QueryAnswer answer = unwrap(query(field.any, known, box, wanted, &progress));
    progress.clear();
    pool.finish(!known.points.empty());

    const std::string message = explain(answer, field, wanted);
    const std::size_t resumed = known.points.size() + known.missing_points.size();
    if (arguments.json()) {
        Json json(out);
        write_answer(json.object(), field, answer, message);
        if (answer.status != Status::failed) {
            json.key("chance_wrong").real(answer.chance_wrong).key("assumption").string(assumption(answer));
        }
        json.key("faults").number(pool.faults()).key("resumed_rows").number(resumed).end();
    } else if (answer.status != Status::failed) {
        print_answer(out, field, answer, "x");
        out << "chance_wrong = " << format_real("%.2g", answer.chance_wrong) << "\n";
        out << "assumption = \"" << assumption(answer) << "\"\n";
        out << (pool.faults() > 0 ? concat("faults = ", pool.faults(), "\n") : "");
        out << (resumed > 0 ? concat("resumed_rows = ", resumed, "\n") : "");
    }
    require_solved(answer, message);
}

}  // namespace

extern const Command query_command = {
    .name = "query",
    .summary = "recover f/g from a program that evaluates it, without knowing the degrees",
    .usage =
        "polymend query --field F (--unknowns N | --shape MxN) [--df N] [--dg N] [--errors E] [--max-points L]\n"
        "               [--jobs J] [--timeout SECONDS] [--save FILE] [--seed S] -- COMMAND...\n",
    .description =
        "Starts COMMAND, without a shell, writes it one point for each line, and reads back one row\n"
        "x,y1,...,yn for each, which COMMAND must flush. It asks until the answer is confirmed at fresh random\n"
        "points. A copy that dies, stalls or prints nonsense costs its point and is started again.\n",
    .options = options,
    .example =
        "$ polymend query --field 65537 --unknowns 1 -- sh -c 'while read x; do echo $x,$((x * x + 1)); done'\n"
        "y1 = x^2 + 1\n"
        "...\n",
    .run = run,
};

}  // namespace polymend::tool
