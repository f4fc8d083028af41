#include "codes/kernels.hpp"

#include <algorithm>
#include <type_traits>

#include "field/simd/lanes.hpp"
#include "polymend/codes/detail/sizes.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail {
namespace POLYMEND_SET {

using ByteLanes = Lanes<Binary8>;

#if POLYMEND_VECTOR_BYTES > 0

/// Every element as a factor. With GFNI that is a bit matrix, and otherwise a table for each nibble.
template <class L>
class PreparedFactors {
public:
    explicit PreparedFactors(const Code<Binary8>& code) : table_(code.prepared_factors) {}

    static void fill(const Binary8& field, std::uint8_t* table) {
        const L lanes(field);
        for (std::size_t element = 0; element < 256; ++element, table += size) {
            const auto factor = lanes.prepare(static_cast<std::uint8_t>(element));
            if constexpr (are_matrices) {
                __builtin_memcpy(table, &factor, size);
            } else {
                __builtin_memcpy(table, &factor.low, size / 2);
                __builtin_memcpy(table + size / 2, &factor.high, size / 2);
            }
        }
    }

    /// sums[r] += element·bytes[r]
    template <std::size_t Registers>
    void add_scaled(U8* sums, const U8 (&bytes)[Registers], std::size_t element) const {
        const std::uint8_t* const factor = table_ + element * size;
        if constexpr (are_matrices) {
            const auto matrix = as<typename L::Factor>(L::template load_repeated<size>(factor));
            unroll<Registers>([&](std::size_t r) { sums[r] ^= L::scale(bytes[r], matrix); });
        } else {
            const U8 low = repeat_table(factor);
            const U8 high = repeat_table(factor + size / 2);
            unroll<Registers>([&](std::size_t r) { sums[r] = add(sums[r], look_up(low, low_nibbles(bytes[r]))); });
            unroll<Registers>([&](std::size_t r) { sums[r] = add(sums[r], look_up(high, high_nibbles(bytes[r]))); });
        }
    }

private:
    static constexpr bool are_matrices = std::is_same_v<typename L::Factor, U64>;
    static constexpr std::size_t size = are_matrices ? 8 : 32;
    static_assert(256 * size <= prepared_factors_bytes);

    /// Left to itself, the compiler would hold terms back to add them in pairs, and run out of AVX2's registers.
    static U8 add(U8 sum, U8 term) {
        sum ^= term;
#if POLYMEND_VECTOR_BYTES == 32
        __asm__("" : "+x"(sum));
#endif
        return sum;
    }

    const std::uint8_t* table_;
};

using Factors = PreparedFactors<ByteLanes>;

#else

/// Without registers, there is nothing to prepare.
class Factors {
public:
    explicit Factors(const Code<Binary8>& code) : field_(*code.field) {}

    static void fill(const Binary8& /*field*/, std::uint8_t* /*table*/) {}

