// The field types in which parametric problems are evaluated. Every other field is the same as one of these, or lies
// in one, so the hosted layers are compiled for these alone.
#pragma once

#include "field/fields.hpp"

#define POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(MACRO) MACRO(Montgomery32) MACRO(Montgomery64)

#define POLYMEND_FOR_EACH_VECTOR_WORK_FIELD(MACRO) POLYMEND_FOR_EACH_LARGE_PRIME_FIELD(MACRO) MACRO(Binary64)

#define POLYMEND_FOR_EACH_WORK_FIELD(MACRO) \
    POLYMEND_FOR_EACH_VECTOR_WORK_FIELD(MACRO) MACRO(polymend::detail::Extension) POLYMEND_FOR_EACH_WIDE_FIELD(MACRO)
