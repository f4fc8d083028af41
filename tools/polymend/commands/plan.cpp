#include <array>

#include "arguments/command.hpp"
#include "commands/problem.hpp"
#include "limits.hpp"
#include "reports/json.hpp"

namespace polymend::tool {
namespace {

constexpr std::array plan_options = {
    Option{"--system", "SYSTEM", "take the field, the unknowns and the degree bounds from this system"},
    option::unknowns,
    option::df,
    option::dg,
    option::field,
    Option{"--errors", "E", "print the points that E errors need"},
    Option{"--points", "L", "print the errors that L points tolerate"},
    option::kernels,
    option::threads,
};

struct Count {
    std::string_view name;
    std::size_t (*points)(const Bounds&, std::size_t errors);
    std::string_view promise;
};

constexpr std::array<Count, 3> counts = {{
    {"classical", classical_points, "every error pattern"},
    {"paper", paper_points, "random errors"},
    {"tight", tight_points, "random errors and generic numerators; no proof"},
}};
constexpr std::size_t paper_row = 1;

struct Plan {
    std::optional<NamedField> field;
    Bounds bounds;
    std::optional<std::size_t> errors;
    std::optional<std::size_t> points;
    std::array<std::optional<std::size_t>, counts.size()> figures;  ///< points needed, or errors tolerated
    std::optional<double> failure_bound;

    [[nodiscard]] bool exceeds_field(std::size_t needed) const { return field && needed - 1 > field->max_integer; }
};

Plan make_plan(const Arguments& arguments) {
    arguments.no_operands();
    arguments.exclude("--errors", {"--points"});
    arguments.exclude("--system", {option::unknowns.name, option::df.name, option::dg.name});
    Plan plan;
    plan.errors = point_count(arguments, "--errors");
    plan.points = point_count(arguments, "--points", 1);
    if (!plan.errors && !plan.points) {
        fail("--errors or --points is missing; --help shows the usage");
    }
    if (const auto path = arguments.text("--system")) {
        const SystemFile file = load_system(*path, arguments);
        plan.field = file.field;
        plan.bounds = unwrap(file.bounds());
    } else {
        arguments.require({option::unknowns.name, option::df.name, option::dg.name});
        plan.field = arguments.field();
        const auto unknowns = static_cast<std::size_t>(*arguments.number(option::unknowns.name, 1, limits::dimension));
        plan.bounds = {unknowns, *degree(arguments, option::df), *degree(arguments, option::dg)};
    }
    for (std::size_t i = 0; i < counts.size(); ++i) {
        plan.figures[i] = plan.errors ? counts[i].points(plan.bounds, *plan.errors)
                                      : errors_tolerated(counts[i].points, plan.bounds, *plan.points);
    }
    check_limits(plan.bounds, plan.errors ? *plan.figures[paper_row] : *plan.points);
    if (const auto errors = plan.errors ? plan.errors : plan.figures[paper_row]; errors && plan.field) {
        plan.failure_bound = failure_bound(plan.bounds, *errors, plan.field->size());
    }
    return plan;
}

void write_json(Output& out, const Plan& plan) {
    Json json(out);
    json.object();
    for (std::size_t i = 0; i < counts.size(); ++i) {
        json.key(counts[i].name);
        plan.figures[i] ? json.number(*plan.figures[i]) : json.null();
    }
    json.key("failure_bound");
    plan.failure_bound ? json.real(*plan.failure_bound) : json.null();
    json.key("unknowns").number(plan.bounds.unknowns).key("df").number(plan.bounds.numerator_degree);
    json.key("dg").number(plan.bounds.denominator_degree);
    if (plan.field) {
        json.key("field").string(plan.field->name);
    }
    json.end();
}

void print_plan(Output& out, const Plan& plan) {
    out << count_of(plan.bounds.unknowns, "unknown") << ", df = " << plan.bounds.numerator_degree
        << ", dg = " << plan.bounds.denominator_degree << ", "
        << (plan.errors ? count_of(*plan.errors, "error") : count_of(*plan.points, "point"))
        << (plan.field ? concat(", over ", plan.field->name) : "") << "\n\n";
    out << "count      " << (plan.errors ? "  points" : "  errors") << "  right for\n";
    for (std::size_t i = 0; i < counts.size(); ++i) {
        out << pad_right(counts[i].name, 9) << pad_left(plan.figures[i] ? concat(*plan.figures[i]) : "too few", 10)
            << "  " << counts[i].promise;
        if (i == paper_row) {
            out << ", except with probability at most "
                << (plan.failure_bound ? format_real("%.2g", *plan.failure_bound) : "(dg + e)/q");
        }
        out << (plan.errors && plan.exceeds_field(*plan.figures[i]) ? " (the field is too small)\n" : "\n");
    }
    if (plan.bounds.residual_degree &&
        *plan.bounds.residual_degree < plan.bounds.numerator_degree + plan.bounds.denominator_degree) {
        out << "\nThe classical and paper counts are lower than df + dg gives, thanks to the degrees of A and b.\n";
    }
}

void run_plan(const Arguments& arguments, Output& out) {
    const Plan plan = make_plan(arguments);
    arguments.json() ? write_json(out, plan) : print_plan(out, plan);
    if (const std::size_t needed = plan.errors ? *plan.figures[paper_row] : *plan.points; plan.exceeds_field(needed)) {
        refuse_small_field(*plan.field, needed,
                           ", or use 'polymend solve', which takes its points in an extension field");
    }
    if (std::none_of(plan.figures.begin(), plan.figures.end(), [](auto figure) { return figure.has_value(); })) {
        throw Failure(concat("too few points: these degrees need ", paper_points(plan.bounds, 0), " with no errors"),
                      Exit::unsolved);
    }
}

}  // namespace

extern const Command plan_command = {
    .name = "plan",
    .summary = "count the points that some errors need, or the errors that some points tolerate",
    .usage = "polymend plan (--system SYSTEM | --unknowns N --df N --dg N [--field F]) (--errors E | --points L)\n",
    .description =
        "Prints the classical count, which is right for every error pattern; the paper's count, with the bound\n"
        "on its chance of failure for random errors; and the tight count, which has no proof. They count usable\n"
        "points: each point that is set aside costs one more. The exit status is 1 if the field is too small.\n",
    .options = plan_options,
    .example =
        "$ polymend plan --unknowns 8 --df 64 --dg 64 --field 'GF(2^31-1)' --errors 64\n"
        "8 unknowns, df = 64, dg = 64, 64 errors, over GF(2147483647)\n"
        "\n"
        "count        points  right for\n"
        "classical       257  every error pattern\n"
        "paper           201  random errors, except with probability at most 6e-08\n"
        "tight           145  random errors and generic numerators; no proof\n",
    .run = run_plan,
};

}  // namespace polymend::tool
