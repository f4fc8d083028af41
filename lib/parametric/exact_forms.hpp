// What the formulas compute in at most one variable, exactly, over the rationals.
//
// Each node is a number, times a polynomial, times powers of other polynomials, its *factors*. Products and quotients
// only add exponents. A sum collects its like terms, is taken over the least common multiple of the factors, and is
// then divided by those that it can be. So a long formula that cancels stays short. There is no gcd, and a form need
// not be in lowest terms.
#pragma once

#include <limits>

#include "integer/polynomial.hpp"
#include "integer/rational.hpp"
#include "parametric/model.hpp"

namespace polymend::detail {

class ExactForms {
public:
    /// The model must outlive it. Throws Stop if a divisor is zero, and OverBudget after so many products of limbs, or
    /// if the forms grow too long.
    ExactForms(const Model& model, Workspace& work, double budget = std::numeric_limits<double>::infinity());

    /// Of an entry with no variable.
    [[nodiscard]] const Rational& value(Node entry) const { return forms_[entry].scale; }

    /// As Formulas::cleared, with the least common multiple of the factors.
    [[nodiscard]] Cleared cleared(std::span<const Node> entries) const;

private:
    /// By the number of the factor. No exponent is zero.
    using Powers = std::vector<std::pair<std::size_t, std::int64_t>>;

    /// The polynomials are primitive, with a positive highest coefficient.
    struct Form {
        Rational scale = {0, 1};
        IntegerPolynomial rest = {};  ///< empty in place of 1, and once no step needs it
        Powers powers = {};
        Extent rest_extent = {};
    };

    struct Use {
        std::size_t readers = 0;  ///< that have yet to read it
        bool is_entry = false;
        bool is_inside_sum = false;  ///< a sum that only one other sum reads; it gets no form of its own
    };

    void release(Node node);
    Form form_of(Node node, std::span<const Integer> constants);
    Form long_sum(Node root);
    Form sum(const Form& a, const Form& b);
    Form reciprocal(const Form& a);
    Form product(const Form& a, const Form& b);
    Powers all_powers(const Form& form);
    std::size_t factor_number(const IntegerPolynomial& polynomial);
    void cancel(Form& form, const Powers& suspects);

    IntegerPolynomial expanded(const Powers& powers);
    IntegerPolynomial times(IntegerPolynomial polynomial, const Powers& powers);
    IntegerPolynomial times(const IntegerPolynomial& a, const IntegerPolynomial& b);
    void charge(const Rational& a, const Rational& b);
    void charge(std::span<const Integer> a, std::span<const Integer> b);

    const Tape& tape_;
    Workspace& work_;
    double budget_;
    std::vector<Form> forms_;  // for each node
    std::vector<Use> uses_;
    std::map<IntegerPolynomial, std::size_t> factor_numbers_;
    std::vector<std::pair<const IntegerPolynomial*, Extent>> factors_;
    double factor_words_ = 0;
    Powers last_powers_;  // the latest long product, since the next one often differs in one factor
    IntegerPolynomial last_expanded_ = {1};
};

}  // namespace polymend::detail
