#include "recover/lifting.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "core/share_out.hpp"
#include "core/stop.hpp"
#include "core/table.hpp"
#include "integer/rational.hpp"

namespace polymend::detail {
namespace {

/// By how many bits a fraction must be shorter than the modulus to be believed. A false one only costs a refutation.
constexpr std::size_t spare_fraction_bits = 24;

/// The guess of an integer. Modulo primes that are 1 modulo 2^t, a fraction over a power of two up to 2^t is short
/// too, but then that power makes it shorter still.
bool passes_for_integer(const Integer& value, const Integer& modulus) {
    if (value.bits() + Shortcuts::wide_twos + 1 < modulus.bits()) {
        return true;
    }
    if (value.bits() + Shortcuts::spare_integer_bits >= modulus.bits()) {
        return false;
    }
    const Integer rest = (abs(value) << Shortcuts::wide_twos) % modulus;
    return value.sign() == 0 || std::min(rest, modulus - rest).bits() >= value.bits();
}

/// One polynomial in several images: all its monomials, with a row of residues for each.
struct Aligned {
    Sparse<Integer> terms;  ///< the coefficients are zero until they are lifted
    Table<std::uint64_t> residues;
};

Aligned align(std::span<const Sparse<std::uint64_t>* const> images) {
    const Sparse<std::uint64_t>& first = *images[0];
    Aligned aligned{{first.variables}, {}};
    if (std::ranges::all_of(images, [&](auto* image) {
            return image->size() == first.size() && image->exponents == first.exponents;
        })) {
        aligned.terms.exponents = first.exponents;
        aligned.terms.coefficients.resize(first.size());
    } else {
        const auto descending = [](Monomial a, Monomial b) { return std::is_gt(compare_monomials(a, b)); };
        std::set<Monomial, decltype(descending)> all(descending);
        for (const auto* const image : images) {
            for (std::size_t term = 0; term < image->size(); ++term) {
                all.insert(image->monomial(term));
            }
        }
        std::ranges::for_each(all, [&](Monomial monomial) { aligned.terms.append(monomial, 0); });
    }
    aligned.residues = Table<std::uint64_t>(aligned.terms.size(), images.size());
    for (std::size_t i = 0; i < images.size(); ++i) {
        const bool has_all = images[i]->size() == aligned.terms.size();
        for (std::size_t row = 0, term = 0; term < images[i]->size(); ++row) {
            if (has_all || std::ranges::equal(images[i]->monomial(term), aligned.terms.monomial(row))) {
                aligned.residues(row, i) = images[i]->coefficients[term++];
            }
        }
    }
    return aligned;
}

/// Drops zero terms and the common integer factor.
void make_primitive(std::vector<Sparse<Integer>>& polynomials) {
    const Integer one = 1;
    Integer content = polynomials[0].coefficients[0];
    for (const Sparse<Integer>& polynomial : polynomials) {
        for (std::size_t term = polynomial.size(); term-- > 0 && content != one;) {
            content = gcd(std::move(content), polynomial.coefficients[term]);
        }
    }
    for (Sparse<Integer>& polynomial : polynomials) {
        if (content != one ||
            std::ranges::any_of(polynomial.coefficients, [](const Integer& c) { return c.sign() == 0; })) {
            Sparse<Integer> rest{polynomial.variables};
            for (std::size_t term = 0; term < polynomial.size(); ++term) {
                if (polynomial.coefficients[term].sign() != 0) {
                    rest.append(polynomial.monomial(term), polynomial.coefficients[term] / content);
                }
            }
            polynomial = std::move(rest);
        }
    }
}

}  // namespace

/// Goes once round the coefficients of a block, from the lowest term of each polynomial up.
class Lifting::Attempt {
public:
    /// Whether it should be repeated, since it has set a prime aside.
    bool has_found_wrong_prime = false;

    Attempt(Block& block, std::size_t size, std::span<const std::uint64_t> all_primes, const Remainders& all,
            bool guesses)
        : block_(block), guesses_(guesses), polynomials_(size + 1) {
        const Monomial lead = block.sightings.back().polynomial(0).monomial(0);
        for (Sighting& sighting : block.sightings) {
            sighting.is_used = !sighting.is_wrong && std::ranges::equal(sighting.polynomial(0).monomial(0), lead);
            if (sighting.is_used) {
                used_.push_back(&sighting);
                primes_.push_back(sighting.prime);
                divisors_.emplace_back(sighting.prime);
            }
        }
        remainders_ = std::ranges::equal(primes_, all_primes) || primes_.empty() ? &all : &own_.emplace(primes_);
        residues_.resize(primes_.size());
        reduce_scale();
    }

    /// Returns the denominator and the numerators, or nothing.
    std::vector<Sparse<Integer>> run(Workspace& work) {
        const std::size_t count = polynomials_.size();
        const std::size_t start = block_.polynomial;
        const std::size_t start_term = block_.term;
        if (primes_.empty() || !lift_terms(start, start_term, no_end)) {
            return {};
        }
        for (std::size_t k = 1; k < count; ++k) {
            announce(work, "lifting", k, count);
            if (!lift_terms((start + k) % count, 0, no_end)) {
                return {};
            }
        }
        if (!lift_terms(start, 0, start_term)) {
            return {};
        }
        std::vector<Sparse<Integer>> lifted(count);
        std::ranges::transform(polynomials_, lifted.begin(), [](auto& aligned) { return std::move(aligned->terms); });
        make_primitive(lifted);
        return lifted;
    }

private:
    static constexpr std::size_t no_end = static_cast<std::size_t>(-1);

