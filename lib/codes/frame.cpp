#include "codes/frame.hpp"

#include <algorithm>

#include "codes/locate.hpp"
#include "codes/strips.hpp"
#include "core/assert.hpp"
#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "reconstruct/rules.hpp"

namespace polymend::detail {
namespace {

/// Locates all the damage before it changes a symbol. It keeps one list of damaged positions for each word and, if
/// there are several words, a last one for the columns. A list has its erasures first, then its errors.
template <Field F>
class FrameDecoder {
public:
    FrameDecoder(const Code<F>& code, Matrix<F> frame, const DecodeOptions& options, Workspace& work)
        : code_(code),
          frame_(frame),
          options_(options),
          work_(work),
          scratch_(work),
          damage_(scratch_.zeros<Damage>(depth() > 1 ? depth() + 1 : 1)),
          positions_(scratch_.matrix<Position>(damage_.size(), code.parity + 1)),
          locators_(scratch_.matrix<Element<F>>(damage_.size(), code.parity + 1)),
          syndromes_(scratch_.matrix<Element<F>>(depth(), code.parity)) {}

    Decoding run() {
        bool joint = options_.joint && depth() > 1;
        for (const std::size_t index : options_.erasures) {
            const auto column = static_cast<Position>(index / depth());
            if (!erase(index % depth(), column)) {
                return {.cause = Cause::too_many_erasures};
            }
            joint = joint && erase(depth(), column);
        }
        syndromes(code_, syndromes_, frame_, work_);

        if constexpr (has_byte_kernels<F>) {
            // In a clean frame, one word speaks for all.
            if (options_.erasures.empty() && all_zero({syndromes_.data(), depth() * code_.parity})) {
                if (const Decoding first = examine(0, syndromes_.row_range(0, 1)); first.status == Status::solved) {
                    return first;
                }
            }
        }

        Decoding answer{.status = Status::solved, .certain_up_to = code_.parity};
        for (std::size_t word = 0; word < depth() && answer.status != Status::failed; ++word) {
            const Decoding alone = examine(word, syndromes_.row_range(word, 1));
            answer.status = std::max(answer.status, alone.status);
            answer.certain_up_to = std::min(answer.certain_up_to, alone.certain_up_to);
        }
        // With no check left, any frame at all would pass for one whose errors lie in the erased columns.
        if (joint && answer.status != Status::solved && damage_[depth()].erased < code_.parity) {
            if (const Decoding together = examine(depth(), syndromes_); together.status < answer.status) {
                answer = together;
                answer.grounds = Grounds::joint;
            }
        }
        if (answer.status == Status::failed) {
            return {.cause = Cause::uncorrectable};
        }
        answer.cause = cause_of(answer.status);
        const auto list_of = [&](std::size_t word) { return answer.grounds == Grounds::joint ? depth() : word; };
        for (std::size_t word = 0; word < depth(); ++word) {
            find_errors(word, list_of(word));
        }
        for (std::size_t word = 0; word < depth() && !cancelled(work_); ++word) {
            mend(word, list_of(word), answer.wrong);
        }
        return answer;
    }

private:
    [[nodiscard]] std::size_t depth() const { return frame_.columns(); }
    [[nodiscard]] Positions erased(std::size_t list) const { return positions_.row(list).first(damage_[list].erased); }
    [[nodiscard]] Positions damaged(std::size_t list) const {
        return positions_.row(list).first(damage_[list].erased + damage_[list].errors);
    }

    /// Returns false if the list would hold more erasures than there are checks.
    bool erase(std::size_t list, Position position) {
        if (contains(erased(list), position)) {
            return true;
        }
        std::size_t place = damage_[list].erased;
        for (; place > 0 && positions_(list, place - 1) > position; --place) {
            positions_(list, place) = positions_(list, place - 1);
        }
        positions_(list, place) = position;
        return ++damage_[list].erased <= code_.parity;
    }

