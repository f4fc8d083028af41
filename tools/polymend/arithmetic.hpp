// The library's arithmetic on ordinary integers, for a field of any type.
#pragma once

#include <cstdint>
#include <vector>

#include "formats/field.hpp"
#include "polymend/core/random.hpp"

namespace polymend::tool {

template <class Integer>
Integer add(const NamedField& field, Integer a, Integer b);
template <class Integer>
Integer negate(const NamedField& field, Integer a);
template <class Integer>
Integer multiply(const NamedField& field, Integer a, Integer b);
template <class Integer>
Integer inverse(const NamedField& field, Integer a);
/// Uniform over the field.
template <class Integer>
Integer draw_element(const NamedField& field, Random& random);

template <class Integer>
void drop_trailing_zeros(std::vector<Integer>& a) {
    while (!a.empty() && a.back() == 0) {
        a.pop_back();
    }
}

template <class Integer>
Integer value_at(const NamedField& field, const std::vector<Integer>& a, std::uint64_t point);

/// Results have no trailing zeros.
template <class Integer>
std::vector<Integer> product_of(const NamedField& field, const std::vector<Integer>& a, const std::vector<Integer>& b);
template <class Integer>
std::vector<Integer> gcd_of(const NamedField& field, const std::vector<Integer>& a, const std::vector<Integer>& b);

}  // namespace polymend::tool
