#include "arithmetic.hpp"

#include <algorithm>

#include "failure.hpp"
#include "polymend/poly/polynomial.hpp"

namespace polymend::tool {
namespace {

template <class Integer>
constexpr bool is_word = std::is_same_v<Integer, std::uint64_t>;

template <Field F, class Integer>
Element<F> element_of(const F& field, const Integer& integer) {
    if constexpr (is_word<Integer>) {
        return field.element(integer);
    } else {
        return *field.from_integer(integer);
    }
}

template <class Integer, Field F>
Integer integer_of(const F& field, const Element<F>& element) {
    if constexpr (is_word<Integer>) {
        return field.integer(element);
    } else {
        return field.to_integer(element);
    }
}

/// operation(typed field, elements…), as an integer.
template <class Integer, class Operation, class... Operands>
Integer on_elements(const NamedField& field, Operation operation, const Operands&... operands) {
    return std::visit([&](const auto& f) { return integer_of<Integer>(f, operation(f, element_of(f, operands)...)); },
                      field.any.of<Integer>());
}

template <Field F, class Integer>
poly::Polynomial<F> to_elements(const F& field, const std::vector<Integer>& integers) {
    poly::Polynomial<F> elements(integers.size());
    std::transform(integers.begin(), integers.end(), elements.begin(), [&](auto a) { return element_of(field, a); });
    return elements;
}

template <class Integer, class Operation>
std::vector<Integer> on_polynomials(const NamedField& field, const std::vector<Integer>& a,
                                    const std::vector<Integer>& b, Operation operation) {
    const auto in_field = [&](const auto& f) {
        const auto elements = unwrap(operation(f, to_elements(f, a), to_elements(f, b)));
        std::vector<Integer> integers(elements.size());
        std::transform(elements.begin(), elements.end(), integers.begin(),
                       [&](auto c) { return integer_of<Integer>(f, c); });
        return integers;
    };
    return std::visit(in_field, field.any.of<Integer>());
}

}  // namespace

template <class Integer>
Integer add(const NamedField& field, Integer a, Integer b) {
    if constexpr (is_word<Integer>) {
        const std::uint64_t room = field.max_integer - b;
        return field.degree != 0 ? a ^ b : a > room ? a - room - 1 : a + b;
    } else {
        return on_elements<Integer>(
            field, [](const auto& f, const auto& x, const auto& y) { return f.add(x, y); }, a, b);
    }
}

template <class Integer>
Integer negate(const NamedField& field, Integer a) {
    if constexpr (is_word<Integer>) {
        return field.degree != 0 || a == 0 ? a : field.max_integer - a + 1;
    } else {
        return on_elements<Integer>(
            field, [](const auto& f, const auto& x) { return f.negate(x); }, a);
    }
}

template <class Integer>
Integer multiply(const NamedField& field, Integer a, Integer b) {
    if (a == 1 || b == 1) {
        return a == 1 ? b : a;
    }
    return on_elements<Integer>(
        field, [](const auto& f, auto x, auto y) { return f.multiply(x, y); }, a, b);
}

template <class Integer>
Integer inverse(const NamedField& field, Integer a) {
    return on_elements<Integer>(
        field, [](const auto& f, auto x) { return f.inverse(x); }, a);
}

template <class Integer>
Integer draw_element(const NamedField& field, Random& random) {
    if constexpr (is_word<Integer>) {
        return random.up_to(field.max_integer);
    } else {
        return on_elements<Integer>(field, [&](const auto& f) { return random_element(f, random); });
    }
}

template <class Integer>
Integer value_at(const NamedField& field, const std::vector<Integer>& a, std::uint64_t point) {
    return on_elements<Integer>(
        field, [&](const auto& f, auto x) { return poly::evaluate(f, to_elements(f, a), x); }, point);
}

template <class Integer>
std::vector<Integer> product_of(const NamedField& field, const std::vector<Integer>& a, const std::vector<Integer>& b) {
    return on_polynomials(field, a, b,
                          [](const auto& f, const auto& x, const auto& y) { return poly::multiply(f, x, y); });
}

template <class Integer>
std::vector<Integer> gcd_of(const NamedField& field, const std::vector<Integer>& a, const std::vector<Integer>& b) {
    return on_polynomials(field, a, b, [](const auto& f, const auto& x, const auto& y) { return poly::gcd(f, x, y); });
}

template decltype(add<std::uint64_t>) add<std::uint64_t>;
template decltype(add<WideInteger>) add<WideInteger>;
template decltype(negate<std::uint64_t>) negate<std::uint64_t>;
template decltype(negate<WideInteger>) negate<WideInteger>;
template decltype(multiply<std::uint64_t>) multiply<std::uint64_t>;
template decltype(multiply<WideInteger>) multiply<WideInteger>;
template decltype(inverse<std::uint64_t>) inverse<std::uint64_t>;
template decltype(inverse<WideInteger>) inverse<WideInteger>;
template decltype(draw_element<std::uint64_t>) draw_element<std::uint64_t>;
template decltype(draw_element<WideInteger>) draw_element<WideInteger>;
template decltype(value_at<std::uint64_t>) value_at<std::uint64_t>;
template decltype(value_at<WideInteger>) value_at<WideInteger>;
template decltype(product_of<std::uint64_t>) product_of<std::uint64_t>;
template decltype(product_of<WideInteger>) product_of<WideInteger>;
template decltype(gcd_of<std::uint64_t>) gcd_of<std::uint64_t>;
template decltype(gcd_of<WideInteger>) gcd_of<WideInteger>;

}  // namespace polymend::tool
