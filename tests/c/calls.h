// What the tests of the C interface share. Every call gets exactly the bytes that its query names.
#ifndef POLYMEND_TESTS_CALLS_H
#define POLYMEND_TESTS_CALLS_H

#include "polymend/polymend.h"
#include "support/check.h"

#define COUNT(array) (sizeof(array) / sizeof(array)[0])
#define LIST(...) ((polymend_integers){(const uint64_t[]){__VA_ARGS__}, COUNT(((const uint64_t[]){__VA_ARGS__}))})
#define FAILS(call, name) CHECK((call).cause == POLYMEND_CAUSE_##name)
#define RUNS(call) REQUIRE((call).cause == POLYMEND_CAUSE_NONE)

static unsigned char memory[MEMORY_BYTES];
static polymend_workspace work = {memory + 1, 0, 0};

/// Leaves exactly this many bytes free.
static polymend_workspace* with_free(size_t bytes) {
    work.size = work.used + (CHECK(bytes < sizeof memory - work.used) ? bytes : 0);
    return &work;
}

#endif
