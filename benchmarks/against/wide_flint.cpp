// FLINT's side of the cases over wide primes: its mpn_mod, through its generic rings. Older versions lack it.
#if __has_include(<flint/mpn_mod.h>)
#include <flint/fmpz.h>
#include <flint/gr.h>
#include <flint/gr_poly.h>
#include <flint/gr_vec.h>

#include <algorithm>
#include <bit>
#include <string>

#include "against/wide.hpp"
#include "support/problems.hpp"

namespace polymend::bench {
namespace {

/// Its elements are plain integers, each of as many limbs as the prime.
class MpnRing {
public:
    using Vector = Array<ulong>;

    explicit MpnRing(const Wide256& field) : field_(field), limbs_((detail::bit_length(field.largest()) + 63) / 64) {
        fmpz_t prime;
        fmpz_init(prime);
        fmpz_set_ui_array(prime, field.largest().limbs.data(), static_cast<slong>(limbs_));
        fmpz_add_ui(prime, prime, 1);
        note(gr_ctx_init_mpn_mod(context_, prime));
        note(gr_ctx_set_is_field(context_, T_TRUE));
        fmpz_clear(prime);
    }
    MpnRing(const MpnRing&) = delete;
    MpnRing& operator=(const MpnRing&) = delete;
    ~MpnRing() { gr_ctx_clear(context_); }

    operator gr_ctx_struct*() { return context_; }

    /// Remembers a failure, which empties all that is read.
    void note(int status) { status_ |= status; }

    [[nodiscard]] Vector zeros(slong count) const { return Vector(static_cast<std::size_t>(count) * limbs_); }
    [[nodiscard]] slong size(const Vector& vector) const { return static_cast<slong>(vector.size() / limbs_); }
    [[nodiscard]] auto* at(auto* vector, slong index) const { return vector + index * static_cast<slong>(limbs_); }
    void append(Vector& vector, const ulong* element) const { vector.insert(vector.end(), element, element + limbs_); }

    [[nodiscard]] Vector of(ConstSpan<Wide256> elements) const {
        Vector vector;
        for (const auto& element : elements) {
            append(vector, field_.to_integer(element).limbs.data());
        }
        return vector;
    }

    [[nodiscard]] WideArray read(const Vector& vector) const {
        WideArray elements;
        for (slong i = 0; i < size(vector) && status_ == GR_SUCCESS; ++i) {
            WideInteger integer;
            std::copy_n(at(vector.data(), i), limbs_, integer.limbs.begin());
            elements.push_back(*field_.from_integer(integer));
        }
        return elements;
    }

private:
    const Wide256& field_;
    std::size_t limbs_;
    gr_ctx_t context_{};
    int status_ = GR_SUCCESS;
};

using Vector = MpnRing::Vector;
constexpr slong length = WideOperands::length;

struct MpnOperands {
    explicit MpnOperands(const Wide256& field) : ring(field), in(field), a(ring.of(in.a)), b(ring.of(in.b)) {}

