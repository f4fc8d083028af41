// The wide fields through the C interface.
#include <string.h>

#include "calls.h"

#define BYTES(...) ((polymend_wide_integers){(const uint8_t[]){__VA_ARGS__}, sizeof((const uint8_t[]){__VA_ARGS__}), 1})

enum { most = 72 };

typedef struct {
    uint8_t bytes[most + 2];
} number;

static number hex(const char* digits) {
    number out = {{0}};
    const size_t length = strlen(digits);
    for (size_t i = 0; i < length; ++i) {
        const char digit = digits[length - 1 - i];
        out.bytes[i / 2] |= (uint8_t)((digit <= '9' ? digit - '0' : digit - 'a' + 10) << (i % 2 * 4));
    }
    return out;
}

static number small(uint8_t value) {
    return (number){{value}};
}

/// Whether the list is of these numbers, and has this width.
static bool is_list(polymend_wide_integers list, size_t width, size_t size, const number* expected) {
    bool same = list.width == width && list.size == size;
    for (size_t i = 0; same && i < size; ++i) {
        same = memcmp(list.data + i * width, expected[i].bytes, width) == 0;
    }
    return same;
}

typedef enum { prime_65, prime_255, prime_257, binary_128, binary_576, ternary_5, quartic } kind;

/// From PARI/GP.
typedef struct {
    kind name;
    size_t width;
    const char *largest, *a, *b, *sum, *difference, *product, *inverse_of_a;
} sample;

static const sample samples[] = {
    {prime_65, 9, "1000000000000000c", "47492d43a42d5c18", "23994f429494a729", "6ae27c8638c20341", "23afde010f98b4ef",
     "91db9faa832c0d2e", "5a978948313cc6d"},
    {prime_255, 32, "7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffec",
     "6e619152a64c9921b0c0ca9267be6eefeb38b4b669c76280c47e4a43db05a606",
     "6802b523aad148bb1f08b0feda9aa8f74f0110fa529610b0d3707dd0d82eb905",
     "56644676511de1dccfc97b91425917e73a39c5b0bc5d733197eec814b3345f1e",
     "65edc2efb7b506691b819938d23c5f89c37a3bc173151cff10dcc7302d6ed01",
     "1f03b72af7ade8bef6d81ce7d4f040fad6645acc7dc04db9a253c46634fb9b59",
     "670ca86706b00b6cfcf1e78030a1849e1be62fdd2ccaa19d46c1ce27914f58c6"},
    {prime_257, 33, "10000000000000000000000000000000000000000000000000000000000000128",
     "e3d9305fad21e6ebc6bcff36a5cb55b2a0f44ba67a8805cc9b165269e5ae3683",
     "b03a6bd0ad43c34cc1996d98c9f6b31b0e9d661f032b831944044a15077ae5f6",
     "94139c305a65aa3888566ccf6fc208cdaf91b1c57db388e5df1a9c7eed291b50",
     "339ec48effde239f0523919ddbd4a2979256e587775c82b357120854de33508d",
     "d31d5e09abc66916a2fd02b3219723000d4ab6dec6af1170f92c3bd7ad2270b2",
     "b1d3d7b2af90249e84d792db13dda649f9591a1af8158cee9c0a9c9b8c3397e8"},
    {binary_128, 16, "ffffffffffffffffffffffffffffffff", "2af6a5f024f01d5c02d3bfaa2d5d8d8",
     "a5edc0a88b7c0a474ba06bb15d1c53b2", "a742aaf789330b928b8d504bffc98b6a", "a742aaf789330b928b8d504bffc98b6a",
     "b3e8de4d716a05d83cbb1b3a2c6b42ce", "512b361259d37cec18d5b1cb6d6c917b"},
    {binary_576, 72,
     "ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff"
     "ffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffff",
     "6cd5eb5b7466ed7534f763049e040f0c0c927116dea772cda07d4f6d4b2dfb49546daad1d8465cac"
     "5e99b1215b4be39e094db7b81469044002af6a5f024f01d5c02d3bfaa2d5d8d8",
     "a999e7bb7c28e65dd79aea4c7b7c99c1270c99c55b482e8eb899cc69baa245e4d8c5ce57dfc4995b"
     "58afbb7b1482474176b413f49cbdd21da5edc0a88b7c0a474ba06bb15d1c53b2",
     "c54c0ce0084e0b28e36d8948e57896cd2b9ee8d385ef5c4318e48304f18fbead8ca864860782c5f7"
     "06360a5a4fc9a4df7ff9a44c88d4d65da742aaf789330b928b8d504bffc98b6a",
     "c54c0ce0084e0b28e36d8948e57896cd2b9ee8d385ef5c4318e48304f18fbead8ca864860782c5f7"
     "06360a5a4fc9a4df7ff9a44c88d4d65da742aaf789330b928b8d504bffc98b6a",
     "8246b2ccc75c36416fcae50920f66501faff1f25d5afbf397abfae46f3e5350e740dd8195ad6b111"
     "530d56001e9c3e09310355107a18d9bd5c99971bf3caddee1560b247589e8bb6",
     "dad5b4cfb07c5a6c17187dea21d608b8e52ac7619525aab7eaae548c6f3425f09bab1ebb7d7dd9dd"
     "bb59c13ca447fabc84743b8e2f2a4746cd5e86add1f3f4b31eb5405a97f40c6"},
    {ternary_5, 1, "f2", "23", "80", "a0", "b1", "5d", "3e"},
    {quartic, 16, "c5c10006978000151800001e0000000", "55113aba992cda8831ed935d428d57d",
     "76308a65c0d3f6fb2da435aa186c48f", "580c5181ca0d1603791c8c3daf9a09", "a4a1b05d15b8e3b02c495df6aa210f1",
     "c36b08555a3c7c4b76afed7c986f00", "86f17cef858461f62a88c8b8cc20a76"},
};

