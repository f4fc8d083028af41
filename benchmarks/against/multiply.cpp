// Products of two polynomials of equal length, against FLINT's nmod_poly and NTL's GF2EX. Each side's answer is checked
// at a random point.
#include <NTL/GF2EX.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>

#include <string>

#include "against/kernels.hpp"
#include "poly/arithmetic.hpp"
#include "polymend/poly/detail/product_sizes.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {
namespace {

template <Field F>
struct Factors {
    Factors(const F& chosen, std::size_t length)
        : field(chosen), a(random_elements(field, length, 1)), b(random_elements(field, length, 2)) {}

    /// Whether the integers coefficient(i) make up a·b, at enough points for a small field too.
    template <class Coefficient>
    [[nodiscard]] bool has_product(const Coefficient& coefficient) const {
        Array<Element<F>> product(2 * a.size() - 1);
        for (std::size_t i = 0; i < product.size(); ++i) {
            product[i] = field.element(coefficient(i));
        }
        bool right = true;
        for (const auto point : random_elements(field, 3, 3)) {
            const auto value = [&](const auto& polynomial) {
                Element<F> sum{};
                for (std::size_t i = polynomial.size(); i-- > 0;) {
                    sum = field.add(field.multiply(sum, point), polynomial[i]);
                }
                return sum;
            };
            right = right && value(product) == field.multiply(value(a), value(b));
        }
        return right;
    }

    F field;
    Array<Element<F>> a, b;
};

template <Field F>
void multiply(benchmark::State& state, const F& field, std::size_t length) {
    const Factors<F> in(field, length);
    Array<Element<F>> out(2 * length - 1);
    Memory work(detail::multiply_bytes<F>(length));
    measure(state, [&] { detail::multiply(field, out, in.a, in.b, 0, work); });
    expect(state, in.has_product([&](std::size_t i) { return field.integer(out[i]); }));
}

template <Field F>
void multiply_flint(benchmark::State& state, const F& field, std::size_t length) {
    const Factors<F> in(field, length);
    nmod_t modulus;
    nmod_init(&modulus, field.characteristic());
    const auto a = integers(field, in.a);
    const auto b = integers(field, in.b);
    Array<std::uint64_t> out(2 * length - 1);
    const auto size = static_cast<slong>(length);
    measure(state, [&] { _nmod_poly_mul(out.data(), a.data(), size, b.data(), size, modulus); });
    expect(state, in.has_product([&](std::size_t i) { return out[i]; }));
}

NTL::GF2X bit_polynomial(std::uint64_t bits) {
    NTL::GF2X polynomial;
    for (long i = 0; bits != 0; ++i, bits >>= 1) {
        NTL::SetCoeff(polynomial, i, static_cast<long>(bits & 1));
    }
    return polynomial;
}

template <Field F>
void multiply_ntl(benchmark::State& state, const F& field, std::size_t length) {
    const Factors<F> in(field, length);
    NTL::GF2X modulus = bit_polynomial(field.modulus());
    NTL::SetCoeff(modulus, field.degree());
    const NTL::GF2EPush current(modulus);
    const auto convert = [](const auto& coefficients) {
        NTL::GF2EX polynomial;
        for (std::size_t i = coefficients.size(); i-- > 0;) {
            NTL::SetCoeff(polynomial, static_cast<long>(i), NTL::conv<NTL::GF2E>(bit_polynomial(coefficients[i])));
        }
        return polynomial;
    };
    const NTL::GF2EX a = convert(in.a);
    const NTL::GF2EX b = convert(in.b);
    NTL::GF2EX out;
    measure(state, [&] { NTL::mul(out, a, b); });
    expect(state, in.has_product([&](std::size_t i) {
        const auto& words = NTL::rep(NTL::coeff(out, static_cast<long>(i))).xrep;
        return words.length() == 0 ? 0 : words[0];
    }));
}

/// Powers of two, and the lengths just past them, where a transform has the most to lose.
template <Field F, class Peer>
void add_lengths(const std::string& name, const F& field, const std::string& peer_name, Peer peer) {
    for (const std::size_t length :
         {1, 2, 4, 8, 16, 32, 64, 128, 256, 257, 1024, 1025, 4096, 4097, 16384, 16385, 65536, 65537, 262144, 1048576}) {
        const std::string prefix = "multiply/" + name + "/" + std::to_string(length) + "/";
        benchmark::RegisterBenchmark((prefix + "polymend").c_str(), multiply<F>, field, length);
        benchmark::RegisterBenchmark((prefix + peer_name).c_str(), peer, field, length);
    }
}

const bool registered = [] {
    add_lengths("p31", chosen_field<Montgomery32>(p31), "flint", multiply_flint<Montgomery32>);
    add_lengths("m31", chosen_field<Montgomery32>(m31), "flint", multiply_flint<Montgomery32>);
    add_lengths("p50", chosen_field<Montgomery64>(p50), "flint", multiply_flint<Montgomery64>);
    add_lengths("p60", chosen_field<Montgomery64>(p60), "flint", multiply_flint<Montgomery64>);
    add_lengths("p61", chosen_field<Montgomery64>(p61), "flint", multiply_flint<Montgomery64>);
    add_lengths("gf16", chosen_field<Binary16>(16U), "ntl", multiply_ntl<Binary16>);
    add_lengths("gf32", chosen_field<Binary64>(32U), "ntl", multiply_ntl<Binary64>);
    return true;
}();

}  // namespace
}  // namespace polymend::bench
