#include "formats/domain.hpp"

#include "failure.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {

NamedDomain parse_domain(std::string_view name, KernelSet kernels) {
    for (const char* rationals : {"QQ", "Q", "ZZ", "Z", "Rational Field", "Integer Ring", "Rationals", "ℚ", "ℤ"}) {
        if (same_word(unquoted(name), rationals)) {
            return {std::nullopt, kernels};
        }
    }
    return {parse_field(name, kernels), kernels};
}

void require_suited(const NamedDomain& domain, std::size_t variables) {
    if (variables > max_variables) {
        fail(message(Cause::too_many_variables));
    }
    if (variables > 1 && domain.is_wide()) {
        fail("the field ", domain.name(), " is not suited to ", variables,
             " variables: several variables need QQ, or a prime between 2^30 and 2^64");
    }
    if (variables > 1 && domain.field && (domain.degree() != 0 || domain.field->characteristic < 1U << 30)) {
        fail("the field ", domain.name(), " is not suited to ", variables,
             " variables: ", message(Cause::field_unsuited));
    }
}

}  // namespace polymend::tool
