#pragma once

#include "field/wide/odd_arithmetic.hpp"

POLYMEND_BEGIN_KERNELS
namespace polymend::detail::POLYMEND_SET {

/// GF(p^k) for p < 2^31 and k ≤ 4 in four limbs, with AVX2. An element is one register, whose upper digits are zero.
/// Sums of products have one coefficient in each 64-bit lane, and Montgomery's reduction divides them by R = 2^32.
class QuarticArithmetic {
public:
    using Word = std::uint64_t;
    static constexpr bool is_short = false;

    explicit QuarticArithmetic(const WideModulus& modulus)
        : modulus_(modulus),
          p_(_mm256_set1_epi32(static_cast<int>(modulus.characteristic))),
          inverse_(_mm256_set1_epi32(static_cast<int>(modulus.odd.word_inverse))),
          degree_(_mm256_set1_epi32(static_cast<int>(modulus.degree))) {}

    static constexpr std::size_t width() { return narrow_limbs; }

    void add(Word* out, const Word* a, const Word* b) const {
        store(out, lowered(_mm256_add_epi32(load(a), load(b)), p_));
    }
    void subtract(Word* out, const Word* a, const Word* b) const {
        store(out, raised(_mm256_sub_epi32(load(a), load(b))));
    }
    void multiply(Word* out, const Word* a, const Word* b) const { reduce(out, product(a, b)); }

    /// The coefficients from t^0 and from t^k, each below p·R.
    struct Sum {
        __m256i low, high;
    };

    static void clear(Sum& sum) { sum = {_mm256_setzero_si256(), _mm256_setzero_si256()}; }
    void add_product(Sum& sum, const Word* a, const Word* b) const {
        const Sum term = product(a, b);
        sum = {bounded(_mm256_add_epi64(sum.low, term.low)), bounded(_mm256_add_epi64(sum.high, term.high))};
    }

    void reduce(Word* out, const Sum& sum) const {
        const auto& folds = modulus_.odd.folds;
        const __m256i high = over_radix(sum.high);
        __m256i total = _mm256_mul_epu32(_mm256_srli_epi64(over_radix(sum.low), 32), load(folds[0].data()));
        repeat<3>(0, 3, [&](std::size_t j) {
            const __m256i digit = _mm256_permutevar8x32_epi32(high, _mm256_set1_epi32(static_cast<int>(2 * j + 1)));
            total = _mm256_add_epi64(total, _mm256_mul_epu32(digit, load(folds[j + 1].data())));
        });
        finish(out, total);
    }

    void fold(Word* out, const Word* coefficients) const {
        const auto lanes = [&](std::size_t first, std::size_t count) {
            const __m256i wanted =
                _mm256_cmpgt_epi64(_mm256_set1_epi64x(static_cast<long long>(count)), _mm256_setr_epi64x(0, 1, 2, 3));
            return _mm256_maskload_epi64(reinterpret_cast<const long long*>(coefficients + first), wanted);
        };
        reduce(out, {lanes(0, modulus_.degree), lanes(modulus_.degree, modulus_.degree - 1)});
    }
    void digits(Word* out, const Word* a) const { DigitArithmetic<std::uint32_t>(modulus_).digits(out, a); }

    /// The matrix of the product: row i is the factor times R·t^i.
    struct Factor {
        __m256i rows[4];
    };

    void prepare(Factor& factor, const Word* value) const {
        const Word radix = 0x100000000 % modulus_.characteristic;
        for (std::size_t i = 0; i < 4; ++i) {
            Word row[narrow_limbs]{};
            row[i / 2] = i < modulus_.degree ? radix << 32 * (i % 2) : 0;
            modulus_.kernels->multiply(modulus_, row, row, value, 1);
            factor.rows[i] = _mm256_cvtepu32_epi64(_mm256_castsi256_si128(load(row)));
        }
    }

    void scale(Word* out, const Word* a, const Factor& factor) const {
        __m256i total = _mm256_setzero_si256();
        repeat<4>(0, 4, [&](std::size_t i) {
            total = _mm256_add_epi64(total, _mm256_mul_epu32(spread(a, i), factor.rows[i]));
        });
        finish(out, total);
    }

private:
    static __m256i load(const Word* from) { return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(from)); }
    static void store(Word* to, __m256i value) { _mm256_storeu_si256(reinterpret_cast<__m256i*>(to), value); }

    /// Digit i in every lane.
    static __m256i spread(const Word* a, std::size_t i) {
        int digit = 0;
        __builtin_memcpy(&digit, reinterpret_cast<const char*>(a) + 4 * i, 4);
        return _mm256_set1_epi32(digit);
    }

    static __m256i lowered(__m256i x, __m256i step) { return _mm256_min_epu32(x, _mm256_sub_epi32(x, step)); }
    [[nodiscard]] __m256i raised(__m256i x) const { return _mm256_min_epu32(x, _mm256_add_epi32(x, p_)); }

    /// From below 2p·R, as four products are, to below p·R.
    [[nodiscard]] __m256i bounded(__m256i x) const { return lowered(x, _mm256_slli_epi64(p_, 32)); }

    /// x/R mod p in the upper half of each lane, and zero in the lower.
    [[nodiscard]] __m256i over_radix(__m256i x) const {
        return raised(_mm256_sub_epi32(x, _mm256_mul_epu32(_mm256_mul_epu32(x, inverse_), p_)));
    }

    void finish(Word* out, __m256i total) const {
        store(out, _mm256_permutevar8x32_epi32(over_radix(bounded(total)), _mm256_setr_epi32(1, 3, 5, 7, 0, 0, 0, 0)));
    }

    /// An index outside the digits of b finds a zero. Lanes of `low` from k on are of no account.
    [[nodiscard]] Sum product(const Word* a, const Word* b) const {
        const __m256i right = load(b);
        Sum sum{_mm256_setzero_si256(), _mm256_setzero_si256()};
        repeat<4>(0, 4, [&](std::size_t i) {
            const auto term = [&](__m256i index) {
                return _mm256_mul_epu32(spread(a, i), _mm256_permutevar8x32_epi32(right, index));
            };
            const __m256i index = _mm256_setr_epi64x(0, 1, 2, 3) - static_cast<long long>(i);
            sum.low = _mm256_add_epi64(sum.low, term(index));
            sum.high = i == 0 ? sum.high : _mm256_add_epi64(sum.high, term(_mm256_add_epi32(index, degree_)));
        });
        return {bounded(sum.low), bounded(sum.high)};
    }

    const WideModulus& modulus_;
    __m256i p_;
    __m256i inverse_;
    __m256i degree_;
};

}  // namespace polymend::detail::POLYMEND_SET
POLYMEND_END_KERNELS
