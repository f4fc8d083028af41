#include "codes/strips.hpp"

#include <algorithm>
#include <cstring>

#include "codes/kernels.hpp"
#include "core/assert.hpp"
#include "polymend/field/vector.hpp"

#if POLYMEND_SIMD
namespace polymend::detail {
namespace {

/// The elements of one strip, in rows of a full strip's width, and below them R rows for results.
class Strip {
public:
    Strip(const Code<Binary8>& code, Workspace& work)
        : code_(code),
          scratch_(work),
          bytes_(scratch_.matrix<std::uint8_t>(code.length() + code.parity, strip_words)),
          rows_(scratch_.take<const std::uint8_t*>(code.length())),
          results_(scratch_.take<std::uint8_t*>(code.parity)) {
        for (std::size_t i = 0; i < code.parity; ++i) {
            results_[i] = &bytes_(code.length() + i, 0);
        }
        std::ranges::fill(rows(code.length(), code.parity), 0);
    }

    /// Takes the data rows of some words, or all their rows, and computes their parity.
    void load(ConstMatrix<Binary8> symbols) {
        words_ = symbols.columns();
        // Data is read where it lies, unless it needs converting or padding, or its rows compete for the cache's sets.
        const bool in_place = !code_.dual_basis && words_ == strip_words && symbols.stride() % 256 != 0;
        const std::size_t copied_from = in_place ? code_.length() - code_.parity : 0;
        for (std::size_t j = 0; j < copied_from; ++j) {
            rows_[j] = &symbols(j, 0);
        }
        // A copy of a fixed size is much faster, so the words that follow come along where the frame has any.
        const std::uint8_t* const end = &symbols(symbols.rows() - 1, 0) + words_;
        for (std::size_t j = copied_from; j < symbols.rows(); ++j) {
            const std::uint8_t* const row = &symbols(j, 0);
            std::uint8_t* const copy = &bytes_(j, 0);
            if (static_cast<std::size_t>(end - row) >= strip_words) {
                std::memcpy(copy, row, strip_words);
            } else {
                std::fill(std::copy_n(row, words_, copy), copy + strip_words, 0);
            }
            rows_[j] = copy;
        }
        convert(rows(0, symbols.rows()), from_dual_basis);
        combine(code_.parity_factors, 0);
    }

    void store_parity(Matrix<Binary8> out) {
        convert(rows(code_.length(), code_.parity), to_dual_basis);
        for (std::size_t i = 0; i < code_.parity; ++i) {
            std::memcpy(&out(i, 0), results_[i], words_);
        }
    }

    /// A word has the syndromes of its difference from the codeword with the same data, which is mostly zero.
    void store_syndromes(Matrix<Binary8> out) {
        const std::size_t data = code_.length() - code_.parity;
        bool is_clean = true;
        for (std::size_t i = 0; i < code_.parity && is_clean; ++i) {
            is_clean = std::memcmp(rows_[data + i], results_[i], words_) == 0;
        }
        if (is_clean) {
            std::fill_n(out.data(), words_ * code_.parity, 0);
            return;
        }
        const auto differences = rows(data, code_.parity);
        vec::subtract(*code_.field, differences, differences, rows(code_.length(), code_.parity));
        combine(code_.parity_checks, data);
        const ConstMatrix<Binary8> syndromes = bytes_.row_range(code_.length(), code_.parity);
        for (std::size_t word = 0; word < out.rows(); ++word) {
            for (std::size_t i = 0; i < out.columns(); ++i) {
                out(word, i) = syndromes(i, word);
            }
        }
    }

private:
    Span<Binary8> rows(std::size_t first, std::size_t count) { return {&bytes_(first, 0), count * strip_words}; }

    void convert(Span<Binary8> bytes, const NibbleMap& map) const {
        if (code_.dual_basis) {
            dispatch<CodeKernels>(*code_.field, [&](auto kernels) { kernels.map_bytes(bytes, map); });
        }
    }

    /// The results receive the factors times the rows from `in` on.
    void combine(ConstMatrix<Binary8> factors, std::size_t in) {
        dispatch<CodeKernels>(*code_.field, [&](auto kernels) {
            const std::size_t width = kernels.register_bytes();
            kernels.combine(code_, results_.data(), factors, &rows_[in], 0, (words_ + width - 1) / width * width);
        });
    }

    const Code<Binary8>& code_;
    Scratch scratch_;
    Matrix<Binary8> bytes_;
    std::span<const std::uint8_t*> rows_;
    std::span<std::uint8_t*> results_;
    std::size_t words_ = 0;
};

}  // namespace

std::size_t words_in_strips(const Code<Binary8>& code, std::size_t depth) {
    if (depth < fewest_strip_words || !code.has_tables()) {
        return 0;
    }
    // A strip costs in proportion to the parity, and a word alone as much for any parity up to 32. With that much,
    // they break even when the words fill two fifths of a register.
    const std::size_t width = dispatch<CodeKernels>(*code.field, [](auto kernels) { return kernels.register_bytes(); });
    const std::size_t rest = depth % strip_words;
    return 80 * rest >= std::clamp<std::size_t>(code.parity, 8, 32) * width ? depth : depth - rest;
}

void encode_strips(const Code<Binary8>& code, Matrix<Binary8> frame, Workspace& work) {
    const std::size_t data = code.length() - code.parity;
    Strip strip(code, work);
    for (std::size_t first = 0; first < frame.columns(); first += strip_words) {
        const auto words = frame.column_range(first, std::min(strip_words, frame.columns() - first));
        strip.load(words.row_range(0, data));
        strip.store_parity(words.row_range(data, code.parity));
    }
}

void strip_syndromes(const Code<Binary8>& code, Matrix<Binary8> out, ConstMatrix<Binary8> frame, Workspace& work) {
    POLYMEND_ASSERT(out.stride() == code.parity);
    Strip strip(code, work);
    for (std::size_t first = 0; first < frame.columns(); first += strip_words) {
        const std::size_t count = std::min(strip_words, frame.columns() - first);
        strip.load(frame.column_range(first, count));
        strip.store_syndromes(out.row_range(first, count));
    }
}

}  // namespace polymend::detail
#endif
