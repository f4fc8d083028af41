#include "recover/several/pencil.hpp"

#include <algorithm>
#include <array>

#include "polymend/field/vector.hpp"

namespace polymend::detail {
namespace {

/// Logarithms are found by Shanks's method, with at most so many baby steps; and ω has an order above the range.
constexpr std::uint64_t largest_range = std::uint64_t{1} << 24;
constexpr std::uint64_t most_baby_steps = std::uint64_t{1} << 16;

}  // namespace

template <Field F>
Pencil<F>::Pencil(const Prober<F>& prober, std::span<const std::uint32_t> degrees, VariableSet shifted)
    : field_(prober.field()),
      is_shifted_(shifted != 0),
      shift_(prober.draw_point()),
      scales_(prober.draw_point()),
      alphas_(degrees.size(), field_.one()),
      implied_(static_cast<std::size_t>(std::ranges::max_element(degrees) - degrees.begin())),
      varying_(indices_where(degrees.size(), [&](std::size_t j) { return degrees[j] > 0; })) {
    blocks_.emplace_back(random_ratio(field_, prober.inquiry().random));
    for (std::size_t j = 0; j < degrees.size(); ++j) {
        const std::size_t radix = degrees[j] + std::size_t{1};
        if (j != implied_ && radix > 1) {
            if (blocks_.back().range > 1 && blocks_.back().range * radix > largest_range) {
                blocks_.emplace_back(random_ratio(field_, prober.inquiry().random));
            }
            Block& block = blocks_.back();
            alphas_[j] = power(field_, block.omega, block.range);
            block.variables.push_back(j);
            block.range *= radix;
        }
        shift_[j] = (shifted & only_variable(j)) != 0 ? shift_[j] : E{};
        alpha_powers_.push_back(progression(field_, field_.one(), alphas_[j], radix));
        inverse_scale_powers_.push_back(progression(field_, field_.one(), field_.inverse(scales_[j]), radix));
    }
}

template <Field F>
Table<Element<F>> Pencil<F>::points(std::size_t family, std::span<const std::size_t> lines,
                                    ConstSpan<F> parameters) const {
    Table<E> points(variables(), parameters.size() * lines.size());
    std::vector<E> directions(lines.size());
    for (std::size_t j = 0; j < variables(); ++j) {
        const bool is_ahead = family > 0 && std::ranges::binary_search(blocks_[family].variables, j);
        const E first = field_.multiply(power(field_, alphas_[j], lines[0] + (is_ahead ? 1 : 0)), scales_[j]);
        const std::vector<E> all = progression(field_, first, alphas_[j], lines.back() - lines[0] + 1);
        std::ranges::transform(lines, directions.begin(), [&](std::size_t line) { return all[line - lines[0]]; });
        std::ranges::fill(points.row(j), field_.multiply(shift_[j], scales_[j]));
        for (std::size_t p = 0; p < parameters.size(); ++p) {
            vec::multiply_add(field_, points.row(j).subspan(p * lines.size(), lines.size()), directions, parameters[p]);
        }
    }
    return points;
}

template <Field F>
Line<F> Pencil<F>::line(std::size_t family, std::size_t index) const {
    const Table<E> ends = points(family, {&index, 1}, std::array{E{}, field_.one()});
    Line<F> line{ends.column(0), ends.column(1)};
    vec::subtract(field_, line.direction, line.direction, line.origin);
    return line;
}

template <Field F>
void Pencil<F>::multiply_by_monomials(Span<F> values, std::span<const std::uint32_t> exponents, const Powers& powers,
                                      std::span<const std::size_t> some) const {
    const std::size_t v = variables();
    for (const std::size_t j : some) {
        const E* const of_variable = powers[j].data();
        for (std::size_t term = 0; term < values.size(); ++term) {
            values[term] = field_.multiply(values[term], of_variable[exponents[term * v + j]]);
        }
    }
}

template <Field F>
std::vector<Element<F>> Pencil<F>::nodes(std::span<const std::uint32_t> exponents) const {
    std::vector<E> nodes(exponents.size() / variables(), field_.one());
    for (const Block& block : blocks_) {
        multiply_by_monomials(nodes, exponents, alpha_powers_, block.variables);
    }
    return nodes;
}

template <Field F>
std::vector<Element<F>> Pencil<F>::values(const TermsOver<F>& terms, ConstSpan<F> nodes, std::size_t family,
                                          std::size_t index) const {
    std::vector<E> values = terms.coefficients;
    if (family > 0) {
        multiply_by_monomials(values, terms.exponents, alpha_powers_, blocks_[family].variables);
    }
    for (std::vector<E> squares(nodes.begin(), nodes.end()); index > 0; index /= 2) {
        if (index % 2 != 0) {
            vec::multiply(field_, values, values, squares);
        }
        vec::multiply(field_, squares, squares, squares);
    }
    return values;
}

template <Field F>
std::optional<std::uint64_t> Pencil<F>::logarithm(const Block& block, E value) const {
    const auto steps = static_cast<std::uint32_t>(std::min(block.range, most_baby_steps));
    std::call_once(block.is_tabulated, [&] {
        block.baby_steps.reserve(steps);
        for (const E step : progression(field_, field_.one(), block.omega, steps)) {
            block.baby_steps.try_emplace(step, static_cast<std::uint32_t>(block.baby_steps.size()));
        }
    });
    const E giant_step = field_.inverse(power(field_, block.omega, steps));
    for (std::uint64_t base = 0; base < block.range; base += steps, value = field_.multiply(value, giant_step)) {
        if (const auto found = block.baby_steps.find(value); found != block.baby_steps.end()) {
            return base + found->second < block.range ? std::optional(base + found->second) : std::nullopt;
        }
    }
    return std::nullopt;
}

template <Field F>
std::optional<std::vector<std::uint32_t>> Pencil<F>::monomial(ConstSpan<F> factors, std::uint32_t degree) const {
    std::vector<std::uint32_t> exponents(variables());
    std::int64_t rest = degree;
    for (std::size_t b = 0; b < blocks_.size(); ++b) {
        std::optional<std::uint64_t> digits = logarithm(blocks_[b], factors[b]);
        if (!digits) {
            return std::nullopt;
        }
        for (const std::size_t j : blocks_[b].variables) {
            exponents[j] = static_cast<std::uint32_t>(*digits % alpha_powers_[j].size());
            *digits /= alpha_powers_[j].size();
            rest -= exponents[j];
        }
    }
    exponents[implied_] = static_cast<std::uint32_t>(rest);
    return rest >= 0 && exponents[implied_] < alpha_powers_[implied_].size() ? std::optional(exponents) : std::nullopt;
}

template <Field F>
void Pencil<F>::unscale(TermsOver<F>& terms) const {
    multiply_by_monomials(terms.coefficients, terms.exponents, inverse_scale_powers_, varying_);
}

#define INSTANTIATE(F) template class Pencil<F>;
POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
