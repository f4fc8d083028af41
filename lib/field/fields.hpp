// The list of field types. Each algorithm is written once and instantiated for all of them:
//
//     #define INSTANTIATE(F) template decltype(function<F>) function<F>;
//     POLYMEND_FOR_EACH_FIELD(INSTANTIATE)
#pragma once

#include "polymend/field/barrett.hpp"
#include "polymend/field/binary.hpp"
#include "polymend/field/detail/extension.hpp"
#include "polymend/field/montgomery.hpp"
#include "polymend/field/wide.hpp"

/// The alternatives of AnyField.
#define POLYMEND_FOR_EACH_WORD_FIELD(MACRO) \
    MACRO(Montgomery32) MACRO(Montgomery64) MACRO(Barrett) MACRO(Binary8) MACRO(Binary16) MACRO(Binary64)

#define POLYMEND_FOR_EACH_WIDE_FIELD(MACRO) MACRO(Wide256) MACRO(Wide576)

#define POLYMEND_FOR_EACH_PUBLIC_FIELD(MACRO) POLYMEND_FOR_EACH_WORD_FIELD(MACRO) POLYMEND_FOR_EACH_WIDE_FIELD(MACRO)

#define POLYMEND_FOR_EACH_FIELD(MACRO)    \
    POLYMEND_FOR_EACH_PUBLIC_FIELD(MACRO) \
    MACRO(polymend::detail::Extension)
