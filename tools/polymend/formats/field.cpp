#include "formats/field.hpp"

#include <array>
#include <bit>
#include <charconv>

#include "failure.hpp"
#include "limits.hpp"
#include "text/number.hpp"
#include "text/unicode.hpp"
#include "text/wide.hpp"

namespace polymend::tool {
namespace {

constexpr Wide two_to_64(1, 0);

/// Reads [GF(] SIZE [, 'a'] [)] [: MODULUS], where SIZE and MODULUS are integer expressions.
class FieldParser {
public:
    explicit FieldParser(std::string_view text) : text_(text), rest_(text) {}

    NamedField parse(KernelSet kernels) {
        for (const char* prefix : {"GF", "FiniteField", "Finite Field of size", "Finite Field in a of size", "F"}) {
            if (accept(prefix)) {
                accept("_");
                break;
            }
        }
        const Wide size = sum();
        const bool has_modulus = accept(":");
        in_modulus_ = true;
        const bool written_as_power = has_power_;
        const Wide modulus = has_modulus ? sum() : 0;
        if (!trim(rest_).empty()) {
            refuse_syntax();
        }
        if (size > two_to_64) {
            refuse_size();
        }
        if (size < 2) {
            refuse("a field has at least 2 elements; its size is a prime or a power of 2");
        }
        const std::uint64_t last = (size - 1).low;
        if ((last & (last + 1)) == 0 && (size > 2 || has_modulus || written_as_power)) {
            return binary(static_cast<unsigned>(std::popcount(last)), has_modulus, modulus, kernels);
        }
        if (has_modulus) {
            refuse("only GF(2^k) takes a modulus; other fields must have a prime size");
        }
        const std::uint64_t prime = size.low;
        return {checked(prime_field(prime, kernels)), concat("GF(", prime, ")"), prime - 1, 0, prime};
    }

private:
    [[nodiscard]] NamedField binary(unsigned degree, bool has_modulus, Wide modulus, KernelSet kernels) const {
        const std::uint64_t mask = ~std::uint64_t{0} >> (64 - degree);
        if (has_modulus && (modulus <= mask || modulus > Wide(mask) * 2 + 1)) {
            refuse(concat("the modulus must have degree ", degree, ", with its leading term written, as in ",
                          "GF(2^8):0x11b"));
        }
        const AnyField field =
            checked(has_modulus ? binary_field(degree, modulus.low, kernels) : binary_field(degree, kernels));
        // x^k is the modulus without its leading term.
        const std::uint64_t tail =
            std::visit([&](const auto& typed) { return typed.integer(power(typed, typed.element(2), degree)); }, field);
        std::array<char, 16> digits{};
        char* const end =
            std::to_chars(digits.data(), digits.data() + 16, degree < 64 ? tail + mask + 1 : tail, 16).ptr;
        std::string hex(digits.data(), end);
        if (degree == 64) {
            hex = concat("1", std::string(16 - hex.size(), '0'), hex);
        }
        return {field, concat("GF(2^", degree, "):0x", hex), mask, degree, tail, !has_modulus};
    }

    [[nodiscard]] AnyField checked(const Result<AnyField>& field) const {
        if (!field) {
            refuse(field.error().cause == Cause::composite_modulus ? "its size is neither a prime nor a power of 2"
                                                                   : field.error().message());
        }
        return *field;
    }

    bool accept(std::string_view word) {
        rest_ = trim(rest_);
        const bool found = same_word(rest_.substr(0, word.size()), word);
        rest_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    Wide sum() {
        Wide value = product();
        for (;;) {
            if (accept("+")) {
                value = bounded(value + product());
            } else if (accept("-")) {
                value = bounded(value - product());
            } else {
                return value;
            }
        }
    }

    Wide product() {
        Wide value = raised();
        while (accept("*")) {
            value = multiply(value, raised());
        }
        return value;
    }

    Wide raised() {
        const Wide base = atom();
        if (!accept("^") && !accept("**")) {
            return base;
        }
        has_power_ = true;
        const Wide exponent = atom();
        if (exponent < 0 || exponent > 128) {
            refuse_size();
        }
        Wide value = 1;
        for (std::uint64_t i = 0; i < exponent.low; ++i) {
            value = multiply(value, base);
        }
        return value;
    }

    Wide atom() {
        for (const std::string_view pair : {"()", "[]", "{}"}) {
            if (accept(pair.substr(0, 1))) {
                if (++depth_ > limits::nesting) {
                    refuse("the brackets nest too deeply");
                }
                const Wide value = sum();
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
        if (in_modulus_ && (accept("x") || accept("a"))) {  // a polynomial's bit pattern is its value at 2
            return 2;
        }
        const unsigned base = accept("0x") ? 16 : 10;
        if (rest_.empty() || digit_value(rest_[0]) >= base) {
            refuse_syntax();
        }
        Wide value = 0;
        for (; !rest_.empty() && digit_value(rest_[0]) < base; rest_.remove_prefix(1)) {
            value = bounded(value * base + digit_value(rest_[0]));
        }
        return value;
    }

    [[nodiscard]] Wide multiply(Wide a, Wide b) const {
        if (a.magnitude() * b.magnitude() > largest) {
            refuse_size();
        }
        return a * b;
    }

    [[nodiscard]] Wide bounded(Wide value) const { return multiply(value, 1); }

    [[noreturn]] void refuse(std::string_view cause) const { fail("cannot use the field ", quote(text_), ": ", cause); }
    [[noreturn]] void refuse_syntax() const { refuse("write it like GF(65537), GF(2^61-1), GF(2^8) or GF(2^8):0x11b"); }
    [[noreturn]] void refuse_size() const { refuse("too large; the limit is a prime below 2^64, or GF(2^64)"); }

    static constexpr double largest = 0x1p100;

    std::string_view text_;
    std::string_view rest_;
    std::size_t depth_ = 0;
    bool has_power_ = false;
    bool in_modulus_ = false;
};

}  // namespace

NamedField parse_field(std::string_view name, KernelSet kernels) {
    return FieldParser(unquoted(name)).parse(kernels);
}

}  // namespace polymend::tool
