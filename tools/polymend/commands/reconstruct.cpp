#include <algorithm>
#include <array>
#include <memory>
#include <numeric>

#include "arguments/command.hpp"
#include "commands/problem.hpp"
#include "formats/evaluations.hpp"
#include "reports/answer.hpp"
#include "reports/confidence.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {
namespace {

constexpr std::array reconstruct_options = {
    Option{"--system", "SYSTEM", "take the field and the degree bounds from this system, and check the answer"},
    option::field,
    option::df,
    option::dg,
    Option{"--errors", "E", "at most E evaluations are wrong (default: as many as are found)"},
    option::shape,
    Option{"--method", "NAME", "auto (the default), paper, structured or fast"},
    option::kernels,
    option::threads,
};

/// In the order of Method.
constexpr std::array<std::string_view, 4> method_names = {"auto", "paper", "structured", "fast"};

using Texts = std::vector<std::unique_ptr<const Text>>;

struct Problem {
    Declarations settings;
    std::optional<SystemFile> system;
    Texts texts;  ///< until their rows are read
};

/// An option comes first, then the comments of the files, then the system.
void settle(Problem& problem, const Arguments& arguments) {
    const Declarations given = {arguments.field(), degree(arguments, option::df), degree(arguments, option::dg),
                                arguments.shape()};
    Declarations declared;
    for (const auto& text : problem.texts) {
        declared.read(*text, arguments.kernels());
    }
    if (given.field && declared.field && given.field->name != declared.field->name) {
        note(concat("warning: using --field ", given.field->name, ", but the evaluations name ", declared.field->name));
    }
    Declarations& settings = problem.settings;
    settings = {given.field ? given.field : declared.field, given.df ? given.df : declared.df,
                given.dg ? given.dg : declared.dg, given.shape ? given.shape : declared.shape};

    if (const auto path = arguments.text("--system")) {
        const Text text = Text::read(*path);
        if (const auto own = given.field || !declared.field ? std::nullopt : declared_field(text, arguments.kernels());
            own && own->name != declared.field->name) {
            fail("the files contradict each other: ", text.name(), " is over ", own->name,
                 ", but the evaluations are over ", declared.field->name, "; --field settles it");
        }
        problem.system = read_system(text, settings.field, arguments.kernels());
        std::for_each(problem.system->warnings.begin(), problem.system->warnings.end(), note);
        settings.field = problem.system->field;
    }
    if (!settings.field) {
        fail("the field is missing; give --field or --system, or add a comment such as '# field: GF(65537)'");
    }
}

template <class Integer>
BasicEvaluations<Integer> read_rows(const Declarations& settings, Texts texts, Progress& progress) {
    const std::string name = texts.size() == 1 ? texts[0]->name() + ":1:1" : "the files";
    EvaluationReader<Integer> reader(*settings.field, settings.shape);
    for (auto& text : texts) {
        reader.read(*text, &progress);
        text.reset();
    }
    if (reader.rows() == 0) {
        fail(name, ": the table is empty; it needs one row 'x,y1,...,yn' of integers for each point");
    }
    if (reader.rows_without_point() > 0) {
        progress.clear();
        note(concat("warning: ", count_of(reader.rows_without_point(), "row"), " without x set aside"));
    }
    return reader.take();
}

Problem read_problem(const Arguments& arguments) {
    const std::vector<std::string>& paths = arguments.operands("FILE", 1);
    if (std::count(paths.begin(), paths.end(), "-") + (arguments.text("--system") == "-" ? 1 : 0) > 1) {
        fail("standard input (-) can be read only once");
    }
    Problem problem;
    Texts& texts = problem.texts;
    for (const std::string& path : paths) {
        texts.push_back(std::make_unique<const Text>(Text::read(path)));
    }
    if (texts.size() == 1 && texts[0]->content().empty()) {  // before its missing comments are blamed
        texts[0]->fail(texts[0]->content(), "the file is empty");
    }
    settle(problem, arguments);
    return problem;
}

template <class Integer>
Result<Bounds> find_bounds(const Problem& problem, const BasicEvaluations<Integer>& evaluations) {
    const Declarations& settings = problem.settings;
    if (!problem.system) {
        return Bounds{evaluations.unknowns, settings.df.value(), settings.dg.value()};
    }
    const auto& a = problem.system->of<Integer>().a;
    if (evaluations.unknowns != a[0].size()) {
        fail("the files contradict each other: the system has ", count_of(a[0].size(), "unknown"),
             ", but the evaluations have ", evaluations.unknowns, settings.shape ? "" : "; raw rows need --shape");
    }
    Result<Bounds> bounds = problem.system->bounds();
    if (bounds) {
        const std::size_t df = settings.df.value_or(bounds->numerator_degree);
        const std::size_t dg = settings.dg.value_or(bounds->denominator_degree);
        if (df != bounds->numerator_degree || dg != bounds->denominator_degree) {
            bounds = Bounds{evaluations.unknowns, df, dg};
        }
        check_limits(*bounds, 0);
    }
    return bounds;
}

/// The library's message, with the counts that would help.
template <class Integer>
std::string explain(const BasicAnswer<Integer>& answer, const Bounds& bounds, std::optional<std::size_t> max_errors) {
    const std::size_t usable = answer.points - answer.skipped_points.size();
    const std::size_t errors = max_errors.value_or(answer.wrong_points.size());
    const auto tolerated = errors_tolerated(paper_points, bounds, usable);
    const std::string given = concat(message(answer.cause), " (", count_of(usable, "usable point"), "; ");
    if (answer.status == Status::ambiguous) {
        return concat(given, "the nearest solution has ", count_of(answer.wrong_points.size(), "wrong point"),
                      " and is certain up to ", answer.certain_up_to, "; ", classical_points(bounds, errors),
                      " points settle any ", count_of(errors, "error"), ")");
    }
    const std::string degrees = concat("df = ", bounds.numerator_degree, " and dg = ", bounds.denominator_degree);
    if (!tolerated || *tolerated < errors) {
        return concat(given, degrees, " with ", count_of(errors, "error"), " need ", paper_points(bounds, errors), ")");
    }
    return concat(given, "with ", degrees, " they correct ", count_of(*tolerated, "random error"),
                  errors < *tolerated && max_errors ? concat(", and --errors allows ", errors, ")") : ")");
}

std::uint64_t shuffle_key(std::uint64_t point) {
    return Random(point).next();
}

std::uint64_t shuffle_key(const WideInteger& point) {
    return std::accumulate(point.limbs.begin(), point.limbs.end(), std::uint64_t{0},
                           [](std::uint64_t key, std::uint64_t limb) { return shuffle_key(key ^ limb); });
}

/// The search takes its candidate from the first rows and tests it on the rest. So they get an order that owes nothing
/// to that of the files, in which a run of wrong rows is spread out.
template <class Integer>
BasicEvaluations<Integer> scrambled(const BasicEvaluations<Integer>& evaluations) {
    std::vector<std::size_t> order(evaluations.points.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, [&](std::size_t row) { return shuffle_key(evaluations.points[row]); });
    BasicEvaluations<Integer> rows = {evaluations.unknowns, evaluations.equations, {}, {}, evaluations.missing_points};
    const std::size_t width = evaluations.entries_per_point();
    for (const std::size_t row : order) {
        const auto entries = std::span(evaluations.entries).subspan(row * width, width);
        rows.points.push_back(evaluations.points[row]);
        rows.entries.insert(rows.entries.end(), entries.begin(), entries.end());
    }
    return rows;
}

template <class Integer>
std::string explain_search(const BasicQueryAnswer<Integer>& answer, bool has_bounds) {
    const std::string usable = count_of(answer.points - answer.skipped_points.size(), "usable point");
    if (answer.status != Status::ambiguous) {
        return concat("no solution was found from ", usable, has_bounds ? " within the bounds" : "",
                      "; its degrees or its errors need more points, or give both --df and --dg");
    }
    const std::size_t terms = std::ranges::max(answer.numerators, {}, &std::vector<Integer>::size).size();
    return concat(usable,
                  " are too few to confirm the nearest solution; add points, or if its degrees are right, give ",
                  "--df ", std::max<std::size_t>(terms, 1) - 1, " --dg ", answer.denominator.size() - 1);
}

/// Finds the degrees as `query` does, with the rows in the place of a box.
template <class Integer>
void search_degrees(const Declarations& settings, const BasicEvaluations<Integer>& rows,
                    std::optional<std::size_t> max_errors, bool as_json, Progress& progress, Output& out) {
    const NamedField& field = settings.field.value();
    auto decoder = unwrap(BasicIncrementalDecoder<FieldsOf<Integer>>::make(
        field.any, rows.unknowns, rows.equations, {settings.df, settings.dg, max_errors}, &progress));
    unwrap(decoder.add(scrambled(rows)));
    const auto answer = unwrap(decoder.answer());
    progress.clear();

    const std::string message = explain_search(answer, settings.df || settings.dg || max_errors);
    if (as_json) {
        Json json(out);
        write_answer(json.object(), field, answer, message);
        write_confidence(json, answer);
        json.end();
    } else {
        const NamedDomain domain = {field};
        const Legend legend = {.variables = {"x"}};
        print_answer(out, field, answer, legend);
        Assignments lines(out, domain, legend);
        print_confidence(lines, answer);
    }
    require_solved(answer, message);
}

template <class Integer>
void reconstruct_rows(Problem problem, ReconstructOptions wanted, bool as_json, Progress& progress, Output& out) {
    const auto rows = read_rows<Integer>(problem.settings, std::move(problem.texts), progress);
    const NamedField& field = *problem.settings.field;
    if (!problem.system && !(problem.settings.df && problem.settings.dg)) {
        if (wanted.method != Method::automatic) {
            fail("--method needs both degree bounds; give --df and --dg, or --system");
        }
        return search_degrees(problem.settings, rows, wanted.max_errors, as_json, progress, out);
    }
    const Result<Bounds> bounds = find_bounds(problem, rows);
    if (!bounds) {
        report_answer(out, as_json, field, as_answer<Integer>(bounds.error()), "", bounds.error().message());
    }
    wanted.numerator_degree = bounds->numerator_degree;
    wanted.denominator_degree = bounds->denominator_degree;
    const auto answer =
        as_answer(problem.system ? reconstruct(field.any, problem.system->of<Integer>(), rows, wanted, &progress)
                                 : reconstruct(field.any, rows, wanted, &progress));
    progress.clear();
    const bool points_help = answer.cause != Cause::singular_system && answer.cause != Cause::inconsistent_system;
    report_answer(out, as_json, field, answer, problem.system ? problem.system->variable : "x",
                  points_help ? explain(answer, *bounds, wanted.max_errors) : message(answer.cause));
}

void run_reconstruct(const Arguments& arguments, Output& out) {
    const ReconstructOptions wanted = {
        .max_errors = point_count(arguments, "--errors"),
        .method = static_cast<Method>(arguments.choice("--method", method_names).value_or(0))};
    if (wanted.method == Method::paper && !wanted.max_errors) {
        fail("--method paper needs --errors, the exact number of wrong evaluations");
    }
    Progress progress(arguments);
    Problem problem = read_problem(arguments);
    const auto run =
        problem.settings.field->is_wide() ? reconstruct_rows<WideInteger> : reconstruct_rows<std::uint64_t>;
    run(std::move(problem), wanted, arguments.json(), progress, out);
}

}  // namespace

extern const Command reconstruct_command = {
    .name = "reconstruct",
    .summary = "recover f/g from evaluation files, and name the wrong points",
    .usage =
        "polymend reconstruct FILE... [--system SYSTEM] [--field F] [--df N] [--dg N] [--errors E]\n"
        "                             [--shape MxN] [--method auto|paper|structured|fast]\n",
    .description =
        "Each FILE, or - for standard input, has one row x,y1,...,yn for each point, in any order. The comments\n"
        "'# field:', '# df:', '# dg:' and '# shape:' give the defaults of those options. A row with an empty\n"
        "or ? cell is set aside, and so is a point whose rows conflict. Without both degree bounds, the\n"
        "degrees are found from some of the rows, and the answer is tested on the others.\n",
    .options = reconstruct_options,
    .example =
        "$ cat squares.csv\n"
        "x,y1\n1,1\n2,4\n3,90\n4,16\n5,25\n"
        "$ polymend reconstruct squares.csv --field 101 --df 2 --dg 0\n"
        "y1 = x^2\n"
        "...\n"
        "wrong_points = [3]\n"
        "certain_up_to = 1\n",
    .run = run_reconstruct,
};

}  // namespace polymend::tool