    MpnRing ring;
    WideOperands in;
    Vector a;
    Vector b;
};

void axpy(benchmark::State& state, const Wide256& field) {
    MpnOperands x(field);
    const Vector factor = x.ring.of({&x.in.factor, 1});
    const auto step = [&] {
        x.ring.note(_gr_vec_addmul_scalar(x.b.data(), x.a.data(), length, factor.data(), x.ring));
    };
    measure_wide_axpy(state, field, x.in, step, [&] { return x.ring.read(x.b); });
}

void product(benchmark::State& state, const Wide256& field) {
    MpnOperands x(field);
    Vector out = x.ring.zeros(length);
    measure(state, [&] { x.ring.note(_gr_vec_mul(out.data(), x.a.data(), x.b.data(), length, x.ring)); });
    vec::multiply(field, x.in.a, x.in.a, x.in.b);
    expect(state, x.ring.read(out) == x.in.a);
}

void dot(benchmark::State& state, const Wide256& field) {
    MpnOperands x(field);
    Vector out = x.ring.zeros(1);
    measure(state, [&] { x.ring.note(_gr_vec_dot(out.data(), nullptr, 0, x.a.data(), x.b.data(), length, x.ring)); });
    expect(state, x.ring.read(out) == WideArray{vec::dot(field, x.in.a, x.in.b)});
}

void inverse(benchmark::State& state, const Wide256& field) {
    MpnOperands x(field);
    Vector out = x.ring.zeros(1);
    slong i = 0;
    measure(state, [&] { x.ring.note(gr_inv(out.data(), x.ring.at(x.a.data(), ++i % length), x.ring)); });
    expect(state, x.ring.read(out) == WideArray{field.inverse(x.in.a[static_cast<std::size_t>(i % length)])});
}

void multiply(benchmark::State& state, const Wide256& field, std::size_t count) {
    MpnRing ring(field);
    const WideArray left = random_elements(field, count, 1);
    const WideArray right = random_elements(field, count, 2);
    const Vector a = ring.of(left);
    const Vector b = ring.of(right);
    Vector out = ring.zeros(2 * ring.size(a) - 1);
    measure(state, [&] { ring.note(_gr_poly_mul(out.data(), a.data(), ring.size(a), b.data(), ring.size(b), ring)); });
    expect(state, std::ranges::equal(ring.read(out), *poly::multiply(field, left, right)));
}

/// FLINT's subproduct tree on some points, with their weights.
class MpnPoints {
public:
    MpnPoints(MpnRing& ring, const Vector& points)
        : ring_(ring), count_(ring.size(points)), tree_(_gr_poly_tree_alloc(count_, ring)), weights_(points) {
        ring.note(_gr_poly_tree_build(tree_, points.data(), count_, ring));
        ring.note(_gr_poly_interpolation_weights(weights_.data(), tree_, count_, ring));
    }
    MpnPoints(const MpnPoints&) = delete;
    MpnPoints& operator=(const MpnPoints&) = delete;
    ~MpnPoints() { _gr_poly_tree_free(tree_, count_, ring_); }

    /// The tree stops one level below its root.
    [[nodiscard]] Vector vanishing() const {
        const auto level = std::bit_width(static_cast<ulong>(count_ - 1)) - 1;
        const auto* const top = static_cast<const ulong*>(tree_[level]);
        const slong left = slong{1} << level;
        Vector out = ring_.zeros(count_ + 1);
        ring_.note(_gr_poly_mul(out.data(), top, left + 1, ring_.at(top, left + 1), count_ - left + 1, ring_));
        return out;
    }

    [[nodiscard]] Vector interpolate(const Vector& values) const {
        Vector out = ring_.zeros(count_);
        ring_.note(_gr_poly_interpolate_fast_precomp(out.data(), values.data(), tree_, weights_.data(), count_, ring_));
        return out;
    }

