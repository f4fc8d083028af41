#include "reports/answer.hpp"

#include <algorithm>
#include <bit>

#include "failure.hpp"

namespace polymend::tool {
namespace {

void print_power(Output& out, std::string_view base, std::uint64_t exponent) {
    out << (exponent == 0 ? "1" : base);
    if (exponent > 1) {
        out << "^" << exponent;
    }
}

/// An element of GF(2^k) is a polynomial in `a`, since other programs would reduce a bit pattern modulo 2.
void print_element(Output& out, const NamedField& field, std::uint64_t element) {
    if (field.binary_degree == 0) {
        out << element;
        return;
    }
    const bool is_sum = !std::has_single_bit(element);
    out << (is_sum ? "(" : "");
    while (element != 0) {
        print_power(out, "a", std::bit_width(element) - 1);
        element -= std::bit_floor(element);
        out << (element != 0 ? " + " : "");
    }
    out << (is_sum ? ")" : "");
}

void print_term(Output& out, const NamedField& field, std::uint64_t coefficient, std::string_view variable,
                std::size_t degree) {
    if (coefficient != 1) {
        print_element(out, field, coefficient);
        out << (degree > 0 ? "*" : "");
    }
    if (coefficient == 1 || degree > 0) {
        print_power(out, variable, degree);
    }
}

/// PARI/GP and Python give up on a sum of some thousands of terms, so a long one is printed in groups.
void print_polynomial(Output& out, const NamedField& field, const Coefficients& polynomial, std::string_view variable) {
    constexpr std::size_t group = 500;
    const auto zeros = static_cast<std::size_t>(std::count(polynomial.begin(), polynomial.end(), 0));
    const bool grouped = polynomial.size() - zeros > group;
    out << (polynomial.empty() ? "0" : "") << (grouped ? "(" : "");
    for (std::size_t degree = polynomial.size(), terms = 0; degree-- > 0;) {
        if (polynomial[degree] != 0) {
            out << (terms == 0 ? "" : terms % group == 0 ? ") + (" : " + ");
            print_term(out, field, polynomial[degree], variable, degree);
            ++terms;
        }
    }
    out << (grouped ? ")" : "");
}

void print_points(Output& out, std::string_view key, const std::vector<std::uint64_t>& points) {
    out << key << " = [";
    out.list(points, ", ");
    out << "]\n";
}

}  // namespace

const char* name(Status status) {
    return status == Status::solved ? "solved" : status == Status::ambiguous ? "ambiguous" : "failed";
}

void print_answer(Output& out, const NamedField& field, const Answer& answer, std::string_view variable) {
    if (answer.status == Status::failed) {
        return;
    }
    // No assignment may overwrite the variable.
    const std::string_view denominator = variable == "g" ? "h" : "g";
    const std::string_view unknown = variable.size() > 1 && variable[0] == 'y' ? "u" : "y";
    const bool is_fraction = answer.denominator.size() > 1;
    if (is_fraction) {
        out << denominator << " = ";
        print_polynomial(out, field, answer.denominator, variable);
        out << "\n";
    }
    for (std::size_t i = 0; i < answer.numerators.size(); ++i) {
        const bool divided = is_fraction && !answer.numerators[i].empty();
        out << unknown << i + 1 << (divided ? " = (" : " = ");
        print_polynomial(out, field, answer.numerators[i], variable);
        out << (divided ? concat(") / ", denominator, "\n") : "\n");
    }
    out << "\nstatus = \"" << name(answer.status) << "\"\nfield = \"" << field.name << "\"\n";
    out << "verified = " << (answer.verified ? "\"yes\"" : "\"no\"") << "\npoints = " << answer.points << "\n";
    if (answer.extension_degree > 1) {
        out << "points_from = \"the extension of degree " << std::uint64_t{answer.extension_degree}
            << "; the points below are integers of that field\"\n";
    }
    print_points(out, "wrong_points", answer.wrong_points);
    if (!answer.skipped_points.empty()) {
        print_points(out, "skipped_points", answer.skipped_points);
    }
    out << "certain_up_to = " << answer.certain_up_to << "\n";
}

void write_answer(Json& json, const NamedField& field, const Answer& answer, std::string_view message) {
    json.key("status").string(name(answer.status));
    if (answer.status != Status::solved) {
        json.key("message").string(message);
    }
    json.key("field").string(field.name);
    if (answer.status != Status::failed) {
        json.key("numerators").array();
        for (const Coefficients& numerator : answer.numerators) {
            json.elements(numerator);
        }
        json.end().key("denominator").elements(answer.denominator);
        json.key("certain_up_to").number(answer.certain_up_to);
    }
    json.key("wrong_points").elements(answer.wrong_points).key("skipped_points").elements(answer.skipped_points);
    json.key("points").number(answer.points).key("verified").boolean(answer.verified);
    json.key("extension_degree").number(answer.extension_degree);
}

void require_solved(const Answer& answer, const std::string& message) {
    if (answer.status != Status::solved) {
        throw Failure(concat(name(answer.status), ": ", message), Exit::unsolved);
    }
}

void report_answer(Output& out, bool as_json, const NamedField& field, const Answer& answer, std::string_view variable,
                   const std::string& message) {
    if (as_json) {
        Json json(out);
        write_answer(json.object(), field, answer, message);
        json.end();
    } else {
        print_answer(out, field, answer, variable);
    }
    require_solved(answer, message);
}

}  // namespace polymend::tool
