// Dense random systems, named by unknowns and degree, against FLINT and PML. Every side gives lowest terms, and only
// ours checks its answer exactly within the timing. In `solve-errors` we also correct 16 wrong evaluations.
#include <flint/nmod_poly_mat.h>

#include <string>

#include "against/kernels.hpp"
#include "against/pml.hpp"
#include "support/flint.hpp"
#include "support/problems.hpp"

namespace polymend::bench {
namespace {

void to_lowest_terms(nmod_poly_mat_t numerators, FlintPolynomial& denominator) {
    FlintPolynomial common = denominator;
    for (slong i = 0; i < numerators->r && common->length > 1; ++i) {
        nmod_poly_gcd(common, common, nmod_poly_mat_entry(numerators, i, 0));
    }
    nmod_poly_scalar_mul_nmod(common, common, denominator.coefficients().back());
    for (slong i = 0; i < numerators->r; ++i) {
        nmod_poly_div(nmod_poly_mat_entry(numerators, i, 0), nmod_poly_mat_entry(numerators, i, 0), common);
    }
    nmod_poly_div(denominator, denominator, common);
}

template <Field F>
void solve_flint(benchmark::State& state, const F& field, Dimensions size) {
    const DenseSystem<F> system(field, size.unknowns, size.degree);
    const auto n = static_cast<slong>(size.unknowns);
    nmod_poly_mat_t a, b, numerators;
    nmod_poly_mat_init(a, n, n, field.characteristic());
    nmod_poly_mat_init(b, n, 1, field.characteristic());
    nmod_poly_mat_init(numerators, n, 1, field.characteristic());
    FlintPolynomial denominator(field.characteristic());
    for (slong i = 0; i < n; ++i) {
        for (slong j = 0; j <= n; ++j) {
            const auto entry = system.view()(static_cast<std::size_t>(i), static_cast<std::size_t>(j));
            for (slong k = 0; const std::uint64_t coefficient : integers(field, entry)) {
                nmod_poly_set_coeff_ui(nmod_poly_mat_entry(j < n ? a : b, i, j % n), k++, coefficient);
            }
        }
    }
    measure(state, [&] {
        nmod_poly_mat_solve(numerators, denominator, a, b);
        to_lowest_terms(numerators, denominator);
    });
    expect(state, denominator.coefficients().back() == 1 && system.is_solved_by([&](std::size_t j) {
        const auto* const entry = j < size.unknowns ? nmod_poly_mat_entry(numerators, static_cast<slong>(j), 0)
                                                    : static_cast<nmod_poly_struct*>(denominator);
        return elements_of(field, std::span(entry->coeffs, static_cast<std::size_t>(entry->length)));
    }));
    for (nmod_poly_mat_struct* const matrix : {a, b, numerators}) {
        nmod_poly_mat_clear(matrix);
    }
}

/// FLINT's fraction-free elimination is left out where it would take minutes.
template <Field F>
void add(const std::string& prime, const F& field, Dimensions size) {
    const std::string name = (size.errors == 0 ? "solve/" : "solve-errors/") + prime + "/" +
                             std::to_string(size.unknowns) + "x" + std::to_string(size.degree);
    benchmark::RegisterBenchmark((name + "/polymend").c_str(), measure_solve<F>, field, size, nullptr);
    if (size.unknowns <= 32) {
        benchmark::RegisterBenchmark((name + "/flint").c_str(), solve_flint<F>, field, size);
    }
#ifdef PEERS_HAVE_PML
    if (field.characteristic() >> NTL_SP_NBITS == 0) {
        benchmark::RegisterBenchmark((name + "/pml/series").c_str(), solve_pml<F>, field, size, PmlSolver::series);
        benchmark::RegisterBenchmark((name + "/pml/kernel").c_str(), solve_pml<F>, field, size, PmlSolver::kernel);
    }
#endif
}

const bool registered = [] {
    for (const Dimensions size : {Dimensions{2, 2, 0},
                                  {4, 4, 0},
                                  {8, 8, 0},
                                  {2, 4096, 0},
                                  {4, 4096, 0},
                                  {32, 1, 0},
                                  {32, 4, 0},
                                  {32, 16, 0},
                                  {32, 64, 0},
                                  {128, 4, 0},
                                  {256, 2, 0},
                                  {512, 1, 0},
                                  {32, 16, 16}}) {
        add("p31", chosen_field<Montgomery32>(p31), size);
        add("p60", chosen_field<Montgomery64>(p60), size);
        add("p61", chosen_field<Montgomery64>(p61), size);
    }
    // What it costs that a field has too few points.
    for (const auto& [side, prime] : {std::pair{"polymend", 3U}, {"p65537", 65537U}}) {
        benchmark::RegisterBenchmark((std::string("solve-errors/p3/64x16/") + side).c_str(),
                                     measure_solve<Montgomery32>, chosen_field<Montgomery32>(prime),
                                     Dimensions{64, 16, 16}, nullptr);
    }
    return true;
}();

}  // namespace
}  // namespace polymend::bench