    void reduce_scale() {
        scale_residues_.resize(primes_.size());
        std::ranges::transform(primes_, scale_residues_.begin(), [&](auto p) { return block_.scale.residue(p); });
    }

    /// Terms count from the lowest.
    bool lift_terms(std::size_t k, std::size_t first, std::size_t end) {
        if (!polynomials_[k]) {
            std::vector<const Sparse<std::uint64_t>*> images(used_.size());
            std::ranges::transform(used_, images.begin(), [&](const Sighting* seen) { return &seen->polynomial(k); });
            polynomials_[k] = align(images);
        }
        auto& [terms, residues] = *polynomials_[k];
        for (std::size_t term = first; term < std::min(end, terms.size()); ++term) {
            const std::size_t row = terms.size() - 1 - term;
            std::optional<Integer> coefficient = lift_coefficient(residues.row(row));
            if (!coefficient) {
                block_.polynomial = k;
                block_.term = term;
                return false;
            }
            terms.coefficients[row] = std::move(*coefficient);
        }
        return true;
    }

    std::optional<Integer> lift_coefficient(std::span<const std::uint64_t> residues) {
        for (std::size_t i = 0; i < primes_.size(); ++i) {
            residues_[i] = divisors_[i].multiply(residues[i], scale_residues_[i]);
        }
        Integer value = remainders_->combine(residues_);
        if (guesses_ && passes_for_integer(value, remainders_->modulus())) {
            return value;
        }
        std::optional<Rational> fraction = nearest_rational(value, remainders_->modulus(), spare_fraction_bits);
        for (std::size_t i = 0; fraction && i < primes_.size(); ++i) {
            const std::uint64_t denominator = fraction->denominator.residue(primes_[i]);
            if (divisors_[i].multiply(residues_[i], denominator) != fraction->numerator.residue(primes_[i])) {
                used_[i]->is_wrong = has_found_wrong_prime = true;
            }
        }
        if (!fraction || has_found_wrong_prime) {
            return std::nullopt;
        }
        block_.scale *= fraction->denominator;
        reduce_scale();
        for (std::optional<Aligned>& aligned : polynomials_) {
            for (Integer& lifted : aligned ? std::span(aligned->terms.coefficients) : std::span<Integer>()) {
                if (lifted.sign() != 0) {
                    lifted *= fraction->denominator;
                }
            }
        }
        return std::move(fraction->numerator);
    }

    Block& block_;
    bool guesses_;
    std::vector<std::optional<Aligned>> polynomials_;
    std::vector<Sighting*> used_;
    std::vector<std::uint64_t> primes_;
    std::vector<Divisor> divisors_;
    std::optional<Remainders> own_;
    const Remainders* remainders_;
    std::vector<std::uint64_t> scale_residues_;
    std::vector<std::uint64_t> residues_;
};

Lifting::Lifting(std::size_t outputs, bool common)
    : block_size_(common ? outputs : 1),
      blocks_(common ? 1 : affordable<Block>(outputs)),
      functions_{std::vector<Sparse<Integer>>(outputs)} {}

std::vector<std::size_t> Lifting::open_outputs() const {
    return indices_where(blocks_.size() * block_size_,
                         [&](std::size_t i) { return blocks_[i / block_size_].is_open(); });
}

void Lifting::add(std::uint64_t prime, Image image) {
    primes_.push_back(prime);
    images_.push_back(std::move(image));
    std::size_t first = 0;
    for (Block& block : blocks_) {
        if (block.is_open()) {
            block.sightings.push_back({prime, &images_.back(), first});
            first += block_size_;
        }
    }
}

void Lifting::lift(Shortcuts& shortcuts, Workspace& work) {
    const bool guesses = shortcuts.take(Shortcut::integer_guess);
    constexpr std::size_t operations_per_block = 10'000;
    const Remainders all(primes_);
    const auto open = indices_where(blocks_.size(), [&](std::size_t b) { return blocks_[b].is_open(); });
    share_out(work, open.size(), Size(open.size()) * operations_per_block, [&](std::size_t k, Workspace& own) {
        for (bool again = true; again;) {
            Attempt attempt(blocks_[open[k]], block_size_, primes_, all, guesses);
            if (std::vector<Sparse<Integer>> lifted = attempt.run(own); !lifted.empty()) {
                blocks_[open[k]].denominator = std::move(lifted[0]);
                std::move(lifted.begin() + 1, lifted.end(), &functions_.numerators[open[k] * block_size_]);
            }
            again = attempt.has_found_wrong_prime;
        }
    });
    if (!is_finished()) {
        return;
    }
    functions_.over.clear();
    functions_.denominators.clear();
    Interner distinct(functions_.denominators);
    for (const Block& block : blocks_) {
        functions_.over.insert(functions_.over.end(), block_size_, distinct.place(block.denominator));
    }
}

void Lifting::reopen(std::size_t output) {
    Block& block = blocks_[output / block_size_];
    block = {std::move(block.sightings)};
    for (Sighting& sighting : block.sightings) {
        sighting.is_wrong = false;
    }
}

std::vector<std::uint64_t> Lifting::wrong_primes() const {
    std::set<std::uint64_t> wrong;
    for (const Block& block : blocks_) {
        for (const Sighting& sighting : block.sightings) {
            if (!sighting.is_used) {
                wrong.insert(sighting.prime);
            }
        }
    }
    return {wrong.begin(), wrong.end()};
}

}  // namespace polymend::detail
