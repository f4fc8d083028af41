// Times every operation of every field type under every kernel set that this processor runs.
//
// usage: field [--prime P] [--degree K [--modulus M]] [Google Benchmark's options]
//
// The field is GF(P^K), and the digits of M in base P are the coefficients of its modulus.
// Cases are named OPERATION/TYPE/FIELD/KERNELS. `per_element` is the time for one field operation.
#include <algorithm>
#include <cstdio>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "polymend/field/any_wide_field.hpp"
#include "polymend/field/vector.hpp"
#include "support/wide.hpp"

namespace polymend::bench {
namespace {

constexpr std::size_t length = 1024;
constexpr std::size_t side = 64;

/// One zero would make a whole chain of products zero, which tables answer at once.
template <Field F>
Array<Element<F>> non_zero_elements(const F& field, std::uint64_t seed) {
    auto elements = random_elements(field, side * side, seed);
    std::ranges::replace(elements, Element<F>{}, field.one());
    return elements;
}

/// Registers step(field, out, a, b), which does `operations` field operations on arrays of side² elements.
template <Field F, class Step>
void add_case(const std::string& name, const F& field, std::size_t operations, Step step) {
    benchmark::RegisterBenchmark(name.c_str(), [=](benchmark::State& state) {
        const auto a = non_zero_elements(field, 1);
        const auto b = non_zero_elements(field, 2);
        auto out = non_zero_elements(field, 3);
        measure(state, [&] {
            step(field, Span<F>(out).first(length), ConstSpan<F>(a).first(length), ConstSpan<F>(b).first(length));
        });
        state.counters["per_element"] =
            benchmark::Counter(static_cast<double>(operations),
                               benchmark::Counter::kIsIterationInvariantRate | benchmark::Counter::kInvert);
    });
}

/// Latency chains each result into the next operation; throughput leaves them independent.
template <Field F, class Operation>
void add_scalar(const std::string& name, const std::string& suffix, const F& field, Operation operation) {
    add_case(name + "-latency" + suffix, field, length, [=](const F& f, auto out, auto a, auto /*b*/) {
        auto chained = out[0];
        for (const auto& operand : a) {
            chained = operation(f, chained, operand);
        }
        out[0] = chained;
    });
    add_case(name + "-throughput" + suffix, field, length, [=](const F& f, auto out, auto a, auto b) {
        for (std::size_t i = 0; i < length; ++i) {
            out[i] = operation(f, a[i], b[i]);
        }
    });
}

template <Field F>
void add_field(const std::string& suffix, const F& field) {
    add_scalar("add", suffix, field, [](const F& f, auto x, auto y) { return f.add(x, y); });
    add_scalar("subtract", suffix, field, [](const F& f, auto x, auto y) { return f.subtract(x, y); });
    add_scalar("multiply", suffix, field, [](const F& f, auto x, auto y) { return f.multiply(x, y); });
    add_scalar("inverse", suffix, field, [](const F& f, auto x, auto y) { return f.inverse(f.add(x, y)); });
    add_scalar("power", suffix, field,
               [](const F& f, auto x, auto y) { return power(f, f.add(x, y), f.max_integer() / 3); });

    const auto add_vector = [&](const std::string& name, auto step) {
        add_case("vec-" + name + suffix, field, length, step);
    };
    add_vector("add", [](const F& f, auto out, auto a, auto b) { vec::add(f, out, a, b); });
    add_vector("subtract", [](const F& f, auto out, auto a, auto b) { vec::subtract(f, out, a, b); });
    add_vector("scale", [](const F& f, auto out, auto a, auto b) { vec::scale(f, out, a, b[0]); });
    add_vector("multiply", [](const F& f, auto out, auto a, auto b) { vec::multiply(f, out, a, b); });
    add_vector("multiply-add", [](const F& f, auto out, auto a, auto b) { vec::multiply_add(f, out, a, b[0]); });
    add_vector("dot", [](const F& f, auto out, auto a, auto b) { out[0] = vec::dot(f, a, b); });
    add_vector("inverse", [](const F& f, auto out, auto a, auto /*b*/) { vec::inverse(f, out, a); });
    add_case("vec-matrix-multiply" + suffix, field, side * side * side, [](const F& f, auto out, auto a, auto b) {
        vec::matrix_multiply(f, {out.data(), side, side}, {a.data(), side, side}, {b.data(), side, side});
    });
}

/// Adds the field under each kernel set, and returns why not if the type cannot hold it.
template <Field F, class... Definition>
Cause add_type(const std::string& name, Definition... definition) {
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const auto field = F::make(definition..., kernels);
            if (!field) {
                return field.error().cause;
            }
            add_field("/" + name + "/" + polymend::name(kernels), *field);
        }
    }
    return Cause::none;
}

