// The C interface, as a C program meets it.
#include <string.h>

#include "calls.h"

/// GF(modulus) if the degree is 1. Frees all that was made before.
static const polymend_field* make_field(unsigned degree, uint64_t modulus) {
    const polymend_field* field = NULL;
    memset(memory, 0xa5, sizeof memory);
    work.used = 0;
    with_free(polymend_field_workspace_size());
    FAILS(degree == 1 ? polymend_prime_field(&field, modulus, &work)
                      : polymend_binary_field(&field, degree, modulus, &work),
          NONE);
    return field;
}

static bool equal(polymend_integers a, polymend_integers b) {
    return a.size == b.size && (a.size == 0 || memcmp(a.data, b.data, a.size * sizeof *a.data) == 0);
}

static void test_fields(void) {
    const uint64_t p = 18446744073709551557U;
    const polymend_field* field = make_field(1, p);
    CHECK(polymend_field_max_integer(field) == p - 1);
    CHECK(polymend_field_add(field, p - 1, 3) == 2 && polymend_field_subtract(field, 2, 3) == p - 1);
    CHECK(polymend_field_multiply(field, UINT64_C(1) << 32, UINT64_C(1) << 32) == 59);
    CHECK(polymend_field_inverse(field, 2) == p / 2 + 1);

    field = make_field(8, 0x11b);  // the products of FIPS 197
    CHECK(polymend_field_multiply(field, 0x57, 0x83) == 0xc1 && polymend_field_inverse(field, 0x53) == 0xca);
    CHECK(polymend_field_multiply(make_field(8, 0), 0x80, 2) == 0x1d);

    field = NULL;
    FAILS(polymend_prime_field(&field, 561, &work), COMPOSITE_MODULUS);
    FAILS(polymend_binary_field(&field, 8, 0x101, &work), REDUCIBLE_MODULUS);
    FAILS(polymend_binary_field(&field, 65, 0, &work), MODULUS_OUT_OF_RANGE);
    FAILS(polymend_prime_field(NULL, 7, &work), INVALID_ARGUMENT);
    FAILS(polymend_prime_field(&field, 7, NULL), INVALID_ARGUMENT);
    FAILS(polymend_prime_field(&field, 7, &(polymend_workspace){memory, 8, 9}), INVALID_ARGUMENT);
    const polymend_error error = polymend_prime_field(&field, 7, &(polymend_workspace){NULL, 0, 0});
    CHECK(error.cause == POLYMEND_CAUSE_WORKSPACE_TOO_SMALL && error.needed == polymend_field_workspace_size());
    CHECK(field == NULL);

    CHECK(strcmp(polymend_message(POLYMEND_CAUSE_DIVISION_BY_ZERO), "division by zero") == 0);
    CHECK(strcmp(polymend_message(-1), "unknown cause") == 0 && strcmp(polymend_message(256), "unknown cause") == 0);
}

