// The two solvers of PML, the Polynomial Matrix Library on NTL, if it is installed.
#pragma once

#ifdef PEERS_HAVE_PML
#include <mat_lzz_pX_linsolve.h>

#include <cstdint>

#include "support/problems.hpp"

namespace polymend::bench {

enum class PmlSolver : std::uint8_t { series, kernel };

/// NTL is told if the prime has roots of unity, so that it transforms modulo that prime alone.
inline void choose_ntl_prime(std::uint64_t prime) {
    if (prime == p60) {
        NTL::zz_p::FFTInit(0);
    } else if (prime % (1 << 25) == 1) {
        NTL::zz_p::UserFFTInit(static_cast<long>(prime));
    } else {
        NTL::zz_p::init(static_cast<long>(prime));
    }
}

/// Requires a prime of at most NTL_SP_NBITS bits.
template <Field F>
void solve_pml(benchmark::State& state, const F& field, Dimensions size, PmlSolver solver) {
    choose_ntl_prime(field.characteristic());
    const DenseSystem<F> system(field, size.unknowns, size.degree);
    const auto n = static_cast<long>(size.unknowns);
    NTL::Mat<NTL::zz_pX> a(NTL::INIT_SIZE, n, n);
    NTL::Vec<NTL::zz_pX> b(NTL::INIT_SIZE, n);
    for (long i = 0; i < n; ++i) {
        for (long j = 0; j <= n; ++j) {
            const auto entry = system.view()(static_cast<std::size_t>(i), static_cast<std::size_t>(j));
            for (long k = 0; const std::uint64_t coefficient : integers(field, entry)) {
                NTL::SetCoeff(j < n ? a[i][j] : b[i], k++, static_cast<long>(coefficient));
            }
        }
    }
    NTL::Vec<NTL::zz_pX> numerators;
    NTL::zz_pX denominator;
    measure(state, [&] {
        if (solver == PmlSolver::series) {
            PML::linsolve_via_series(numerators, denominator, a, b);
        } else {
            PML::linsolve_via_kernel(numerators, denominator, a, b);
        }
    });
    expect(state, system.is_solved_by([&](std::size_t j) {
        poly::Polynomial<F> elements;
        for (const NTL::zz_p& coefficient : (j < size.unknowns ? numerators[static_cast<long>(j)] : denominator).rep) {
            elements.push_back(field.element(static_cast<std::uint64_t>(NTL::rep(coefficient))));
        }
        return elements;
    }));
}

}  // namespace polymend::bench
#endif
