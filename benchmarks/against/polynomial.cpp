// Interpolation and gcd against FLINT, and gcd against NTL, whose interpolation is quadratic.
#include <NTL/lzz_pX.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>

#include <algorithm>
#include <string>

#include "against/kernels.hpp"
#include "support/polynomials.hpp"

namespace polymend::bench {
namespace {

template <Field F>
nmod_t modulus_of(const F& field) {
    nmod_t modulus;
    nmod_init(&modulus, field.characteristic());
    return modulus;
}

/// The point set is made inside the timing, as FLINT's tree and weights are.
template <Field F>
void interpolate(benchmark::State& state, const F& field, std::size_t count) {
    const auto points = arbitrary_points(field, count);
    const auto values = random_elements(field, count, 1);
    Array<Element<F>> result(count);
    Memory work(PointSet<F>::workspace_size(count));
    bool ran = false;
    measure(state, [&] {
        work->rewind();
        const auto set = PointSet<F>::make(field, points, work);
        ran = set && set->interpolate(Matrix<F>(result), ConstMatrix<F>(values), work);
    });
    expect(state, ran && takes_values(field, result, points, values));
}

template <Field F>
void interpolate_flint(benchmark::State& state, const F& field, std::size_t count) {
    const auto points = arbitrary_points(field, count);
    const auto values = random_elements(field, count, 1);
    const auto xs = integers(field, points);
    const auto ys = integers(field, values);
    const nmod_t modulus = modulus_of(field);
    Array<std::uint64_t> result(count);
    measure(state, [&] {
        _nmod_poly_interpolate_nmod_vec(result.data(), xs.data(), ys.data(), static_cast<slong>(count), modulus);
    });
    expect(state, takes_values(field, elements_of(field, result), points, values));
}

template <Field F>
void gcd_flint(benchmark::State& state, const F& field, std::size_t length) {
    const CommonFactor in(field, length);
    const auto a = integers(field, in.a);
    const auto b = integers(field, in.b);
    const nmod_t modulus = modulus_of(field);
    const auto size = static_cast<slong>(length);
    Array<std::uint64_t> room(length);
    slong found = 0;
    measure(state, [&] {
        found = _nmod_poly_gcd(room.data(), a.data(), size, b.data(), size, modulus);
        _nmod_poly_make_monic(room.data(), room.data(), found, modulus);
    });
    room.resize(static_cast<std::size_t>(found));
    expect(state, elements_of(field, room) == in.gcd);
}

/// NTL is told that the prime has roots of unity, so that it transforms modulo that prime alone.
void gcd_ntl(benchmark::State& state, const Montgomery32& field, std::size_t length) {
    NTL::zz_p::UserFFTInit(static_cast<long>(field.characteristic()));
    const auto convert = [&](ConstSpan<Montgomery32> coefficients) {
        NTL::zz_pX polynomial;
        for (long j = 0; const auto coefficient : coefficients) {
            NTL::SetCoeff(polynomial, j++, static_cast<long>(field.integer(coefficient)));
        }
        return polynomial;
    };
    const CommonFactor in(field, length);
    const NTL::zz_pX a = convert(in.a);
    const NTL::zz_pX b = convert(in.b);
    NTL::zz_pX result;
    measure(state, [&] { NTL::GCD(result, a, b); });
    expect(state, (result == convert(in.gcd)) != 0);
}

template <Field F>
void add_sizes(const std::string& name, const F& field) {
    for (const std::size_t size : {4, 8, 16, 32, 64, 128, 256, 512, 1024, 1025, 4096, 4097, 16384, 65536}) {
        add_case("interpolate/" + name, size, "polymend", field, interpolate<F>);
        add_case("interpolate/" + name, size, "flint", field, interpolate_flint<F>);
        add_case("gcd/" + name, size, "polymend", field, measure_gcd<F>);
        add_case("gcd/" + name, size, "flint", field, gcd_flint<F>);
        if constexpr (std::is_same_v<F, Montgomery32>) {
            add_case("gcd/" + name, size, "ntl", field, gcd_ntl);
        }
    }
}

const bool registered = [] {
    add_sizes("p31", chosen_field<Montgomery32>(p31));
    add_sizes("p61", chosen_field<Montgomery64>(p61));
    return true;
}();

}  // namespace
}  // namespace polymend::bench
