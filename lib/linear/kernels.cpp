#include "linear/kernels.hpp"

#include <algorithm>

#include "field/simd/lanes.hpp"
#include "polymend/field/vector.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

/// Crout's factorisation of [A | b], with one system in each lane. Each entry is one sum of products, reduced once.
template <class F>
class LaneElimination {
public:
    using L = Lanes<F>;
    using E = Element<F>;
    using Vector = typename L::Vector;

    /// A wide field has one lane, so several eliminations share each inversion instead.
    static constexpr std::size_t together = is_wide<F> ? max_lanes<F> : 1;

    LaneElimination(const F& field, std::size_t equations, std::size_t unknowns, E* registers)
        : field_(field), rows_(equations), unknowns_(unknowns), down_((unknowns + 1) * L::width), entries_(registers) {}

    [[nodiscard]] E* at(std::size_t row, std::size_t column) const {
        return entries_ + row * down_ + column * L::width;
    }

    /// The one that lies so many places further in the registers.
    [[nodiscard]] LaneElimination following(std::size_t places) const {
        return {field_, rows_, unknowns_, entries_ + places * rows_ * down_};
    }

    /// Runs this one and the next `count` − 1, in step. Leaves y in the top of the last column, and the residuals of
    /// any further equations below it. `determinant` starts as one in the lanes that hold a system and zero in the
    /// others.
    [[gnu::noinline]] void run(E* determinant, std::size_t count) const {
        for (std::size_t k = 0; k < unknowns_; ++k) {
            if constexpr (together == 1) {
                divide_row(k, invert_lanes(field_, take_pivot(k, determinant)));
            } else {
                E pivots[together]{};
                E inverses[together];
                for (std::size_t g = 0; g < count; ++g) {
                    pivots[g] = following(g).take_pivot(k, determinant + g);
                }
                vec::inverse(field_, {inverses, count}, {pivots, count});
                for (std::size_t g = 0; g < count; ++g) {
                    following(g).divide_row(k, inverses[g]);
                }
            }
        }
        for (std::size_t g = 0; g < count; ++g) {
            following(g).substitute_back();
        }
    }

private:
    /// Returns the pivot of step k, with ones for zeros.
    [[nodiscard]] Vector take_pivot(std::size_t k, E* determinant) const {
        reduce_column(k);
        const Vector pivot = find_pivot(k, L::load(determinant));
        L::store(determinant, L(field_).multiply(L::load(determinant), pivot));
        return pivot == Vector{} ? L::broadcast(field_.one()) : pivot;
    }

    void divide_row(std::size_t k, Vector inverse) const {
        const L lanes(field_);
        subtract_products({at(k, k + 1), at(0, k + 1), L::width, down_, at(k, 0), L::width, k}, unknowns_ - k);
        for (std::size_t j = k + 1; j <= unknowns_; ++j) {
            L::store(at(k, j), lanes.multiply(L::load(at(k, j)), inverse));
        }
    }

    void substitute_back() const {
        reduce_column(unknowns_);
        for (std::size_t k = unknowns_ - 1; k > 0; --k) {
            subtract_products({at(k - 1, unknowns_), at(k - 1, k), 0, L::width, at(k, unknowns_), down_, unknowns_ - k},
                              1);
        }
    }

    /// target[i·step] −= Σ moving[i·step + t·moving_step]·fixed[t·fixed_step] over t < terms
    struct Products {
        E* target;
        const E* moving;
        std::size_t step;
        std::size_t moving_step;
        const E* fixed;
        std::size_t fixed_step;
        std::size_t terms;
    };

    template <std::size_t Count>
    static void subtract_tile(const L& lanes, const Products& p, std::size_t first) {
        typename L::Sum sums[Count]{};
        accumulate(lanes, sums, p.terms, [&](std::size_t t) {
            const Vector fixed = L::load(p.fixed + t * p.fixed_step);
            unroll<Count>([&](std::size_t i) {
                lanes.add_product(sums[i], L::load(p.moving + (first + i) * p.step + t * p.moving_step), fixed);
            });
        });
        unroll<Count>([&](std::size_t i) {
            E* const target = p.target + (first + i) * p.step;
            L::store(target, lanes.subtract(L::load(target), lanes.reduce(sums[i])));
        });
    }

