// What every call of the C interface does: borrow the caller's workspace, and reach the field's type.
#pragma once

#include <cstddef>
#include <cstdint>
#include <new>
#include <optional>
#include <span>
#include <variant>

#include "c/lists.hpp"
#include "core/scratch.hpp"
#include "polymend/codes/decoding.hpp"
#include "polymend/field/any_field.hpp"
#include "polymend/polymend.h"

struct polymend_field {
    polymend::AnyField any;
};

/// A handle of its own, so that a program with word-sized fields alone calls none of the wide code.
struct polymend_wide_field {
    polymend::AnyWideField any;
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

/// Makes the handle of a field, or passes on why there is none.
template <class Handle, class Any>
polymend_error keep_field(const Handle** out, const Result<Any>& field, polymend_workspace* memory) {
    if (out == nullptr) {
        return invalid_argument;
    }
    return call_with(memory, [&](Workspace& work) -> Result<void> {
        const auto room = field ? require(work, bytes_for<Handle>(1)) : field.error();
        if (room) {
            *out = keep_handle<Handle>(work, *field);
        }
        return room;
    });
}

/// Whether a C integer names a member of an enumeration that ends in `last`.
template <class Enum>
bool names_member(int value, Enum last) {
    return value >= 0 && value <= static_cast<int>(last);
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
