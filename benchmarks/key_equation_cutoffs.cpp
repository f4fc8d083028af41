// Both sides of the cut-off for the key equation, as key-equation/FIELD/SEQUENCES/SYNDROMES/SIDE.
#include <string>

#include "polymend/field/vector.hpp"
#include "reconstruct/key_equation.hpp"
#include "support/polynomials.hpp"

#if POLYMEND_FAST
namespace polymend::bench {
namespace {

template <Field F>
void key_equation(benchmark::State& state, const F& field, std::size_t n, std::size_t length, Method method) {
    const auto syndromes = random_elements(field, n * length, 1);
    Array<Element<F>> out(length + 1);
    Memory work(detail::key_equation_bytes<F>(n, length, method));
    detail::Recurrence<F> found{};
    measure(state, [&] {
        found = detail::solve_key_equation(field, out, {syndromes.data(), n, length}, method, work);
    });
    const auto last = std::span(syndromes).last(found.degree + 1).first(found.polynomial.size());
    expect(state, vec::dot(field, found.polynomial, last) == Element<F>{});
}

template <Field F>
void add_field(const std::string& label, const F& field) {
    for (const std::size_t n : {1U, 4U, 16U, 64U}) {
        for (std::size_t length = 256; length <= 16384; length *= 2) {
            const std::string name = "key-equation/" + label + "/" + std::to_string(n) + "/" + std::to_string(length);
            benchmark::RegisterBenchmark((name + "/structured").c_str(), key_equation<F>, field, n, length,
                                         Method::structured);
            benchmark::RegisterBenchmark((name + "/fast").c_str(), key_equation<F>, field, n, length, Method::fast);
        }
    }
}

const bool registered = [] {
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const std::string set = std::string("-") + name(kernels);
            add_field("p31" + set, *Montgomery32::make(p31, kernels));
            add_field("p61" + set, *Montgomery64::make(p61, kernels));
            add_field("gf16" + set, *Binary16::make(16, kernels));
            add_field("gf32" + set, *Binary64::make(32, kernels));
        }
    }
    return true;
}();

}  // namespace
}  // namespace polymend::bench
#endif
