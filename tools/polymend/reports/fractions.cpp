#include "reports/fractions.hpp"

#include <algorithm>
#include <charconv>

#include "failure.hpp"
#include "reports/answer.hpp"
#include "reports/assignments.hpp"

namespace polymend::tool {
namespace {

bool is_constant(const Terms& terms) {
    return std::all_of(terms.exponents.begin(), terms.exponents.end(), [](std::uint32_t power) { return power == 0; });
}

bool is_one(const Terms& terms) {
    return is_constant(terms) && terms.coefficients.size() == 1 && terms.coefficients[0] == "1";
}

/// Over a finite field in one variable, a point is an integer. Otherwise it is a list.
bool has_plain_points(const NamedDomain& domain, const Legend& legend) {
    return domain.field && legend.variables.size() <= 1;
}

/// Such a report has the members of the dense route, whichever it took.
bool may_be_dense_answer(const NamedDomain& domain, const Legend& legend) {
    return domain.field && legend.form == Legend::Form::common;
}

std::vector<std::uint64_t> plain_points(const ParametricAnswer& answer) {
    std::vector<std::uint64_t> points;
    points.reserve(answer.wrong_points.size());
    for (const std::vector<std::uint64_t>& point : answer.wrong_points) {
        points.push_back(point.empty() ? 0 : point[0]);
    }
    return points;
}

class FractionPrinter {
public:
    FractionPrinter(Output& out, Assignments& lines, const ParametricAnswer& answer)
        : out_(out), lines_(lines), answer_(answer), names_(answer.denominators.size()) {}

    /// Gives a line of its own to each denominator that at least `least_uses` fractions have.
    void name_denominators(std::size_t least_uses) {
        std::vector<std::size_t> uses(names_.size());
        for (const Fraction& fraction : answer_.fractions) {
            ++uses[fraction.denominator];
        }
        std::vector<std::size_t> shared;
        for (std::size_t d = 0; d < uses.size(); ++d) {
            const Terms& terms = answer_.denominators[d];
            if (uses[d] >= least_uses && terms.coefficients.size() >= least_uses && !is_constant(terms)) {
                shared.push_back(d);
            }
        }
        const std::string stem = lines_.denominator_name();
        for (std::size_t i = 0; i < shared.size(); ++i) {
            names_[shared[i]] = shared.size() == 1 ? stem : lines_.unused(concat(stem, i + 1));
            out_ << names_[shared[i]] << " = ";
            lines_.polynomial(answer_.denominators[shared[i]]);
            out_ << "\n";
        }
    }

    /// One entry, which in a general solution is a sum of any number of fractions.
    void entry(std::size_t row, std::size_t column, std::span<const Fraction> parts) {
        out_ << lines_.unknown(row, column) << " = ";
        Sum sum(out_, parts.size());
        for (const Fraction& part : parts) {
            sum.next();
            fraction(part, part.of || parts.size() > 1);
            out_ << (part.of ? concat(" * ", lines_.unknown(*part.of, column)) : "");
        }
        sum.finish();
        out_ << "\n";
    }

private:
    void enclosed(const Terms& terms, bool in_parentheses) {
        out_ << (in_parentheses ? "(" : "");
        lines_.polynomial(terms);
        out_ << (in_parentheses ? ")" : "");
    }

    void fraction(const Fraction& fraction, bool is_operand) {
        const Terms& denominator = answer_.denominators[fraction.denominator];
        const bool divided = !is_one(denominator) && !fraction.numerator.coefficients.empty();
        enclosed(fraction.numerator, divided || is_operand);
        if (divided) {
            out_ << " / " << names_[fraction.denominator];
            if (names_[fraction.denominator].empty()) {
                enclosed(denominator, !is_constant(denominator));
            }
        }
    }