/// y = (x + 5, 7)/x at the points 9, 8, …, 2, with two wrong. As systems, x·y = (x + 5, 7), and one of them is zero.
static void test_reconstruct(const polymend_field* field, size_t equations) {
    enum { count = 8 };
    const size_t width = equations == 0 ? 2 : 6;
    uint64_t points[count];
    uint64_t entries[6 * count];
    for (size_t l = 0; l < count; ++l) {
        const uint64_t x = points[l] = 9 - l;
        const uint64_t first = polymend_field_add(field, x, l == 1 ? 6 : 5);
        const uint64_t second = l == 4 ? 8 : 7;
        const uint64_t scale = polymend_field_inverse(field, x);
        const uint64_t values[] = {polymend_field_multiply(field, first, scale),
                                   polymend_field_multiply(field, second, scale)};
        const uint64_t system[] = {x, 0, 0, x, first, second};
        memcpy(entries + l * width, equations == 0 ? values : system, width * sizeof *entries);
    }
    memset(entries, 0, equations == 0 ? 0 : width * sizeof *entries);
    polymend_evaluations evaluations = {2, equations, {points, count}, {entries, width * count}};
    polymend_reconstruct_options options = {1, 1, true, 2, POLYMEND_METHOD_AUTOMATIC};
    polymend_answer answer;
    const size_t mark = work.used;
    const size_t needed = polymend_reconstruct_workspace_size(field, count, 2, &options, equations);
    const polymend_error error = polymend_reconstruct(&answer, field, &evaluations, &options, with_free(needed - 1));
    CHECK(error.cause == POLYMEND_CAUSE_WORKSPACE_TOO_SMALL && error.needed == needed && work.used == mark);

    RUNS(polymend_reconstruct(&answer, field, &evaluations, &options, with_free(needed)));
    REQUIRE(answer.status == POLYMEND_STATUS_SOLVED && !answer.verified && answer.points == count);
    CHECK(equal(answer.numerators[0], LIST(5, 1)) && equal(answer.numerators[1], LIST(7)));
    CHECK(equal(answer.denominator, LIST(0, 1)) && equal(answer.wrong_points, LIST(5, 8)));
    CHECK(equations == 0 ? answer.skipped_points.size == 0 : equal(answer.skipped_points, LIST(9)));
    CHECK(answer.certain_up_to >= 2 && work.used > mark);

    work.used = mark;
    options.max_errors = 1;
    RUNS(polymend_reconstruct(&answer, field, &evaluations, &options, &work));
    CHECK(answer.status == POLYMEND_STATUS_FAILED && answer.cause == POLYMEND_CAUSE_TOO_MANY_ERRORS);
    CHECK(answer.numerators[1].size == 0 && answer.denominator.size == 0 && answer.wrong_points.size == 0);

    work.used = mark;
    points[0] = points[1];
    FAILS(polymend_reconstruct(&answer, field, &evaluations, &options, &work), REPEATED_POINT);
    if (polymend_field_max_integer(field) < UINT64_MAX) {
        entries[3] = polymend_field_max_integer(field) + 1;
        FAILS(polymend_reconstruct(&answer, field, &evaluations, &options, &work), ELEMENT_OUT_OF_RANGE);
    }
    options.denominator_degree = SIZE_MAX;
    FAILS(polymend_reconstruct(&answer, field, &evaluations, &options, &work), TOO_LARGE);
    --evaluations.entries.size;
    FAILS(polymend_reconstruct(&answer, field, &evaluations, &options, &work), SIZE_MISMATCH);
    options.method = 256;
    FAILS(polymend_reconstruct(&answer, field, &evaluations, &options, &work), INVALID_ARGUMENT);
    CHECK(work.used == mark);
}

/// x·y1 + y2 = x + 1 and y2 = x, so y = (1, x²)/x in every field.
static void test_solve(const polymend_field* field) {
    polymend_integers a[] = {LIST(0, 1), LIST(1, 0), {NULL, 0}, LIST(1)};
    const polymend_integers b[] = {LIST(1, 1), LIST(0, 1)};
    const polymend_system system = {2, 2, a, b};
    const polymend_solve_options options = {.max_errors = 2, .corrupt = 2, .seed = 1};
    polymend_answer answer;
    const size_t mark = work.used;
    const size_t needed = polymend_solve_workspace_size(field, 2, 2, 1, &options);
    for (size_t free = 0; free < 300; free += 7) {
        const polymend_error error = polymend_solve(&answer, field, &system, &options, with_free(free));
        CHECK(error.cause == POLYMEND_CAUSE_WORKSPACE_TOO_SMALL && error.needed == needed && work.used == mark);
    }
    RUNS(polymend_solve(&answer, field, &system, &options, with_free(needed)));
    REQUIRE(answer.status == POLYMEND_STATUS_SOLVED && answer.verified && answer.wrong_points.size == 2);
    CHECK(equal(answer.numerators[0], LIST(1)) && equal(answer.numerators[1], LIST(0, 0, 1)));
    CHECK(equal(answer.denominator, LIST(0, 1)) && answer.wrong_points.data[0] < answer.wrong_points.data[1]);
    CHECK((answer.extension_degree > 1) == (polymend_field_max_integer(field) < 3));

    work.used = mark;
    a[3].size = 0;
    RUNS(polymend_solve(&answer, field, &system, NULL, &work));
    CHECK(answer.status == POLYMEND_STATUS_FAILED && !answer.verified && answer.numerators[0].size == 0);
    CHECK(answer.cause == POLYMEND_CAUSE_INCONSISTENT_SYSTEM);

    work.used = mark;
    if (polymend_field_max_integer(field) < UINT64_MAX) {
        a[3] = LIST(polymend_field_max_integer(field) + 1);
        FAILS(polymend_solve(&answer, field, &system, NULL, &work), ELEMENT_OUT_OF_RANGE);
    }
    a[3] = (polymend_integers){NULL, 1};
    FAILS(polymend_solve(&answer, field, &system, NULL, &work), INVALID_ARGUMENT);
    FAILS(polymend_solve(&answer, field, &(polymend_system){0, 2, a, b}, NULL, &work), SIZE_MISMATCH);
    FAILS(polymend_solve(&answer, field, &(polymend_system){2, SIZE_MAX, a, b}, NULL, &work), TOO_LARGE);
}

