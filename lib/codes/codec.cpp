#include "polymend/codes/codec.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <type_traits>
#include <variant>
#include <vector>

#include "core/arena.hpp"
#include "core/scratch.hpp"
#include "field/integers.hpp"
#include "polymend/codes/reed_solomon.hpp"

namespace polymend {
namespace {

template <class Fields>
struct CodesOver;
template <class... F>
struct CodesOver<std::variant<F...>> {
    using Any = std::variant<ReedSolomon<F>...>;
};

template <Field F>
Result<void> to_elements(const F& field, Span<F> out, auto integers) {
    const auto largest = detail::largest_integer(field);
    if (std::ranges::any_of(integers, [&](const auto& integer) { return integer > largest; })) {
        return Error{Cause::element_out_of_range};
    }
    std::ranges::transform(integers, out.begin(),
                           [&](const auto& integer) { return detail::to_element(field, integer); });
    return {};
}

/// Runs call(elements, workspace) on a frame of integers, of which it reads the first `symbols_read` in each word.
template <Field F, class Symbol, class Call>
auto run(const ReedSolomon<F>& code, std::span<Symbol> frame, std::size_t symbols_read, const Call& call)
    -> decltype(call(Span<F>(), std::declval<Workspace&>())) {
    constexpr bool in_place = detail::is_binary<F> && std::is_same_v<Element<F>, Symbol>;
    if constexpr (in_place) {
        // The usual frames need no allocation.
        std::array<std::byte, 16384> memory;
        Workspace work(memory);
        if (const auto result = call(frame, work); result.error().cause != Cause::workspace_too_small) {
            return result;
        }
        return detail::with_arena(nullptr, [&](Workspace& arena) { return call(frame, arena); });
    }
    const F& field = code.field();
    if (field.max_integer() > static_cast<Symbol>(~std::uint64_t{0})) {
        return Error{Cause::invalid_argument};
    }
    const std::size_t depth = frame.size() / code.length();
    return detail::with_arena(nullptr, [&](Workspace& work) -> decltype(call(Span<F>(), work)) {
        const auto elements = detail::Scratch::keep<Element<F>>(work, frame.size());
        if (const auto read = to_elements(field, elements, frame.first(symbols_read * depth)); !read) {
            return read.error();
        }
        const auto result = call(elements, work);
        if (result) {
            std::ranges::transform(elements, frame.begin(), [&](Element<F> element) {
                return static_cast<Symbol>(detail::to_integer(field, element));
            });
        }
        return result;
    });
}

/// A field of the variant Any, and a code over it.
template <class Any>
struct CodecState {
    using Integers = std::span<const detail::IntegerOf<Any>>;

    explicit CodecState(const Any& chosen) : field(chosen) {}

    /// Makes the code by make(field, workspace).
    template <class Make>
    Result<void> build(const Make& make) {
        return std::visit(
            [&](const auto& own) -> Result<void> {
                const auto made = detail::within_memory([&] { return make(own, memory); });
                if (made) {
                    code = *made;
                }
                return made.error();
            },
            field);
    }

    Result<void> define(const CyclicCode& cyclic) {
        return build([&]<class F>(const F& own, Workspace& work) { return ReedSolomon<F>::make(own, cyclic, work); });
    }

    Result<void> define(Integers points, Integers multipliers, std::size_t parity) {
        return build([&]<class F>(const F& own, Workspace& work) -> Result<ReedSolomon<F>> {
            std::vector<Element<F>> own_points(points.size());
            std::vector<Element<F>> own_multipliers(multipliers.size());
            if (!to_elements(own, own_points, points) || !to_elements(own, own_multipliers, multipliers)) {
                return Error{Cause::element_out_of_range};
            }
            return ReedSolomon<F>::make(own, own_points, own_multipliers, parity, work);
        });
    }

    [[nodiscard]] std::size_t length() const {
        return std::visit([](const auto& own) { return own.length(); }, *code);
    }
    [[nodiscard]] std::size_t parity() const {
        return std::visit([](const auto& own) { return own.parity(); }, *code);
    }

    template <class Symbol>
    [[nodiscard]] Result<void> encode(std::span<Symbol> frame) const {
        return std::visit(
            [&](const auto& own) {
                return run(own, frame, own.length() - own.parity(),
                           [&](auto elements, Workspace& work) { return own.encode(elements, work); });
            },
            *code);
    }

    template <class Symbol>
    [[nodiscard]] Result<Decoding> decode(std::span<Symbol> frame, const DecodeOptions& options) const {
        return std::visit(
            [&](const auto& own) {
                return run(own, frame, own.length(),
                           [&](auto elements, Workspace& work) { return own.decode(elements, work, options); });
            },
            *code);
    }

    Any field;
    detail::Arena memory;
    std::optional<typename CodesOver<Any>::Any> code;
};

}  // namespace

struct Codec::State : CodecState<AnyField> {
    using CodecState::CodecState;
};

struct WideCodec::State : CodecState<AnyWideField> {
    using CodecState::CodecState;
};

Result<Codec> Codec::make(const Preset& preset, KernelSet kernels) {
    const auto field = preset.degree == 1 ? prime_field(preset.modulus, kernels)
                                          : binary_field(preset.degree, preset.modulus, kernels);
    return field ? make(*field, preset.code) : field.error();
}

Result<Codec> Codec::make(const AnyField& field, const CyclicCode& code) {
    const auto state = std::make_shared<State>(field);
    const auto defined = state->define(code);
    return defined ? Result<Codec>(Codec(state)) : defined.error();
}

Result<Codec> Codec::make(const AnyField& field, std::span<const std::uint64_t> points,
                          std::span<const std::uint64_t> multipliers, std::size_t parity) {
    const auto state = std::make_shared<State>(field);
    const auto defined = state->define(points, multipliers, parity);
    return defined ? Result<Codec>(Codec(state)) : defined.error();
}

std::size_t Codec::length() const {
    return state_->length();
}

std::size_t Codec::parity() const {
    return state_->parity();
}

Result<void> Codec::encode(std::span<std::uint8_t> frame) const {
    return state_->encode(frame);
}

Result<void> Codec::encode(std::span<std::uint64_t> frame) const {
    return state_->encode(frame);
}

Result<Decoding> Codec::decode(std::span<std::uint8_t> frame, const DecodeOptions& options) const {
    return state_->decode(frame, options);
}

Result<Decoding> Codec::decode(std::span<std::uint64_t> frame, const DecodeOptions& options) const {
    return state_->decode(frame, options);
}

Result<WideCodec> WideCodec::make(const AnyWideField& field, const CyclicCode& code) {
    const auto state = std::make_shared<State>(field);
    const auto defined = state->define(code);
    return defined ? Result<WideCodec>(WideCodec(state)) : defined.error();
}

Result<WideCodec> WideCodec::make(const AnyWideField& field, std::span<const WideInteger> points,
                                  std::span<const WideInteger> multipliers, std::size_t parity) {
    const auto state = std::make_shared<State>(field);
    const auto defined = state->define(points, multipliers, parity);
    return defined ? Result<WideCodec>(WideCodec(state)) : defined.error();
}

std::size_t WideCodec::length() const {
    return state_->length();
}

std::size_t WideCodec::parity() const {
    return state_->parity();
}

Result<void> WideCodec::encode(std::span<WideInteger> frame) const {
    return state_->encode(frame);
}

Result<Decoding> WideCodec::decode(std::span<WideInteger> frame, const DecodeOptions& options) const {
    return state_->decode(frame, options);
}

}  // namespace polymend
