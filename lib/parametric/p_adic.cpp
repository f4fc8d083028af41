#include "parametric/p_adic.hpp"

#include <algorithm>
#include <cmath>

#include "core/stop.hpp"
#include "core/table.hpp"

namespace polymend::detail {
namespace {

/// By how many bits a fraction must be shorter than p^k to be put to the proof.
constexpr std::size_t spare_lifted_bits = 32;
/// Between two searches for the fractions, the digits grow by one part in so many.
constexpr std::size_t digits_per_new_digit = 4;

/// Finds fractions for residues. Each denominator is tried for the next residue, which then needs only the factor that
/// it lacks. So denominators form *chains*, where each divides the next. A new one starts when they grow too long.
class FractionFinder {
public:
    FractionFinder(const Integer& modulus, std::uint64_t prime, std::size_t spare_bits, const Integer& hint)
        : modulus_(modulus), half_(modulus >> 1), prime_(prime), spare_bits_(spare_bits), links_{{hint, 0, {}}} {}

    bool add(const Integer& residue) {
        return add_over(residue, links_.back().denominator, links_.back().chain) ||
               (links_.back().denominator != 1 && add_over(residue, 1, links_.back().chain + 1));
    }

    /// A numerator shares with its denominator only what the product of all those numerators does, so one long gcd
    /// serves them all.
    [[nodiscard]] std::vector<Rational> lowest_terms() const {
        std::vector<Rational> values(numerators_.size(), {0, 1});
        for (const auto& [denominator, chain, members] : links_) {
            Integer product = 1;
            for (const std::size_t j : members) {
                product = product * numerators_[j] % denominator;
            }
            const Integer shared = gcd(denominator, product);
            for (const std::size_t j : members) {
                const Integer common = gcd(numerators_[j], shared);
                values[j] = {numerators_[j] / common, denominator / common};
            }
        }
        return values;
    }

    /// Whether D·(row·y − b) is below the modulus, for a common multiple D of the denominators in the row.
    [[nodiscard]] bool proves(const IntegerMatrix& matrix, std::size_t row, std::size_t right_bits,
                              std::span<const Rational> values) const {
        std::size_t term_bits = right_bits;
        std::size_t product_bits = 0;
        std::size_t first = links_.size() - 1;
        std::size_t last = 0;
        for (const std::size_t j : matrix.pattern(row)) {
            const std::size_t below = values[j].denominator.bits();
            term_bits = std::max(term_bits + below, matrix.norm_bits(row) + values[j].numerator.bits() + 1) - below;
            if (below > 1) {
                product_bits += below;
                first = std::min(first, link_of_[j]);
                last = std::max(last, link_of_[j]);
            }
        }
        const bool has_one_chain = links_[first].chain == links_[last].chain;
        const std::size_t multiple_bits =
            has_one_chain ? std::min(product_bits, links_[last].denominator.bits()) : product_bits;
        return multiple_bits + term_bits + 1 < modulus_.bits();
    }

    [[nodiscard]] Integer longest_denominator() const {
        const auto length = [](const Link& link) { return link.members.empty() ? 0 : link.denominator.bits(); };
        return std::ranges::max_element(links_, {}, length)->denominator;
    }

private:
    struct Link {
        Integer denominator;  ///< the prime does not divide it
        std::size_t chain;
        std::vector<std::size_t> members;  ///< the residues over it, except zeros
    };

    [[nodiscard]] Integer shortest(const Integer& x) const {
        const Integer rest = x % modulus_;
        return rest > half_ ? rest - modulus_ : -rest > half_ ? rest + modulus_ : rest;
    }

    [[nodiscard]] bool is_short(const Integer& x) const { return x.bits() + spare_bits_ < modulus_.bits(); }

    bool add_over(const Integer& residue, const Integer& denominator, std::size_t chain) {
        Integer numerator = shortest(residue * denominator);
        if (!is_short(numerator)) {
            const std::optional<Rational> fraction = nearest_rational(numerator, modulus_, spare_lifted_bits);
            if (!fraction || fraction->denominator.residue(prime_) == 0) {
                return false;
            }
            numerator = shortest(numerator * fraction->denominator);
            if (!is_short(numerator)) {
                return false;
            }
            links_.push_back({denominator * fraction->denominator, chain, {}});
        } else if (chain != links_.back().chain) {
            links_.push_back({denominator, chain, {}});
        }
        if (numerator.sign() != 0) {
            links_.back().members.push_back(numerators_.size());
        }
        link_of_.push_back(links_.size() - 1);
        numerators_.push_back(std::move(numerator));
        return true;
    }

    const Integer& modulus_;
    Integer half_;
    std::uint64_t prime_;
    std::size_t spare_bits_;
    std::vector<Link> links_;
    std::vector<Integer> numerators_;
    std::vector<std::size_t> link_of_;
};

class DigitLifter {
public:
    DigitLifter(const IntegerMatrix& matrix, const ModularFactors& factors, std::vector<Integer> right)
        : matrix_(matrix), factors_(factors), divisor_(factors.prime), rest_(std::move(right)) {
        for (std::size_t i = 0; i < rest_.size(); ++i) {
            right_bits_.push_back(rest_[i].bits());
            most_right_bits_ = std::max(most_right_bits_, rest_[i].bits());
            spare_bits_ = std::max(spare_bits_, matrix.norm_bits(i) + spare_lifted_bits);
        }
    }

    std::optional<LiftedSolution> run(const Integer& hint, Workspace& work) {
        const std::size_t hinted = digits_for(static_cast<double>(hint.bits()));
        const std::size_t most = digits_for(2 * matrix_.minor_bits());
        for (std::size_t due = 1; digits_.size() < most;) {
            announce(work, "lifting", digits_.size(), most);
            if (!add_digit()) {
                break;
            }
            if (const std::size_t count = digits_.size(); count == due || count == hinted || count == most) {
                if (std::optional<LiftedSolution> solution = find_fractions(hint, work)) {
                    return solution;
                }
                due = count + 1 + count / digits_per_new_digit;
            }
        }
        return std::nullopt;
    }

private:
    /// That are enough for fractions that owe so many bits to A.
    [[nodiscard]] std::size_t digits_for(double bits) const {
        const auto more = static_cast<double>(most_right_bits_ + spare_bits_ + spare_lifted_bits);
        return static_cast<std::size_t>((bits + more) / std::log2(static_cast<double>(factors_.prime))) + 1;
    }

    /// Returns false if some equation does not hold.
    bool add_digit() {
        std::vector<std::uint64_t> residues(rest_.size());
        std::ranges::transform(rest_, residues.begin(), [&](const Integer& r) { return r.residue(factors_.prime); });
        if (digits_.size() == digits_.capacity()) {
            affordable<Limb>(Size(digits_.size()) * matrix_.columns() * 2);
        }
        std::vector<Limb>& digit = digits_.emplace_back(matrix_.columns());
        factors_.solve(digit, residues, room_);
        for (std::size_t i = 0; i < rest_.size(); ++i) {
            rest_[i] -= matrix_.product(i, digit);
            Limbs quotient(rest_[i].limbs());
            if (divide_by_limb(quotient, divisor_) != 0) {
                return false;
            }
            rest_[i] = Integer(std::move(quotient), rest_[i].sign() < 0);
        }
        modulus_ *= Integer::from_word(factors_.prime);
        return true;
    }

    [[nodiscard]] Integer spelled(std::size_t unknown) const {
        Limbs number(digits_.size());
        for (std::size_t size = 0; size < digits_.size(); ++size) {
            const Limb digit = digits_[digits_.size() - 1 - size][unknown];
            number[size] = scale_limbs({number.begin(), size}, factors_.prime, digit);
        }
        return Integer(std::move(number));
    }

    [[nodiscard]] std::optional<LiftedSolution> find_fractions(const Integer& hint, Workspace& work) const {
        FractionFinder finder(modulus_, factors_.prime, spare_bits_, hint);
        for (std::size_t j = 0; j < matrix_.columns(); ++j) {
            announce(work, "finding fractions", j, matrix_.columns());
            if (!finder.add(spelled(j))) {
                return std::nullopt;
            }
        }
        std::vector<Rational> values = finder.lowest_terms();
        for (std::size_t i = 0; i < matrix_.rows(); ++i) {
            if (!finder.proves(matrix_, i, right_bits_[i], values)) {
                return std::nullopt;
            }
        }
        return LiftedSolution{std::move(values), finder.longest_denominator()};
    }

    const IntegerMatrix& matrix_;
    const ModularFactors& factors_;
    Divisor divisor_;
    std::vector<Integer> rest_;  // (b − A X)/p^k
    std::vector<std::size_t> right_bits_;
    std::size_t most_right_bits_ = 0;
    std::size_t spare_bits_ = 0;             // that a numerator must leave for its row's proof
    std::vector<std::vector<Limb>> digits_;  // the lowest first, each for all unknowns
    Integer modulus_ = 1;
    std::vector<std::uint64_t> room_;
};

}  // namespace

std::optional<LiftedSolution> lift_solution(const IntegerMatrix& matrix, const ModularFactors& factors,
                                            std::vector<Integer> right, const Integer& hint, Workspace& work) {
    return DigitLifter(matrix, factors, std::move(right)).run(hint, work);
}

}  // namespace polymend::detail
