#include "formats/expansion.hpp"

#include <bit>
#include <utility>

#include "arithmetic.hpp"

namespace polymend::tool {
namespace {

/// What one coefficient of a product counts for, beside one of a sum.
constexpr std::uint64_t product_weight = 4;

}  // namespace

template <class Integer>
void Expander<Integer>::accumulate(Value& flat, const Value& term) {
    const std::size_t length = std::max(flat.length, term.degree() + 1);
    work_ += length - flat.length + term.length;
    flat.length = length;
    if (rehearsal_) {
        return;
    }
    flat.coefficients.resize(length);
    for (std::size_t i = 0; i < term.length; ++i) {
        Integer& sum = flat.coefficients[term.shift + i];
        sum = tool::add(field_, sum,
                        term.length == 1 ? term.scalar : tool::multiply(field_, term.scalar, term.coefficients[i]));
    }
}

template <class Integer>
void Expander<Integer>::flatten(Value& value) {
    if (value.length == 1 || value.scalar != 1 || value.shift != 0) {
        Value flat;
        accumulate(flat, value);
        value = std::move(flat);
    }
}

template <class Integer>
void Expander<Integer>::add(Value& sum, Value term) {
    if (sum.length == 1 && term.length == 1 && sum.shift == term.shift) {
        sum.scalar = tool::add(field_, sum.scalar, term.scalar);
        return;
    }
    if (term.length > sum.length) {
        std::swap(sum, term);
    }
    flatten(sum);
    accumulate(sum, term);
}

template <class Integer>
void Expander<Integer>::multiply(Value& product, Value factor) {
    product.scalar = tool::multiply(field_, product.scalar, factor.scalar);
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
        product.coefficients = product_of(field_, product.coefficients, factor.coefficients);
        product.coefficients.resize(product.length);
    }
}

template <class Integer>
Expanded<Integer> Expander<Integer>::power(const Value& base, std::uint64_t exponent) {
    if (base.length == 1 && base.scalar == 1) {
        return {.shift = static_cast<std::size_t>(base.shift * exponent)};
    }
    Value result;
    work_ += base.length;
    for (int bit = static_cast<int>(std::bit_width(exponent)) - 1; bit >= 0; --bit) {
        multiply(result, result);
        if ((exponent >> bit & 1) != 0) {
            multiply(result, base);
        }
    }
    return result;
}

template <class Integer>
std::vector<Integer> Expander<Integer>::finish(Value value) {
    if (value.scalar == 0) {
        return {};
    }
    flatten(value);
    drop_trailing_zeros(value.coefficients);
    value.coefficients.shrink_to_fit();
    return std::move(value.coefficients);
}

template <class Integer>
void Product<Integer>::merge_last() {
    Value last = std::move(pending_.back());
    pending_.pop_back();
    expander_.multiply(pending_.empty() ? monomial_ : pending_.back(), std::move(last));
}

template <class Integer>
void Product<Integer>::include(Value factor) {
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

template <class Integer>
Expanded<Integer> Product<Integer>::finish() {
    while (!pending_.empty()) {
        merge_last();
    }
    return std::move(monomial_);
}

template class Expander<std::uint64_t>;
template class Expander<WideInteger>;
template class Product<std::uint64_t>;
template class Product<WideInteger>;

}  // namespace polymend::tool
