// Reconstruction against two decoders built from FLINT. Cases are named by n and by df = dg; e is the same as the
// degree, except in the paper's instance 3x2, where it is 5.
#include <flint/nmod_mat.h>
#include <flint/nmod_poly.h>

#include <string>

#include "against/kernels.hpp"
#include "support/flint.hpp"
#include "support/problems.hpp"

namespace polymend::bench {
namespace {

/// FLINT's subproduct tree on some points, with their weights.
class FlintPoints {
public:
    FlintPoints(const Array<std::uint64_t>& points, nmod_t modulus)
        : modulus_(modulus), count_(std::ssize(points)), tree_(_nmod_poly_tree_alloc(count_)), weights_(points.size()) {
        _nmod_poly_tree_build(tree_, points.data(), count_, modulus_);
        _nmod_poly_interpolation_weights(weights_.data(), tree_, count_, modulus_);
    }
    FlintPoints(const FlintPoints&) = delete;
    FlintPoints& operator=(const FlintPoints&) = delete;
    ~FlintPoints() { _nmod_poly_tree_free(tree_, count_); }

    /// The tree stops one level below its root.
    void vanishing(FlintPolynomial& out) const {
        const ulong* const top = tree_[FLINT_CLOG2(count_) - 1];
        const slong left = slong{1} << (FLINT_CLOG2(count_) - 1);
        _nmod_poly_mul(out.resize(count_ + 1), top, left + 1, top + left + 1, count_ - left + 1, modulus_);
    }

    void interpolate(FlintPolynomial& out, const std::uint64_t* values) const {
        _nmod_poly_interpolate_nmod_vec_fast_precomp(out.resize(count_), values, tree_, weights_.data(), count_,
                                                     modulus_);
        _nmod_poly_normalise(out);
    }

    [[nodiscard]] Array<std::uint64_t> evaluate(FlintPolynomial& polynomial) const {
        Array<std::uint64_t> values(weights_.size());
        _nmod_poly_evaluate_nmod_vec_fast_precomp(values.data(), polynomial->coeffs, polynomial->length, tree_, count_,
                                                  modulus_);
        return values;
    }

private:
    nmod_t modulus_;
    slong count_;
    ulong** tree_;
    Array<std::uint64_t> weights_;
};

/// The decoder for L = df + dg + 1 + 2e points. The half-gcd on the first component gives ψ, whose values give the
/// wrong points and so g. Each f_i is then interpolated from g·y_i at df + 1 right points.
class ClassicalDecoder {
public:
    ClassicalDecoder(std::uint64_t prime, Bounds bounds)
        : prime_(prime), needed_(bounds.numerator_degree + 1), fraction_(bounds.unknowns + 1, FlintPolynomial(prime)) {}

    void decode(const Array<std::uint64_t>& points, const Array<std::uint64_t>& values) {
        FlintPolynomial vanishing(prime_), interpolant(prime_), psi(prime_), locator(prime_);
        std::vector<FlintPolynomial> unused(5, vanishing);
        const nmod_t modulus = psi->mod;
        const FlintPoints all(points, modulus);
        all.vanishing(vanishing);
        all.interpolate(interpolant, values.data());
        nmod_poly_hgcd(psi, unused[0], unused[1], unused[2], unused[3], unused[4], vanishing, interpolant);
        nmod_poly_make_monic(psi, psi);

        const auto psi_values = all.evaluate(psi);
        Array<std::uint64_t> wrong, right;
        std::vector<std::size_t> places;
        for (std::size_t l = 0; l < points.size(); ++l) {
            if (psi_values[l] == 0) {
                wrong.push_back(points[l]);
            } else if (right.size() < needed_) {
                right.push_back(points[l]);
                places.push_back(l);
            }
        }
        nmod_poly_product_roots_nmod_vec(locator, wrong.data(), std::ssize(wrong));
        nmod_poly_div(fraction_.back(), psi, locator);

        const FlintPoints few(right, modulus);
        const auto g_values = few.evaluate(fraction_.back());
        Array<std::uint64_t> f_values(needed_);
        for (std::size_t i = 0; i + 1 < fraction_.size(); ++i) {
            for (std::size_t k = 0; k < needed_; ++k) {
                f_values[k] = nmod_mul(g_values[k], values[i * points.size() + places[k]], modulus);
            }
            few.interpolate(fraction_[i], f_values.data());
        }
    }

