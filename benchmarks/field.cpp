// Times every operation of every field type under every kernel set that this processor runs.
//
// usage: field [--field F]... [Google Benchmark's options]
//
// F is written as for the tool, such as GF(2^255-19) or GF(7^3). --prime P, and --degree K with --modulus M, name the
// fields of one word too.
// Cases are named OPERATION/TYPE/FIELD/KERNELS. `per_element` is the time for one field operation.
#include <algorithm>
#include <cstdio>
#include <map>
#include <string>
#include <vector>

#include "failure.hpp"
#include "formats/field.hpp"
#include "polymend/field/vector.hpp"
#include "support/inputs.hpp"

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

/// Throws the tool's Failure.
void add_named(const std::string& text) {
    const tool::NamedField named = tool::parse_field(text);
    if (!named.is_wide()) {
        named.is_binary() ? add_binary(named.degree, named.tail.limbs[0]) : add_prime(named.characteristic.limbs[0]);
        return;
    }
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const AnyWideField field = tool::parse_field(text, kernels).any;
            const std::string suffix = (field.index() == 0 ? "/wide256/" : "/wide576/") + text + "/" + name(kernels);
            std::visit([&](const auto& own) { add_field(suffix, own); }, field);
        }
    }
}

}  // namespace
}  // namespace polymend::bench

int main(int argc, char** argv) {
    using polymend::Cause;
    benchmark::Initialize(&argc, argv);
    std::vector<std::string> fields;
    std::map<std::string, std::uint64_t> binary;
    for (int i = 1; i < argc; i += 2) {
        const std::string option = argv[i];
        const auto number = polymend::WideInteger::parse(i + 1 < argc ? argv[i + 1] : "");
        if (i + 1 < argc && (option == "--field" || option == "--prime")) {
            fields.emplace_back(argv[i + 1]);
        } else if (number && (option == "--degree" || option == "--modulus")) {
            binary[option] = number->limbs[0];
        } else {
            std::fputs("usage: field [--field F]... [Google Benchmark's options]\n", stderr);
            return 2;
        }
    }
    if (fields.empty() && binary.empty()) {
        fields = {"2013265921", "2^61-1", "2^255-19", "2^8", "2^16", "2^64", "2^128", "3^5", "GF(2013265921^4):x^4-11"};
    }
    try {
        std::ranges::for_each(fields, polymend::bench::add_named);
        if (!binary.empty()) {
            const auto degree = static_cast<unsigned>(std::min<std::uint64_t>(binary["--degree"], 1000));
            const Cause cause = binary.contains("--modulus") ? polymend::bench::add_binary(degree, binary["--modulus"])
                                                             : polymend::bench::add_binary(degree);
            if (cause != Cause::none) {
                throw polymend::tool::failure({cause});
            }
        }
    } catch (const polymend::tool::Failure& failure) {
        std::fprintf(stderr, "field: %s\n", failure.what());
        return 2;
    }
    benchmark::RunSpecifiedBenchmarks();
}
