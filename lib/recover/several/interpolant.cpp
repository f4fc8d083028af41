#include "recover/several/interpolant.hpp"

#include <algorithm>
#include <numeric>

#include "poly/power_table.hpp"
#include "poly/rows.hpp"
#include "polymend/poly/point_set.hpp"
#include "reconstruct/key_equation.hpp"

namespace polymend::detail {
namespace {

/// Trying every monomial of a part is faster than finding roots, up to so many monomials for each term. It also needs
/// no further families of lines, which is worth trying the second number.
constexpr std::size_t listed_per_term = 1024;
constexpr std::size_t most_listed = std::size_t{1} << 17;

/// How many monomials of each total degree have no exponent above these. Large counts stop at 2^30.
std::vector<std::size_t> count_monomials(std::span<const std::uint32_t> degrees, std::size_t length) {
    std::vector<std::size_t> counts(length);
    std::fill_n(counts.begin(), length == 0 ? 0 : 1, 1);
    for (const std::uint32_t degree : degrees) {
        const std::vector<std::size_t> before = counts;
        std::uint64_t window = 0;
        for (std::size_t k = 0; k < length; ++k) {
            window = window + before[k] - (k > degree ? before[k - degree - 1] : 0);
            counts[k] = static_cast<std::size_t>(std::min(window, std::uint64_t{1} << 30));
        }
    }
    return counts;
}

/// The c_i with Σ c_i·nodes[i]^l = sums[l] for the first l. They are the residues of Σ sums[l]/x^(l + 1).
template <Field F>
std::vector<Element<F>> solve_transposed_vandermonde(const F& field, ConstSpan<F> nodes, ConstSpan<F> sums,
                                                     Workspace& work) {
    const std::size_t count = nodes.size();
    if (count <= 1) {
        return {sums.data(), sums.data() + count};
    }
    Scratch scratch(work);
    const PointSet<F> points = distinct_points(field, nodes, work);
    const Span<F> reversed = scratch.take<Element<F>>(count);
    const Span<F> numerator = scratch.take<Element<F>>(count);
    std::ranges::reverse_copy(sums.first(count), reversed.begin());
    multiply(field, numerator, points.vanishing(), reversed, count, work);
    std::vector<Element<F>> coefficients(count);
    must(points.evaluate(Matrix<F>(coefficients), ConstMatrix<F>(numerator), work));
    vec::multiply(field, coefficients, coefficients, points.weights());
    return coefficients;
}

/// The values of the terms' sum on as many lines as `out` is long, from line `first` on.
template <Field F>
void sum_terms(const Pencil<F>& pencil, Span<F> out, const TermsOver<F>& terms, ConstSpan<F> nodes, std::size_t family,
               std::size_t first, Workspace& work) {
    if (terms.size() == 0) {
        std::ranges::fill(out, Element<F>{});
        return;
    }
    const std::vector<Element<F>> values = pencil.values(terms, nodes, family, first);
    sum_powers_directly(pencil.field(), Matrix<F>(out), ConstMatrix<F>(values), nodes, work);
}

}  // namespace

template <Field F>
Interpolant<F>::Interpolant(const Pencil<F>& pencil, std::vector<std::uint32_t> degrees, const Dense<F>& first_line,
                            std::span<const std::uint32_t> hint)
    : pencil_(pencil), field_(pencil.field()), arithmetic_(field_, pencil.variables()), degrees_(std::move(degrees)) {
    const std::vector<std::size_t> counts = count_monomials(degrees_, first_line.size());
    for (auto degree = static_cast<std::uint32_t>(first_line.size()); degree-- > 0;) {
        if (first_line[degree] == E{}) {
            continue;
        }
        if (counts[degree] == 0) {
            throw Setback(Reason::misfit);
        }
        parts_.push_back({degree, counts[degree], std::vector<std::vector<E>>(pencil.families())});
        parts_.back().samples[0] = {first_line[degree]};
        unknown_.push_back(degree);
    }
    for (; !hint.empty(); hint = hint.subspan(degrees_.size())) {
        const Monomial monomial = hint.first(degrees_.size());
        const std::size_t index = index_of(std::accumulate(monomial.begin(), monomial.end(), std::uint32_t{0}));
        if (index < parts_.size() && std::ranges::equal(monomial, degrees_, std::less_equal())) {
            parts_[index].hint.insert(parts_[index].hint.end(), monomial.begin(), monomial.end());
        }
    }
}

/// The number of parts if there is none of this degree.
template <Field F>
std::size_t Interpolant<F>::index_of(std::uint32_t degree) const {
    const auto part = std::ranges::lower_bound(parts_, degree, std::greater(), &Part::degree);
    return part != parts_.end() && part->degree == degree ? static_cast<std::size_t>(part - parts_.begin())
                                                          : parts_.size();
}

template <Field F>
Table<Element<F>> Interpolant<F>::known_values(std::size_t family, std::span<const std::size_t> lines,
                                               Workspace& work) const {
    Table<E> values(known_.size(), lines.back() - lines[0] + 1);
    for (std::size_t k = 0; k < known_.size(); ++k) {
        const Part& part = parts_[index_of(known_[k])];
        sum_terms(pencil_, values.row(k), part.terms, part.nodes, family, lines[0], work);
    }
    if (values.columns() > lines.size()) {
        return values.some_columns(indices_where(
            values.columns(), [&](std::size_t l) { return std::ranges::binary_search(lines, lines[0] + l); }));
    }
    return values;
}

template <Field F>
void Interpolant<F>::record(std::uint32_t degree, std::size_t family, std::span<const std::size_t> lines,
                            ConstSpan<F> values) {
    if (Part& part = parts_[index_of(degree)]; !part.is_finished()) {
        std::vector<E>& samples = part.samples[family];
        samples.resize(std::max(samples.size(), lines.back() + 1));
        for (std::size_t l = 0; l < lines.size(); ++l) {
            samples[lines[l]] = values[l];
        }
    }
}

template <Field F>
Appetite Interpolant<F>::advance(std::size_t lines, std::size_t other_lines, Workspace& work) {
    Appetite appetite;
    for (std::size_t index = released_.size(); index < parts_.size(); ++index) {
        Part& part = parts_[index];
        if (!part.is_finished() && lines >= part.monomials) {
            finish(part, on_support(list_monomials(part), part.samples[0], work));
        }
        const bool is_free = index == released_.size() || !pencil_.is_shifted();  // nothing more will spill into it
        if (!part.is_finished() && is_free) {
            const std::vector<E> sums = without_spill(part, 0, lines, work);
            auto own = by_hint(part, sums, work);
            if (!own && part.hint.empty()) {
                own = by_recurrence(part, sums, other_lines, work);
            }
            if (own) {
                finish(part, part.spill.size() == 0 ? std::move(*own) : arithmetic_.sum(*own, part.spill));
            }
        }
        if (!part.is_finished()) {
            appetite.include(appetite_of(part, lines, is_free));
        } else if (index == released_.size()) {
            release(index);
        }
    }
    return appetite;
}

/// A part that waits for higher ones asks for no lines of its own, beyond its hint.
template <Field F>
Appetite Interpolant<F>::appetite_of(const Part& part, std::size_t lines, bool is_free) const {
    const std::size_t hinted = std::min(part.hint.size() / degrees_.size() + 1, part.monomials);
    if (is_free && part.hint.empty()) {
        return {part.monomials, part.monomials, pencil_.families() > 1 && part.monomials > most_listed};
    }
    return {hinted > lines ? hinted : part.monomials, hinted};
}

template <Field F>
std::vector<std::uint32_t> Interpolant<F>::list_monomials(const Part& part) const {
    const std::size_t v = degrees_.size();
    std::vector<std::uint32_t> list(affordable<std::uint32_t>(Size(part.monomials) * v));
    std::vector<std::uint32_t> exponents(v);
    std::uint32_t rest = part.degree;
    for (std::size_t count = 0, j = 0;;) {
        for (; j < v; rest -= exponents[j++]) {
            exponents[j] = std::min(rest, degrees_[j]);
        }
        std::ranges::copy(exponents, list.data() + count * v);
        if (++count == part.monomials) {
            return list;
        }
        // The next one takes a unit from the last variable that can pass it on, and fills those behind it afresh.
        for (std::size_t room = 0; exponents[j - 1] == 0 || room == 0; --j) {
            room += degrees_[j - 1] - exponents[j - 1];
            rest += exponents[j - 1];
        }
        --exponents[j - 1];
        ++rest;
    }
}

template <Field F>
std::vector<Element<F>> Interpolant<F>::without_spill(const Part& part, std::size_t family, std::size_t lines,
                                                      Workspace& work) const {
    std::vector<E> sums(lines);
    sum_terms(pencil_, Span<F>(sums), part.spill, pencil_.nodes(part.spill.exponents), family, 0, work);
    vec::subtract(field_, sums, ConstSpan<F>(part.samples[family]).first(lines), sums);
    return sums;
}

template <Field F>
TermsOver<F> Interpolant<F>::on_support(std::span<const std::uint32_t> exponents, ConstSpan<F> sums,
                                        Workspace& work) const {
    const std::size_t v = degrees_.size();
    const std::vector<E> coefficients = solve_transposed_vandermonde(field_, pencil_.nodes(exponents), sums, work);
    TermsOver<F> terms{v};
    terms.exponents.reserve(exponents.size());
    terms.coefficients.reserve(coefficients.size());
    for (std::size_t i = 0; i < coefficients.size(); ++i) {
        if (coefficients[i] != E{}) {
            terms.append(exponents.subspan(i * v, v), coefficients[i]);
        }
    }
    return terms;
}

/// A hint that proves wrong is dropped.
template <Field F>
std::optional<TermsOver<F>> Interpolant<F>::by_hint(Part& part, ConstSpan<F> sums, Workspace& work) const {
    const std::size_t count = part.hint.size() / degrees_.size();
    if (count == 0 || sums.size() <= count) {
        return std::nullopt;
    }
    TermsOver<F> terms = on_support(std::exchange(part.hint, {}), sums, work);
    const std::vector<E> next = pencil_.values(terms, pencil_.nodes(terms.exponents), 0, count);
    const E sum = std::accumulate(next.begin(), next.end(), E{}, [&](E a, E b) { return field_.add(a, b); });
    return sum == sums[count] ? std::optional(std::move(terms)) : std::nullopt;
}

template <Field F>
std::optional<TermsOver<F>> Interpolant<F>::by_recurrence(const Part& part, ConstSpan<F> sums, std::size_t other_lines,
                                                          Workspace& work) const {
    Scratch scratch(work);
    const Recurrence<F> least =
        solve_key_equation<F>(field_, scratch.take<E>(sums.size() + 1), ConstMatrix<F>(sums), Method::automatic, work);
    must(finished(work));
    const std::size_t count = least.degree;
    if (2 * count >= sums.size()) {
        return std::nullopt;
    }
    if (count == 0) {
        return TermsOver<F>{degrees_.size()};
    }
    const Dense<F> recurrence = Ring<F>::of(least.polynomial);
    const bool has_one_family = pencil_.families() == 1;
    if (has_one_family ? part.monomials / listed_per_term < count : part.monomials <= most_listed) {
        return on_support(by_listing(part, recurrence, work), sums, work);
    }
    if (!has_one_family && other_lines < count) {
        return std::nullopt;
    }
    return on_support(by_roots(part, recurrence, sums, work), sums, work);
}

template <Field F>
std::vector<std::uint32_t> Interpolant<F>::by_listing(const Part& part, const Dense<F>& recurrence,
                                                      Workspace& work) const {
    const std::size_t v = degrees_.size();
    const std::vector<std::uint32_t> all = list_monomials(part);
    std::vector<E> values(part.monomials);
    evaluate_at(field_, Matrix<F>(values), ConstMatrix<F>(recurrence), pencil_.nodes(all), work);
    std::vector<std::uint32_t> exponents;
    for (const std::size_t i : indices_where(values.size(), [&](std::size_t k) { return values[k] == E{}; })) {
        exponents.insert(exponents.end(), all.data() + i * v, all.data() + (i + 1) * v);
    }
    must(finished(work));
    return exponents.size() == (recurrence.size() - 1) * v ? exponents : throw Setback(Reason::misfit);
}

template <Field F>
std::vector<std::uint32_t> Interpolant<F>::by_roots(const Part& part, const Dense<F>& recurrence, ConstSpan<F> sums,
                                                    Workspace& work) const {
    const std::vector<E> nodes = Ring<F>(field_, work).roots(recurrence);
    must(finished(work));
    if (nodes.size() + 1 != recurrence.size()) {
        throw Setback(Reason::misfit);
    }
    Table<E> factors(pencil_.families(), nodes.size());
    std::ranges::copy(nodes, factors.row(0).begin());
    std::vector<E> inverses(nodes.size());
    std::vector<E> undone(nodes.size());
    vec::inverse(field_, inverses, solve_transposed_vandermonde(field_, nodes, sums, work));
    for (std::size_t family = 1; family < factors.rows(); ++family) {
        const std::vector<E> ahead = without_spill(part, family, nodes.size(), work);
        vec::multiply(field_, factors.row(family), solve_transposed_vandermonde(field_, nodes, ahead, work), inverses);
        vec::inverse(field_, undone, factors.row(family));
        vec::multiply(field_, factors.row(0), factors.row(0), undone);
    }
    std::vector<std::vector<std::uint32_t>> monomials;
    for (std::size_t i = 0; i < nodes.size(); ++i) {
        const auto monomial = pencil_.monomial(factors.column(i), part.degree);
        monomials.push_back(monomial ? *monomial : throw Setback(Reason::misfit));
    }
    std::ranges::sort(monomials, std::greater());
    std::vector<std::uint32_t> exponents;
    std::ranges::for_each(monomials, [&](const auto& m) { exponents.insert(exponents.end(), m.begin(), m.end()); });
    return exponents;
}

template <Field F>
void Interpolant<F>::finish(Part& part, TermsOver<F> terms) {
    part.nodes = pencil_.nodes(terms.exponents);
    part.terms = std::move(terms);
    part.samples = {};
    std::erase(unknown_, part.degree);
    known_.insert(std::ranges::lower_bound(known_, part.degree, std::greater()), part.degree);
}

/// By Taylor's formula, a part h spills (s·∇)^m h/m! into the part that is m degrees lower.
template <Field F>
void Interpolant<F>::release(std::size_t index) {
    Part& part = parts_[index];
    const TermsOver<F> spill = arithmetic_.scaled(std::move(part.spill), field_.negate(field_.one()));
    released_.push_back(spill.size() == 0 ? part.terms : arithmetic_.sum(part.terms, spill));
    if (!pencil_.is_shifted()) {
        return;
    }
    TermsOver<F> derived = arithmetic_.derivative(released_.back(), pencil_.shift());
    E factorial = field_.one();
    for (std::uint32_t m = 1; derived.size() > 0; ++m, derived = arithmetic_.derivative(derived, pencil_.shift())) {
        const std::size_t lower = index_of(part.degree - m);
        if (lower == parts_.size()) {
            throw Setback(Reason::misfit);
        }
        factorial = field_.multiply(factorial, field_.element(m));
        parts_[lower].spill =
            arithmetic_.sum(parts_[lower].spill, arithmetic_.scaled(derived, field_.inverse(factorial)));
    }
}

template <Field F>
TermsOver<F> Interpolant<F>::take_terms() {
    parts_ = {};
    TermsOver<F> terms = arithmetic_.sum(std::move(released_));
    pencil_.unscale(terms);
    return terms;
}

#define INSTANTIATE(F) template class Interpolant<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
