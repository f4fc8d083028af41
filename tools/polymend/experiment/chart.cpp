#include "experiment/chart.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "failure.hpp"
#include "reports/output.hpp"

namespace polymend::tool {
namespace {

constexpr double plot_left = 80;
constexpr double plot_right = 520;
constexpr double plot_top = 60;
constexpr double plot_bottom = 350;
constexpr double zero_line = 385;  ///< 0 has no place on the scale, so it has a line of its own

enum class Look : std::uint8_t { bound, measured, printed };

struct Series {
    std::string_view label;
    std::string_view colour;
    Look look;
    std::optional<double> (*value)(const ExperimentRow&);
};

template <auto member>
std::optional<double> column_of(const ExperimentRow& row) {
    return row.*member;
}

constexpr std::array<Series, 7> all_series = {{
    {"p_glz: the paper's bound", "#555555", Look::bound, column_of<&ExperimentRow::p_glz>},
    {"p_bms: the interleaved-code bound", "#aaaaaa", Look::bound, column_of<&ExperimentRow::p_bms>},
    {"p_star: method paper, tight count", "#d55e00", Look::measured, column_of<&ExperimentRow::p_star>},
    {"p: method paper, paper count", "#0072b2", Look::measured, column_of<&ExperimentRow::p>},
    {"p_default: default method", "#009e73", Look::measured, column_of<&ExperimentRow::p_default>},
    {"p_star as printed in the paper", "#d55e00", Look::printed, column_of<&ExperimentRow::printed_p_star>},
    {"p as printed in the paper", "#0072b2", Look::printed, column_of<&ExperimentRow::printed_p>},
}};

std::string number(double value) {
    return format_real("%.1f", value);
}

/// Labels are fixed words, numbers and canonical field names, none of which XML needs escaped.
void draw_text(Output& svg, double x, double y, std::string_view anchor, std::string_view label) {
    svg << "<text x='" << number(x) << "' y='" << number(y) << "' text-anchor='" << anchor << "'>" << label
        << "</text>\n";
}

void draw_line(Output& svg, double x1, double y1, double x2, double y2, std::string_view colour, bool dashed = false) {
    svg << "<path d='M" << number(x1) << " " << number(y1) << "L" << number(x2) << " " << number(y2) << "' stroke='"
        << colour << (dashed ? "' stroke-dasharray='5 4" : "") << "'/>\n";
}

void draw_mark(Output& svg, double x, double y, const Series& series) {
    const bool hollow = series.look == Look::printed;
    svg << "<circle cx='" << number(x) << "' cy='" << number(y) << "' r='" << (hollow ? "6.5" : "3.5") << "' stroke='"
        << series.colour << "' fill='" << (hollow ? "none" : series.colour) << "'/>\n";
}

class Plot {
public:
    explicit Plot(std::span<const ExperimentRow> rows) : rows_(rows) {
        for (const ExperimentRow& row : rows) {
            for (const Series& series : all_series) {
                if (const double value = series.value(row).value_or(0); value > 0) {
                    decades_ = std::max(decades_, static_cast<int>(std::ceil(-std::log10(value))));
                }
            }
        }
    }

    void draw_axes(Output& svg) const {
        const auto draw_level = [&](double fraction) {
            draw_line(svg, plot_left, y(fraction), plot_right, y(fraction), "#e0e0e0");
            draw_text(svg, plot_left - 8, y(fraction) + 4, "end", format_real("%g %%", 100 * fraction));
        };
        for (int decade = 0; decade <= decades_; decade += decades_ / 8 + 1) {
            draw_level(std::pow(10.0, -decade));
        }
        draw_level(0);
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            const NamedField& field = rows_[i].field;
            const bool is_short = field.max_integer < 100'000'000;
            draw_text(svg, x(i), zero_line + 26, "middle",
                      is_short ? concat(field.max_integer + 1) : format_real("%.3g", field.size()));
        }
        draw_text(svg, (plot_left + plot_right) / 2, zero_line + 48, "middle", "q, the size of the field");
    }

    /// Returns whether the series has any value.
    bool draw_series(Output& svg, const Series& series) const {
        bool drawn = false;
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            if (const auto value = series.value(rows_[i])) {
                if (i > 0 && series.look != Look::printed) {
                    draw_line(svg, x(i - 1), y(*series.value(rows_[i - 1])), x(i), y(*value), series.colour,
                              series.look == Look::bound);
                }
                draw_mark(svg, x(i), y(*value), series);
                drawn = true;
            }
        }
        return drawn;
    }

private:
    [[nodiscard]] double x(std::size_t index) const {
        return plot_left +
               (plot_right - plot_left) * (static_cast<double>(index) + 0.5) / static_cast<double>(rows_.size());
    }
    [[nodiscard]] double y(double fraction) const {
        return fraction > 0 ? plot_top - (plot_bottom - plot_top) * std::log10(fraction) / decades_ : zero_line;
    }

    std::span<const ExperimentRow> rows_;
    int decades_ = 1;
};

}  // namespace

std::string describe(const Experiment& experiment) {
    return concat(count_of(experiment.bounds.unknowns, "unknown"), ", df = ", experiment.bounds.numerator_degree,
                  ", dg = ", experiment.bounds.denominator_degree, ", ", count_of(experiment.errors, "error"), ", ",
                  count_of(experiment.trials, "trial"));
}

std::string draw_chart(const Experiment& experiment, std::span<const ExperimentRow> rows) {
    const std::string title = "Failures: " + describe(experiment);
    Output svg;
    svg << "<svg xmlns='http://www.w3.org/2000/svg' width='820' height='450' viewBox='0 0 820 450' "
           "font-family='sans-serif' font-size='13' stroke-width='1.5'>\n<title>"
        << title << "</title>\n<rect width='820' height='450' fill='white'/>\n";
    draw_text(svg, plot_left, plot_top - 28, "start", title);
    const Plot plot(rows);
    plot.draw_axes(svg);
    double legend = plot_top;
    for (const Series& series : all_series) {
        if (plot.draw_series(svg, series)) {
            draw_mark(svg, plot_right + 30, legend, series);
            draw_text(svg, plot_right + 44, legend + 4, "start", series.label);
            legend += 24;
        }
    }
    svg << "</svg>\n";
    return svg.text();
}

}  // namespace polymend::tool
