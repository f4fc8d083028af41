// The arithmetic that expands an expression, and its cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "formats/field.hpp"
#include "polymend/reconstruct/answer.hpp"

namespace polymend::tool {

/// scalar · x^shift · (a polynomial of `length` coefficients). A monomial has length 1 and stores no coefficient.
template <class Integer>
struct Expanded {
    Integer scalar = 1;
    std::size_t shift = 0;
    std::size_t length = 1;  ///< it does not fall when leading terms cancel
    std::vector<Integer> coefficients = {};

    [[nodiscard]] std::size_t degree() const { return shift + length - 1; }
};

/// A system is expanded twice. The rehearsal computes monomials only, and for the rest just degrees and costs; so a
/// text that would expand hugely is refused before any of it is expanded. The caller keeps degrees within the limit.
template <class Integer>
class Expander {
public:
    using Value = Expanded<Integer>;

    Expander(const NamedField& field, bool rehearsal) : field_(field), rehearsal_(rehearsal) {}

    [[nodiscard]] const NamedField& field() const { return field_; }
    [[nodiscard]] bool is_rehearsal() const { return rehearsal_; }
    /// The coefficients written so far, with more for those that a product wrote.
    [[nodiscard]] std::uint64_t work() const { return work_; }

    Value copy(const Value& value) {
        work_ += value.length - 1;
        return value;
    }
    /// In time that follows the length of the shorter side, unless the sum grows.
    void add(Value& sum, Value term);
    void multiply(Value& product, Value factor);
    Value power(const Value& base, std::uint64_t exponent);
    /// Without trailing zeros. Empty in the rehearsal.
    std::vector<Integer> finish(Value value);

private:
    /// Moves the scalar and the shift into the coefficients.
    void flatten(Value& value);
    void accumulate(Value& flat, const Value& term);

    const NamedField& field_;
    bool rehearsal_;
    std::uint64_t work_ = 0;
};

/// Multiplies factors in a balanced order, so that a long product takes quasi-linear time.
template <class Integer>
class Product {
public:
    using Value = Expanded<Integer>;

    explicit Product(Expander<Integer>& expander) : expander_(expander) {}

    [[nodiscard]] std::size_t degree() const { return degree_; }
    void include(Value factor);
    Value finish();

private:
    void merge_last();

    Expander<Integer>& expander_;
    Value monomial_;
    std::vector<Value> pending_;  ///< each more than twice as long as the next
    std::size_t degree_ = 0;
};

}  // namespace polymend::tool
