#include "polymend/codes/codec.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <type_traits>
#include <variant>
#include <vector>

#include "core/arena.hpp"
#include "core/scratch.hpp"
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
    if (std::ranges::any_of(integers, [&](std::uint64_t integer) { return integer > field.max_integer(); })) {
        return Error{Cause::element_out_of_range};
    }
    std::ranges::transform(integers, out.begin(), [&](std::uint64_t integer) { return field.element(integer); });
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
            std::ranges::transform(elements, frame.begin(),
                                   [&](Element<F> element) { return static_cast<Symbol>(field.integer(element)); });
        }
        return result;
    });
}

}  // namespace

struct Codec::State {
    explicit State(const AnyField& chosen) : field(chosen) {}

    /// Makes the code by make(field, workspace).
    template <class Make>
    static Result<Codec> build(const AnyField& field, const Make& make) {
        const auto state = std::make_shared<State>(field);
        return std::visit(
            [&](const auto& own) -> Result<Codec> {
                const auto made = detail::within_memory([&] { return make(own, state->memory); });
                if (!made) {
                    return made.error();
                }
                state->code = *made;
                return Codec(state);
            },
            state->field);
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

    AnyField field;
    detail::Arena memory;
    std::optional<CodesOver<AnyField>::Any> code;
};

Result<Codec> Codec::make(const Preset& preset, KernelSet kernels) {
    const auto field = preset.degree == 1 ? prime_field(preset.modulus, kernels)
                                          : binary_field(preset.degree, preset.modulus, kernels);
    return field ? make(*field, preset.code) : field.error();
}

Result<Codec> Codec::make(const AnyField& field, const CyclicCode& code) {
    return State::build(field,
                        [&]<class F>(const F& own, Workspace& work) { return ReedSolomon<F>::make(own, code, work); });
}

Result<Codec> Codec::make(const AnyField& field, std::span<const std::uint64_t> points,
                          std::span<const std::uint64_t> multipliers, std::size_t parity) {
    return State::build(field, [&]<class F>(const F& own, Workspace& work) -> Result<ReedSolomon<F>> {
        std::vector<Element<F>> own_points(points.size());
        std::vector<Element<F>> own_multipliers(multipliers.size());
        if (!to_elements(own, own_points, points) || !to_elements(own, own_multipliers, multipliers)) {
            return Error{Cause::element_out_of_range};
        }
        return ReedSolomon<F>::make(own, own_points, own_multipliers, parity, work);
    });
}

std::size_t Codec::length() const {
    return std::visit([](const auto& code) { return code.length(); }, *state_->code);
}

std::size_t Codec::parity() const {
    return std::visit([](const auto& code) { return code.parity(); }, *state_->code);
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

}  // namespace polymend
