#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "polymend/field/any_wide_field.hpp"
#include "polymend/recover/fractions.hpp"

namespace polymend {

namespace detail {
struct ExpressionNode;
}

/// A rational function as it is written, such as 1/(1 − x)^9. It knows no field, and is not expanded.
/// Copies are cheap, and what they share is evaluated once.
///
/// In GF(2^k) an integer is a bit pattern, as everywhere in the library, so 2·x is not x + x. Likewise in
/// GF(p^k) its digits in base p are the coefficients of an element, so the generator is the integer p.
class Expression {
public:
    Expression() = default;  ///< zero
    template <std::integral Integer>
    Expression(Integer integer)
        : Expression(integer < Integer{} ? -word(-static_cast<std::uint64_t>(integer))
                                         : word(static_cast<std::uint64_t>(integer))) {}

    /// Decimal digits, after a minus sign or none.
    static Expression integer(std::string_view decimal);
    /// Variables count from 0, in the order of an answer's exponents.
    static Expression variable(std::size_t index);
    /// Σ coefficients[k]·x^k, for the variable x of this index. It is read far faster than a sum of its terms.
    static Expression polynomial(std::size_t index, std::vector<std::uint64_t> coefficients);

    friend Expression operator+(const Expression& a, const Expression& b);
    friend Expression operator-(const Expression& a, const Expression& b);
    friend Expression operator*(const Expression& a, const Expression& b);
    friend Expression operator/(const Expression& a, const Expression& b);
    friend Expression operator-(const Expression& a);
    /// 0^0 is 1.
    friend Expression pow(const Expression& base, std::int64_t exponent);

private:
    friend detail::ExpressionNode;
    static Expression word(std::uint64_t integer);

    std::shared_ptr<detail::ExpressionNode> node_;
};

/// Fails as a call on a system with this entry would:
/// - `division_by_zero`, if a divisor is the zero function in this domain;
/// - `degree_too_high` or `integer_too_long`, if expanding it could give a degree above 2^22, or over the rationals
///   an integer of more than 2^22 digits;
/// - `element_out_of_range`, for an integer outside GF(2^k) or GF(p^k); `invalid_argument`, for digits that are none;
/// - `too_many_variables`.
Result<void> check(const Domain& domain, const Expression& expression);
/// A template only so that `{}` still means the rationals.
template <class = void>
Result<void> check(const AnyWideField& field, const Expression& expression);

}  // namespace polymend
