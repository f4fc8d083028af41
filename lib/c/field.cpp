#include "c/call.hpp"

using namespace polymend;
using namespace polymend::detail;

namespace {

/// operation(field, a, b), on integers.
template <class Operation>
std::uint64_t compute(const polymend_field* field, std::uint64_t a, std::uint64_t b, const Operation& operation) {
    return with_alternative(
        field->any, [&](const auto& own) { return own.integer(operation(own, own.element(a), own.element(b))); });
}

}  // namespace

size_t polymend_field_workspace_size(void) {
    return bytes_for<polymend_field>(1).value;
}

polymend_error polymend_prime_field(const polymend_field** field, uint64_t prime, polymend_workspace* work) {
    return keep_field(field, prime_field(prime), work);
}

polymend_error polymend_binary_field(const polymend_field** field, unsigned degree, uint64_t modulus,
                                     polymend_workspace* work) {
    return keep_field(field, modulus == 0 ? binary_field(degree) : binary_field(degree, modulus), work);
}

uint64_t polymend_field_add(const polymend_field* field, uint64_t a, uint64_t b) {
    return compute(field, a, b, [](const auto& own, auto x, auto y) { return own.add(x, y); });
}

uint64_t polymend_field_subtract(const polymend_field* field, uint64_t a, uint64_t b) {
    return compute(field, a, b, [](const auto& own, auto x, auto y) { return own.subtract(x, y); });
}

uint64_t polymend_field_multiply(const polymend_field* field, uint64_t a, uint64_t b) {
    return compute(field, a, b, [](const auto& own, auto x, auto y) { return own.multiply(x, y); });
}

uint64_t polymend_field_inverse(const polymend_field* field, uint64_t a) {
    return compute(field, a, 0, [](const auto& own, auto x, auto) { return own.inverse(x); });
}

uint64_t polymend_field_max_integer(const polymend_field* field) {
    return with_alternative(field->any, [](const auto& own) { return own.max_integer(); });
}
