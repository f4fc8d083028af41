// Both sides of each cut-off for division, gcd and point sets, as CUTOFF/FIELD/SIZE/SIDE.
#include <algorithm>
#include <string>

#include "poly/divide.hpp"
#include "poly/gcd.hpp"
#include "poly/geometric.hpp"
#include "poly/power_table.hpp"
#include "poly/rows.hpp"
#include "poly/tree.hpp"
#include "support/polynomials.hpp"

namespace polymend::bench {
namespace {

/// Enough for either method at every size below.
constexpr std::size_t bytes = std::size_t{16} << 20;

template <Field F, bool Fast>
void roots(benchmark::State& state, const F& field, std::size_t count) {
    const auto in = random_elements(field, count, 1);
    Array<Element<F>> out(count + 1);
    Memory work(bytes);
    measure(state, [&] { Fast ? detail::multiply_roots(field, out, in, work) : detail::expand_roots(field, out, in); });
    expect(state, takes_values(field, out, in, Array<Element<F>>(count)));
}

template <Field F, bool Fast>
void division(benchmark::State& state, const F& field, std::size_t length) {
    const auto quotient = random_elements(field, length, 1);
    const auto b = random_elements(field, length, 2);
    const auto a = *poly::multiply(field, quotient, b);
    auto both = a;
    Memory work(bytes);
    measure(state, [&] {
        both = a;
        Fast ? detail::divide_by_newton(field, both, b, true, work) : detail::divide_classically(field, both, b);
    });
    expect(state, std::ranges::equal(std::span(both).last(length), quotient));
}

/// One round of the half-gcd before Euclid's algorithm, or none.
template <Field F, bool Fast>
void gcd(benchmark::State& state, const F& field, std::size_t length) {
    const CommonFactor in(field, length);
    Array<Element<F>> room(length);
    Memory work(bytes);
    Span<F> result;
    measure(state,
            [&] { result = detail::gcd_with_cutoff(field, room, in.a, in.b, Fast ? length - 1 : length + 1, work); });
    expect(state, std::ranges::equal(result, in.gcd));
}

template <Field F, bool Fast>
void steps(benchmark::State& state, const F& field, std::size_t degrees) {
    const auto a = random_elements(field, 2 * degrees + 1, 1);
    const auto b = random_elements(field, 2 * degrees, 2);
    Array<Element<F>> room(4 * (degrees + 1));
    Memory work(bytes);
    Matrix<F> result;
    measure(state, [&] {
        result = (Fast ? detail::split_steps<F> : detail::euclid_steps<F>)(field, {room.data(), 4, degrees + 1}, a, b,
                                                                           degrees, work);
    });
    const auto remainder =
        poly::add(field, *poly::multiply(field, result.row(2), a), *poly::multiply(field, result.row(3), b));
    expect(state, !remainder.empty() && remainder.size() <= degrees);
}

/// What PointSet::make does without shortcuts, except the inversion: returns M' at each point.
template <Field F>
Span<F> slopes_directly(const F& field, Span<F> room, ConstSpan<F> points, Workspace& work) {
    const auto vanishing = room.first(points.size() + 1);
    const auto slopes = room.last(points.size());
    detail::from_roots(field, vanishing, points, work);
    detail::differentiate(field, room.first(points.size()), vanishing);
    detail::evaluate_directly(field, Matrix<F>(slopes), Matrix<F>(room.first(points.size())), points, work);
    return slopes;
}

template <Field F, bool Fast>
void weights(benchmark::State& state, const F& field, std::size_t count) {
    Array<Element<F>> points(count);
    detail::choose_points<F>(field, points, 0);
    Array<Element<F>> out(count);
    Array<Element<F>> room(2 * count + 1);
    Memory work(bytes);
    measure(state, [&] {
        Fast ? detail::geometric_weights(field, out, Span<F>(room).first(count + 1), points[0],
                                         detail::common_ratio(field, points), work)
             : vec::inverse(field, out, slopes_directly<F>(field, room, points, work));
    });
    expect(state, std::ranges::equal(out, PointSet<F>::make(field, points, work)->weights()));
}

/// As many power sums as points, of eight rows.
template <Field F, bool Fast>
void chirp(benchmark::State& state, const F& field, std::size_t count) {
    Array<Element<F>> points(count);
    detail::choose_points<F>(field, points, 0);
    const auto ratio = detail::common_ratio(field, points);
    const auto input = random_elements(field, 8 * count, 1);
    Array<Element<F>> output(input.size());
    const ConstMatrix<F> values(input.data(), 8, count);
    const Matrix<F> sums(output.data(), 8, count);
    Memory work(bytes);
    measure(state, [&] {
        Fast ? detail::chirp_product(field, sums, points[0], values, field.one(), ratio, work)
             : detail::sum_powers_directly(field, sums, values, points, work);
    });
    expect(state, ends_in_power_sum(field, sums.row(7), points, values.row(7)));
}

/// The work of one decoding: the weights, as many power sums as points of four rows, and one evaluation.
/// With a leaf of 0, there is no tree.
template <Field F, std::size_t Leaf>
void tree(benchmark::State& state, const F& field, std::size_t count) {
    const auto points = arbitrary_points(field, count);
    const auto input = random_elements(field, 4 * count, 1);
    Array<Element<F>> output(5 * count);
    const ConstMatrix<F> in(input.data(), 4, count);
    const Matrix<F> sums(output.data(), 4, count);
    const Matrix<F> values(Span<F>(output).last(count));
    Array<Element<F>> room(Leaf == 0 ? 2 * count + 1 : detail::tree_elements(count, Leaf).value);
    Memory work(bytes);
    measure(state, [&] {
        if constexpr (Leaf == 0) {
            slopes_directly<F>(field, room, points, work);
            detail::sum_powers_directly(field, sums, in, points, work);
            detail::evaluate_directly(field, values, in.row_range(0, 1), points, work);
        } else {
            const detail::SubproductTree<F> products(field, points, room, Leaf);
            products.build(work);
            products.evaluate(values, in.row_range(1, 1), work);
            products.power_sums(sums, in, work);
            products.evaluate(values, in.row_range(0, 1), work);
        }
    });
    expect(state, ends_in_power_sum(field, sums.row(3), points, in.row(3)) &&
                      takes_values(field, in.row(0), points, values.row(0)));
}

template <Field F>
void add_field(const std::string& name, const F& field) {
    using Measure = void (*)(benchmark::State&, const F&, std::size_t);
    // Sizes grow by about √2, so that they fall both on and between powers of two.
    const auto compare = [&](const std::string& cutoff, std::size_t from, std::size_t to, Measure below,
                             Measure above) {
        const std::string family = cutoff + "/" + name;
        for (std::size_t size = from; size <= to; size = size % 3 == 0 ? size / 3 * 4 : size / 2 * 3) {
            add_case(family, size, "below", field, below);
            add_case(family, size, "above", field, above);
        }
    };
    compare("scalar_roots", 12, 48, roots<F, false>, roots<F, true>);
    compare("newton_division", 16, 512, division<F, false>, division<F, true>);
    compare("half_gcd", 256, 16384, gcd<F, false>, gcd<F, true>);
    compare("euclid_degrees", 64, 4096, steps<F, false>, steps<F, true>);
    compare("geometric_weights", 8, 96, weights<F, false>, weights<F, true>);
    compare("chirp_product", 32, 2048, chirp<F, false>, chirp<F, true>);
    compare("subproduct_tree", 128, 8192, tree<F, 0>, tree<F, detail::cutoffs::tree_leaf>);
    add_case("tree_leaf/" + name, 8192, "32", field, tree<F, 32>);
    add_case("tree_leaf/" + name, 8192, "64", field, tree<F, 64>);
    add_case("tree_leaf/" + name, 8192, "128", field, tree<F, 128>);
    add_case("tree_leaf/" + name, 8192, "256", field, tree<F, 256>);
}

const bool registered = [] {
    for (const KernelSet kernels : kernel_sets) {
        if (is_available(kernels)) {
            const std::string set = std::string("-") + name(kernels);
            add_field("p31" + set, *Montgomery32::make(p31, kernels));
            add_field("p32" + set, *Montgomery32::make(4294967291, kernels));  // without large roots of unity
            add_field("p61" + set, *Montgomery64::make(p61, kernels));
            add_field("gf16" + set, *Binary16::make(16, kernels));
            add_field("gf32" + set, *Binary64::make(32, kernels));
        }
    }
    using detail::Extension;
    for (const std::size_t size : {12, 16, 32, 48, 64, 128}) {
        const Extension field(7, 10'000);
        add_case("extension_chirp_product/7^5", size, "below", field, chirp<Extension, false>);
        add_case("extension_chirp_product/7^5", size, "above", field, chirp<Extension, true>);
    }
    return true;
}();

}  // namespace
}  // namespace polymend::bench