    [[gnu::noinline]] POLYMEND_FLATTEN void subtract_products(Products products, std::size_t count) const {
        const L lanes(field_);
        std::size_t i = products.terms == 0 ? count : 0;
        if constexpr (L::tile > 1) {
            for (; i + L::tile <= count; i += L::tile) {
                subtract_tile<L::tile>(lanes, products, i);
            }
        }
        for (const Products& p = products; i < count; ++i) {
            if constexpr (is_wide<F>) {
                const E sum = strided_dot(field_, p.moving + i * p.step, static_cast<std::ptrdiff_t>(p.moving_step),
                                          p.fixed, static_cast<std::ptrdiff_t>(p.fixed_step), p.terms);
                p.target[i * p.step] = field_.subtract(p.target[i * p.step], sum);
            } else {
                subtract_tile<1>(lanes, p, i);
            }
        }
    }

    void reduce_column(std::size_t k) const {
        if (k < rows_) {
            subtract_products({at(k, k), at(k, 0), down_, L::width, at(0, k), down_, k}, rows_ - k);
        }
    }

    /// Lanes cannot swap rows on their own. Instead, those whose pivot is zero add later rows to row k until it is
    /// not, which keeps the solution and the determinant. A pivot that stays zero means that the rank has dropped.
    [[nodiscard]] Vector find_pivot(std::size_t k, Vector determinant) const {
        const L lanes(field_);
        const Vector zero{};
        for (std::size_t i = k + 1; i < rows_; ++i) {
            const Vector stuck = L::load(at(k, k)) == zero ? determinant : zero;
            if (!any_lane<L>(stuck)) {
                break;
            }
            if (any_lane<L>(stuck == zero ? zero : L::load(at(i, k)))) {
                for (std::size_t j = 0; j <= unknowns_; ++j) {
                    L::store(at(k, j), lanes.add(L::load(at(k, j)), stuck == zero ? zero : L::load(at(i, j))));
                }
            }
        }
        return L::load(at(k, k));
    }

    const F& field_;
    std::size_t rows_;
    std::size_t unknowns_;
    std::size_t down_;  // elements from one row to the next
    E* entries_;
};