static polymend_error make_field(const polymend_wide_field** field, const sample* of) {
    number modulus = hex(of->largest);
    work.used = 0;
    with_free(polymend_wide_field_workspace_size());
    switch (of->name) {
        case binary_128:
            return polymend_wide_binary_field(field, 128, NULL, 0, &work);
        case binary_576:
            modulus = hex("2019");  // x^576 + x^13 + x^4 + x^3 + 1
            modulus.bytes[most] = 1;
            return polymend_wide_binary_field(field, 576, modulus.bytes, sizeof modulus, &work);
        case ternary_5:
            return polymend_extension_field(field, 3, 5, (polymend_integers){NULL, 0}, &work);
        case quartic:
            return polymend_extension_field(field, 2013265921, 4, LIST(2013265910, 0, 0, 0, 1), &work);
        default:
            ++modulus.bytes[0];
            return polymend_wide_prime_field(field, modulus.bytes, of->width, &work);
    }
}

static bool is_number(number found, const char* digits) {
    return memcmp(found.bytes, hex(digits).bytes, sizeof found) == 0;
}

static void test_operations(const polymend_wide_field* field, const sample* of) {
    const number a = hex(of->a);
    const number b = hex(of->b);
    number out = small(0);
    CHECK(polymend_wide_field_element_size(field) == of->width);
    CHECK(!polymend_wide_field_add(out.bytes, field, a.bytes, b.bytes).cause && is_number(out, of->sum));
    CHECK(!polymend_wide_field_subtract(out.bytes, field, a.bytes, b.bytes).cause && is_number(out, of->difference));
    CHECK(!polymend_wide_field_multiply(out.bytes, field, a.bytes, b.bytes).cause && is_number(out, of->product));
    out = a;
    CHECK(!polymend_wide_field_inverse(out.bytes, field, out.bytes).cause && is_number(out, of->inverse_of_a));
    CHECK(!polymend_wide_field_inverse(out.bytes, field, small(0).bytes).cause && is_number(out, "0"));

    number edge = hex(of->largest);
    CHECK(!polymend_wide_field_multiply(out.bytes, field, edge.bytes, small(1).bytes).cause);
    if (++edge.bytes[0] != 0) {
        FAILS(polymend_wide_field_add(out.bytes, field, a.bytes, edge.bytes), ELEMENT_OUT_OF_RANGE);
        FAILS(polymend_wide_field_inverse(out.bytes, field, edge.bytes), ELEMENT_OUT_OF_RANGE);
    }
    FAILS(polymend_wide_field_add(out.bytes, field, a.bytes, NULL), INVALID_ARGUMENT);
    CHECK(is_number(out, of->largest));
}

