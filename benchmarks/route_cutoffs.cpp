// The routes of `solve`, each with the exact check, as route/FIELD/UNKNOWNSxDEGREE/ROUTE.
#include <string>

#include "solve/check.hpp"
#include "solve/routes.hpp"
#include "solve/shape.hpp"
#include "support/problems.hpp"

namespace polymend::bench {
namespace {

template <Field F>
void by_series(benchmark::State& state, const F& field, Dimensions size) {
    const DenseSystem<F> system(field, size.unknowns, size.degree);
    const detail::Shape shape = detail::measure<F>(system.view());
    Array<Element<F>> memory((size.unknowns + 1) * (shape.minor_degree() + 1));
    const Matrix<F> fraction(memory.data(), size.unknowns + 1, shape.minor_degree() + 1);
    Memory work(detail::series_attempt_bytes<F>(shape, size.degree));
    bool holds = false;
    measure(state, [&] {
        holds = detail::solve_by_series(field, fraction, system.view(), shape, size.degree, work) &&
                detail::satisfies(field, system.view(), shape, fraction, work);
    });
    expect(state, holds);
}

template <Field F>
void add_routes(const std::string& label, const F& field) {
    for (const std::size_t n : {2U, 4U, 5U, 8U, 16U, 32U, 64U}) {
        for (const std::size_t degree : {1U, 4U, 16U, 64U, 256U}) {
            const std::string name = "route/" + label + "/" + std::to_string(n) + "x" + std::to_string(degree);
            const Dimensions size{n, degree, 0};
            benchmark::RegisterBenchmark((name + "/chosen").c_str(), measure_solve<F>, field, size, nullptr);
            benchmark::RegisterBenchmark((name + "/series").c_str(), by_series<F>, field, size);
            benchmark::RegisterBenchmark((name + "/evaluation").c_str(), measure_solve<F>, field,
                                         Dimensions{n, degree, 1}, nullptr);
        }
    }
}

const bool registered = [] {
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const std::string set = std::string("-") + name(kernels);
            add_routes("p31" + set, *Montgomery32::make(p31, kernels));
            add_routes("p61" + set, *Montgomery64::make(p61, kernels));
            add_routes("gf16" + set, *Binary16::make(16, kernels));
        }
    }
    return true;
}();

}  // namespace
}  // namespace polymend::bench
