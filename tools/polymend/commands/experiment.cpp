#include <array>

#include "arguments/command.hpp"
#include "commands/problem.hpp"
#include "experiment/chart.hpp"
#include "limits.hpp"
#include "os/drafts.hpp"
#include "reports/json.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {
namespace {

constexpr std::array experiment_options = {
    Option{"--field", "F", "a field; repeat it for more rows (default: GF(16), GF(32) and GF(64))", true},
    Option{option::unknowns.name, "N", "the number of unknowns (default 3)"},
    Option{option::df.name, "N", "the degree of the numerators (default 2)"},
    Option{option::dg.name, "N", "the degree of the denominator (default 2)"},
    Option{"--errors", "E", "how many evaluations are drawn at random (default 5)"},
    Option{"--trials", "T", "the trials in each field (default 20000)"},
    option::seed,
    Option{"--svg", "FILE", "also draw the table as a chart"},
    option::kernels,
    option::threads,
};

Experiment read_experiment(const Arguments& arguments) {
    arguments.no_operands();
    if (arguments.text("--svg") == "-" && arguments.json()) {
        fail("--svg - and --json cannot share standard output");
    }
    Experiment experiment;
    Bounds& bounds = experiment.bounds;
    bounds.unknowns = arguments.number(option::unknowns.name, 1, limits::dimension).value_or(bounds.unknowns);
    bounds.numerator_degree = degree(arguments, option::df).value_or(bounds.numerator_degree);
    bounds.denominator_degree = degree(arguments, option::dg).value_or(bounds.denominator_degree);
    experiment.errors = point_count(arguments, "--errors").value_or(experiment.errors);
    experiment.trials = arguments.number("--trials", 1, UINT32_MAX).value_or(experiment.trials);
    experiment.seed = arguments.number(option::seed.name).value_or(0);
    check_limits(bounds, paper_points(bounds, experiment.errors));
    return experiment;
}

std::vector<NamedField> read_fields(const Arguments& arguments, const Experiment& experiment) {
    std::vector<std::string> names = arguments.all("--field");
    if (names.empty()) {
        names = {"16", "32", "64"};
    }
    std::vector<NamedField> fields;
    for (const std::string& name : names) {
        const NamedField& field = fields.emplace_back(parse_field(name, arguments.kernels()));
        if (experiment.least_field_size() - 1 > field.max_integer) {
            refuse_small_field(field, experiment.least_field_size(), " with --field");
        }
    }
    return fields;
}

void write_json(Output& out, const Experiment& experiment, std::span<const ExperimentRow> rows,
                const std::optional<std::string>& chart) {
    const Bounds& bounds = experiment.bounds;
    Json json(out);
    json.object().key("unknowns").number(bounds.unknowns).key("df").number(bounds.numerator_degree);
    json.key("dg").number(bounds.denominator_degree).key("errors").number(experiment.errors).key("rows").array();
    for (const ExperimentRow& row : rows) {
        json.object().key("field").string(row.field.name).key("q");
        row.field.max_integer < UINT64_MAX ? json.number(row.field.max_integer + 1) : json.real(row.field.size());
        json.key("trials").number(experiment.trials).key("p").real(row.p).key("p_star").real(row.p_star);
        json.key("p_default").real(row.p_default).key("p_glz").real(row.p_glz).key("p_bms").real(row.p_bms);
        if (row.printed_p) {
            json.key("printed_p").real(*row.printed_p).key("printed_p_star").real(*row.printed_p_star);
        }
        json.end();
    }
    json.end();
    if (chart) {
        json.key("svg").string(*chart);
    }
    json.end();
}

void print_table(Output& out, const Experiment& experiment, std::span<const ExperimentRow> rows) {
    constexpr std::size_t width = 11;
    std::size_t name_width = 0;
    bool with_printed = false;
    for (const ExperimentRow& row : rows) {
        name_width = std::max(name_width, row.field.name.size());
        with_printed = with_printed || row.printed_p;
    }
    const auto print_line = [&](std::string_view name, const std::array<std::string, 7>& cells) {
        out << pad_right(name, name_width);
        for (std::size_t i = 0; i < cells.size(); ++i) {
            out << (with_printed || (i != 1 && i != 3) ? pad_left(cells[i], width) : "");
        }
        out << "\n";
    };
    const auto percent = [](std::optional<double> fraction) {
        return fraction ? format_real("%.3g%%", 100 * *fraction) : "-";
    };
    out << describe(experiment) << "; the paper count is " << paper_points(experiment.bounds, experiment.errors)
        << " and the tight count " << tight_points(experiment.bounds, experiment.errors) << "\n\n";
    print_line("field", {"p", "printed", "p_star", "printed", "p_default", "p_glz", "p_bms"});
    for (const ExperimentRow& row : rows) {
        print_line(row.field.name,
                   {percent(row.p), percent(row.printed_p), percent(row.p_star), percent(row.printed_p_star),
                    percent(row.p_default), percent(row.p_glz), percent(row.p_bms)});
    }
}

void run_experiment(const Arguments& arguments, Output& out) {
    const Experiment experiment = read_experiment(arguments);
    const auto chart = arguments.text("--svg");
    Drafts drafts;
    const File* const file = chart && chart != "-" ? &drafts.add(*chart) : nullptr;  // a bad path fails before the work
    std::vector<ExperimentRow> rows;
    Progress progress(arguments);
    for (const NamedField& field : read_fields(arguments, experiment)) {
        rows.push_back(run_trials(experiment, field, progress));
    }
    progress.clear();
    if (chart == "-") {
        out << draw_chart(experiment, rows);
        return;
    }
    arguments.json() ? write_json(out, experiment, rows, chart) : print_table(out, experiment, rows);
    if (file != nullptr) {
        const std::string svg = draw_chart(experiment, rows);
        file->append({reinterpret_cast<const std::uint8_t*>(svg.data()), svg.size()});
        drafts.commit();
    }
}

}  // namespace

extern const Command experiment_command = {
    .name = "experiment",
    .summary = "measure how often reconstruction fails, as the paper's table does",
    .usage =
        "polymend experiment [--field F]... [--unknowns N] [--df N] [--dg N] [--errors E]\n"
        "                    [--trials T] [--seed S] [--svg FILE]\n",
    .description =
        "Plants a random f/g, replaces E evaluations by uniform values, and counts the failures. p and p_star are\n"
        "method 'paper' at the paper and tight counts, and p_default is the default method at the paper count.\n"
        "p_glz is the paper's bound, and p_bms the bound for interleaved Reed-Solomon codes. With no options\n"
        "this makes the paper's table, beside the figures printed there.\n",
    .options = experiment_options,
    .example = "$ polymend experiment --trials 1000 --svg failures.svg\n",
    .run = run_experiment,
};

}  // namespace polymend::tool
