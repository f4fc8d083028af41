#include <doctest/doctest.h>

#include <array>
#include <string>

#include "polymend/field/any_wide_field.hpp"

namespace polymend::test {
namespace {

Cause refusal_of(const Result<AnyWideField>& field) {
    return field.error().cause;
}

TEST_CASE("wide integers are read and written") {
    const std::string most = "0x" + std::string(144, 'f');
    static_assert(WideInteger::parse("18446744073709551617")->limbs[1] == 1);
    CHECK(WideInteger::parse("0X1000000000000000A")->decimal() == "18446744073709551626");
    CHECK(WideInteger().decimal() == "0");
    CHECK(*WideInteger::parse(WideInteger::parse(most)->decimal()) == *WideInteger::parse(most));
    CHECK(*WideInteger::parse("18446744073709551616") > ~std::uint64_t{0});
    CHECK(WideInteger::parse("0x1" + std::string(144, '0')).error().cause == Cause::element_out_of_range);
    for (const char* const text : {"", "0x", "-1", "1a", "0xg", "0x@", "1 ", "1:"}) {
        CHECK(WideInteger::parse(text).error().cause == Cause::invalid_argument);
    }
}

TEST_CASE("a wide field takes the narrowest type") {
    CHECK(wide_prime_field(*WideInteger::parse("0x7" + std::string(61, 'f') + "ed"))->index() == 0);
    CHECK(wide_prime_field(*WideInteger::parse("0x1" + std::string(130, 'f')))->index() == 1);
    CHECK(wide_binary_field(163, 0xc9)->index() == 0);
    CHECK(wide_binary_field(571, 0x425)->index() == 1);
    CHECK(extension_field(3, 32)->index() == 0);
    CHECK(extension_field(3, 33)->index() == 1);
}

TEST_CASE("a wide field that cannot be made names its cause") {
    CHECK(refusal_of(wide_prime_field(65537)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(wide_binary_field(64)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(wide_binary_field(577, 3)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(wide_binary_field(65, *WideInteger::parse("0x40000000000040001"))) == Cause::modulus_out_of_range);
    CHECK(refusal_of(wide_binary_field(65, *WideInteger::parse("0x20000000000040001"))) == Cause::none);
    CHECK(refusal_of(wide_binary_field(163)) == Cause::modulus_needed);
    CHECK(refusal_of(wide_binary_field(300)) == Cause::modulus_needed);
    CHECK(refusal_of(extension_field(257, 2)) == Cause::modulus_needed);
    CHECK(refusal_of(extension_field(9, 2)) == Cause::composite_modulus);
    CHECK(refusal_of(extension_field(2, 8)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(extension_field(3, 1)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(extension_field(3, 41)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(extension_field(139, 9)) == Cause::modulus_out_of_range);
    CHECK(refusal_of(extension_field(3, std::span<const std::uint64_t>())) == Cause::modulus_out_of_range);
    CHECK(refusal_of(extension_field(3, std::array<std::uint64_t, 3>{2, 0, 2})) == Cause::invalid_argument);
    CHECK(refusal_of(extension_field(3, std::array<std::uint64_t, 3>{4, 0, 1})) == Cause::invalid_argument);
    CHECK(Wide256::extension(3, 5)->from_integer(243).error().cause == Cause::element_out_of_range);
}

TEST_CASE("the default moduli are the usual ones") {
    // The integer of t^k.
    const auto top_power = [](const Wide576& field) {
        return field.to_integer(power(field, field.element(field.characteristic()), field.degree()));
    };
    CHECK(top_power(*Wide576::binary(128)) == 0x87);
    CHECK(top_power(*Wide576::extension(3, 5)) == 2 + 1 * 3);        // t^5 + 2t + 1
    CHECK(top_power(*Wide576::extension(7, 3)) == 3 + 1 * 49);       // t^3 + 6t^2 + 4
    CHECK(top_power(*Wide576::extension(251, 2)) == 245 + 9 * 251);  // t^2 + 242t + 6

    // The norm of t is the same in every degree, which is Conway's condition for the prime field.
    std::size_t count = 0;
    for (std::uint64_t p = 3; p < 256; p += 2) {
        std::uint64_t first_norm = 0;
        for (unsigned k = 2; const auto field = Wide576::extension(p, k); ++k, ++count) {
            const std::uint64_t norm = field->integer(power(*field, field->element(p), field->max_integer() / (p - 1)));
            first_norm = k == 2 ? norm : first_norm;
            CHECK(norm == first_norm);
        }
    }
    CHECK(count == 524);
}

TEST_CASE("random wide elements fill the field") {
    const Wide256 field = *Wide256::prime(*WideInteger::parse("0x2ffffffffffffffff"));
    Random random(1);
    std::array<int, 3> tops{};
    for (int i = 0; i < 600; ++i) {
        ++tops.at(static_cast<std::size_t>(field.to_integer(random_element(field, random)).limbs[1]));
    }
    CHECK((tops[0] > 150 && tops[1] > 150 && tops[2] > 150));
}

}  // namespace
}  // namespace polymend::test
