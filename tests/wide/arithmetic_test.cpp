// Holds each operation against what PARI/GP printed for cases.gp.
#include <doctest/doctest.h>

#include <fstream>
#include <string>
#include <vector>

#include "polymend/field/vector.hpp"
#include "polymend/field/wide.hpp"

namespace polymend::test {
namespace {

using Integers = std::vector<WideInteger>;

WideInteger read_integer(std::istream& in) {
    std::size_t limbs = 0;
    in >> limbs;
    WideInteger integer;
    for (std::size_t i = 0; i < limbs; ++i) {
        in >> integer.limbs.at(i);
    }
    return integer;
}

Integers read_list(std::istream& in) {
    std::size_t count = 0;
    in >> count;
    Integers list;
    while (list.size() < count) {
        list.push_back(read_integer(in));
    }
    return list;
}

struct Case {
    enum Verdict { no_field, field, field_with_results };

    std::string kind;
    Integers definition;
    int verdict = no_field;
    WideInteger largest;
    Integers elements;
    Integers sums, differences, products;  ///< of all pairs
    Integers inverses;
    Integers dots;  ///< over all pairs, and of 3000 times q − 1 with itself

    bool read(std::istream& in) {
        in >> kind;
        definition = read_list(in);
        in >> verdict;
        if (in && verdict == field_with_results) {
            largest = read_integer(in);
            for (Integers* const list : {&elements, &sums, &differences, &products, &inverses, &dots}) {
                *list = read_list(in);
            }
        }
        return static_cast<bool>(in);
    }

    template <Field F>
    [[nodiscard]] Result<F> make(KernelSet kernels) const {
        if (kind == "prime") {
            return F::prime(definition[0], kernels);
        }
        if (kind == "binary") {
            return F::binary(static_cast<unsigned>(definition[0].limbs[0]), definition[1], kernels);
        }
        std::vector<std::uint64_t> words;
        for (const WideInteger& integer : definition) {
            words.push_back(integer.limbs[0]);
        }
        return F::extension(words[0], std::span(words).subspan(1), kernels);
    }
};

template <Field F>
std::vector<Element<F>> as_elements(const F& field, const Integers& integers) {
    std::vector<Element<F>> elements;
    for (const WideInteger& integer : integers) {
        elements.push_back(*field.from_integer(integer));
    }
    return elements;
}

template <Field F>
void check_operations(const F& field, const Case& known) {
    using Vector = std::vector<Element<F>>;
    REQUIRE(field.largest() == known.largest);
    const Vector x = as_elements(field, known.elements);
    const Vector sums = as_elements(field, known.sums);
    const Vector differences = as_elements(field, known.differences);
    const Vector products = as_elements(field, known.products);
    const Vector inverses = as_elements(field, known.inverses);
    const std::size_t n = x.size();
    CHECK((x[0] == Element<F>{} && x[1] == field.one()));

    Vector left, right, out(n * n);
    for (std::size_t i = 0; i < n; ++i) {
        CHECK(field.to_integer(x[i]) == known.elements[i]);
        CHECK(field.inverse(x[i]) == inverses[i]);
        CHECK(field.negate(x[i]) == differences[i]);
        left.insert(left.end(), n, x[i]);
        right.insert(right.end(), x.begin(), x.end());
    }
    bool agrees = true;
    for (std::size_t k = 0; k < n * n; ++k) {
        agrees = agrees && field.add(left[k], right[k]) == sums[k] &&
                 field.subtract(left[k], right[k]) == differences[k] &&
                 field.to_integer(field.multiply(left[k], right[k])) == known.products[k];
    }
    CHECK(agrees);

    const auto in_place = [&](auto operation) {
        out = left;
        operation(field, out, out, right);
        return out;
    };
    CHECK(in_place(vec::add<F>) == sums);
    CHECK(in_place(vec::subtract<F>) == differences);
    CHECK(in_place(vec::multiply<F>) == products);
    // A factor is prepared for the long row, but not for the short one.
    for (const std::size_t length : {3 * n, std::size_t{4}}) {
        for (std::size_t i = 0; i < n; ++i) {
            Vector row(right.data(), right.data() + length);
            vec::scale(field, row, row, x[i]);
            CHECK(std::equal(row.data(), row.data() + std::min(length, n), &products[i * n]));
            vec::multiply_add(field, row, std::span(right).first(length), field.negate(x[i]));
            CHECK(row == Vector(length));
        }
    }
    vec::matrix_multiply(field, {out.data(), n, n}, {x.data(), n, 1}, {x.data(), 1, n});
    CHECK(out == products);
    out.resize(n);
    vec::inverse(field, out, x);
    CHECK(out == inverses);
    CHECK(field.to_integer(vec::dot(field, left, right)) == known.dots[0]);
    const Vector worst(3000, *field.from_integer(known.largest));
    if (field.characteristic() != 2) {  // where no sum can overflow
        CHECK(field.to_integer(vec::dot(field, worst, worst)) == known.dots[1]);
    }
}

/// Returns whether the type holds the size.
template <Field F>
bool check_case(const Case& known, KernelSet kernels) {
    const Result<F> field = known.make<F>(kernels);
    if (field.error().cause == Cause::modulus_out_of_range) {
        return false;
    }
    const Cause refusal = known.kind == "prime" ? Cause::composite_modulus : Cause::reducible_modulus;
    REQUIRE(field.error().cause == (known.verdict == Case::no_field ? refusal : Cause::none));
    if (known.verdict == Case::field_with_results) {
        check_operations(*field, known);
    }
    return true;
}

TEST_CASE("wide fields agree with PARI/GP") {
    std::ifstream in(POLYMEND_WIDE_CASES);
    std::size_t count = 0;
    std::size_t narrow = 0;
    for (Case known; known.read(in); ++count) {
        for (const KernelSet kernels : kernel_sets) {
            if (is_available(kernels)) {
                INFO("case ", count, ", ", known.kind, " ", known.definition[0].decimal(), " of ",
                     known.definition.size(), ", kernels ", std::string(name(kernels)));
                narrow += check_case<Wide256>(known, kernels) ? 1 : 0;
                CHECK(check_case<Wide576>(known, kernels));
            }
        }
    }
    CHECK(count > 1400);
    CHECK(narrow > 1300);
}

}  // namespace
}  // namespace polymend::test
