#include "field/vector_kernels.hpp"

#include <algorithm>

#include "field/simd/lanes.hpp"
#include "polymend/core/detail/cutoffs.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

/// out[i] = operation(a[i], b[i])
template <class L, class E, class Operation>
void zip(E* out, const E* a, const E* b, std::size_t size, const Operation& operation) {
    sweep<L>(size, [&](std::size_t i, auto part) {
        L::store(out + i, operation(L::load(a + i, part), L::load(b + i, part)), part);
    });
}

/// The block of out = a·b that has Rows rows and Registers registers, from out(row, column).
template <std::size_t Rows, std::size_t Registers, class L, class F, class Part>
POLYMEND_FLATTEN void product_tile(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b, std::size_t row,
                                   std::size_t column, Part part, bool add_to_out) {
    const L lanes(field);
    typename L::Sum sums[Rows * Registers]{};
    accumulate(lanes, sums, a.columns(), [&](std::size_t k) {
        unroll<Rows * Registers>([&](std::size_t i) {
            lanes.add_scaled(sums[i], lanes.load(&b(k, column + i / Rows * L::width), part), a(row + i % Rows, k));
        });
    });
    unroll<Rows * Registers>([&](std::size_t i) {
        auto* const target = &out(row + i % Rows, column + i / Rows * L::width);
        const auto value = lanes.reduce(sums[i]);
        lanes.store(target, add_to_out ? lanes.add(value, lanes.load(target, part)) : value, part);
    });
}

/// One register's columns of out = a·b, in rows that come in whole tiles.
template <class F, class Part>
void product_strip(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b, Part part, bool add_to_out) {
    using L = Lanes<F>;
    const auto tiles = [&](ConstMatrix<F> left, ConstMatrix<F> right, bool add) {
        for (std::size_t row = 0; row < out.rows(); row += L::tile) {
            product_tile<L::tile, 1, L>(field, out, left, right, row, 0, part, add);
        }
    };
    if constexpr (L::width > 1) {
        // Many rows of b compete for the same few cache sets, so a strip that is used often is first copied.
        if (out.rows() >= cutoffs::packed_strip && b.rows() >= cutoffs::packed_strip) {
            constexpr std::size_t depth = 256;
            alignas(64) Element<F> strip[depth * L::width];
            for (std::size_t first = 0; first < b.rows(); first += depth) {
                const std::size_t count = std::min(depth, b.rows() - first);
                for (std::size_t k = 0; k < count; ++k) {
                    L::store(strip + k * L::width, L::load(&b(first + k, 0), part));
                }
                tiles(a.column_range(first, count), {strip, count, L::width}, add_to_out || first > 0);
            }
            return;
        }
    }
    tiles(a, b, add_to_out);
}

/// One row of out = a·b, in tiles of so many registers.
template <std::size_t Registers, class L, class F>
void product_row(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b, std::size_t row, bool add_to_out) {
    const std::size_t wide_columns = out.columns() - out.columns() % (Registers * L::width);
    for (std::size_t column = 0; column < wide_columns; column += Registers * L::width) {
        product_tile<1, Registers, L>(field, out, a, b, row, column, Whole{}, add_to_out);
    }
    sweep<L>(out.columns() - wide_columns, [&](std::size_t offset, auto part) {
        product_tile<1, 1, L>(field, out, a, b, row, wide_columns + offset, part, add_to_out);
    });
}

