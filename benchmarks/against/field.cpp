// Field arithmetic against FLINT, ISA-L and GF-Complete. Each side's answer is checked against scalar arithmetic.
#include <flint/nmod.h>
#include <flint/nmod_mat.h>
#include <flint/nmod_vec.h>
#include <flint/ulong_extras.h>
extern "C" {
#include <gf_complete.h>
}

#include <array>
#include <functional>
#include <string>

#include "against/isal.hpp"
#include "polymend/field/vector.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {
namespace {

constexpr std::size_t length = 1024;

template <Field F>
struct Operands {
    explicit Operands(const F& chosen) : field(chosen) {}

    [[nodiscard]] std::uint64_t dot() const {
        Element<F> sum{};
        for (std::size_t i = 0; i < length; ++i) {
            sum = field.add(sum, field.multiply(a[i], b[i]));
        }
        return field.integer(sum);
    }

    F field;
    Array<Element<F>> a = random_elements(field, length, 1);
    Array<Element<F>> b = random_elements(field, length, 2);
    Element<F> factor = random_elements(field, 1, 3)[0];
};

/// Times step(out), from out = b. An even count of steps cancels in characteristic 2, so one more is checked as well.
template <Field F, class Out, class Step, class Convert>
void measure_axpy(benchmark::State& state, const Operands<F>& in, Out out, const Step& step, const Convert& convert) {
    measure(state, [&] { step(out); });
    const bool right = out == convert(after_axpy(in.field, in.a, in.b, in.factor, state.iterations()));
    step(out);
    expect(state, right && out == convert(after_axpy(in.field, in.a, in.b, in.factor, state.iterations() + 1)));
}

template <Field F>
void axpy(benchmark::State& state, const F& field) {
    const Operands<F> in(field);
    measure_axpy(
        state, in, in.b, [&](auto& out) { vec::multiply_add(field, out, in.a, in.factor); }, std::identity{});
}

template <Field F>
nmod_t flint_modulus(const F& field) {
    nmod_t modulus;
    nmod_init(&modulus, field.characteristic());
    return modulus;
}

template <Field F>
void axpy_flint(benchmark::State& state, const F& field) {
    const Operands<F> in(field);
    const nmod_t modulus = flint_modulus(field);
    const auto a = integers(field, in.a);
    const std::uint64_t factor = field.integer(in.factor);
    measure_axpy(
        state, in, integers(field, in.b),
        [&](auto& out) { _nmod_vec_scalar_addmul_nmod(out.data(), a.data(), length, factor, modulus); },
        [&](const auto& elements) { return integers(field, elements); });
}

/// ISA-L's table for the factor is prepared outside the timing.
void axpy_isal(benchmark::State& state) {
    Operands in(chosen_field<Binary8>(8U));
    alignas(64) std::array<unsigned char, 32> table{};
    const Isal isal;
    isal.make_tables(1, 1, &in.factor, table.data());
    measure_axpy(
        state, in, in.b, [&](auto& out) { isal.multiply_add(length, 1, 0, table.data(), in.a.data(), out.data()); },
        std::identity{});
}

/// GF-Complete's default, SPLIT 16,4, is its fastest method for words in their ordinary layout.
void axpy_gfcomplete(benchmark::State& state) {
    Operands in(chosen_field<Binary16>(16U));
    gf_t peer;
    gf_init_hard(&peer, 16, GF_MULT_DEFAULT, GF_REGION_DEFAULT, GF_DIVIDE_DEFAULT, 1U << 16 | in.field.modulus(), 0, 0,
                 nullptr, nullptr);
    measure_axpy(
        state, in, in.b,
        [&](auto& out) { peer.multiply_region.w32(&peer, in.a.data(), out.data(), in.factor, 2 * length, 1); },
        std::identity{});
    gf_free(&peer, 1);
}

template <Field F>
void dot(benchmark::State& state, const F& field) {
    const Operands<F> in(field);
    Element<F> sum{};
    measure(state, [&] { sum = vec::dot(field, in.a, in.b); });
    expect(state, field.integer(sum) == in.dot());
}

template <Field F>
void dot_flint(benchmark::State& state, const F& field) {
    const Operands<F> in(field);
    const nmod_t modulus = flint_modulus(field);
    const auto a = integers(field, in.a);
    const auto b = integers(field, in.b);
#if __FLINT_RELEASE >= 30200
    // A FLINT built for AVX2 needs this power, which its header leaves out unless the caller is built so too.
    dot_params_t method = _nmod_vec_dot_params(length, modulus);
    method.pow2_precomp = (std::uint64_t{1} << DOT_SPLIT_BITS) % modulus.n;
#else
    const int method = _nmod_vec_dot_bound_limbs(length, modulus);
#endif
    std::uint64_t sum = 0;
    measure(state, [&] { sum = _nmod_vec_dot(a.data(), b.data(), length, modulus, method); });
    expect(state, sum == in.dot());
}

template <Field F>
struct SquareMatrices {
    SquareMatrices(const F& chosen, std::size_t rows) : field(chosen), side(rows) {}