    template <std::size_t Registers>
    void add_scaled(std::uint8_t* sums, const std::uint8_t (&bytes)[Registers], std::uint8_t element) const {
        unroll<Registers>([&](std::size_t r) { sums[r] ^= field_.multiply(bytes[r], element); });
    }

private:
    const Binary8& field_;
};

#endif

/// Asks for the run of a buffer that lies 512 bytes ahead: a dozen streams are more than the processor foresees.
/// Unless it is inlined at once, g++ drops it as having no effect.
template <std::size_t Registers>
[[gnu::always_inline]] inline void prefetch(const std::uint8_t* run) {
    for (std::size_t line = 0; line < Registers * ByteLanes::width / 64; ++line) {
        // The address may lie beyond the buffer, where no pointer may point.
        const std::uintptr_t address = reinterpret_cast<std::uintptr_t>(run) + 512 + 64 * line;
        __builtin_prefetch(reinterpret_cast<const void*>(address));  // NOLINT(performance-no-int-to-ptr)
    }
}

/// A matrix product over buffers, which is either written to `out` or compared with `expected`.
struct Product {
    Factors prepared;
    ConstMatrix<Binary8> factors;
    const std::uint8_t* const* in;
    std::size_t offset;
    std::uint8_t* const* out;
    const std::uint8_t* const* expected;
};

/// Some rows of a product from byte `begin` to `end`, in runs of some registers. Returns whether they are as expected.
template <std::size_t Rows, std::size_t Registers, class Part>
POLYMEND_FLATTEN bool combine_tile(const Product& product, std::size_t row, std::size_t begin, std::size_t end,
                                   Part part) {
    using L = ByteLanes;
    // Whichever are fewer stay in registers: the bytes of a run, or the factors.
    constexpr std::size_t group = Rows < Registers ? 1 : Registers;
    const Factors prepared = product.prepared;
    const auto factors = product.factors.row_range(row, Rows);
    L::Vector differences{};
    for (std::size_t to = begin; to < end; to += Registers * L::width) {
        const std::size_t from = product.offset + to;
        L::Vector sums[Rows * Registers]{};
        for (std::size_t k = 0; k < factors.columns(); ++k) {
            const std::uint8_t* const run = product.in[k] + from;
            prefetch<Registers>(run);
            unroll<Registers / group>([&](std::size_t g) {
                L::Vector bytes[group];
                unroll<group>([&](std::size_t r) { bytes[r] = L::load(run + (g * group + r) * L::width, part); });
                unroll<Rows>([&](std::size_t i) {
                    prepared.add_scaled(&sums[i * Registers + g * group], bytes, factors(i, k));
                });
            });
        }
        unroll<Rows>([&](std::size_t i) {
            if (product.out != nullptr) {
                std::uint8_t* const run = product.out[row + i] + to;
                prefetch<Registers>(run);
                unroll<Registers>([&](std::size_t r) { L::store(run + r * L::width, sums[i * Registers + r], part); });
            } else {
                const std::uint8_t* const run = product.expected[row + i] + from;
                prefetch<Registers>(run);
                unroll<Registers>(
                    [&](std::size_t r) { differences |= sums[i * Registers + r] ^ L::load(run + r * L::width, part); });
            }
        });
    }
    return product.out != nullptr || !any_lane<L>(differences);
}

/// The most registers of a buffer that a tile takes at once.
constexpr std::size_t widest_tile = 4;

/// All the rows, in the tallest tiles that fit. With only sixteen registers, a tile keeps at most eight sums.
template <std::size_t Registers, class Part>
bool combine_rows(const Product& product, std::size_t begin, std::size_t end, Part part) {
    constexpr std::size_t when_tall = POLYMEND_VECTOR_BYTES == 32 && Registers > 2 ? 2 : Registers;
    bool equal = true;
    std::size_t row = 0;
    for (; row + 4 <= product.factors.rows(); row += 4) {
        equal = equal && combine_tile<4, when_tall>(product, row, begin, end, part);
    }
    switch (product.factors.rows() - row) {
        case 3:
            return equal && combine_tile<3, when_tall>(product, row, begin, end, part);
        case 2:
            return equal && combine_tile<2, Registers>(product, row, begin, end, part);
        case 1:
            return equal && combine_tile<1, Registers>(product, row, begin, end, part);
        default:
            return equal;
    }
}

/// Whole runs of the widest tiles, a page at a time so that the inputs stay in the cache from one tile to the next.
/// Returns the bytes that are done, and stops before a page that is not as expected.
inline std::size_t combine_pages(const Product& product, std::size_t size) {
    constexpr std::size_t page = 2048;
    const std::size_t whole = size - size % (widest_tile * ByteLanes::width);
    for (std::size_t done = 0; done < whole; done += page) {
        if (!combine_rows<widest_tile>(product, done, std::min(whole, done + page), Whole{})) {
            return done;
        }
    }
    return whole;
}

/// out = word·table, for the first `Registers` registers of the table's rows.
template <std::size_t Registers>
POLYMEND_FLATTEN void row_product(Factors prepared, Span<Binary8> out, ConstSpan<Binary8> word,
                                  const std::uint8_t* table, std::size_t stride) {
    using L = ByteLanes;
    // A single sum would wait for its own additions.
    constexpr std::size_t turns = Registers == 1 ? 4 : 1;
    L::Vector sums[Registers * turns]{};
    const auto add_row = [&](std::size_t k, std::size_t turn) {
        L::Vector bytes[Registers];
        unroll<Registers>([&](std::size_t r) { bytes[r] = L::load(table + k * stride + r * L::width); });
        prepared.add_scaled(&sums[turn], bytes, word[k]);
    };
    std::size_t k = 0;
    for (; k + turns <= word.size(); k += turns) {
        unroll<turns>([&](std::size_t turn) { add_row(k + turn, turn); });
    }
    for (; k < word.size(); ++k) {
        add_row(k, 0);
    }
    unroll<turns - 1>([&](std::size_t turn) { sums[0] ^= sums[turn + 1]; });
    if (out.size() >= Registers * L::width) {
        unroll<Registers>([&](std::size_t r) { L::store(&out[r * L::width], sums[r]); });
    } else if constexpr (L::width > 1 && Registers == 1) {
        L::store(out.data(), sums[0], out.size());
    }
}

#ifdef POLYMEND_KERNELS_AVX512_IFMA

/// Eight outputs for each of `Groups` registers of the table. Word c of a register sums the symbols whose entries have
/// bit c set, eight symbols to an instruction; it then remains to multiply word c by x^c and add the words.
template <std::size_t Groups>
POLYMEND_FLATTEN void sliced_product(const Binary8& field, Span<Binary8> out, std::span<const std::uint64_t> matrices,
                                     const std::uint8_t* table, std::size_t stride) {
    U8 sums[Groups]{};
    for (const std::uint64_t matrix : matrices) {
        unroll<Groups>(
            [&](std::size_t g) { sums[g] ^= transform_bytes(ByteLanes::load(table + 64 * g), U64{} + matrix); });
        table += stride;
    }
    U64 powers_of_x{};
    unroll<8>([&](std::size_t c) { powers_of_x[c] = Constants::of(field).by_nibble[c / 4][1 << c % 4].bit_matrix; });
    U64 outputs{};
    unroll<Groups>([&](std::size_t g) {
        const U64 total =
            combine_lanes(as<U64>(transform_bytes(sums[g], powers_of_x)), [](U64 a, U64 b) { return a ^ b; });
        outputs = U64{0, 1, 2, 3, 4, 5, 6, 7} == g ? total : outputs;
    });
    ByteLanes::store(out.data(), as<U8>(outputs), std::min(out.size(), 8 * Groups));
}

#endif

}  // namespace POLYMEND_SET

