#include "polymend/codes/reed_solomon.hpp"

#include <algorithm>
#include <limits>

#include "codes/frame.hpp"
#include "core/scratch.hpp"
#include "field/fields.hpp"
#include "polymend/field/vector.hpp"

namespace polymend {
namespace {

using detail::Scratch;

template <Field F>
Result<void> check_shape(const F& field, std::size_t length, std::size_t parity) {
    if (parity == 0 || parity >= length) {
        return Error{Cause::parity_out_of_range};
    }
    if (length - 1 > field.max_integer()) {
        return Error{Cause::field_too_small, length};
    }
    if (length >= std::numeric_limits<detail::Position>::max()) {
        return Error{Cause::too_large};
    }
    return {};
}

/// A field of one word keeps its elements as the words below q. Those of a wide field come only from the field.
template <Field F>
bool are_elements(const F& field, ConstSpan<F> symbols) {
    if constexpr (detail::is_wide<F>) {
        return true;
    } else {
        const auto largest = static_cast<Element<F>>(field.max_integer());
        return largest == static_cast<Element<F>>(~std::uint64_t{0}) ||
               std::ranges::all_of(symbols, [&](Element<F> symbol) { return symbol <= largest; });
    }
}

/// A binary field's `element` would link its reduction, which nothing else here needs.
template <Field F>
Element<F> generator_of(const F& field, const CyclicCode& code) {
    if constexpr (detail::is_binary<F>) {
        return static_cast<Element<F>>(code.generator);
    }
    return field.element(code.generator);
}

template <Field F>
bool has_dual_basis(const F& field) {
    if constexpr (std::is_same_v<F, Binary8>) {
        return field.degree() == 8 && field.modulus() == detail::dual_basis_modulus;
    }
    return false;
}

template <Field F>
bool is_field_of(const F& field, const Preset& preset) {
    if constexpr (detail::is_binary<F>) {
        return field.degree() == preset.degree && field.modulus() == (preset.modulus & field.max_integer());
    }
    return !detail::is_wide<F> && preset.degree == 1 && field.characteristic() == preset.modulus;
}

}  // namespace

template <Field F>
ReedSolomon<F>::ReedSolomon(const detail::Code<F>& code)
    : code_(code), word_bytes_(detail::frame_bytes<F>(code.length(), code.parity, 1).value) {}

/// With β = generator^root_step, symbol j has the point β^(N−1−j) and the check multiplier point^first_root.
template <Field F>
Result<ReedSolomon<F>> ReedSolomon<F>::make(const F& field, const CyclicCode& code, Workspace& work) {
    if (const auto shape = check_shape(field, code.length, code.parity); !shape) {
        return shape.error();
    }
    if (code.generator > field.max_integer()) {
        return Error{Cause::element_out_of_range};
    }
    if (code.generator == 0 || (code.basis == Basis::dual && !has_dual_basis(field))) {
        return Error{Cause::invalid_argument};
    }
    if (const auto room = detail::require(work, workspace_size(code.length, code.parity)); !room) {
        return room.error();
    }
    const std::size_t mark = work.mark();
    const auto kept = Scratch::keep<Element<F>>(work, (detail::frugal ? 1 : 2) * code.length);
    const auto points = kept.first(code.length);
    const auto multipliers = kept.subspan(code.length);
    const Element<F> beta = power(field, generator_of(field, code), code.root_step);
    const Element<F> first_root = power(field, beta, code.first_root);
    points.back() = kept.back() = field.one();
    for (std::size_t j = code.length - 1; j > 0; --j) {
        points[j - 1] = field.multiply(points[j], beta);
        if constexpr (!detail::frugal) {
            multipliers[j - 1] = field.multiply(multipliers[j], first_root);
        }
        if (points[j - 1] == field.one()) {
            work.rewind(mark);
            return Error{Cause::code_too_long};
        }
    }
    detail::Code<F> made{&field, points, multipliers, code.parity, code.basis == Basis::dual, first_root};
    detail::prepare(made, work);
    return ReedSolomon(made);
}

template <Field F>
Result<ReedSolomon<F>> ReedSolomon<F>::make(const F& field, const Preset& preset, Workspace& work) {
    if (!is_field_of(field, preset)) {
        return Error{Cause::invalid_argument};
    }
    return make(field, preset.code, work);
}

/// The check multipliers are u_j = w_j/v_j, with the weights w_j of the points.
template <Field F>
Result<ReedSolomon<F>> ReedSolomon<F>::make(const F& field, ConstSpan<F> points, ConstSpan<F> multipliers,
                                            std::size_t parity, Workspace& work) {
    const std::size_t length = points.size();
    if (const auto shape = check_shape(field, length, parity); !shape) {
        return shape.error();
    }
    if (!multipliers.empty() && multipliers.size() != length) {
        return Error{Cause::size_mismatch};
    }
    if (!are_elements(field, points) || !are_elements(field, multipliers)) {
        return Error{Cause::element_out_of_range};
    }
    if (std::ranges::find(multipliers, Element<F>{}) != multipliers.end()) {
        return Error{Cause::division_by_zero};
    }
    if (const auto room = detail::require(work, workspace_size_from_points(length, parity)); !room) {
        return room.error();
    }
    const std::size_t mark = work.mark();
    const auto kept = Scratch::keep<Element<F>>(work, 2 * length);
    const auto checks = kept.last(length);
    std::ranges::copy(points, kept.begin());
    const std::size_t set_mark = work.mark();
    const auto set = PointSet<F>::make(field, points, work);
    if (!set) {
        work.rewind(mark);
        return set.error();
    }
    if (multipliers.empty()) {
        std::ranges::copy(set->weights(), checks.begin());
    } else {
        vec::inverse(field, checks, multipliers);
        vec::multiply(field, checks, checks, set->weights());
    }
    detail::Code<F> made{&field, kept.first(length), checks, parity};
    if constexpr (POLYMEND_FAST) {
        if (!detail::is_short_code<F>(length, parity)) {
            made.point_set = *set;
            detail::prepare(made, work);
            return ReedSolomon(made);
        }
    }
    work.rewind(set_mark);
    detail::prepare(made, work);
    return ReedSolomon(made);
}

template <Field F>
Result<Matrix<F>> ReedSolomon<F>::admit(Span<F> frame, std::size_t symbols_read, const Workspace& work) const {
    const std::size_t depth = frame.size() == length() ? 1 : frame.size() / length();
    if (depth == 0 || depth * length() != frame.size()) {
        return Error{Cause::size_mismatch};
    }
    if (!are_elements(field(), frame.first(symbols_read * depth))) {
        return Error{Cause::element_out_of_range};
    }
    const detail::Size bytes = depth == 1 ? word_bytes_ : detail::frame_bytes<F>(length(), parity(), depth);
    if (const auto room = detail::require(work, bytes); !room) {
        return room.error();
    }
    return Matrix<F>(frame.data(), length(), depth);
}

template <Field F>
Result<void> ReedSolomon<F>::encode(Span<F> frame, Workspace& work) const {
    const auto words = admit(frame, length() - parity(), work);
    if (!words) {
        return words.error();
    }
    detail::encode_frame(code_, *words, work);
    return detail::cancelled(work) ? Error{Cause::cancelled} : Error{};
}

template <Field F>
Result<Decoding> ReedSolomon<F>::decode(Span<F> frame, Workspace& work, const DecodeOptions& options) const {
    const auto words = admit(frame, length(), work);
    if (!words) {
        return words.error();
    }
    if (std::ranges::any_of(options.erasures, [&](std::size_t index) { return index >= frame.size(); })) {
        return Error{Cause::invalid_argument};
    }
    const Decoding decoding = detail::decode_frame(code_, *words, options, work);
    if (detail::cancelled(work)) {
        return Error{Cause::cancelled};
    }
    return decoding;
}

#define INSTANTIATE(F) template class ReedSolomon<F>;
POLYMEND_FOR_EACH_PUBLIC_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend
