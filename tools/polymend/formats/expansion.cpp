#include "formats/expansion.hpp"

#include <bit>
#include <utility>

#include "arithmetic.hpp"

namespace polymend::tool {
namespace {

/// What one coefficient of a product counts for, beside one of a sum.
constexpr std::uint64_t product_weight = 4;

}  // namespace

std::uint64_t Expander::negate(std::uint64_t a) const {
    return field_.binary_degree != 0 || a == 0 ? a : field_.modulus - a;
}

std::uint64_t Expander::plus(std::uint64_t a, std::uint64_t b) const {
    if (field_.binary_degree != 0) {
        return a ^ b;
    }
    return a >= field_.modulus - b ? a - (field_.modulus - b) : a + b;
}

std::uint64_t Expander::times(std::uint64_t a, std::uint64_t b) const {
    return tool::multiply(field_.any, a, b);
}

void Expander::accumulate(Expanded& flat, const Expanded& term) {
    const std::size_t length = std::max(flat.length, term.degree() + 1);
    work_ += length - flat.length + term.length;
    flat.length = length;
    if (rehearsal_) {
        return;
    }
    flat.coefficients.resize(length);
    for (std::size_t i = 0; i < term.length; ++i) {
        std::uint64_t& sum = flat.coefficients[term.shift + i];
        sum = plus(sum, term.length == 1 ? term.scalar : times(term.scalar, term.coefficients[i]));
    }
}

void Expander::flatten(Expanded& value) {
    if (value.length == 1 || value.scalar != 1 || value.shift != 0) {
        Expanded flat;
        accumulate(flat, value);
        value = std::move(flat);
    }
}

void Expander::add(Expanded& sum, Expanded term) {
    if (sum.length == 1 && term.length == 1 && sum.shift == term.shift) {
        sum.scalar = plus(sum.scalar, term.scalar);
        return;
    }
    if (term.length > sum.length) {
        std::swap(sum, term);
    }
    flatten(sum);
    accumulate(sum, term);
}

void Expander::multiply(Expanded& product, Expanded factor) {
    product.scalar = times(product.scalar, factor.scalar);
    product.shift += factor.shift;
    if (factor.length == 1) {
        return;
    }
    if (product.length == 1) {
        product.length = factor.length;
        product.coefficients = std::move(factor.coefficients);
        return;
    }
    product.length += factor.length - 1;
    work_ += product_weight * product.length;
    if (!rehearsal_) {
        product.coefficients = tool::multiply(field_.any, product.coefficients, factor.coefficients);
        product.coefficients.resize(product.length);
    }
}

Expanded Expander::power(const Expanded& base, std::uint64_t exponent) {
    if (base.length == 1 && base.scalar == 1) {
        return {.shift = static_cast<std::size_t>(base.shift * exponent)};
    }
    Expanded result;
    work_ += base.length;
    for (int bit = static_cast<int>(std::bit_width(exponent)) - 1; bit >= 0; --bit) {
        multiply(result, result);
        if ((exponent >> bit & 1) != 0) {
            multiply(result, base);
        }
    }
    return result;
}

Coefficients Expander::finish(Expanded value) {
    if (value.scalar == 0) {
        return {};
    }
    flatten(value);
    drop_trailing_zeros(value.coefficients);
    value.coefficients.shrink_to_fit();
    return std::move(value.coefficients);
}

void Product::merge_last() {
    Expanded last = std::move(pending_.back());
    pending_.pop_back();
    expander_.multiply(pending_.empty() ? monomial_ : pending_.back(), std::move(last));
}

void Product::include(Expanded factor) {
    degree_ += factor.degree();
    if (factor.length == 1) {
        expander_.multiply(monomial_, std::move(factor));
        return;
    }
    pending_.push_back(std::move(factor));
    while (pending_.size() > 1 && pending_[pending_.size() - 2].length <= 2 * pending_.back().length) {
        merge_last();
    }
}

Expanded Product::finish() {
    while (!pending_.empty()) {
        merge_last();
    }
    return std::move(monomial_);
}

}  // namespace polymend::tool
