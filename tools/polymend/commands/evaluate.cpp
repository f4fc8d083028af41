#include <array>

#include "arguments/command.hpp"
#include "commands/problem.hpp"
#include "formats/evaluations.hpp"
#include "limits.hpp"
#include "reports/json.hpp"
#include "reports/progress.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

constexpr std::array evaluate_options = {
    option::system_field,
    Option{"--errors", "E", "take enough points to correct E random errors (default 0)"},
    Option{"--points", "L", "take exactly L points"},
    Option{"--part", "I/N", "print only the I-th of N disjoint slices, I from 1"},
    Option{"--raw", "", "print A and b at each point, and not the solution there"},
    option::corrupt,
    option::seed,
    option::kernels,
    option::threads,
};

EvaluateOptions read_evaluate_options(const Arguments& arguments) {
    arguments.exclude("--errors", {"--points"});
    EvaluateOptions wanted = {.max_errors = point_count(arguments, "--errors").value_or(0),
                              .points = point_count(arguments, "--points", 1),
                              .raw = arguments.has("--raw"),
                              .corrupt = point_count(arguments, option::corrupt.name).value_or(0),
                              .seed = arguments.number(option::seed.name).value_or(0)};
    if (const auto slice = arguments.text("--part")) {
        const std::size_t slash = slice->find('/');
        const std::uint64_t part = parse_unsigned(slice->substr(0, slash)).value_or(0);
        const std::uint64_t parts = slash == slice->npos ? 0 : parse_unsigned(slice->substr(slash + 1)).value_or(0);
        if (part < 1 || part > parts || parts > limits::points) {
            fail("--part needs I/N with 1 <= I <= N <= ", limits::points, ", as in 2/4, not ", quote(*slice));
        }
        wanted.part = part;
        wanted.parts = parts;
    }
    return wanted;
}

template <class Integer>
void write_json(Output& out, const Declarations& declared, const BasicEvaluations<Integer>& evaluations) {
    Json json(out);
    json.object().key("field").string(declared.field->name);
    json.key("df").number(*declared.df).key("dg").number(*declared.dg);
    if (declared.shape) {
        json.key("shape").array().number(declared.shape->equations).number(declared.shape->unknowns).end();
    }
    json.key("rows").array();
    const std::size_t width = evaluations.entries_per_point();
    std::vector<Integer> row(width + 1);
    for (std::size_t l = 0; l < evaluations.points.size(); ++l) {
        row[0] = evaluations.points[l];
        std::copy_n(&evaluations.entries[l * width], width, &row[1]);
        json.elements(row);
    }
    std::vector<Integer> skipped = evaluations.missing_points;
    std::sort(skipped.begin(), skipped.end());
    json.end().key("skipped_points").elements(skipped).end();
}

template <class Integer>
void evaluate_file(const SystemFile& file, const EvaluateOptions& wanted, bool as_json, Progress& progress,
                   Output& out) {
    const Bounds bounds = unwrap(file.bounds());
    const std::size_t points = wanted.points.value_or(paper_points(bounds, wanted.max_errors));
    check_limits(bounds, points);

    auto result = evaluate(file.field.any, file.of<Integer>(), wanted, &progress);
    progress.clear();
    if (result.error().cause == Cause::field_too_small) {
        refuse_small_field(file.field, std::max(points, result.error().needed),
                           ", or use 'polymend solve', which takes its points in an extension field");
    }
    if (result.error().cause == Cause::too_many_faults) {
        fail("--corrupt ", wanted.corrupt, " exceeds the number of usable evaluations; raise --errors or --points");
    }
    const auto evaluations = unwrap(std::move(result));
    const Declarations declared = {
        file.field, bounds.numerator_degree, bounds.denominator_degree,
        wanted.raw ? std::optional(Shape{evaluations.equations, evaluations.unknowns}) : std::nullopt};
    if (as_json) {
        write_json(out, declared, evaluations);
    } else {
        declared.write(out);
        write_evaluations(out, evaluations);
    }
}

void run_evaluate(const Arguments& arguments, Output& out) {
    const EvaluateOptions wanted = read_evaluate_options(arguments);
    Progress progress(arguments);
    const SystemFile file = load_system(arguments.operands("SYSTEM", 1, 1)[0], arguments);
    const auto run = file.field.is_wide() ? evaluate_file<WideInteger> : evaluate_file<std::uint64_t>;
    run(file, wanted, arguments.json(), progress, out);
}

}  // namespace

extern const Command evaluate_command = {
    .name = "evaluate",
    .summary = "write the evaluations of a system, one row for each point",
    .usage = "polymend evaluate SYSTEM [--errors E | --points L] [--part I/N] [--raw] [--corrupt K] [--seed S]\n",
    .description =
        "Solves the system at points of its own choice and prints the rows x,y1,...,yn, after comments that\n"
        "give 'polymend reconstruct' the field and the degree bounds. A point where there is no single\n"
        "solution has ? for its values. Slices can run on different machines; --corrupt counts within one.\n",
    .options = evaluate_options,
    .example =
        "$ cat system.txt\n"
        "field: GF(65537)\n"
        "A: [x, 1; 1, x]\n"
        "b: [1, 0]\n"
        "$ polymend evaluate system.txt --errors 2 --part 1/2 > first.csv\n"
        "$ polymend evaluate system.txt --errors 2 --part 2/2 --corrupt 2 > second.csv\n"
        "$ polymend reconstruct first.csv second.csv --errors 2\n"
        "g = x^2 + 65536\n"
        "...\n",
    .run = run_evaluate,
};

}  // namespace polymend::tool