    /// Whether the integers entry(i, j) make up a·b, on a diagonal that meets every row and column.
    template <class Entry>
    [[nodiscard]] bool has_product(const Entry& entry) const {
        bool right = true;
        for (std::size_t i = 0, j = side - 1; i < side; ++i, --j) {
            Element<F> sum{};
            for (std::size_t k = 0; k < side; ++k) {
                sum = field.add(sum, field.multiply(a[i * side + k], b[k * side + j]));
            }
            right = right && entry(i, j) == field.integer(sum);
        }
        return right;
    }

    F field;
    std::size_t side;
    Array<Element<F>> a = random_elements(field, side* side, 1);
    Array<Element<F>> b = random_elements(field, side* side, 2);
};

template <Field F>
void matrix(benchmark::State& state, const F& field, std::size_t side) {
    const SquareMatrices<F> in(field, side);
    Array<Element<F>> out(side * side);
    measure(state, [&] {
        vec::matrix_multiply(field, {out.data(), side, side}, {in.a.data(), side, side}, {in.b.data(), side, side});
    });
    expect(state, in.has_product([&](std::size_t i, std::size_t j) { return field.integer(out[i * side + j]); }));
}

template <Field F>
void matrix_flint(benchmark::State& state, const F& field, std::size_t side) {
    const SquareMatrices<F> in(field, side);
    nmod_mat_t a, b, out;
    for (nmod_mat_struct* const each : {a, b, out}) {
        nmod_mat_init(each, static_cast<slong>(side), static_cast<slong>(side), field.characteristic());
    }
    for (std::size_t k = 0; k < side * side; ++k) {
        nmod_mat_entry(a, k / side, k % side) = field.integer(in.a[k]);
        nmod_mat_entry(b, k / side, k % side) = field.integer(in.b[k]);
    }
    measure(state, [&] { nmod_mat_mul(out, a, b); });
    expect(state, in.has_product([&](std::size_t i, std::size_t j) { return nmod_mat_entry(out, i, j); }));
    for (nmod_mat_struct* const each : {a, b, out}) {
        nmod_mat_clear(each);
    }
}

/// One inversion an iteration, of more operands in turn than a branch predictor can learn.
template <Field F, class Word, class Invert>
void measure_inverse(benchmark::State& state, const F& field, const Array<Word>& operands, const Invert& invert) {
    std::size_t next = 0;
    measure(state, [&] { benchmark::DoNotOptimize(invert(operands[next++ % (1 << 16)])); });
    const auto element = [&](Word word) {
        if constexpr (std::is_integral_v<Word>) {
            return field.element(word);
        } else {
            return word;
        }
    };
    expect(state, field.multiply(element(operands[0]), element(invert(operands[0]))) == field.one());
}

template <Field F>
void inverse(benchmark::State& state, const F& field) {
    measure_inverse(state, field, random_elements(field, 1 << 16, 1), [&](auto a) { return field.inverse(a); });
}

template <Field F>
void inverse_flint(benchmark::State& state, const F& field) {
    measure_inverse(state, field, integers(field, random_elements(field, 1 << 16, 1)),
                    [&](std::uint64_t a) { return n_invmod(a, field.characteristic()); });
}

template <Field F>
bool add_prime(const std::string& name, const F& field) {
    benchmark::RegisterBenchmark(("axpy/" + name + "/1024/polymend").c_str(), axpy<F>, field);
    benchmark::RegisterBenchmark(("axpy/" + name + "/1024/flint").c_str(), axpy_flint<F>, field);
    benchmark::RegisterBenchmark(("dot/" + name + "/1024/polymend").c_str(), dot<F>, field);
    benchmark::RegisterBenchmark(("dot/" + name + "/1024/flint").c_str(), dot_flint<F>, field);
    benchmark::RegisterBenchmark(("inverse/" + name + "/1/polymend").c_str(), inverse<F>, field);
    benchmark::RegisterBenchmark(("inverse/" + name + "/1/flint").c_str(), inverse_flint<F>, field);
    for (const std::size_t side : {16U, 64U, 256U, 1024U}) {
        const std::string prefix = "matrix/" + name + "/" + std::to_string(side);
        benchmark::RegisterBenchmark((prefix + "/polymend").c_str(), matrix<F>, field, side);
        benchmark::RegisterBenchmark((prefix + "/flint").c_str(), matrix_flint<F>, field, side);
    }
    return true;
}

const bool registered = [] {
    benchmark::RegisterBenchmark("axpy/gf8/1024/polymend", axpy<Binary8>, chosen_field<Binary8>(8U));
    benchmark::RegisterBenchmark("axpy/gf8/1024/isal", axpy_isal);
    benchmark::RegisterBenchmark("axpy/gf16/1024/polymend", axpy<Binary16>, chosen_field<Binary16>(16U));
    benchmark::RegisterBenchmark("axpy/gf16/1024/gfcomplete", axpy_gfcomplete);
    return add_prime("p31", chosen_field<Montgomery32>(p31)) && add_prime("p61", chosen_field<Montgomery64>(p61));
}();

}  // namespace
}  // namespace polymend::bench