Cause add_prime(std::uint64_t prime) {
    const std::string name = std::to_string(prime);
    add_type<Montgomery32>("montgomery32/" + name, prime);
    add_type<Montgomery64>("montgomery64/" + name, prime);
    return add_type<Barrett>("barrett/" + name, prime);
}

template <class... Modulus>
Cause add_binary(unsigned degree, Modulus... modulus) {
    const std::string name = "2^" + std::to_string(degree);
    add_type<Binary8>("binary8/" + name, degree, modulus...);
    add_type<Binary16>("binary16/" + name, degree, modulus...);
    return add_type<Binary64>("binary64/" + name, degree, modulus...);
}

/// Adds make(kernels) under each kernel set.
template <class Make>
Cause add_wide(const std::string& name, const Make& make) {
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const Result<AnyWideField> field = make(kernels);
            if (!field) {
                return field.error().cause;
            }
            const std::string suffix = (field->index() == 0 ? "/wide256/" : "/wide576/") + name + "/";
            std::visit([&](const auto& own) { add_field(suffix + polymend::name(kernels), own); }, *field);
        }
    }
    return Cause::none;
}

/// GF(p^degree). The digits of the modulus in base p are its coefficients, and it may lack its leading term.
Cause add_defined(const WideInteger& p, unsigned degree, std::optional<WideInteger> modulus = std::nullopt) {
    const std::string name = p.decimal() + (degree > 1 ? "^" + std::to_string(degree) : "");
    const std::uint64_t word = p.limbs[0];
    if (degree == 1) {
        return p == word ? add_prime(word) : add_wide(name, [&](KernelSet set) { return wide_prime_field(p, set); });
    }
    if (p != word || word < 2) {
        return Cause::modulus_out_of_range;
    }
    if (p == 2 && degree <= 64) {
        return modulus ? add_binary(degree, modulus->limbs[0]) : add_binary(degree);
    }
    if (p == 2) {
        return add_wide(name, [&](KernelSet set) {
            return modulus ? wide_binary_field(degree, *modulus, set) : wide_binary_field(degree, set);
        });
    }
    std::vector<std::uint64_t> coefficients(degree + 1, 1);
    for (unsigned i = 0; modulus && i < degree; ++i) {
        coefficients[i] = detail::remove_digit(*modulus, detail::Divisor(word));
    }
    return add_wide(name, [&](KernelSet set) {
        return modulus ? extension_field(word, coefficients, set) : extension_field(word, degree, set);
    });
}

Cause add_chosen(const std::map<std::string, WideInteger>& options) {
    if (options.empty()) {
        for (const WideInteger& prime : {WideInteger(p31), WideInteger(p61), p255}) {
            add_defined(prime, 1);
        }
        for (const unsigned degree : {8U, 16U, 64U, 128U}) {
            add_defined(2, degree);
        }
        add_defined(3, 5);
        return add_defined(p31, 4, p31e4[0]);
    }
    const auto given = [&](const char* name) {
        return options.contains(name) ? std::optional(options.at(name)) : std::nullopt;
    };
    const WideInteger degree = std::min<WideInteger>(given("--degree").value_or(1), 1000);
    return add_defined(given("--prime").value_or(2), static_cast<unsigned>(degree.limbs[0]), given("--modulus"));
}

}  // namespace
}  // namespace polymend::bench

int main(int argc, char** argv) {
    benchmark::Initialize(&argc, argv);
    std::map<std::string, polymend::WideInteger> options;
    for (int i = 1; i < argc; i += 2) {
        const std::string option = argv[i];
        const auto value = polymend::WideInteger::parse(i + 1 < argc ? argv[i + 1] : "");
        if ((option != "--prime" && option != "--degree" && option != "--modulus") || !value) {
            std::fputs("usage: field [--prime P] [--degree K [--modulus M]] [Google Benchmark's options]\n", stderr);
            return 2;
        }
        options[option] = *value;
    }
    if (const auto cause = polymend::bench::add_chosen(options); cause != polymend::Cause::none) {
        std::fprintf(stderr, "field: %s\n", polymend::message(cause));
        return 2;
    }
    benchmark::RunSpecifiedBenchmarks();
}
