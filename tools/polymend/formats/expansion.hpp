// The arithmetic that expands an expression, and its cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "formats/field.hpp"
#include "polymend/reconstruct/answer.hpp"

namespace polymend::tool {

/// scalar · x^shift · (a polynomial of `length` coefficients). A monomial has length 1 and stores no coefficient.
struct Expanded {
    std::uint64_t scalar = 1;
    std::size_t shift = 0;
    std::size_t length = 1;  ///< it does not fall when leading terms cancel
    Coefficients coefficients = {};

    [[nodiscard]] std::size_t degree() const { return shift + length - 1; }
};

/// A system is expanded twice. The rehearsal computes monomials only, and for the rest just degrees and costs; so a
/// text that would expand hugely is refused before any of it is expanded. The caller keeps degrees within the limit.
class Expander {
public:
    Expander(const NamedField& field, bool rehearsal) : field_(field), rehearsal_(rehearsal) {}

    [[nodiscard]] const NamedField& field() const { return field_; }
    [[nodiscard]] bool is_rehearsal() const { return rehearsal_; }
    /// The coefficients written so far, with more for those that a product wrote.
    [[nodiscard]] std::uint64_t work() const { return work_; }

    [[nodiscard]] std::uint64_t negate(std::uint64_t a) const;

    Expanded copy(const Expanded& value) {
        work_ += value.length - 1;
        return value;
    }
    /// In time that follows the length of the shorter side, unless the sum grows.
    void add(Expanded& sum, Expanded term);
    void multiply(Expanded& product, Expanded factor);
    Expanded power(const Expanded& base, std::uint64_t exponent);
    /// Without trailing zeros. Empty in the rehearsal.
    Coefficients finish(Expanded value);

private:
    [[nodiscard]] std::uint64_t times(std::uint64_t a, std::uint64_t b) const;
    [[nodiscard]] std::uint64_t plus(std::uint64_t a, std::uint64_t b) const;
    /// Moves the scalar and the shift into the coefficients.
    void flatten(Expanded& value);
    void accumulate(Expanded& flat, const Expanded& term);

    const NamedField& field_;
    bool rehearsal_;
    std::uint64_t work_ = 0;
};

/// Multiplies factors in a balanced order, so that a long product takes quasi-linear time.
class Product {
public:
    explicit Product(Expander& expander) : expander_(expander) {}

    [[nodiscard]] std::size_t degree() const { return degree_; }
    void include(Expanded factor);
    Expanded finish();

private:
    void merge_last();

    Expander& expander_;
    Expanded monomial_;
    std::vector<Expanded> pending_;  ///< each more than twice as long as the next
    std::size_t degree_ = 0;
};

}  // namespace polymend::tool