/// "HELLO WORLD" in a QR code of version 1-M.
static void test_code_over_bytes(void) {
    const uint8_t sent[26] = {32, 91,  11, 120, 209, 114, 220, 77,  67,  64,  236, 17, 236,
                              17, 236, 17, 196, 35,  39,  119, 235, 215, 231, 226, 93, 23};
    polymend_preset preset = polymend_presets_qr(26, 10);
    const polymend_field* field = make_field(preset.degree, preset.modulus);
    const polymend_reed_solomon* code = NULL;
    with_free(polymend_reed_solomon_workspace_size(field, 26, 10, 1));
    RUNS(polymend_reed_solomon_make(&code, field, &preset.code, &work));
    uint8_t word[26] = {0};
    memcpy(word, sent, 16);
    RUNS(polymend_reed_solomon_encode_bytes(code, word, 26, &work));
    CHECK(memcmp(word, sent, 26) == 0);

    memset(word + 2, 0, 6);
    const size_t erasures[] = {3, 2};
    size_t wrong[4];
    polymend_decode_options options = {erasures, 2, wrong, 4, true, 3, false};
    polymend_decoding decoding;
    RUNS(polymend_reed_solomon_decode_bytes(&decoding, code, word, 26, &options, &work));
    CHECK(decoding.status == POLYMEND_STATUS_FAILED && word[5] == 0);
    options.has_max_errors = false;
    RUNS(polymend_reed_solomon_decode_bytes(&decoding, code, word, 26, &options, &work));
    CHECK(decoding.status == POLYMEND_STATUS_SOLVED && decoding.wrong == 4 && memcmp(word, sent, 26) == 0);
    CHECK(wrong[0] + wrong[1] + wrong[2] + wrong[3] == 4 + 5 + 6 + 7);

    FAILS(polymend_reed_solomon_encode_bytes(code, word, 25, &work), SIZE_MISMATCH);
    FAILS(polymend_reed_solomon_decode_bytes(NULL, code, word, 26, NULL, &work), INVALID_ARGUMENT);
    FAILS(polymend_reed_solomon_make(&code, field, &preset.code, with_free(10)), WORKSPACE_TOO_SMALL);
    preset.code.length = 100000;
    FAILS(polymend_reed_solomon_make(&code, field, &preset.code, &work), FIELD_TOO_SMALL);
}

/// Two interleaved words over GF(929): the values of x + 900 and of 2x at the points 0 to 6.
static void test_code_over_integers(void) {
    const uint64_t sent[14] = {900, 0, 901, 2, 902, 4, 903, 6, 904, 8, 905, 10, 906, 12};
    const polymend_field* field = make_field(1, 929);
    const polymend_reed_solomon* code = NULL;
    with_free(polymend_reed_solomon_workspace_size_from_points(field, 7, 5, 2));
    const polymend_integers ones = {NULL, 0};
    FAILS(polymend_reed_solomon_make_from_points(&code, field, LIST(0, 1, 929), ones, 1, &work), ELEMENT_OUT_OF_RANGE);
    FAILS(polymend_reed_solomon_make_from_points(&code, field, LIST(0, 1), LIST(1), 1, &work), SIZE_MISMATCH);
    RUNS(polymend_reed_solomon_make_from_points(&code, field, LIST(0, 1, 2, 3, 4, 5, 6), ones, 5, &work));
    uint64_t frame[14] = {900, 0, 901, 2, UINT64_MAX};
    RUNS(polymend_reed_solomon_encode(code, frame, 14, &work));
    CHECK(memcmp(frame, sent, sizeof sent) == 0);

    memcpy(frame + 2, (const uint64_t[]){17, 400, 3, 91, 555, 28}, 6 * sizeof *frame);
    polymend_decoding decoding;
    RUNS(polymend_reed_solomon_decode(&decoding, code, frame, 14, &(polymend_decode_options){.no_joint = true}, &work));
    CHECK(decoding.status == POLYMEND_STATUS_FAILED && frame[2] == 17);
    RUNS(polymend_reed_solomon_decode(&decoding, code, frame, 14, NULL, &work));
    CHECK(decoding.status == POLYMEND_STATUS_SOLVED && decoding.grounds == POLYMEND_GROUNDS_JOINT);
    CHECK(memcmp(frame, sent, sizeof sent) == 0);

    frame[13] = 929;
    FAILS(polymend_reed_solomon_decode(&decoding, code, frame, 14, NULL, &work), ELEMENT_OUT_OF_RANGE);
    FAILS(polymend_reed_solomon_encode(code, frame, 3, &work), SIZE_MISMATCH);
    FAILS(polymend_reed_solomon_encode_bytes(code, (uint8_t[7]){0}, 7, &work), INVALID_ARGUMENT);
}

