#pragma once

#include <flint/nmod.h>
#include <flint/nmod_poly.h>

#include <cstddef>
#include <cstdint>
#include <span>

namespace polymend::bench {

/// Owns an nmod_poly_t, and passes for one.
class FlintPolynomial {
public:
    explicit FlintPolynomial(std::uint64_t prime) { nmod_poly_init(&polynomial_, prime); }
    FlintPolynomial(const FlintPolynomial& other) {
        nmod_poly_init_mod(&polynomial_, other.polynomial_.mod);
        nmod_poly_set(&polynomial_, &other.polynomial_);
    }
    FlintPolynomial& operator=(const FlintPolynomial&) = delete;
    ~FlintPolynomial() { nmod_poly_clear(&polynomial_); }

    operator nmod_poly_struct*() { return &polynomial_; }
    nmod_poly_struct* operator->() { return &polynomial_; }

    /// Returns the coefficients, for the caller to fill.
    ulong* resize(slong length) {
        nmod_poly_fit_length(&polynomial_, length);
        polynomial_.length = length;
        return polynomial_.coeffs;
    }

    [[nodiscard]] std::span<const std::uint64_t> coefficients() const {
        return {polynomial_.coeffs, static_cast<std::size_t>(polynomial_.length)};
    }

private:
    nmod_poly_struct polynomial_{};
};

}  // namespace polymend::bench
