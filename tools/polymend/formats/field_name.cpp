#include "formats/field_name.hpp"

#include <algorithm>

#include "failure.hpp"
#include "limits.hpp"
#include "text/number.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

class FieldParser {
public:
    explicit FieldParser(std::string_view text) : rest_(text) { name_.text = text; }

    FieldName parse() {
        for (const char* prefix : {"GF", "FiniteField", "Finite Field of size", "Finite Field in a of size", "F"}) {
            if (accept(prefix)) {
                accept("_");
                break;
            }
        }
        name_.size = sum()[0];
        if (accept(":")) {
            variable_ = name_.is_even() ? Value{2} : Value{0, 1};
            name_.modulus = sum();
        }
        if (!trim(rest_).empty()) {
            refuse_syntax();
        }
        return name_;
    }

private:
    using Value = std::vector<Wide>;  ///< a polynomial, from degree 0

    bool accept(std::string_view word) {
        rest_ = trim(rest_);
        const bool found = same_word(rest_.substr(0, word.size()), word);
        rest_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    Value sum() {
        Value value = product();
        for (bool adds = false; (adds = accept("+")) || accept("-");) {
            const Value term = product();
            adds = adds || (has_variable_ && name_.is_even());  // in a polynomial modulo 2
            value.resize(std::max(value.size(), term.size()));
            for (std::size_t i = 0; i < term.size(); ++i) {
                value[i] = bounded(adds ? value[i] + term[i] : value[i] - term[i]);
            }
        }
        return value;
    }

    /// A constant may stand right before the variable, as in 2x.
    Value product() {
        Value value = raised();
        while (accept("*") || (variable_.size() > 1 && value.size() == 1 && rest_.starts_with('x'))) {
            value = multiply(value, raised());
        }
        return value;
    }

    Value raised() {
        Value base = atom();
        if (!accept("^") && !accept("**")) {
            return base;
        }
        name_.is_power = name_.is_power || variable_.empty();
        const Value exponent = atom();
        if (exponent.size() > 1 || exponent[0].is_negative()) {
            refuse_syntax();
        }
        if (exponent[0].low() > most_bits || exponent[0].bits() > 32) {
            name_.refuse_size();
        }
        Value value = {1};
        for (std::uint64_t left = exponent[0].low().limbs[0]; left > 0; --left) {
            value = multiply(value, base);
        }
        return value;
    }

    Value atom() {
        for (const std::string_view pair : {"()", "[]", "{}"}) {
            if (accept(pair.substr(0, 1))) {
                if (++depth_ > limits::nesting) {
                    name_.refuse("the brackets nest too deeply");
                }
                Value value = sum();
                if (accept(",") && !accept("'a'") && !accept("\"a\"")) {  // Sage's name for the generator
                    refuse_syntax();
                }
                if (!accept(pair.substr(1))) {
                    refuse_syntax();
                }
                --depth_;
                return value;
            }
        }
        if (!variable_.empty() && (accept("x") || accept("a"))) {
            has_variable_ = true;
            return variable_;
        }
        const unsigned base = accept("0x") ? 16 : 10;
        if (rest_.empty() || digit_value(rest_[0]) >= base) {
            refuse_syntax();
        }
        Wide value = 0;
        for (; !rest_.empty() && digit_value(rest_[0]) < base; rest_.remove_prefix(1)) {
            value = bounded(value * base + digit_value(rest_[0]));
        }
        return {value};
    }

    [[nodiscard]] Value multiply(const Value& a, const Value& b) const {
        Value product(a.size() + b.size() - 1);
        if (product.size() - 1 > most_degree) {
            name_.refuse_size();
        }
        for (std::size_t i = 0; i < a.size(); ++i) {
            for (std::size_t j = 0; j < b.size(); ++j) {
                product[i + j] = bounded(product[i + j] + a[i] * b[j]);
            }
        }
        return product;
    }

    [[nodiscard]] Wide bounded(const Wide& value) const {
        if (value.bits() > most_bits) {
            name_.refuse_size();
        }
        return value;
    }

    [[noreturn]] void refuse_syntax() const {
        name_.refuse("write it like GF(65537), GF(2^61-1), GF(2^8), GF(2^8):0x11b or GF(3^2):x^2+1");
    }

    static constexpr unsigned most_bits = 600;
    static constexpr std::size_t most_degree = 64;

    FieldName name_;
    std::string_view rest_;
    std::size_t depth_ = 0;
    bool has_variable_ = false;
    Value variable_;  ///< empty outside the modulus
};

}  // namespace

void FieldName::refuse(std::string_view cause) const {
    fail("cannot use the field ", quote(text), ": ", cause);
}

void FieldName::refuse_size() const {
    refuse(
        "too large; the limit is a prime below 2^576, GF(2^576), or GF(p^k) with p^k < 2^64 or with p < 2^64 and "
        "k <= 8");
}

FieldName read_field_name(std::string_view text) {
    return FieldParser(unquoted(text)).parse();
}

}  // namespace polymend::tool
