// The lines x = c·(s + t·z), coordinate by coordinate, for random scales c. Parts are polynomials in z.
//
// Line l has z_j = α_j^l, so a monomial takes the values m^l, where m is its *node*. The α_j are powers of one element
// ω, such that the logarithm of a node spells the exponents in a mixed radix (Kronecker). One variable has α = 1,
// since a part's degree gives its exponent. If the logarithms would be too large, the variables fall into *blocks*,
// each with its own ω. Block b ≥ 1 then has a *family* of lines, on which its z_j are α_j^(l + 1): that multiplies each
// coefficient by the block's factor of the node, and so reveals it.
#pragma once

#include <deque>
#include <mutex>
#include <unordered_map>

#include "recover/line.hpp"
#include "recover/several/several.hpp"
#include "recover/several/terms.hpp"

namespace polymend::detail {

template <Field F>
class Pencil {
public:
    using E = Element<F>;

    /// `degrees` bounds each exponent, and s is random in the `shifted` variables and zero in the others.
    Pencil(const Prober<F>& prober, std::span<const std::uint32_t> degrees, VariableSet shifted);

    [[nodiscard]] const F& field() const { return field_; }
    [[nodiscard]] std::size_t variables() const { return shift_.size(); }
    [[nodiscard]] std::size_t families() const { return blocks_.size(); }
    [[nodiscard]] bool is_shifted() const { return is_shifted_; }
    [[nodiscard]] ConstSpan<F> shift() const { return shift_; }

    [[nodiscard]] Line<F> line(std::size_t family, std::size_t index) const;
    /// A column for each of these lines, which must ascend, at the first parameter; then at the second, and so on.
    [[nodiscard]] Table<E> points(std::size_t family, std::span<const std::size_t> lines,
                                  ConstSpan<F> parameters) const;

    /// For each monomial in the list.
    [[nodiscard]] std::vector<E> nodes(std::span<const std::uint32_t> exponents) const;
    /// The values of the terms on one line.
    [[nodiscard]] std::vector<E> values(const TermsOver<F>& terms, ConstSpan<F> nodes, std::size_t family,
                                        std::size_t index) const;

    /// The monomial of this total degree whose node has these factors, one for each block; nothing if there is none.
    [[nodiscard]] std::optional<std::vector<std::uint32_t>> monomial(ConstSpan<F> factors, std::uint32_t degree) const;

    /// From a polynomial in x/c to one in x.
    void unscale(TermsOver<F>& terms) const;

private:
    using Powers = std::vector<std::vector<E>>;  // of a value for each variable

    struct Block {
        explicit Block(E generator) : omega(generator) {}

        E omega;
        std::vector<std::size_t> variables;
        std::uint64_t range = 1;
        mutable std::once_flag is_tabulated;
        mutable std::unordered_map<E, std::uint32_t> baby_steps;
    };

    void multiply_by_monomials(Span<F> values, std::span<const std::uint32_t> exponents, const Powers& powers,
                               std::span<const std::size_t> some) const;
    [[nodiscard]] std::optional<std::uint64_t> logarithm(const Block& block, E value) const;

    const F& field_;
    bool is_shifted_;
    std::vector<E> shift_;
    std::vector<E> scales_;
    std::vector<E> alphas_;
    Powers alpha_powers_;
    Powers inverse_scale_powers_;
    std::size_t implied_;               // the variable with α = 1
    std::vector<std::size_t> varying_;  // those of a positive degree
    std::deque<Block> blocks_;
};

}  // namespace polymend::detail