    /// f_1, …, f_n and g
    [[nodiscard]] const std::vector<FlintPolynomial>& fraction() const { return fraction_; }

private:
    std::uint64_t prime_;
    std::size_t needed_;
    std::vector<FlintPolynomial> fraction_;
};

template <Field F>
void classical(benchmark::State& state, const F& field, Dimensions size) {
    const Planted<F> planted(field, size, classical_points(size.bounds(), size.errors));
    const auto points = integers(field, planted.points);
    const auto values = integers(field, planted.table);
    ClassicalDecoder decoder(field.characteristic(), size.bounds());
    measure(state, [&] { decoder.decode(points, values); });
    for (std::size_t i = 0; i <= size.unknowns; ++i) {
        expect(state,
               std::ranges::equal(decoder.fraction()[i].coefficients(), integers(field, planted.polynomials().row(i))));
    }
}

/// Only the kernel is timed: neither writing M_y down nor dividing by Λ.
template <Field F>
void nullspace(benchmark::State& state, const F& field, Dimensions size) {
    const Planted<F> planted(field, size, paper_points(size.bounds(), size.errors));
    const std::size_t count = planted.points.size();
    const std::size_t block = size.degree + size.errors + 1;
    const std::size_t last = size.unknowns * block;
    const auto columns = static_cast<slong>(last + block);
    nmod_mat_t matrix, kernel;
    nmod_mat_init(matrix, static_cast<slong>(size.unknowns * count), columns, field.characteristic());
    nmod_mat_init(kernel, columns, columns, field.characteristic());
    for (std::size_t row = 0; row < size.unknowns * count; ++row) {
        const auto value = field.negate(planted.values()(row / count, row % count));
        auto monomial = field.one();
        for (std::size_t k = 0; k < block; ++k, monomial = field.multiply(monomial, planted.points[row % count])) {
            nmod_mat_entry(matrix, row, row / count * block + k) = field.integer(monomial);
            nmod_mat_entry(matrix, row, last + k) = field.integer(field.multiply(monomial, value));
        }
    }
    slong dimension = 0;
    measure(state, [&] { dimension = nmod_mat_nullspace(kernel, matrix); });
    const auto psi = *poly::multiply(field, planted.polynomials().row(size.unknowns),
                                     *poly::from_roots(field, std::span(planted.points).first(size.errors)));
    const auto leading = field.element(nmod_mat_entry(kernel, columns - 1, 0));
    for (std::size_t k = 0; k < block; ++k) {
        expect(state,
               dimension == 1 && nmod_mat_entry(kernel, last + k, 0) == field.integer(field.multiply(leading, psi[k])));
    }
    nmod_mat_clear(matrix);
    nmod_mat_clear(kernel);
}

template <Field F>
void add(const std::string& prime, const F& field, Dimensions size) {
    const std::string name =
        "reconstruct/" + prime + "/" + std::to_string(size.unknowns) + "x" + std::to_string(size.degree);
    benchmark::RegisterBenchmark((name + "/polymend").c_str(), measure_reconstruct<F>, field, size, Method::automatic);
    benchmark::RegisterBenchmark((name + "/classical").c_str(), classical<F>, field, size);
    if (size.degree <= 64) {
        benchmark::RegisterBenchmark((name + "/nullspace").c_str(), nullspace<F>, field, size);
    }
}

const bool registered = [] {
    add("p31", chosen_field<Montgomery32>(p31), {3, 2, 5});
    for (const std::size_t degree : {1U, 4U, 16U, 64U, 192U, 512U, 2048U, 8192U}) {
        add("p31", chosen_field<Montgomery32>(p31), {8, degree, degree});
        add("p61", chosen_field<Montgomery64>(p61), {8, degree, degree});
    }
    return true;
}();

}  // namespace
}  // namespace polymend::bench
