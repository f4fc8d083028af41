#include "reports/assignments.hpp"

#include <algorithm>
#include <bit>

#include "failure.hpp"
#include "reports/answer.hpp"
#include "text/number.hpp"

namespace polymend::tool {

Sum::Sum(Output& out, std::size_t terms) : out_(out) {
    for (; terms > group; terms = (terms - 1) / group + 1) {
        ++levels_;
    }
}

void Sum::next(bool negative) {
    std::size_t opened = 0;
    for (std::size_t rest = done_; opened < levels_ && rest % group == 0; rest /= group) {
        ++opened;
    }
    if (done_++ == 0) {
        out_ << std::string(opened, '(') << (negative ? "-" : "");
    } else if (opened > 0) {
        out_ << std::string(opened, ')') << " + " << std::string(opened, '(') << (negative ? "-" : "");
    } else {
        out_ << (negative ? " - " : " + ");
    }
}

void Sum::finish() {
    out_ << (done_ == 0 ? "0" : std::string(levels_, ')'));
}

Assignments::Assignments(Output& out, const NamedDomain& domain, const Legend& legend)
    : out_(out), domain_(domain), legend_(legend) {
    for (const std::vector<std::string>* names : {&legend.variables, &legend.unknowns}) {
        for (const std::string& name : *names) {
            used_.insert(name);
        }
    }
    const auto may_clash = [&](const std::string& name) { return name != prefix_ && name.starts_with(prefix_); };
    while (std::any_of(legend.variables.begin(), legend.variables.end(), may_clash)) {
        prefix_ = prefix_ == "y" ? "u" : prefix_ + "u";
    }
    if (is_used(generator_)) {
        generator_ = unused(concat("z", domain.binary_degree()));
    }
}

bool Assignments::is_used(std::string_view name) const {
    return used_.find(name).has_value();
}

std::string Assignments::unused(std::string name) const {
    while (is_used(name)) {
        name += '_';
    }
    return name;
}

std::string Assignments::denominator_name() const {
    return is_used("g") ? unused("h") : "g";
}

std::string Assignments::unknown(std::size_t row, std::size_t column) const {
    std::string name = legend_.entry(row, column);
    if (legend_.unknowns.empty() || is_digit(name[0])) {  // a weight is no name
        return name.replace(0, legend_.unknowns.empty() ? 1 : 0, prefix_);
    }
    while (std::count(legend_.variables.begin(), legend_.variables.end(), name) > 0) {
        name += '_';
    }
    return name;
}

void Assignments::power(std::string_view base, std::uint64_t exponent) {
    out_ << (exponent == 0 ? "1" : base);
    if (exponent > 1) {
        out_ << "^" << exponent;
    }
}

/// As a polynomial in the generator, since other programs would reduce an integer modulo 2.
void Assignments::bit_pattern(std::uint64_t element) {
    const bool is_sum = !std::has_single_bit(element);
    out_ << (is_sum ? "(" : "");
    while (element != 0) {
        power(generator_, static_cast<std::uint64_t>(std::bit_width(element)) - 1);
        element -= std::bit_floor(element);
        out_ << (element != 0 ? " + " : "");
    }
    out_ << (is_sum ? ")" : "");
}

void Assignments::term(std::string_view magnitude, std::span<const std::uint32_t> exponents) {
    bool started = magnitude != "1";
    if (started && domain_.binary_degree() != 0) {
        bit_pattern(parse_unsigned(magnitude).value_or(0));
    } else if (started) {
        out_ << magnitude;
    }
    for (std::size_t v = 0; v < exponents.size(); ++v) {
        if (exponents[v] > 0) {
            out_ << (started ? "*" : "");
            power(legend_.variables[v], exponents[v]);
            started = true;
        }
    }
    out_ << (started ? "" : "1");
}

void Assignments::polynomial(const Terms& terms) {
    const std::size_t variables = legend_.variables.size();
    Sum sum(out_, terms.coefficients.size());
    for (std::size_t i = 0; i < terms.coefficients.size(); ++i) {
        const std::string_view coefficient = terms.coefficients[i];
        const bool negative = coefficient.starts_with('-');
        sum.next(negative);
        term(coefficient.substr(negative ? 1 : 0), std::span(terms.exponents).subspan(i * variables, variables));
    }
    sum.finish();
}

void Assignments::polynomial(std::span<const std::uint64_t> coefficients) {
    const auto zeros = static_cast<std::size_t>(std::count(coefficients.begin(), coefficients.end(), 0));
    Sum sum(out_, coefficients.size() - zeros);
    for (auto degree = static_cast<std::uint32_t>(coefficients.size()); degree-- > 0;) {
        if (coefficients[degree] != 0) {
            sum.next();
            term(std::to_string(coefficients[degree]), {&degree, 1});
        }
    }
    sum.finish();
}

Output& Assignments::fact(std::string_view key) {
    return out_ << unused(std::string(key)) << " = ";
}

void Assignments::list(std::string_view key, std::span<const std::uint64_t> numbers) {
    fact(key) << "[";
    out_.list(numbers, ", ");
    out_ << "]\n";
}

/// What each program must be told before the report, so that it reads the report in this field. It assigns only to
/// the variables and the generator.
void Assignments::preambles() {
    const unsigned degree = domain_.binary_degree();
    std::string gp;
    std::string sage;
    std::string one;
    std::string ring = domain_.name();
    if (degree != 0) {
        const std::string modulus = ring.substr(ring.find(':') + 1);
        gp = concat(generator_, " = ffgen(Mod(1, 2) * Pol(binary(", modulus, ")), '", generator_, "); ");
        sage =
            concat(generator_, " = GF(2^", degree, ", '", generator_, "', modulus=ZZ(", modulus, ").bits()).gen(); ");
        one = concat(" * ", generator_, "^0");
        ring = concat(generator_, ".parent()");
    } else if (domain_.field) {
        one = concat(" * Mod(1, ", domain_.field->modulus, ")");
    }
    // A solution that is constant is still read as one of polynomials.
    const bool lacks_variable = domain_.field && legend_.form == Legend::Form::common && legend_.variables.empty();
    const std::vector<std::string> variables = lacks_variable ? std::vector{unused("x")} : legend_.variables;
    std::string names;
    for (const std::string& variable : variables) {
        gp += concat(variable, " = '", variable, one, "; ");
        names += concat(names.empty() ? "" : ", ", variable);
    }
    if (!names.empty()) {
        sage += concat(names, " = ", variables.size() == 1 ? "polygen(" : "polygens(", ring, ", '", names, "'); ");
    }
    if (!gp.empty()) {
        fact("first_in_gp") << "\"" << trim(gp) << "\"\n";
        fact("first_in_sage") << "\"" << sage.substr(0, sage.size() - 2) << "\"\n";
    }
}

void Assignments::summary(Status status, bool verified, std::size_t points, unsigned extension_degree) {
    out_ << "\n";
    fact("status") << "\"" << name(status) << "\"\n";
    fact("field") << "\"" << domain_.name() << "\"\n";
    preambles();
    fact("verified") << (verified ? "\"yes\"\n" : "\"no\"\n");
    fact("points") << points << "\n";
    if (extension_degree > 1) {
        fact("points_from") << "\"the extension of degree " << std::uint64_t{extension_degree}
                            << "; the points below are integers of that field\"\n";
    }
}

}  // namespace polymend::tool