/// The shards of the test that Backblaze's library and klauspost's share.
static void test_frame_finder(void) {
    // Noise, a frame that has lost a byte, and a whole one.
    const uint8_t stream[] = {7, 0x1a, 0xcf, 0xfc, 0x1d, 1, 2, 0x1a, 0xcf, 0xfc, 0x1d, 0xfe, 0x4a, 0x0d};
    polymend_frame_finder* finder = NULL;
    work.used = 0;
    with_free(polymend_frame_finder_workspace_size(4, 3));
    FAILS(polymend_frame_finder_make(&finder, stream + 1, 4, 3, 2, &work), INVALID_ARGUMENT);
    FAILS(polymend_frame_finder_make(&finder, stream + 1, 4, SIZE_MAX, 0, &work), TOO_LARGE);
    RUNS(polymend_frame_finder_make(&finder, stream + 1, 4, 3, POLYMEND_RANDOMIZER_CCSDS, &work));
    CHECK(polymend_frame_finder_push(finder, stream, sizeof stream) == sizeof stream);
    polymend_frame_finder_finish(finder);
    uint8_t frame[3];
    uint64_t offset = 0;
    CHECK(polymend_frame_finder_next(finder, frame, NULL) && !polymend_frame_finder_admits(finder, frame));
    CHECK(polymend_frame_finder_next(finder, frame, &offset) && polymend_frame_finder_admits(finder, frame));
    CHECK(offset == 7 && memcmp(frame, "\1\2\3", 3) == 0 && !polymend_frame_finder_next(finder, frame, NULL));
    polymend_randomize(frame, 3, POLYMEND_RANDOMIZER_CCSDS);
    CHECK(memcmp(frame, stream + 11, 3) == 0);
}

static void test_shards(void) {
    const uint8_t sent[10][2] = {{0, 1},   {4, 5},   {2, 3},   {6, 7},   {8, 9},
                                 {12, 13}, {10, 11}, {14, 15}, {90, 91}, {94, 95}};
    uint8_t bytes[10][2] = {{0}};
    uint8_t* shards[10];
    for (size_t j = 0; j < 10; ++j) {
        shards[j] = bytes[j];
    }
    memcpy(bytes, sent, 5 * sizeof *bytes);
    const polymend_shard_code* code = NULL;
    FAILS(polymend_shard_code_make(&code, make_field(1, 257), 5, 5, 0, &work), INVALID_ARGUMENT);
    const polymend_field* field = make_field(8, 0);
    with_free(polymend_shard_code_workspace_size(5, 5));
    RUNS(polymend_shard_code_make(&code, field, 5, 5, POLYMEND_SHARD_LAYOUT_VANDERMONDE, &work));
    RUNS(polymend_shard_code_encode(code, shards, 2, &work));
    CHECK(memcmp(bytes, sent, sizeof sent) == 0);

    polymend_shard_state states[10] = {[1] = POLYMEND_SHARD_STATE_MISSING};
    bytes[1][0] = bytes[3][0] = bytes[8][1] = 200;
    polymend_decoding decoding;
    RUNS(polymend_shard_code_verify(&decoding, code, shards, 2, states, &work));
    CHECK(decoding.status == POLYMEND_STATUS_SOLVED && decoding.wrong == 2 && bytes[3][0] == 200);
    CHECK(states[3] == POLYMEND_SHARD_STATE_CORRUPT && states[8] == POLYMEND_SHARD_STATE_CORRUPT);
    RUNS(polymend_shard_code_repair(&decoding, code, shards, 2, states, &work));
    CHECK(decoding.status == POLYMEND_STATUS_SOLVED && memcmp(bytes, sent, sizeof sent) == 0);

    const size_t lengths[10] = {2, 2, 2, 2, 1, 1, 1, 1, 1, 1};
    polymend_byte_range unmended[2];
    const polymend_shard_options options = {lengths, unmended, 2};
    polymend_shard_decoding found;
    memset(states, 0, sizeof states);
    bytes[2][0] = 200;
    RUNS(polymend_shard_code_repair_with(&found, code, shards, 2, states, &options, &work));
    CHECK(found.decoding.cause == POLYMEND_CAUSE_TOO_MANY_ERASURES && memcmp(bytes, sent, sizeof sent) == 0);
    CHECK(found.unmended_ranges == 1 && unmended[0].begin == 1 && unmended[0].end == 2 && !found.has_swapped);
    memset(states, 0, sizeof states);
    shards[0] = bytes[7];
    shards[7] = bytes[0];
    RUNS(polymend_shard_code_verify_with(&found, code, shards, 2, states, NULL, &work));
    CHECK(found.has_swapped && found.swapped[0] == 0 && found.swapped[1] == 7 && !found.has_other_layout);
    states[0] = 3;
    FAILS(polymend_shard_code_repair(&decoding, code, shards, 2, states, &work), INVALID_ARGUMENT);
}