static void test_bad_fields(void) {
    const polymend_wide_field* field = NULL;
    const polymend_integers conway = {NULL, 0};
    work.used = 0;
    with_free(polymend_wide_field_workspace_size());
    FAILS(polymend_wide_prime_field(&field, hex("10000000000000001").bytes, 9, &work), COMPOSITE_MODULUS);
    FAILS(polymend_wide_prime_field(&field, small(7).bytes, 1, &work), MODULUS_OUT_OF_RANGE);
    FAILS(polymend_wide_prime_field(&field, NULL, 9, &work), INVALID_ARGUMENT);
    number modulus = hex("1000000000000000d");
    modulus.bytes[most] = 1;
    FAILS(polymend_wide_prime_field(&field, modulus.bytes, sizeof modulus, &work), MODULUS_OUT_OF_RANGE);
    FAILS(polymend_wide_binary_field(&field, 128, modulus.bytes, sizeof modulus, &work), MODULUS_OUT_OF_RANGE);
    FAILS(polymend_wide_binary_field(&field, 128, small(1).bytes, 1, &work), REDUCIBLE_MODULUS);
    FAILS(polymend_wide_binary_field(&field, 163, NULL, 0, &work), MODULUS_NEEDED);
    FAILS(polymend_wide_binary_field(&field, 577, small(3).bytes, 1, &work), MODULUS_OUT_OF_RANGE);
    FAILS(polymend_extension_field(&field, 9, 2, conway, &work), COMPOSITE_MODULUS);
    FAILS(polymend_extension_field(&field, 257, 2, conway, &work), MODULUS_NEEDED);
    FAILS(polymend_extension_field(&field, 3, 41, conway, &work), MODULUS_OUT_OF_RANGE);
    FAILS(polymend_extension_field(&field, 5, 2, LIST(1, 0, 1), &work), REDUCIBLE_MODULUS);
    FAILS(polymend_extension_field(&field, 3, 3, LIST(1, 0, 1), &work), SIZE_MISMATCH);
    FAILS(polymend_extension_field(NULL, 3, 2, conway, &work), INVALID_ARGUMENT);
    const polymend_error error = polymend_extension_field(&field, 3, 2, conway, with_free(100));
    CHECK(error.cause == POLYMEND_CAUSE_WORKSPACE_TOO_SMALL && error.needed == polymend_wide_field_workspace_size());
    CHECK(field == NULL && work.used == 0 && polymend_wide_field_element_size(NULL) == 0);
}

/// Writes a·x + b.
static void line_at(uint8_t* out, const polymend_wide_field* field, const sample* of, number x) {
    FAILS(polymend_wide_field_multiply(out, field, hex(of->a).bytes, x.bytes), NONE);
    FAILS(polymend_wide_field_add(out, field, out, hex(of->b).bytes), NONE);
}

