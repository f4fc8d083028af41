#pragma once

/// States a bound that the caller guarantees. Debug builds check it, without the C library's printing.
/// The inline arithmetic on single elements has none: a user's loop would pay for them wherever NDEBUG is not set.
#ifdef NDEBUG
#define POLYMEND_ASSERT(condition) static_cast<void>(sizeof(condition))
#else
#define POLYMEND_ASSERT(condition) ((condition) ? static_cast<void>(0) : __builtin_trap())
#endif
