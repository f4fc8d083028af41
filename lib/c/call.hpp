// What every call of the C interface does: borrow the caller's workspace, reach the field's type, convert integers.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <span>
#include <variant>

#include "core/scratch.hpp"
#include "polymend/codes/decoding.hpp"
#include "polymend/field/any_field.hpp"
#include "polymend/polymend.h"

struct polymend_field {
    polymend::AnyField any;
};

namespace polymend::detail {

inline constexpr polymend_error invalid_argument = {POLYMEND_CAUSE_INVALID_ARGUMENT, 0};

/// Runs body(workspace) on the free part of the caller's buffer. If it succeeds, the caller keeps what it took.
template <class Body>
polymend_error call_with(polymend_workspace* memory, const Body& body) {
    if (memory == nullptr || memory->used > memory->size || (memory->memory == nullptr && memory->size > 0)) {
        return invalid_argument;
    }
    Workspace work({static_cast<std::byte*>(memory->memory) + memory->used, memory->size - memory->used});
    const Result<void> result = body(work);
    if (result) {
        memory->used += work.mark();
    }
    return {static_cast<polymend_cause>(result.error().cause), result.error().needed};
}

/// Passes on the error of an inner call, which knew nothing of the bytes that the C call takes besides.
inline Error with_overhead(Error error, Size bytes) {
    return error.cause == Cause::workspace_too_small ? Error{error.cause, (bytes + error.needed).value} : error;
}

/// As std::visit, which would link `abort`, and with it the C library's allocator.
template <std::size_t Index = 0, class... Types, class Visitor>
auto with_alternative(const std::variant<Types...>& variant, const Visitor& visitor) {
    if constexpr (Index + 1 < sizeof...(Types)) {
        if (variant.index() != Index) {
            return with_alternative<Index + 1>(variant, visitor);
        }
    }
    return visitor(*std::get_if<Index>(&variant));
}

/// Makes a handle in the workspace. It is never destroyed.
template <class Handle, class Contents>
Handle* keep_handle(Workspace& work, const Contents& contents) {
    static_assert(std::is_trivially_destructible_v<Handle> && alignof(Handle) <= workspace_alignment);
    return new (Scratch::keep<Handle>(work, 1).data()) Handle{contents};
}

inline bool is_readable(polymend_integers integers) {
    return integers.data != nullptr || integers.size == 0;
}

/// Whether a C integer names a member of an enumeration that ends in `last`.
template <class Enum>
bool names_member(int value, Enum last) {
    return value >= 0 && value <= static_cast<int>(last);
}

/// Converts as many integers, `stride` apart, as `out` holds. Returns whether all are elements of the field.
template <Field F, class Integer>
bool read_elements(const F& field, Span<F> out, const Integer* integers, std::size_t stride = 1) {
    for (std::size_t i = 0; i < out.size(); ++i) {
        if (integers[i * stride] > field.max_integer()) {
            return false;
        }
        out[i] = field.element(integers[i * stride]);
    }
    return true;
}

inline std::optional<std::size_t> optional_if(bool present, std::size_t value) {
    return present ? std::optional(value) : std::nullopt;
}

inline Result<void> publish(polymend_decoding& out, const Result<Decoding>& decoding) {
    if (decoding) {
        out = {static_cast<polymend_status>(decoding->status), static_cast<polymend_cause>(decoding->cause),
               static_cast<polymend_grounds>(decoding->grounds), decoding->wrong, decoding->certain_up_to};
    }
    return decoding.error();
}

}  // namespace polymend::detail