static void test_counts_and_presets(void) {
    const polymend_bounds bounds = {3, 2, 2};
    CHECK(polymend_classical_points(bounds, 5) == 15 && polymend_paper_points(bounds, 5) == 12);
    CHECK(polymend_tight_points(bounds, 5) == 11);

    const polymend_preset ccsds = polymend_presets_ccsds(8, POLYMEND_BASIS_DUAL, 200);
    CHECK(ccsds.code.length == 200 && ccsds.code.parity == 16 && ccsds.code.first_root == 120);
    CHECK(ccsds.code.root_step == 11 && ccsds.code.basis == POLYMEND_BASIS_DUAL && ccsds.modulus == 0x187);
    CHECK(polymend_presets_dvb().code.length == 204 && polymend_presets_g709().code.length == 255);
    CHECK(polymend_presets_data_matrix(8, 5).modulus == 0x12d && polymend_presets_pdf417(9, 4).code.generator == 3);
}

/// Compiled programs hold these numbers. An enumerator that is inserted rather than appended moves the last of its run.
static void test_released_values(void) {
    CHECK(POLYMEND_CAUSE_NONE == 0 && POLYMEND_CAUSE_WORKSPACE_TOO_SMALL == 6 && POLYMEND_CAUSE_CANCELLED == 20);
    CHECK(POLYMEND_CAUSE_TOO_FEW_POINTS == 21 && POLYMEND_CAUSE_UNCORRECTABLE == 29);
    CHECK(POLYMEND_STATUS_SOLVED == 0 && POLYMEND_STATUS_FAILED == 2 && POLYMEND_METHOD_FAST == 3);
    CHECK(POLYMEND_BASIS_DUAL == 1 && POLYMEND_GROUNDS_JOINT == 1);
    CHECK(POLYMEND_SHARD_LAYOUT_CAUCHY == 1 && POLYMEND_SHARD_STATE_CORRUPT == 2);
}

static void test_algebra(void) {
    const struct {
        unsigned degree;
        uint64_t modulus;
    } fields[] = {{1, 65537}, {1, 18446744073709551557U}, {8, 0}, {16, 0}, {64, 0}};
    test_released_values();
    test_fields();
    for (size_t k = 0; k < COUNT(fields); ++k) {
        const polymend_field* field = make_field(fields[k].degree, fields[k].modulus);
        test_reconstruct(field, 0);
        test_reconstruct(field, 2);
        test_solve(field);
    }
    test_solve(make_field(1, 2));
    test_solve(make_field(1, 3));
}

static void test_codes(void) {
    test_code_over_bytes();
    test_code_over_integers();
    test_frame_finder();
    test_shards();
    test_counts_and_presets();
}

int main(void) {
    const struct {
        void (*algebra)(void);
        void (*codes)(void);
    } parts = {test_algebra, test_codes};
    parts.PART();
    return failures > 0;
}
