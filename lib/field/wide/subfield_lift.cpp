#include "field/wide/subfield_lift.hpp"

#include "core/assert.hpp"

namespace polymend::detail {
namespace {

/// About one polynomial in `degree` is irreducible, and the first has few terms.
template <Field F>
F larger_field(const F& small, std::uint64_t elements) {
    POLYMEND_ASSERT(small.max_integer() < 1U << 24 && small.max_integer() + 1 < elements && elements <= 1U << 29);
    const std::uint64_t p = small.characteristic();
    std::size_t degree = 0;
    for (std::uint64_t size = 1; size < elements; size *= small.max_integer() + 1) {
        degree += small.degree();
    }
    std::array<std::uint64_t, most_digits + 1> modulus{};
    modulus[degree] = 1;
    for (;;) {
        for (std::size_t i = 0; ++modulus[i] == p; ++i) {
            modulus[i] = 0;
        }
        if (const auto large = F::extension(p, std::span(modulus).first(degree + 1), small.kernels())) {
            return *large;
        }
    }
}

}  // namespace

template <Field F>
SubfieldLift<F>::SubfieldLift(const F& small, std::uint64_t elements)
    : small_(small), large_(larger_field(small, elements)), root_(find_root()) {
    const std::uint64_t p = small.characteristic();
    std::uint64_t monomial = 1;
    for (unsigned i = 0; i < small.degree(); ++i, monomial *= p) {
        const Pair row = eliminate({small.element(monomial), up(monomial)}, i);
        std::uint64_t rest = large_.integer(row.large);
        for (places_[i] = 1; rest % p == 0; rest /= p) {
            places_[i] *= p;
        }
        const std::uint64_t scale = OddModulus<std::uint64_t>(p).inverse(rest % p);
        basis_[i] = {small.multiply(row.small, small.element(scale)),
                     large_.multiply(row.large, large_.element(scale))};
    }
}

/// Norms lie in the subfield, and a good share of them generate its units. So the search is about as long as the list
/// of points, and it ends at the latest when it has tried every element.
template <Field F>
Element<F> SubfieldLift<F>::find_root() const {
    const auto& low = Constants::of(small_).odd.low;
    std::array<Element<F>, most_degree> coefficients;
    for (unsigned i = 0; i < small_.degree(); ++i) {
        coefficients[i] = large_.element(low[i]);
    }
    for (std::uint64_t integer = small_.characteristic();; ++integer) {
        const Element<F> norm = power(large_, large_.element(integer), large_.max_integer() / small_.max_integer());
        for (Element<F> candidate = norm; candidate != large_.one(); candidate = large_.multiply(candidate, norm)) {
            Element<F> value = large_.one();
            for (unsigned i = small_.degree(); i-- > 0;) {
                value = large_.subtract(large_.multiply(value, candidate), coefficients[i]);
            }
            if (value == Element<F>{}) {
                return candidate;
            }
        }
    }
}

template <Field F>
typename SubfieldLift<F>::Pair SubfieldLift<F>::eliminate(Pair pair, unsigned rows) const {
    for (unsigned i = 0; i < rows; ++i) {
        const std::uint64_t digit = large_.integer(pair.large) / places_[i] % small_.characteristic();
        pair = {small_.subtract(pair.small, small_.multiply(basis_[i].small, small_.element(digit))),
                large_.subtract(pair.large, large_.multiply(basis_[i].large, large_.element(digit)))};
    }
    return pair;
}

template <Field F>
Element<F> SubfieldLift<F>::up(std::uint64_t integer) const {
    const std::uint64_t p = small_.characteristic();
    Element<F> sum{};
    for (Element<F> monomial = large_.one(); integer != 0; integer /= p, monomial = large_.multiply(monomial, root_)) {
        sum = large_.add(sum, large_.multiply(monomial, large_.element(integer % p)));
    }
    return sum;
}

template <Field F>
std::uint64_t SubfieldLift<F>::down(const Element<F>& element) const {
    return small_.integer(small_.negate(eliminate({{}, element}, small_.degree()).small));
}

template class SubfieldLift<Wide256>;
template class SubfieldLift<Wide576>;

}  // namespace polymend::detail