/// y = (a·x + b, a)/x at the largest element and at 8, 7, …, 2. The first and the fifth are wrong.
static void test_reconstruct(const polymend_wide_field* field, const sample* of) {
    enum { count = 8 };
    const size_t width = of->width;
    number points[count];
    uint8_t packed[count * most];
    uint8_t entries[2 * count * most];
    for (size_t l = 0; l < count; ++l) {
        uint8_t* const row = entries + 2 * l * width;
        number scale = small(1);
        points[l] = l == 0 ? hex(of->largest) : small((uint8_t)(9 - l));
        memcpy(packed + l * most, points[l].bytes, most);
        RUNS(polymend_wide_field_inverse(scale.bytes, field, points[l].bytes));
        line_at(row, field, of, l == 0 ? small(1) : points[l]);
        RUNS(polymend_wide_field_multiply(row, field, row, scale.bytes));
        RUNS(polymend_wide_field_multiply(row + width, field, hex(l == 4 ? of->b : of->a).bytes, scale.bytes));
    }
    polymend_wide_evaluations evaluations = {2, 0, {packed, count, most}, {entries, (size_t)2 * count, width}};
    polymend_reconstruct_options options = {1, 1, true, 2, POLYMEND_METHOD_AUTOMATIC};
    polymend_wide_answer answer;
    const size_t mark = work.used;
    const size_t needed = polymend_wide_reconstruct_workspace_size(field, count, 2, &options, 0);
    const polymend_error error =
        polymend_wide_reconstruct(&answer, field, &evaluations, &options, with_free(needed - 1));
    CHECK(error.cause == POLYMEND_CAUSE_WORKSPACE_TOO_SMALL && error.needed == needed && work.used == mark);

    RUNS(polymend_wide_reconstruct(&answer, field, &evaluations, &options, with_free(needed)));
    REQUIRE(answer.status == POLYMEND_STATUS_SOLVED && answer.points == count && answer.skipped_points.size == 0);
    CHECK(is_list(answer.numerators[0], width, 2, (number[]){hex(of->b), hex(of->a)}));
    CHECK(is_list(answer.numerators[1], width, 1, (number[]){hex(of->a)}));
    CHECK(is_list(answer.denominator, width, 2, (number[]){small(0), small(1)}));
    CHECK(is_list(answer.wrong_points, most, 2, (number[]){points[4], points[0]}));

    work.used = mark;
    options.max_errors = 1;
    RUNS(polymend_wide_reconstruct(&answer, field, &evaluations, &options, &work));
    CHECK(answer.status == POLYMEND_STATUS_FAILED && answer.denominator.size == 0 && answer.wrong_points.size == 0);

    work.used = mark;
    if (width < most) {
        packed[most - 1] = 1;
        FAILS(polymend_wide_reconstruct(&answer, field, &evaluations, &options, &work), ELEMENT_OUT_OF_RANGE);
    }
    evaluations.points = BYTES(1, 2, 3, 4, 5, 6, 7, 1);
    FAILS(polymend_wide_reconstruct(&answer, field, &evaluations, &options, &work), REPEATED_POINT);
    evaluations.points.width = 0;
    FAILS(polymend_wide_reconstruct(&answer, field, &evaluations, &options, &work), INVALID_ARGUMENT);
    evaluations.points.width = most + 1;
    FAILS(polymend_wide_reconstruct(&answer, field, &evaluations, &options, &work), INVALID_ARGUMENT);
}

/// x·y1 + y2 = a + b and a·y2 = a·b, so y = (a, b·x)/x. With many faults, GF(3^5) has too few points.
static void test_solve(const polymend_wide_field* field, const sample* of, size_t faults) {
    const number given[] = {hex(of->a), hex(of->sum), hex(of->product)};
    const size_t width = of->width;
    polymend_wide_integers a[] = {BYTES(0, 1), BYTES(1), {NULL, 0, 0}, {given[0].bytes, 1, width}};
    const polymend_wide_integers b[] = {{given[1].bytes, 1, width}, {given[2].bytes, 1, most}};
    const polymend_wide_system system = {2, 2, a, b};
    const polymend_solve_options options = {.max_errors = faults, .corrupt = faults, .seed = 1};
    polymend_wide_answer answer;
    const size_t mark = work.used;
    const size_t needed = polymend_wide_solve_workspace_size(field, 2, 2, 1, &options);
    const polymend_error error = polymend_wide_solve(&answer, field, &system, &options, with_free(500));
    CHECK(error.cause == POLYMEND_CAUSE_WORKSPACE_TOO_SMALL && error.needed == needed && work.used == mark);

    RUNS(polymend_wide_solve(&answer, field, &system, &options, with_free(needed)));
    REQUIRE(answer.status == POLYMEND_STATUS_SOLVED && answer.verified);
    CHECK(is_list(answer.numerators[0], width, 1, given));
    CHECK(is_list(answer.numerators[1], width, 2, (number[]){small(0), hex(of->b)}));
    CHECK(is_list(answer.denominator, width, 2, (number[]){small(0), small(1)}));
    CHECK(answer.wrong_points.size == faults && answer.wrong_points.width == 8);
    CHECK((answer.extension_degree > 1) == (faults > 2));

    work.used = mark;
    a[3].size = 0;
    RUNS(polymend_wide_solve(&answer, field, &system, &options, &work));
    CHECK(answer.status == POLYMEND_STATUS_FAILED && answer.cause == POLYMEND_CAUSE_INCONSISTENT_SYSTEM);
    work.used = mark;
}