/// `Count` rows of a matrix times a vector, which is loaded once for all of them.
template <std::size_t Count, class L>
void multiply_rows_by_vector(const L& lanes, typename L::E* out, const typename L::E* rows, std::size_t stride,
                             const typename L::E* vector, std::size_t size) {
    typename L::Sum sums[Count]{};
    const auto term = [&](std::size_t offset, auto part) {
        const auto factor = lanes.load(vector + offset, part);
        unroll<Count>(
            [&](std::size_t i) { lanes.add_product(sums[i], lanes.load(rows + i * stride + offset, part), factor); });
    };
    const std::size_t whole = size / L::width;
    accumulate(lanes, sums, whole, [&](std::size_t k) { term(k * L::width, Whole{}); });
    if constexpr (L::width > 1) {
        accumulate(lanes, sums, size % L::width == 0 ? 0 : 1,
                   [&](std::size_t) { term(whole * L::width, size % L::width); });
    }
    unroll<Count>([&](std::size_t i) { out[i] = total(lanes, lanes.reduce(sums[i])); });
}

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
POLYMEND_FLATTEN void LinearKernels<Set, F>::multiply_vector(const F& field, E* out, ConstMatrix<F> matrix,
                                                             const E* vector) {
    if constexpr (is_wide<F>) {
        for (std::size_t i = 0; i < matrix.rows(); ++i) {
            out[i] = strided_dot(field, matrix.row(i).data(), 1, vector, 1, matrix.columns());
        }
    } else {
        using L = simd::Lanes<F>;
        const L lanes(field);
        // A last tile overlaps the one before it. Too few rows for one are repeated.
        const bool is_short = matrix.rows() < L::tile;
        for (std::size_t next = 0; next < matrix.rows(); next += is_short ? 1 : L::tile) {
            const std::size_t first = is_short ? next : std::min(next, matrix.rows() - L::tile);
            E tile[L::tile];
            simd::multiply_rows_by_vector<L::tile>(lanes, tile, matrix.row(first).data(),
                                                   is_short ? 0 : matrix.stride(), vector, matrix.columns());
            std::copy_n(tile, is_short ? 1 : L::tile, out + first);
        }
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN Element<F> LinearKernels<Set, F>::padded_dot(const F& field, const E* a, const E* b,
                                                              std::size_t size) {
    if constexpr (is_wide<F>) {
        return strided_dot(field, a, 1, b, 1, size);
    } else {
        using L = simd::Lanes<F>;
        const L lanes(field);
        // Without GFNI, a product of two registers of bytes takes eight steps in a row.
        if constexpr (sizeof(E) == 1 && L::width > 1 && sizeof(typename L::Sum) == L::width) {
            if (size <= 32) {
                return simd::dot(simd::ScalarLanes<F>(field), a, b, size);
            }
        }
        typename L::Sum sum[1]{};
        simd::accumulate(lanes, sum, (size + L::width - 1) / L::width, [&](std::size_t k) {
            lanes.add_product(sum[0], L::load(a + k * L::width), L::load(b + k * L::width));
        });
        return simd::total(lanes, lanes.reduce(sum[0]));
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void LinearKernels<Set, F>::padded_subtract(const F& field, E* out, std::size_t shift, const E* a,
                                                             std::size_t size, E factor) {
    if constexpr (is_wide<F>) {
        factor = field.negate(factor);
        run_loop(field, &WideKernels::multiply_add, out + shift, a, &factor, size);
    } else {
        using L = simd::Lanes<F>;
        const std::size_t lead = shift % L::width;
        simd::subtract_scaled(L(field), out + shift - lead, a - lead, factor,
                              (lead + size + L::width - 1) / L::width * L::width);
    }
}

template <KernelSet Set, class F>
void LinearKernels<Set, F>::eliminate(const F& field, Matrix<F> solutions, E* determinants, Outcome* outcomes,
                                      const SystemBatch<F>& systems, E* registers) {
    using L = simd::Lanes<F>;
    const std::size_t m = systems.equations;
    const std::size_t n = systems.unknowns;
    using Elimination = simd::LaneElimination<F>;
    const Elimination front(field, m, n, registers);
    const auto read = [&](const Elimination& elimination, std::size_t first, auto part) {
        for (std::size_t i = 0; i < m; ++i) {
            for (std::size_t j = 0; j < n; ++j) {
                L::store(elimination.at(i, j), L::load(&systems.entries(i * n + j, first), part));
            }
            L::store(elimination.at(i, n), L::load(&systems.entries(m * n + i, first), part));
        }
    };
    const auto write = [&](const Elimination& elimination, std::size_t first, auto part) {
        const typename L::Vector zero{};
        auto residual = zero;
        for (std::size_t i = n; i < m; ++i) {
            residual = residual == zero ? L::load(elimination.at(i, n)) : residual;
        }
        for (std::size_t i = 0; i < n; ++i) {
            L::store(&solutions(i, first), residual == zero ? L::load(elimination.at(i, n)) : zero, part);
        }
        for (std::size_t lane = 0; lane < L::width && first + lane < solutions.columns(); ++lane) {
            outcomes[first + lane] = {static_cast<std::uint32_t>(n), L::lane(residual, lane) == E{}};
        }
    };
    if constexpr (Elimination::together == 1) {
        simd::sweep<L>(solutions.columns(), [&](std::size_t first, auto part) {
            read(front, first, part);
            E determinant[L::width]{};
            L::store(determinant, L::broadcast(field.one()), part);
            front.run(determinant, 1);
            L::store(determinants + first, L::load(determinant), part);
            write(front, first, part);
        });
    } else {
        for (std::size_t first = 0; first < solutions.columns(); first += Elimination::together) {
            const std::size_t count = std::min(Elimination::together, solutions.columns() - first);
            for (std::size_t g = 0; g < count; ++g) {
                read(front.following(g), first + g, simd::Whole{});
                determinants[first + g] = field.one();
            }
            front.run(determinants + first, count);
            for (std::size_t g = 0; g < count; ++g) {
                write(front.following(g), first + g, simd::Whole{});
            }
        }
    }
}

#define INSTANTIATE(F) template struct LinearKernels<this_set, F>;
POLYMEND_INSTANTIATE_KERNELS(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
POLYMEND_END_KERNELS
