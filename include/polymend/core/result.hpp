// Errors as values. A call that cannot run returns an Error; a call that ran and found no certain answer returns a
// Status other than `solved`. Both name their Cause.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>

#include "polymend/core/detail/assert.hpp"

namespace polymend {

enum class Cause : std::uint8_t {
    none,

    // The call could not run.
    composite_modulus,
    reducible_modulus,
    modulus_out_of_range,
    kernels_unavailable,
    method_unavailable,
    workspace_too_small,
    out_of_memory,
    too_large,
    too_many_points,
    too_many_faults,
    size_mismatch,
    invalid_argument,
    error_bound_needed,
    element_out_of_range,
    repeated_point,
    division_by_zero,
    field_too_small,
    parity_out_of_range,
    code_too_long,
    cancelled,

    // The call ran, and there is no certain answer.
    too_few_points,
    too_many_errors,
    not_unique,
    rank_test_failed,
    singular_system,
    inconsistent_system,
    check_failed,
    too_many_erasures,
    uncorrectable,
    out_of_points,

    // The call could not run on a parametric problem.
    not_square,
    too_many_variables,
    field_unsuited,
    degree_too_high,
    integer_too_long,

    // A wide field could not be made.
    modulus_needed,
};

/// One sentence that names the cause and, where there is one, the remedy.
const char* message(Cause cause);

struct Error {
    Cause cause = Cause::none;
    /// Bytes, for `workspace_too_small` and `out_of_memory`; points, for `field_too_small`; otherwise 0.
    std::size_t needed = 0;

    [[nodiscard]] const char* message() const { return polymend::message(cause); }
};

/// How far a decoder's answer can be trusted.
enum class Status : std::uint8_t {
    solved,     ///< no other solution is as close to the evaluations as the error bound allows
    ambiguous,  ///< the nearest solution is attached, but another may lie within the error bound
    failed,     ///< there is no answer
};

/// A value, or the Error that stands in its place. `*` and `->` require a value.
template <class T>
class [[nodiscard]] Result {
public:
    constexpr Result(T value) : value_(std::move(value)) {}
    constexpr Result(Error error) : error_(error) {}

    constexpr explicit operator bool() const { return value_.has_value(); }
    constexpr T& operator*() & { return held(value_); }
    constexpr const T& operator*() const& { return held(value_); }
    constexpr T operator*() && { return std::move(held(value_)); }
    constexpr T* operator->() { return &held(value_); }
    constexpr const T* operator->() const { return &held(value_); }
    [[nodiscard]] constexpr Error error() const { return error_; }

private:
    template <class Optional>
    static constexpr auto& held(Optional& value) {
        POLYMEND_ASSERT(value.has_value());
        return *value;
    }

    std::optional<T> value_;
    Error error_;
};

template <>
class [[nodiscard]] Result<void> {
public:
    constexpr Result() = default;
    constexpr Result(Error error) : error_(error) {}

    constexpr explicit operator bool() const { return error_.cause == Cause::none; }
    [[nodiscard]] constexpr Error error() const { return error_; }

private:
    Error error_;
};

}  // namespace polymend