/// The values of a·x + b at the points 0 to 6, with two wrong and one erased.
static void test_code_from_points(const polymend_wide_field* field, const sample* of) {
    const size_t width = of->width;
    uint8_t sent[7 * most];
    uint8_t word[7 * most];
    for (uint8_t x = 0; x < 7; ++x) {
        line_at(sent + x * width, field, of, small(x));
    }
    const polymend_wide_reed_solomon* code = NULL;
    const polymend_wide_integers ones = {NULL, 0, 0};
    with_free(polymend_wide_reed_solomon_workspace_size_from_points(field, 7, 5, 1));
    RUNS(polymend_wide_reed_solomon_make_from_points(&code, field, BYTES(0, 1, 2, 3, 4, 5, 6), ones, 5, &work));
    memset(word, 0xff, sizeof word);
    memcpy(word, sent, 2 * width);
    RUNS(polymend_wide_reed_solomon_encode(code, word, 7, &work));
    CHECK(memcmp(word, sent, 7 * width) == 0 && (width == most || word[7 * width] == 0xff));

    memset(word + width, 0, 3 * width);
    polymend_decoding decoding;
    RUNS(polymend_wide_reed_solomon_decode(&decoding, code, word, 7, NULL, &work));
    CHECK(decoding.status == POLYMEND_STATUS_FAILED && memcmp(word + width, small(0).bytes, width) == 0);
    const size_t erasure = 2;
    const polymend_decode_options options = {.erasures = &erasure, .erasures_size = 1};
    RUNS(polymend_wide_reed_solomon_decode(&decoding, code, word, 7, &options, &work));
    CHECK(decoding.status == POLYMEND_STATUS_SOLVED && decoding.wrong == 2 && memcmp(word, sent, 7 * width) == 0);

    FAILS(polymend_wide_reed_solomon_encode(code, word, 6, &work), SIZE_MISMATCH);
    if (of->name != binary_128 && of->name != binary_576) {
        memset(word, 0xff, width);
        FAILS(polymend_wide_reed_solomon_decode(&decoding, code, word, 7, NULL, &work), ELEMENT_OUT_OF_RANGE);
    }
}

/// With the roots 1 and 2, the data 1 gives the word (x − 1)(x − 2), highest degree first.
static void test_cyclic_code(void) {
    const polymend_wide_field* field = NULL;
    const polymend_wide_reed_solomon* code = NULL;
    const polymend_cyclic_code cyclic = {.length = 3, .parity = 2, .generator = 2, .first_root = 0, .root_step = 1};
    RUNS(make_field(&field, &samples[prime_65]));
    RUNS(polymend_wide_reed_solomon_make(&code, field, &cyclic,
                                         with_free(polymend_wide_reed_solomon_workspace_size(field, 3, 2, 1))));
    uint8_t word[27] = {1};
    RUNS(polymend_wide_reed_solomon_encode(code, word, 3, &work));
    CHECK(
        is_list((polymend_wide_integers){word, 3, 9}, 9, 3, (number[]){small(1), hex("1000000000000000a"), small(2)}));
}

int main(void) {
    for (size_t k = 0; k < COUNT(samples); ++k) {
        const sample* const of = &samples[k];
        const polymend_wide_field* field = NULL;
        if (CHECK(make_field(&field, of).cause == POLYMEND_CAUSE_NONE)) {
            test_operations(field, of);
            test_reconstruct(field, of);
            test_solve(field, of, of->name == ternary_5 ? 250 : 2);
            test_code_from_points(field, of);
        }
    }
    test_bad_fields();
    test_cyclic_code();
    return failures > 0;
}