    /// Completes a list and its locator from the syndromes, and judges the outcome.
    Decoding examine(std::size_t list, ConstMatrix<F> syndromes) {
        const Positions erasures = erased(list);
        const auto locator = locators_.row(list);
        Scratch scratch(work_);
        if (!erasures.empty()) {
            const auto erasure_locator = locator.first(erasures.size() + 1);
            vanishing_at(code_, erasure_locator, erasures, work_);
            const auto rest = scratch.matrix<Element<F>>(syndromes.rows(), code_.parity - erasures.size());
            for (std::size_t i = 0; i < rest.rows(); ++i) {
                correlate(code_, rest.row(i), erasure_locator, syndromes.row(i), work_);
            }
            syndromes = rest;
        }
        const auto found = locate(code_, &positions_(list, erasures.size()), locator, syndromes, erasures, work_);
        const Status status =
            found ? status_of(found->errors, found->certain_up_to, options_.max_errors) : Status::failed;
        if (!found || status == Status::failed) {
            return {};
        }
        damage_[list].errors = static_cast<Position>(found->errors);
        if (!erasures.empty()) {
            vanishing_at(code_, locator.first(damaged(list).size() + 1), damaged(list), work_);
        }
        return {.status = status, .certain_up_to = found->certain_up_to};
    }

    /// Replaces a word's syndromes by its errors at the positions of a list.
    void find_errors(std::size_t word, std::size_t list) {
        if (const Positions positions = damaged(list); !positions.empty()) {
            error_values(code_, syndromes_.row(word), positions, locators_.row(list).first(positions.size() + 1),
                         work_);
        }
    }

    /// Subtracts those errors, and counts the wrong symbols.
    void mend(std::size_t word, std::size_t list, std::size_t& wrong) {
        const Positions positions = damaged(list);
        const Positions erasures = erased(word);
        const auto errors = syndromes_.row(word);
        for (std::size_t l = 0; l < positions.size(); ++l) {
            Element<F>& symbol = frame_(positions[l], word);
            symbol = code_.field->subtract(symbol, to_symbol(code_, errors[l]));
            if (errors[l] != Element<F>{} && !contains(erasures, positions[l])) {
                if (wrong < options_.wrong_symbols.size()) {
                    options_.wrong_symbols[wrong] = positions[l] * depth() + word;
                }
                ++wrong;
            }
        }
    }

    const Code<F>& code_;
    Matrix<F> frame_;
    const DecodeOptions& options_;
    Workspace& work_;
    Scratch scratch_;
    std::span<Damage> damage_;
    MatrixView<Position> positions_;
    Matrix<F> locators_;
    Matrix<F> syndromes_;
};

/// Without a table, the parity is what cancels the data's syndromes: an erasure decoding.
template <Field F>
void parity_by_erasures(const Code<F>& code, Matrix<F> out, ConstMatrix<F> data, Workspace& work) {
    Scratch scratch(work);
    const Positions positions = parity_positions(code, scratch);
    const auto locator = scratch.take<Element<F>>(code.parity + 1);
    vanishing_at(code, locator, positions, work);
    syndromes(code, out, data, work);
    for (std::size_t word = 0; word < out.rows(); ++word) {
        error_values(code, out.row(word), positions, locator, work);
        std::ranges::transform(out.row(word), &out(word, 0),
                               [&](Element<F> error) { return code.field->negate(error); });
    }
}

}  // namespace

template <Field F>
void encode_frame(const Code<F>& code, Matrix<F> frame, Workspace& work) {
    if constexpr (has_byte_kernels<F>) {
        if (const std::size_t done = words_in_strips(code, frame.columns()); done > 0 && !cancelled(work)) {
            encode_strips(code, frame.column_range(0, done), work);
            frame = frame.column_range(done, frame.columns() - done);
        }
    }
    const auto data = frame.row_range(0, code.length() - code.parity);
    Scratch scratch(work);
    const auto parity = scratch.matrix<Element<F>>(frame.columns(), code.parity);
    if (!POLYMEND_SIMD || !parity_by_table(code, parity, data, work)) {
        parity_by_erasures(code, parity, data, work);
    }
    for (std::size_t word = 0; word < parity.rows() && !cancelled(work); ++word) {
        for (std::size_t i = 0; i < parity.columns(); ++i) {
            frame(data.rows() + i, word) = to_symbol(code, parity(word, i));
        }
    }
}

template <Field F>
Decoding decode_frame(const Code<F>& code, Matrix<F> frame, const DecodeOptions& options, Workspace& work) {
    POLYMEND_ASSERT(options.erasures.empty() || std::ranges::max(options.erasures) < frame.rows() * frame.columns());
    return FrameDecoder<F>(code, frame, options, work).run();
}

#define INSTANTIATE(F)                                  \
    template decltype(encode_frame<F>) encode_frame<F>; \
    template decltype(decode_frame<F>) decode_frame<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