    [[nodiscard]] Vector evaluate(const Vector& polynomial) const {
        Vector out = ring_.zeros(count_);
        ring_.note(_gr_poly_evaluate_vec_fast_precomp(out.data(), polynomial.data(), ring_.size(polynomial), tree_,
                                                      count_, ring_));
        return out;
    }

private:
    MpnRing& ring_;
    slong count_;
    gr_ptr* tree_;
    Vector weights_;
};

/// The monic cofactor ψ of the interpolant, where the half-gcd stops.
Vector half_gcd_cofactor(MpnRing& ring, const Vector& vanishing, const Vector& interpolant) {
    constexpr slong cutoff = 100;
    std::vector<Vector> out(6, ring.zeros(ring.size(vanishing)));
    std::array<gr_ptr, 4> matrix = {out[0].data(), out[1].data(), out[2].data(), out[3].data()};
    std::array<slong, 6> lengths{};
    slong sign = 0;
    ring.note(_gr_poly_hgcd(nullptr, &sign, matrix.data(), lengths.data(), out[4].data(), &lengths[4], out[5].data(),
                            &lengths[5], vanishing.data(), ring.size(vanishing), interpolant.data(),
                            ring.size(interpolant), cutoff, ring));
    Vector psi = ring.zeros(lengths[0]);
    ring.note(_gr_poly_make_monic(psi.data(), matrix[0], lengths[0], ring));
    return psi;
}

/// The steps of ClassicalDecoder in reconstruct.cpp. Returns f_1, …, f_n and g, one after the other.
Vector decode_classically(MpnRing& ring, const Vector& points, const std::vector<Vector>& values, slong needed) {
    const MpnPoints all(ring, points);
    const Vector psi = half_gcd_cofactor(ring, all.vanishing(), all.interpolate(values[0]));
    const Vector psi_values = all.evaluate(psi);
    Vector wrong, right;
    std::vector<Vector> right_values(values.size());
    for (slong l = 0; l < ring.size(points); ++l) {
        if (gr_is_zero(ring.at(psi_values.data(), l), ring) == T_TRUE) {
            ring.append(wrong, ring.at(points.data(), l));
        } else if (ring.size(right) < needed) {
            ring.append(right, ring.at(points.data(), l));
            for (std::size_t i = 0; i < values.size(); ++i) {
                ring.append(right_values[i], ring.at(values[i].data(), l));
            }
        }
    }
    Vector locator = ring.zeros(ring.size(wrong) + 1);
    Vector g = ring.zeros(ring.size(psi) - ring.size(wrong));
    ring.note(_gr_poly_product_roots(locator.data(), wrong.data(), ring.size(wrong), ring));
    ring.note(_gr_poly_div(g.data(), psi.data(), ring.size(psi), locator.data(), ring.size(locator), ring));

    const MpnPoints few(ring, right);
    const Vector g_values = few.evaluate(g);
    Vector fraction;
    for (Vector& row : right_values) {
        ring.note(_gr_vec_mul(row.data(), row.data(), g_values.data(), needed, ring));
        std::ranges::copy(few.interpolate(row), std::back_inserter(fraction));
    }
    std::ranges::copy(g, std::back_inserter(fraction));
    return fraction;
}

void classical(benchmark::State& state, const Wide256& field, Dimensions size) {
    const Planted<Wide256> planted(field, size, classical_points(size.bounds(), size.errors));
    MpnRing ring(field);
    const Vector points = ring.of(planted.points);
    std::vector<Vector> values;
    for (std::size_t i = 0; i < size.unknowns; ++i) {
        values.push_back(ring.of(planted.values().row(i)));
    }
    Vector fraction;
    measure(state, [&] { fraction = decode_classically(ring, points, values, static_cast<slong>(size.degree) + 1); });
    expect(state, ring.read(fraction) == planted.fraction);
}

const bool registered = [] {
    const auto prime = *Wide256::prime(p255);
    benchmark::RegisterBenchmark("product/p255/1024/flint", product, prime);
    benchmark::RegisterBenchmark("axpy/p255/1024/flint", axpy, prime);
    benchmark::RegisterBenchmark("dot/p255/1024/flint", dot, prime);
    benchmark::RegisterBenchmark("inverse/p255/1/flint", inverse, prime);
    benchmark::RegisterBenchmark("axpy/p127/1024/flint", axpy, *Wide256::prime(p127));
    for (const std::size_t count : wide_lengths) {
        const std::string name = "multiply/p255/" + std::to_string(count) + "/flint";
        benchmark::RegisterBenchmark(name.c_str(), multiply, prime, count);
    }
    benchmark::RegisterBenchmark("reconstruct/p255/8x64/classical", classical, prime, Dimensions{8, 64, 64});
    return true;
}();

}  // namespace
}  // namespace polymend::bench
#endif
