#include "reports/assignments.hpp"

#include <algorithm>
#include <utility>

#include "failure.hpp"
#include "reports/answer.hpp"
#include "text/number.hpp"

namespace polymend::tool {
namespace {

/// The modulus of GF(p^k), for PARI/GP and for Sage.
std::pair<std::string, std::string> spell_modulus(const NamedField& field) {
    if (field.is_binary()) {
        const std::string pattern = field.name.substr(field.name.find(':') + 1);
        return {concat("Pol(binary(", pattern, "))"), concat("ZZ(", pattern, ").bits()")};
    }
    Output lower;
    lower.list(field.coefficients(field.tail), ", ");
    return {concat("Polrev([", lower.text(), ", 1])"), concat("[", lower.text(), ", 1]")};
}

}  // namespace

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
        generator_ = unused(concat("z", domain.degree()));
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

/// As a polynomial in the generator, since other programs would reduce an integer modulo p.
void Assignments::element(const NamedField& field, std::string_view integer) {
    const std::optional<std::uint64_t> word = parse_unsigned(integer);
    const std::string sum = field.spell(word ? *word : unwrap(WideInteger::parse(integer)), generator_, " + ");
    const bool is_sum = sum.find('+') != sum.npos;
    out_ << (is_sum ? "(" : "") << sum << (is_sum ? ")" : "");
}

void Assignments::term(std::string_view magnitude, std::span<const std::uint32_t> exponents) {
    bool started = magnitude != "1";
    if (started && domain_.degree() != 0) {
        element(*domain_.field, magnitude);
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

void Assignments::polynomial(Numbers coefficients) {
    const auto print = [&](auto all, auto decimal) {
        Sum sum(out_, all.size() - static_cast<std::size_t>(std::count(all.begin(), all.end(), 0U)));
        for (auto degree = static_cast<std::uint32_t>(all.size()); degree-- > 0;) {
            if (all[degree] != 0) {
                sum.next();
                term(decimal(all[degree]), {&degree, 1});
            }
        }
        sum.finish();
    };
    if (domain_.is_wide()) {
        print(coefficients.of<WideInteger>(), [](const WideInteger& integer) { return integer.decimal(); });
    } else {
        print(coefficients.of<std::uint64_t>(), [](std::uint64_t word) { return std::to_string(word); });
    }
}

Output& Assignments::fact(std::string_view key) {
    return out_ << unused(std::string(key)) << " = ";
}

void Assignments::list(std::string_view key, Numbers numbers) {
    fact(key) << "[";
    out_.list(numbers, ", ");
    out_ << "]\n";
}

/// What each program must be told before the report, so that it reads the report in this field. It assigns only to
/// the variables and the generator.
void Assignments::preambles() {
    const unsigned degree = domain_.degree();
    std::string gp;
    std::string sage;
    std::string one;
    std::string ring = domain_.name();
    if (degree != 0) {
        const NamedField& field = *domain_.field;
        const auto [in_gp, in_sage] = spell_modulus(field);
        const std::string prime = field.characteristic.decimal();
        gp = concat(generator_, " = ffgen(Mod(1, ", prime, ") * ", in_gp, ", '", generator_, "); ");
        sage = concat(generator_, " = GF(", prime, "^", degree, ", '", generator_, "', modulus=", in_sage, ").gen(); ");
        one = concat(" * ", generator_, "^0");
        ring = concat(generator_, ".parent()");
    } else if (domain_.field) {
        one = concat(" * Mod(1, ", domain_.field->characteristic.decimal(), ")");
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
