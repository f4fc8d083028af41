// Generalised Reed-Solomon codes, alone and interleaved, on caller memory. codec.hpp has the owning form.
//
// The codewords are (v_0 f(α_0), …, v_(N−1) f(α_(N−1))) for the polynomials f of degree below N − R. Their first
// N − R symbols are the data, and the last R the parity. decoding.hpp describes frames.
#pragma once

#include <cstddef>

#include "polymend/codes/cyclic.hpp"
#include "polymend/codes/decoding.hpp"
#include "polymend/codes/detail/code.hpp"
#include "polymend/codes/detail/sizes.hpp"
#include "polymend/core/result.hpp"
#include "polymend/core/workspace.hpp"
#include "polymend/field/field.hpp"

namespace polymend {

/// A view, cheap to copy, that many threads may share if each has its own workspace.
/// The field, and the workspace that it was made in, must outlive it.
template <Field F>
class ReedSolomon {
public:
    /// Bytes for `make` of a cyclic code, and after it for any one call on a frame of up to `depth` words.
    static constexpr std::size_t workspace_size(std::size_t length, std::size_t parity, std::size_t depth = 1) {
        return (detail::code_bytes<F>(length, parity) + detail::frame_bytes<F>(length, parity, depth)).value;
    }

    /// The same for a code made from points, whose weights take more.
    static constexpr std::size_t workspace_size_from_points(std::size_t length, std::size_t parity,
                                                            std::size_t depth = 1) {
        return (detail::Size(workspace_size(length, parity, depth)) + detail::bytes_for<Element<F>>(length) +
                PointSet<F>::workspace_size(length))
            .value;
    }

    /// Every form requires 1 ≤ parity < length.
    static Result<ReedSolomon> make(const F& field, const CyclicCode& code, Workspace& work);

    /// Fails with Cause::invalid_argument if the field is not the preset's.
    static Result<ReedSolomon> make(const F& field, const Preset& preset, Workspace& work);

    /// From distinct points α_j and non-zero multipliers v_j; no multipliers stand for ones. Copies what it needs.
    static Result<ReedSolomon> make(const F& field, ConstSpan<F> points, ConstSpan<F> multipliers, std::size_t parity,
                                    Workspace& work);

    POLYMEND_FIELD_DANGLES static Result<ReedSolomon> make(const F&& field, const CyclicCode& code, Workspace& work) {
        return make(field, code, work);
    }
    POLYMEND_FIELD_DANGLES static Result<ReedSolomon> make(const F&& field, const Preset& preset, Workspace& work) {
        return make(field, preset, work);
    }
    POLYMEND_FIELD_DANGLES static Result<ReedSolomon> make(const F&& field, ConstSpan<F> points,
                                                           ConstSpan<F> multipliers, std::size_t parity,
                                                           Workspace& work) {
        return make(field, points, multipliers, parity, work);
    }

    [[nodiscard]] const F& field() const { return *code_.field; }
    [[nodiscard]] std::size_t length() const { return code_.length(); }
    [[nodiscard]] std::size_t parity() const { return code_.parity; }

    /// Fills the last parity·depth symbols of a frame, whose size gives its depth.
    Result<void> encode(Span<F> frame, Workspace& work) const;

    /// Corrects a frame in place: word by word if every word is within half the distance, and otherwise jointly.
    /// Every symbol, erased or not, must be an element of the field.
    Result<Decoding> decode(Span<F> frame, Workspace& work, const DecodeOptions& options = {}) const;

private:
    explicit ReedSolomon(const detail::Code<F>& code);

    /// The frame as a matrix with one column for each word, if it and the workspace are fit for a call.
    Result<Matrix<F>> admit(Span<F> frame, std::size_t symbols_read, const Workspace& work) const;

    detail::Code<F> code_;
    std::size_t word_bytes_;  ///< frame_bytes at depth 1, which would cost a fast call much of its time
};

}  // namespace polymend