/// out = a·b in a wide field. Short runs of columns stay in the cache while the rows of a pass by.
template <class F>
void product_by_dots(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b, bool add_to_out) {
    constexpr std::size_t run = 8;
    for (std::size_t first = 0; first < out.columns(); first += run) {
        const std::size_t count = std::min(run, out.columns() - first);
        for (std::size_t row = 0; row < out.rows(); ++row) {
            Element<F> sums[run];
            Element<F>* const target = add_to_out ? sums : &out(row, first);
            for (std::size_t j = 0; j < count; ++j) {
                target[j] = b.rows() == 0 ? Element<F>{}
                                          : strided_dot(field, &a(row, 0), 1, &b(0, first + j),
                                                        static_cast<std::ptrdiff_t>(b.stride()), b.rows());
            }
            if (add_to_out) {
                run_loop(field, &WideKernels::add, &out(row, first), &out(row, first), sums, count);
            }
        }
    }
}

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
POLYMEND_FLATTEN void VectorKernels<Set, F>::add(const F& field, E* out, const E* a, const E* b, std::size_t size) {
    if constexpr (is_wide<F>) {
        run_loop(field, &WideKernels::add, out, a, b, size);
    } else {
        const simd::Lanes<F> lanes(field);
        simd::zip<simd::Lanes<F>>(out, a, b, size, [&](auto x, auto y) { return lanes.add(x, y); });
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void VectorKernels<Set, F>::subtract(const F& field, E* out, const E* a, const E* b,
                                                      std::size_t size) {
    if constexpr (is_wide<F>) {
        run_loop(field, &WideKernels::subtract, out, a, b, size);
    } else {
        const simd::Lanes<F> lanes(field);
        simd::zip<simd::Lanes<F>>(out, a, b, size, [&](auto x, auto y) { return lanes.subtract(x, y); });
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void VectorKernels<Set, F>::multiply(const F& field, E* out, const E* a, const E* b,
                                                      std::size_t size) {
    if constexpr (is_wide<F>) {
        run_loop(field, &WideKernels::multiply, out, a, b, size);
    } else {
        const simd::Lanes<F> lanes(field);
        simd::zip<simd::Lanes<F>>(out, a, b, size, [&](auto x, auto y) { return lanes.multiply(x, y); });
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void VectorKernels<Set, F>::scale(const F& field, E* out, const E* a, E factor, std::size_t size) {
    if constexpr (is_wide<F>) {
        run_loop(field, &WideKernels::scale, out, a, &factor, size);
    } else {
        const simd::Lanes<F> lanes(field);
        const auto prepared = lanes.prepare(factor);
        simd::sweep<simd::Lanes<F>>(size, [&](std::size_t i, auto part) {
            lanes.store(out + i, lanes.scale(lanes.load(a + i, part), prepared), part);
        });
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN void VectorKernels<Set, F>::multiply_add(const F& field, E* out, const E* a, E factor,
                                                          std::size_t size) {
    if constexpr (is_wide<F>) {
        run_loop(field, &WideKernels::multiply_add, out, a, &factor, size);
    } else {
        using L = simd::Lanes<F>;
        const L lanes(field);
        std::size_t done = 0;
        if constexpr (sizeof(E) == 1 && L::width > 1) {
            // A register of bytes takes so few instructions that the loop's own would count.
            const auto prepared = lanes.prepare(factor);
#pragma GCC unroll 8
            for (; done + L::width <= size; done += L::width) {
                L::store(out + done, lanes.add(L::load(out + done), lanes.scale(L::load(a + done), prepared)));
            }
        }
        if (done < size) {
            simd::subtract_scaled(lanes, out + done, a + done, field.negate(factor), size - done);
        }
    }
}

template <KernelSet Set, class F>
POLYMEND_FLATTEN Element<F> VectorKernels<Set, F>::dot(const F& field, const E* a, const E* b, std::size_t size) {
    if constexpr (is_wide<F>) {
        return strided_dot(field, a, 1, b, 1, size);
    } else {
        return simd::dot(simd::Lanes<F>(field), a, b, size);
    }
}

/// Montgomery's trick down each lane: `out` first holds the running products. Zeros are passed over as ones.
template <KernelSet Set, class F>
POLYMEND_FLATTEN void VectorKernels<Set, F>::inverse(const F& field, E* out, const E* a, std::size_t size) {
    using L = simd::Lanes<F>;
    const L lanes(field);
    const typename L::Vector zero{};
    const auto one = lanes.broadcast(field.one());
    auto running = one;
    simd::sweep<L>(size, [&](std::size_t i, auto part) {
        const auto value = lanes.load(a + i, part);
        lanes.store(out + i, value == zero ? zero : running, part);
        running = lanes.multiply(running, value == zero ? one : value);
    });
    running = simd::invert_lanes(field, running);
    const auto step_back = [&](std::size_t i, auto part) {
        const auto value = lanes.load(a + i, part);
        lanes.store(out + i, lanes.multiply(running, lanes.load(out + i, part)), part);
        running = lanes.multiply(running, value == zero ? one : value);
    };
    std::size_t whole = size - size % L::width;
    if constexpr (L::width > 1) {
        if (whole < size) {
            step_back(whole, size - whole);
        }
    }
    for (; whole > 0; whole -= L::width) {
        step_back(whole - L::width, simd::Whole{});
    }
}

/// Tall tiles reuse each register of b; the rows that are left over use wide tiles, which reuse each entry of a.
template <KernelSet Set, class F>
void VectorKernels<Set, F>::matrix_multiply(const F& field, Matrix<F> out, ConstMatrix<F> a, ConstMatrix<F> b,
                                            bool accumulate) {
    using L = simd::Lanes<F>;
    if constexpr (is_wide<F>) {
        simd::product_by_dots(field, out, a, b, accumulate);
    } else if constexpr (is_extension<F>) {
        // The coefficients of a system lie in GF(p), wherever it is evaluated.
        for (std::size_t row = 0; row < out.rows(); ++row) {
            const bool plain = field.plain_capacity() > 0 &&
                               std::ranges::all_of(a.row(row), [&](E x) { return x < field.characteristic(); });
            plain ? simd::product_row<8, simd::PlainFactorLanes>(field, out, a, b, row, accumulate)
                  : simd::product_row<1, L>(field, out, a, b, row, accumulate);
        }
    } else {
        const std::size_t tall_rows = out.rows() - out.rows() % L::tile;
        if (tall_rows > 0) {
            simd::sweep<L>(out.columns(), [&](std::size_t column, auto part) {
                const std::size_t count = std::min(L::width, out.columns() - column);
                simd::product_strip(field, out.row_range(0, tall_rows).column_range(column, count), a,
                                    b.column_range(column, count), part, accumulate);
            });
        }
        if constexpr (L::tile > 1) {
            for (std::size_t row = tall_rows; row < out.rows(); ++row) {
                simd::product_row<L::tile, L>(field, out, a, b, row, accumulate);
            }
        }
    }
}

#define INSTANTIATE(F) template struct VectorKernels<this_set, F>;
POLYMEND_INSTANTIATE_KERNELS(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
POLYMEND_END_KERNELS