    Output& out_;
    Assignments& lines_;
    const ParametricAnswer& answer_;
    std::vector<std::string> names_;  ///< of the denominators; empty for one that is written where it is used
};

/// A general solution has no fraction for an unknown that is zero, so it needs the list of those that were wanted.
void print_entries(FractionPrinter& printer, const ParametricAnswer& answer, const Legend& legend) {
    std::span<const Fraction> rest = answer.fractions;
    const auto print_next = [&](std::size_t row, std::size_t column) {
        const auto is_other = [&](const Fraction& f) { return f.row != row || f.column != column; };
        const auto count = static_cast<std::size_t>(std::find_if(rest.begin(), rest.end(), is_other) - rest.begin());
        printer.entry(row, column, rest.first(count));
        rest = rest.subspan(count);
    };
    for (const std::size_t row : legend.wanted) {
        if (!std::binary_search(answer.free.begin(), answer.free.end(), row)) {
            for (std::size_t column = 0; column < legend.columns; ++column) {
                print_next(row, column);
            }
        }
    }
    while (!rest.empty()) {
        print_next(rest[0].row, rest[0].column);
    }
}

/// An answer may have millions of terms, so they are not passed through Json one by one.
std::string terms_as_json(const Terms& terms, std::size_t variables) {
    constexpr std::size_t exponent_digits = 10;
    std::size_t size = 2;
    for (const std::string& coefficient : terms.coefficients) {
        size += coefficient.size() + std::string_view(R"(,["",[]])").size() + (exponent_digits + 1) * variables;
    }
    std::string text(size, '[');
    char* end = text.data() + 1;
    const auto append = [&](std::string_view part) { end = std::copy(part.begin(), part.end(), end); };
    for (std::size_t i = 0; i < terms.coefficients.size(); ++i) {
        i == 0 ? append("[\"") : append(",[\"");
        append(terms.coefficients[i]);
        append("\",[");
        for (std::size_t v = 0; v < variables; ++v) {
            end = std::to_chars(end, end + exponent_digits, terms.exponents[i * variables + v]).ptr;
            append(v + 1 < variables ? "," : "");
        }
        append("]]");
    }
    append("]");
    text.resize(static_cast<std::size_t>(end - text.data()));
    return text;
}

/// All coefficients of a polynomial in at most one variable, from the constant term up.
void write_dense(Json& json, const Terms& terms) {
    std::string quoted;
    json.array();
    for (std::size_t i = terms.coefficients.size(), degree = 0; i-- > 0; ++degree) {
        for (; !terms.exponents.empty() && degree < terms.exponents[i]; ++degree) {
            json.literal("\"0\"");
        }
        json.literal(quoted.assign(1, '"').append(terms.coefficients[i]).append(1, '"'));
    }
    json.end();
}

void write_common(Json& json, const ParametricAnswer& answer, const Legend& legend) {
    json.key("names").array();
    for (const Fraction& fraction : answer.fractions) {
        json.string(legend.unknown(fraction.row));
    }
    json.end().key("numerators").array();
    for (const Fraction& fraction : answer.fractions) {
        write_dense(json, fraction.numerator);
    }
    json.end().key("denominator");
    write_dense(json, answer.denominators.empty() ? Terms{{"1"}, {}} : answer.denominators[0]);
}

void write_fractions(Json& json, const ParametricAnswer& answer, const Legend& legend) {
    std::vector<std::string> denominators;
    denominators.reserve(answer.denominators.size());
    for (const Terms& terms : answer.denominators) {
        denominators.push_back(terms_as_json(terms, legend.variables.size()));
    }
    json.key("fractions").array();
    for (const Fraction& fraction : answer.fractions) {
        json.object().key("name").string(legend.entry(fraction.row, fraction.column));
        if (fraction.of) {
            json.key("of").string(legend.entry(*fraction.of, fraction.column));
        }
        json.key("numerator").literal(terms_as_json(fraction.numerator, legend.variables.size()));
        json.key("denominator").literal(denominators[fraction.denominator]).end();
    }
    json.end();
    if (legend.form == Legend::Form::general) {
        json.key("free").array();
        for (const std::size_t row : answer.free) {
            for (std::size_t column = 0; column < legend.columns; ++column) {
                json.string(legend.entry(row, column));
            }
        }
        json.end().key("rank").number(answer.rank);
    }
}

}  // namespace

void print_answer(Output& out, const NamedDomain& domain, const ParametricAnswer& answer, const Legend& legend) {
    if (answer.status == Status::failed) {
        return;
    }
    Assignments lines(out, domain, legend);
    FractionPrinter printer(out, lines, answer);
    printer.name_denominators(legend.form == Legend::Form::common ? 1 : 2);
    print_entries(printer, answer, legend);
    lines.summary(answer.status, answer.verified, answer.points, answer.extension_degree);
    lines.fact("wrong_points") << "[";
    if (has_plain_points(domain, legend)) {
        out.list(plain_points(answer), ", ");
    } else {
        for (std::size_t i = 0; i < answer.wrong_points.size(); ++i) {
            out << (i == 0 ? "[" : ", [");
            out.list(answer.wrong_points[i], ", ");
            out << "]";
        }
    }
    out << "]\n";
    if (!answer.skipped_points.empty()) {
        lines.list("skipped_points", answer.skipped_points);
    }
    if (may_be_dense_answer(domain, legend)) {
        lines.fact("certain_up_to") << answer.certain_up_to << "\n";
    }
    if (!domain.field) {
        lines.fact("primes_used") << answer.primes << "\n";  // PARI/GP has a function `primes`
        lines.list("wrong_primes", answer.wrong_primes);
    }
    if (!answer.verified) {
        lines.fact("chance_wrong") << format_real("%.2g", answer.chance_wrong) << "\n";
    }
    if (legend.form == Legend::Form::general) {
        lines.fact("rank") << answer.rank << "\n";
        lines.fact("free") << "[";
        for (std::size_t i = 0; i < answer.free.size() * legend.columns; ++i) {
            out << (i == 0 ? "" : ", ") << lines.unknown(answer.free[i / legend.columns], i % legend.columns);
        }
        out << "]\n";
    }
}

void write_answer(Json& json, const NamedDomain& domain, const ParametricAnswer& answer, const Legend& legend,
                  std::string_view message) {
    json.key("status").string(name(answer.status));
    if (answer.status != Status::solved) {
        json.key("message").string(message);
    }
    json.key("field").string(domain.name());
    write_legend(json, legend, 0);
    if (answer.status == Status::failed) {
        json.key("entries").number(answer.entries).key("finished_entries").number(answer.finished_entries);
    } else {
        legend.form == Legend::Form::common ? write_common(json, answer, legend)
                                            : write_fractions(json, answer, legend);
        json.key("chance_wrong").real(answer.chance_wrong);
    }
    json.key("wrong_points");
    if (has_plain_points(domain, legend)) {
        json.elements(plain_points(answer));
    } else {
        json.array();
        for (const std::vector<std::uint64_t>& point : answer.wrong_points) {
            json.elements(point);
        }
        json.end();
    }
    if (may_be_dense_answer(domain, legend)) {
        json.key("skipped_points").elements(answer.skipped_points).key("certain_up_to").number(answer.certain_up_to);
    }
    json.key("points").number(answer.points).key("verified").boolean(answer.verified);
    json.key("extension_degree").number(answer.extension_degree);
    if (!domain.field) {
        json.key("primes").number(answer.primes).key("wrong_primes").elements(answer.wrong_primes);
    }
}

std::string how_far(const ParametricAnswer& answer) {
    return concat("; after ", count_of(answer.points, "point"),
                  answer.primes > 0 ? concat(" and ", count_of(answer.primes, "prime")) : "", ", ",
                  answer.finished_entries, " of ", answer.entries, " entries were finished");
}

std::string why_unsolved(const ParametricAnswer& answer) {
    if (answer.cause == Cause::singular_system || answer.cause == Cause::inconsistent_system) {
        return message(answer.cause);
    }
    return concat(failure({answer.cause, answer.bytes_needed}).what(), how_far(answer),
                  answer.cause == Cause::out_of_points ? ". --max-points sets the limit" : "");
}

void require_solved(const ParametricAnswer& answer, const std::string& message) {
    if (answer.status != Status::solved) {
        throw Failure(concat(name(answer.status), ": ", message), Exit::unsolved);
    }
}

void report_answer(Output& out, bool as_json, const NamedDomain& domain, const ParametricAnswer& answer,
                   const Legend& legend, const std::string& message, const Addendum& addendum) {
    if (answer.cause == Cause::out_of_memory) {
        fail(message);
    }
    if (as_json) {
        Json json(out);
        write_answer(json.object(), domain, answer, legend, message);
        addendum.write(json);
        json.end();
    } else if (answer.status != Status::failed) {
        print_answer(out, domain, answer, legend);
        Assignments lines(out, domain, legend);
        addendum.print(lines);
    }
    require_solved(answer, message);
}

}  // namespace polymend::tool