template <KernelSet Set, class F>
std::size_t CodeKernels<Set, F>::register_bytes() {
    return simd::ByteLanes::width;
}

template <KernelSet Set, class F>
void CodeKernels<Set, F>::prepare_factors(const F& field, std::uint8_t* table) {
    simd::Factors::fill(field, table);
}

template <KernelSet Set, class F>
void CodeKernels<Set, F>::combine(const Code<F>& code, std::uint8_t* const* out, ConstMatrix<F> factors,
                                  const std::uint8_t* const* in, std::size_t offset, std::size_t size) {
    constexpr std::size_t width = simd::ByteLanes::width;
    // Without masks, a part of a register is slow to load.
    if (size == 1 && width > 1 && width < 64) {
        for (std::size_t i = 0; i < factors.rows(); ++i) {
            std::uint8_t sum = 0;
            for (std::size_t k = 0; k < factors.columns(); ++k) {
                sum ^= code.field->multiply(factors(i, k), in[k][offset]);
            }
            out[i][0] = sum;
        }
        return;
    }
    const simd::Product product{simd::Factors(code), factors, in, offset, out, nullptr};
    std::size_t done = simd::combine_pages(product, size);
    if constexpr (width > 1) {
        if (size - done >= 2 * width) {
            simd::combine_rows<2>(product, done, done + 2 * width, simd::Whole{});
            done += 2 * width;
        }
        if (size < width) {
            simd::combine_rows<1>(product, 0, size, size);
            return;
        }
    }
    // For that reason too, the last register goes back over bytes that are done.
    for (; done < size; done += width) {
        const std::size_t begin = std::min(done, size - width);
        simd::combine_rows<1>(product, begin, begin + width, simd::Whole{});
    }
}

template <KernelSet Set, class F>
std::size_t CodeKernels<Set, F>::compare(const Code<F>& code, const std::uint8_t* const* expected,
                                         ConstMatrix<F> factors, const std::uint8_t* const* in, std::size_t offset,
                                         std::size_t size) {
    return simd::combine_pages({simd::Factors(code), factors, in, offset, nullptr, expected}, size);
}

template <KernelSet Set, class F>
void CodeKernels<Set, F>::multiply_row(const Code<F>& code, Span<F> out, ConstSpan<F> word, ConstMatrix<F> matrix) {
    constexpr std::size_t width = simd::ByteLanes::width;
    const simd::Factors prepared(code);
    std::size_t i = 0;
    for (; i + 4 * width <= out.size(); i += 4 * width) {
        simd::row_product<4>(prepared, out.subspan(i), word, matrix.data() + i, matrix.stride());
    }
    for (; i < out.size(); i += width) {
        simd::row_product<1>(prepared, out.subspan(i), word, matrix.data() + i, matrix.stride());
    }
}

template <KernelSet Set, class F>
void CodeKernels<Set, F>::map_bytes(Span<F> bytes, const NibbleMap& map) {
    std::size_t done = 0;
#if POLYMEND_VECTOR_BYTES > 0
    using L = simd::ByteLanes;
    const simd::U8 low = simd::repeat_table(map.low.data());
    const simd::U8 high = simd::repeat_table(map.high.data());
    for (; done + L::width <= bytes.size(); done += L::width) {
        const simd::U8 run = L::load(&bytes[done]);
        L::store(&bytes[done],
                 simd::look_up(low, simd::low_nibbles(run)) ^ simd::look_up(high, simd::high_nibbles(run)));
    }
#endif
    for (; done < bytes.size(); ++done) {
        bytes[done] = map(bytes[done]);
    }
}

