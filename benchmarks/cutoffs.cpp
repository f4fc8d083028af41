// The program that sets core/detail/cutoffs.hpp. This file has the products; other files add other cut-offs.
//
// Each case times one algorithm, and reports as `predicted` the nanoseconds that the cut-offs give for it. They are
// right when the predictions rank the algorithms as the times do, so that `chosen` is as fast as the fastest.
#include <array>
#include <string>
#include <vector>

#include "poly/product/algorithms.hpp"
#include "poly/product/schoolbook.hpp"
#include "polymend/poly/detail/product_sizes.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {
namespace {

enum class Algorithm { schoolbook, karatsuba, transform, chosen };
constexpr std::array algorithm_names = {"schoolbook", "karatsuba", "transform", "chosen"};

struct Case {
    std::size_t rows, inner, columns, a_length, b_length;
    bool middle = false;
};

/// Only times: the tests hold these algorithms against each other.
template <Field F>
void product(benchmark::State& state, const F& field, Case in, Algorithm algorithm) {
    const std::size_t offset = in.middle ? in.a_length - 1 : 0;
    const std::size_t size = in.a_length + in.b_length - 1 - 2 * offset;
    const auto entries = [](auto& elements, std::size_t length) {
        std::vector<decltype(std::span(elements))> spans;
        for (std::size_t first = 0; first < elements.size(); first += length) {
            spans.push_back(std::span(elements).subspan(first, length));
        }
        return spans;
    };
    const auto a_elements = random_elements(field, in.rows * in.inner * in.a_length, 1);
    const auto b_elements = random_elements(field, in.inner * in.columns * in.b_length, 2);
    Array<Element<F>> out_elements(in.rows * in.columns * size);
    const auto a = entries(a_elements, in.a_length);
    const auto b = entries(b_elements, in.b_length);
    const auto out = entries(out_elements, size);
    const detail::ConstPolynomials<F> left(a.data(), in.rows, in.inner);
    const detail::ConstPolynomials<F> right(b.data(), in.inner, in.columns);
    const detail::Polynomials<F> result(out.data(), in.rows, in.columns);

    Memory work(detail::matrix_product_bytes<F>(in.rows, in.inner, in.columns, in.a_length, in.b_length));
    const detail::ProductShape shape{{in.a_length, in.b_length, offset, size}, in.rows, in.inner, in.columns};
    const auto predict = [&](double cost) { state.counters["predicted"] = cost / 1000; };
    switch (algorithm) {
        case Algorithm::schoolbook:
            predict(detail::schoolbook_cost(detail::product_costs(field), shape.window));
            return measure(state, [&] { detail::add_schoolbook_product(field, out[0], a[0], b[0], offset); });
        case Algorithm::karatsuba:
            predict(detail::karatsuba_cost(detail::product_costs(field), shape.window));
            return measure(state, [&] { detail::karatsuba_product(field, out[0], a[0], b[0], offset, work); });
        case Algorithm::transform:
            predict(detail::best_transforms(field, shape, work).cost);
            return measure(state, [&] {
                const auto plan = detail::best_transforms(field, shape, work);
                detail::transform_product(field, result, left, right, shape, plan, work);
            });
        case Algorithm::chosen:
            return measure(state, [&] {
                a.size() * b.size() == 1 ? detail::multiply(field, out[0], a[0], b[0], offset, work)
                                         : detail::matrix_product(field, result, left, right, offset, work);
            });
    }
}

template <Field F>
void add_products(const std::string& field_name, const F& field) {
    const auto add = [&](const std::string& name, Case in, Algorithm first) {
        const std::string prefix = "product/" + field_name + "/" + name + "/";
        for (auto i = static_cast<std::size_t>(first); i < algorithm_names.size(); ++i) {
            benchmark::RegisterBenchmark((prefix + algorithm_names[i]).c_str(), product<F>, field, in,
                                         static_cast<Algorithm>(i));
        }
    };
    for (const std::size_t n : {8, 16, 32, 48, 64, 96, 128, 192, 256, 384, 512, 1024, 2048}) {
        add(std::to_string(n), {1, 1, 1, n, n}, Algorithm::schoolbook);
    }
    for (const std::size_t n : {4096, 4097, 5000, 6000, 7000, 10'000, 100'000, 1'000'000}) {
        add(std::to_string(n), {1, 1, 1, n, n}, Algorithm::transform);
    }
    add("middle-4096", {1, 1, 1, 4096, 8191, true}, Algorithm::transform);
    add("unbalanced-64", {1, 1, 1, 64, 65536}, Algorithm::schoolbook);
    for (const std::size_t n : {16, 32, 64, 128, 4096}) {
        add("2x2x2-" + std::to_string(n), {2, 2, 2, n, n}, Algorithm::transform);
    }
    add("32x33x1-17", {32, 33, 1, 17, 513}, Algorithm::transform);
    add("32x33x1-65", {32, 33, 1, 65, 2049}, Algorithm::transform);
}

const bool registered = [] {
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const std::string set = std::string("-") + name(kernels);
            add_products("p31" + set, *Montgomery32::make(p31, kernels));
            add_products("m31" + set, *Montgomery32::make(m31, kernels));
            add_products("p60" + set, *Montgomery64::make(p60, kernels));
            add_products("p61" + set, *Montgomery64::make(p61, kernels));
            add_products("gf8" + set, *Binary8::make(8, kernels));
            add_products("gf16" + set, *Binary16::make(16, kernels));
            add_products("gf32" + set, *Binary64::make(32, kernels));
            add_products("gf64" + set, *Binary64::make(64, kernels));
        }
    }
    add_products("gf3^9", detail::Extension(3, 10'000));
    add_products("gf3^19", detail::Extension(3, 1 << 29));
    add_products("gf251^2", detail::Extension(251, 10'000));
    return true;
}();

}  // namespace
}  // namespace polymend::bench
