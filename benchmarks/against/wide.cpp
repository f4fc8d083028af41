// Our side of the cases over wide fields, and NTL's of those over extensions. wide_flint.cpp has FLINT's.
#include "against/wide.hpp"

#include <NTL/GF2E.h>
#include <NTL/lzz_pE.h>

#include <string>

#include "support/problems.hpp"

namespace polymend::bench {
namespace {

void axpy(benchmark::State& state, const Wide256& field) {
    const WideOperands in(field);
    WideArray out = in.b;
    measure_wide_axpy(
        state, field, in, [&] { vec::multiply_add(field, out, in.a, in.factor); }, [&] { return out; });
}

void product(benchmark::State& state, const Wide256& field) {
    const WideOperands in(field);
    WideArray out(in.a.size());
    measure(state, [&] { vec::multiply(field, out, in.a, in.b); });
    expect(state, out.back() == field.multiply(in.a.back(), in.b.back()));
}

void dot(benchmark::State& state, const Wide256& field) {
    const WideOperands in(field);
    Element<Wide256> sum{};
    measure(state, [&] { sum = vec::dot(field, in.a, in.b); });
    for (std::size_t i = 0; i < in.a.size(); ++i) {
        sum = field.subtract(sum, field.multiply(in.a[i], in.b[i]));
    }
    expect(state, sum == Element<Wide256>{});
}

/// The operands take turns, so that no branch predictor learns one.
void inverse(benchmark::State& state, const Wide256& field) {
    const WideOperands in(field);
    Element<Wide256> out{};
    std::size_t i = 0;
    measure(state, [&] { out = field.inverse(in.a[++i % WideOperands::length]); });
    expect(state, field.multiply(out, in.a[i % WideOperands::length]) == field.one());
}

void multiply(benchmark::State& state, const Wide256& field, std::size_t length) {
    const WideArray a = random_elements(field, length, 1);
    const WideArray b = random_elements(field, length, 2);
    WideArray out(2 * length - 1);
    Memory work(poly::workspace_size<Wide256>(length));
    bool ran = false;
    measure(state, [&] { ran = static_cast<bool>(poly::multiply(field, out, a, b, work)); });
    const auto value = [&](const WideArray& polynomial) { return poly::evaluate(field, polynomial, a[0]); };
    expect(state, ran && value(out) == field.multiply(value(a), value(b)));
}

/// The digits of an element are the coefficients of NTL's, over Base.
template <class Extension, class Base>
void axpy_ntl(benchmark::State& state, const Wide256& field) {
    using Polynomial = typename Base::poly_type;
    const detail::Divisor p(field.characteristic());
    const auto polynomial_of = [&](const Element<Wide256>& element) {
        WideInteger rest = field.to_integer(element);
        Polynomial polynomial;
        for (long i = 0; rest != 0; ++i) {
            SetCoeff(polynomial, i, static_cast<long>(detail::remove_digit(rest, p)));
        }
        return polynomial;
    };
    Polynomial modulus =
        polynomial_of(field.negate(power(field, field.element(field.characteristic()), field.degree())));
    SetCoeff(modulus, field.degree());
    Extension::init(modulus);

    const WideOperands in(field);
    const auto convert = [&](const Element<Wide256>& element) { return NTL::conv<Extension>(polynomial_of(element)); };
    std::vector<Extension> a(in.a.size()), out(in.b.size());
    std::ranges::transform(in.a, a.begin(), convert);
    std::ranges::transform(in.b, out.begin(), convert);
    const Extension factor = convert(in.factor);
    Extension term;
    const auto step = [&] {
        for (std::size_t i = 0; i < a.size(); ++i) {
            mul(term, a[i], factor);
            add(out[i], out[i], term);
        }
    };
    measure_wide_axpy(state, field, in, step, [&] {
        WideArray elements;
        for (const Extension& element : out) {
            WideInteger integer;
            for (long i = field.degree(); i-- > 0;) {
                detail::append_digit(integer, field.characteristic(), NTL::conv<unsigned long>(coeff(rep(element), i)));
            }
            elements.push_back(*field.from_integer(integer));
        }
        return elements;
    });
}

const bool registered = [] {
    const auto prime = *Wide256::prime(p255, chosen_kernels());
    benchmark::RegisterBenchmark("product/p255/1024/polymend", product, prime);
    benchmark::RegisterBenchmark("axpy/p255/1024/polymend", axpy, prime);
    benchmark::RegisterBenchmark("dot/p255/1024/polymend", dot, prime);
    benchmark::RegisterBenchmark("inverse/p255/1/polymend", inverse, prime);
    benchmark::RegisterBenchmark("axpy/p127/1024/polymend", axpy, *Wide256::prime(p127, chosen_kernels()));
    for (const std::size_t length : wide_lengths) {
        const std::string name = "multiply/p255/" + std::to_string(length) + "/polymend";
        benchmark::RegisterBenchmark(name.c_str(), multiply, prime, length);
    }
    benchmark::RegisterBenchmark("reconstruct/p255/8x64/polymend", measure_reconstruct<Wide256>, prime,
                                 Dimensions{8, 64, 64}, Method::automatic);

    const auto binary = *Wide256::binary(128, chosen_kernels());
    benchmark::RegisterBenchmark("axpy/gf128/1024/polymend", axpy, binary);
    benchmark::RegisterBenchmark("axpy/gf128/1024/ntl", axpy_ntl<NTL::GF2E, NTL::GF2>, binary);
    const auto quartic = *Wide256::extension(p31, p31e4, chosen_kernels());
    benchmark::RegisterBenchmark("axpy/p31e4/1024/polymend", axpy, quartic);
    benchmark::RegisterBenchmark("axpy/p31e4/1024/ntl", [=](benchmark::State& state) {
        const NTL::zz_pPush prime_field(p31);
        axpy_ntl<NTL::zz_pE, NTL::zz_p>(state, quartic);
    });
    return true;
}();

}  // namespace
}  // namespace polymend::bench
