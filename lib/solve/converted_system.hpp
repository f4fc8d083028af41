#pragma once

#include <algorithm>
#include <vector>

#include "field/integers.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/solve/solve.hpp"
#include "polymend/solve/system.hpp"

namespace polymend::detail {

template <class F>
using SystemOf = BasicSystem<IntegerOf<F>>;

/// Checks that the system is rectangular and lies in the field, and measures it.
template <class Any>
Result<Shape> check_system(const Any& field, const SystemOf<Any>& system);

/// A checked System, in field elements.
template <Field F>
class ConvertedSystem {
public:
    ConvertedSystem(const F& field, const SystemOf<F>& system, const Shape& shape)
        : equations_(shape.equations), coefficients_(shape.coefficients) {
        Span<F> free = coefficients_;
        const auto add = [&](const auto& polynomial) {
            const auto integers = trimmed(std::span(polynomial));
            std::ranges::transform(integers, free.begin(), [&](const auto& c) { return to_element(field, c); });
            entries_.push_back(free.first(integers.size()));
            free = free.subspan(integers.size());
        };
        entries_.reserve(shape.entries().value);
        for (std::size_t i = 0; i < equations_; ++i) {
            std::ranges::for_each(system.a[i], add);
            add(system.b[i]);
        }
    }
    ConvertedSystem(const ConvertedSystem&) = delete;
    ConvertedSystem& operator=(const ConvertedSystem&) = delete;

    [[nodiscard]] SystemView<F> view() const { return {entries_.data(), equations_, entries_.size() / equations_}; }

private:
    std::size_t equations_;
    std::vector<Element<F>> coefficients_;
    std::vector<ConstSpan<F>> entries_;
};

}  // namespace polymend::detail