template <KernelSet Set, class F>
std::size_t CodeKernels<Set, F>::list_zeros(Position* out, ConstSpan<F> bytes) {
    std::size_t count = 0;
#if POLYMEND_VECTOR_BYTES == 64
    // Sixteen indices at a time, compressed by a mask, so that no branch depends on where the zeros are.
    simd::U32 indices = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    for (std::size_t first = 0; first < bytes.size(); first += 16, indices += 16) {
        const auto present = static_cast<__mmask16>(_bzhi_u32(0xffff, std::min<std::size_t>(bytes.size() - first, 16)));
        const __mmask16 zeros =
            _mm_mask_cmpeq_epi8_mask(present, _mm_maskz_loadu_epi8(present, &bytes[first]), __m128i{});
        const auto found = static_cast<unsigned>(__builtin_popcount(zeros));
        _mm512_mask_storeu_epi32(out + count, static_cast<__mmask16>(_bzhi_u32(0xffff, found)),
                                 _mm512_maskz_compress_epi32(zeros, simd::as<__m512i>(indices)));
        count += found;
    }
#elif POLYMEND_VECTOR_BYTES == 32
    // Few bytes are zero, so each 64 of them take a fixed number of steps, and only more zeros than that a branch.
    for (std::size_t first = 0; first < bytes.size(); first += 64) {
        const auto zeros_at = [&](std::size_t offset) -> std::uint64_t {
            const auto is_zero = simd::ByteLanes::load(bytes.data() + offset) == 0;
            return static_cast<std::uint32_t>(_mm256_movemask_epi8(simd::as<__m256i>(is_zero)));
        };
        std::uint64_t zeros =
            _bzhi_u64(zeros_at(first) | zeros_at(first + 32) << 32, std::min<std::size_t>(bytes.size() - first, 64));
        do {
            simd::unroll<8>([&](std::size_t) {
                out[count] = static_cast<Position>(first + _tzcnt_u64(zeros));
                count += zeros != 0 ? 1 : 0;
                zeros &= zeros - 1;
            });
        } while (zeros != 0);
    }
#else
    count = append_zeros(out, 0, bytes, 0);
#endif
    return count;
}

#ifdef POLYMEND_KERNELS_AVX512_IFMA

/// Each block of 8×8 entries takes one register, in which bit 7 − k of byte 8c + i is bit c of entry (k, i).
template <KernelSet Set, class F>
void CodeKernels<Set, F>::pack_table(Matrix<F> out, ConstMatrix<F> matrix) {
    std::fill_n(out.data(), out.rows() * out.columns(), 0);
    for (std::size_t k = 0; k < matrix.rows(); ++k) {
        for (std::size_t i = 0; i < matrix.columns(); ++i) {
            std::uint8_t* const block = &out(k - k % 8, 0) + i / 8 * 64;
            for (std::size_t c = 0; c < 8; ++c) {
                block[8 * c + i % 8] |= (matrix(k, i) >> c & 1) << (7 - k % 8);
            }
        }
    }
}

/// Every eight symbols become the columns of a bit matrix, so that the symbols are the instruction's constant and the
/// table its data. That fills the registers however few the outputs are.
template <KernelSet Set, class F>
void CodeKernels<Set, F>::apply_table(const Code<F>& code, Span<F> out, ConstSpan<F> word, ConstMatrix<F> table) {
    using L = simd::ByteLanes;
    alignas(64) std::uint64_t words[32];
    simd::sweep<L>(word.size(), [&](std::size_t i, auto part) {
        const auto transposed = simd::transform_bytes(simd::as<simd::U8>(simd::U64{} + 0x0102040810204080),
                                                      simd::as<simd::U64>(L::load(&word[i], part)));
        __builtin_memcpy(&words[i / 8], &transposed, sizeof(transposed));
    });
    const std::span<const std::uint64_t> matrices(words, table.rows() / 8);
    const std::size_t stride = 8 * table.columns();
    std::size_t i = 0;
    for (; i + 32 <= table.columns(); i += 32) {
        simd::sliced_product<4>(*code.field, out.subspan(i), matrices, table.data() + 8 * i, stride);
    }
    for (; i < table.columns(); i += 8) {
        simd::sliced_product<1>(*code.field, out.subspan(i), matrices, table.data() + 8 * i, stride);
    }
}

#else

template <KernelSet Set, class F>
void CodeKernels<Set, F>::pack_table(Matrix<F> out, ConstMatrix<F> matrix) {
    std::fill_n(out.data(), out.rows() * out.columns(), 0);
    for (std::size_t k = 0; k < matrix.rows(); ++k) {
        std::ranges::copy(matrix.row(k), &out(k, 0));
    }
}

template <KernelSet Set, class F>
void CodeKernels<Set, F>::apply_table(const Code<F>& code, Span<F> out, ConstSpan<F> word, ConstMatrix<F> table) {
    multiply_row(code, out, word, table);
}

#endif

template struct CodeKernels<this_set, Binary8>;

}  // namespace polymend::detail
POLYMEND_END_KERNELS
