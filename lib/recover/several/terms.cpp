#include "recover/several/terms.hpp"

#include "core/table.hpp"
#include "field/work_fields.hpp"
#include "polymend/field/vector.hpp"

namespace polymend::detail {

template <Field F>
TermsOver<F> TermArithmetic<F>::scaled(TermsOver<F> a, E factor) const {
    vec::scale(field_, a.coefficients, a.coefficients, factor);
    return a;
}

template <Field F>
TermsOver<F> TermArithmetic<F>::sum(const TermsOver<F>& a, const TermsOver<F>& b) const {
    const std::size_t most = a.size() + b.size();
    TermsOver<F> out{variables_, std::vector<std::uint32_t>(affordable<std::uint32_t>(Size(most) * variables_)),
                     std::vector<E>(most)};
    std::size_t size = 0;
    for (std::size_t i = 0, k = 0; i < a.size() || k < b.size();) {
        const auto order = i == a.size()   ? std::strong_ordering::less
                           : k == b.size() ? std::strong_ordering::greater
                                           : compare_monomials(a.monomial(i), b.monomial(k));
        const Monomial monomial = std::is_lt(order) ? b.monomial(k) : a.monomial(i);
        const E from_a = std::is_lt(order) ? E{} : a.coefficients[i++];
        const E from_b = std::is_gt(order) ? E{} : b.coefficients[k++];
        for (std::size_t j = 0; j < variables_; ++j) {
            out.exponents[size * variables_ + j] = monomial[j];
        }
        out.coefficients[size] = field_.add(from_a, from_b);
        size += out.coefficients[size] == E{} ? 0 : 1;
    }
    out.exponents.resize(size * variables_);
    out.coefficients.resize(size);
    return out;
}

template <Field F>
TermsOver<F> TermArithmetic<F>::sum(std::vector<TermsOver<F>> summands) const {
    for (std::size_t gap = 1; gap < summands.size(); gap *= 2) {
        for (std::size_t i = 0; i + gap < summands.size(); i += 2 * gap) {
            summands[i] = sum(summands[i], std::exchange(summands[i + gap], {}));
        }
    }
    return summands.empty() ? TermsOver<F>{variables_} : std::move(summands[0]);
}

template <Field F>
TermsOver<F> TermArithmetic<F>::product(const TermsOver<F>& a, std::size_t variable, const Dense<F>& factor) const {
    affordable<std::uint32_t>(Size(a.size()) * (variables_ + 2) *
                              static_cast<std::size_t>(std::ranges::count_if(factor, [](E c) { return c != E{}; })));
    std::vector<TermsOver<F>> summands;
    for (std::uint32_t power = 0; power < factor.size(); ++power) {
        if (factor[power] != E{}) {
            raise_terms(summands.emplace_back(scaled(a, factor[power])), variable, power);
        }
    }
    return sum(std::move(summands));
}

template <Field F>
TermsOver<F> TermArithmetic<F>::derivative(const TermsOver<F>& a, ConstSpan<F> direction) const {
    std::vector<TermsOver<F>> partials;
    for (const std::size_t j : indices_where(variables_, [&](std::size_t k) { return direction[k] != E{}; })) {
        TermsOver<F>& partial = partials.emplace_back(TermsOver<F>{variables_});
        for (std::size_t term = 0; term < a.size(); ++term) {
            if (const std::uint32_t power = a.monomial(term)[j]; power > 0) {
                const E factor = field_.multiply(field_.element(power), direction[j]);
                partial.append(a.monomial(term), field_.multiply(a.coefficients[term], factor));
                --partial.exponents[partial.exponents.size() - variables_ + j];
            }
        }
    }
    return sum(std::move(partials));
}

#define INSTANTIATE(F) template class TermArithmetic<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
