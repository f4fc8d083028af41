// The C interface (C99). It never allocates, throws, prints or aborts, and has no global state.
//
// Each name is that of the C++ interface, whose headers hold the full contracts: polymend::ShardCode::repair is
// polymend_shard_code_repair, and Cause::too_large is POLYMEND_CAUSE_TOO_LARGE. Field elements are ordinary integers
// below the field's size. A call that fails leaves its outputs, and `used` of its workspace, as they were.
#ifndef POLYMEND_POLYMEND_H
#define POLYMEND_POLYMEND_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

// Errors

typedef int polymend_cause;
enum {
    POLYMEND_CAUSE_NONE = 0,

    // The call could not run.
    POLYMEND_CAUSE_COMPOSITE_MODULUS = 1,
    POLYMEND_CAUSE_REDUCIBLE_MODULUS = 2,
    POLYMEND_CAUSE_MODULUS_OUT_OF_RANGE = 3,
    POLYMEND_CAUSE_KERNELS_UNAVAILABLE = 4,
    POLYMEND_CAUSE_METHOD_UNAVAILABLE = 5,
    POLYMEND_CAUSE_WORKSPACE_TOO_SMALL = 6,
    POLYMEND_CAUSE_OUT_OF_MEMORY = 7,
    POLYMEND_CAUSE_TOO_LARGE = 8,
    POLYMEND_CAUSE_TOO_MANY_POINTS = 9,
    POLYMEND_CAUSE_TOO_MANY_FAULTS = 10,
    POLYMEND_CAUSE_SIZE_MISMATCH = 11,
    POLYMEND_CAUSE_INVALID_ARGUMENT = 12,
    POLYMEND_CAUSE_ERROR_BOUND_NEEDED = 13,
    POLYMEND_CAUSE_ELEMENT_OUT_OF_RANGE = 14,
    POLYMEND_CAUSE_REPEATED_POINT = 15,
    POLYMEND_CAUSE_DIVISION_BY_ZERO = 16,
    POLYMEND_CAUSE_FIELD_TOO_SMALL = 17,
    POLYMEND_CAUSE_PARITY_OUT_OF_RANGE = 18,
    POLYMEND_CAUSE_CODE_TOO_LONG = 19,
    POLYMEND_CAUSE_CANCELLED = 20,

    // The call ran, and there is no certain answer.
    POLYMEND_CAUSE_TOO_FEW_POINTS = 21,
    POLYMEND_CAUSE_TOO_MANY_ERRORS = 22,
    POLYMEND_CAUSE_NOT_UNIQUE = 23,
    POLYMEND_CAUSE_RANK_TEST_FAILED = 24,
    POLYMEND_CAUSE_SINGULAR_SYSTEM = 25,
    POLYMEND_CAUSE_INCONSISTENT_SYSTEM = 26,
    POLYMEND_CAUSE_CHECK_FAILED = 27,
    POLYMEND_CAUSE_TOO_MANY_ERASURES = 28,
    POLYMEND_CAUSE_UNCORRECTABLE = 29,
    POLYMEND_CAUSE_OUT_OF_POINTS = 30,

    // The call could not run on a parametric problem.
    POLYMEND_CAUSE_NOT_SQUARE = 31,
    POLYMEND_CAUSE_TOO_MANY_VARIABLES = 32,
    POLYMEND_CAUSE_FIELD_UNSUITED = 33,
    POLYMEND_CAUSE_DEGREE_TOO_HIGH = 34,
    POLYMEND_CAUSE_INTEGER_TOO_LONG = 35,
    POLYMEND_CAUSE_MODULUS_NEEDED = 36,
};

/// One sentence that names the cause and, where there is one, the remedy.
const char* polymend_message(polymend_cause cause);

/// Why a call could not run. If it ran, the cause is POLYMEND_CAUSE_NONE, which is 0.
typedef struct polymend_error {
    polymend_cause cause;
    size_t needed;  ///< free bytes, for WORKSPACE_TOO_SMALL; points, for FIELD_TOO_SMALL; otherwise 0
} polymend_error;

/// How far the answer of a call that ran can be trusted.
typedef int polymend_status;
enum { POLYMEND_STATUS_SOLVED = 0, POLYMEND_STATUS_AMBIGUOUS = 1, POLYMEND_STATUS_FAILED = 2 };

// Memory

/// The caller's buffer, of any alignment, which is handed out from the front. Fields, codes and answers lie in it and
/// raise `used`; setting `used` back frees those made since. Each thread needs a workspace of its own, but threads may
/// share fields and codes.
///
/// Each size query gives the free bytes that its call needs: SIZE_MAX if they overflow, and 0 for a null argument.
typedef struct polymend_workspace {
    void* memory;
    size_t size;
    size_t used;
} polymend_workspace;

/// A list of points, or a polynomial's coefficients from degree 0.
typedef struct polymend_integers {
    const uint64_t* data;
    size_t size;
} polymend_integers;

// Fields

typedef struct polymend_field polymend_field;

/// Bytes for a field of any kind.
size_t polymend_field_workspace_size(void);

/// GF(prime).
polymend_error polymend_prime_field(const polymend_field** field, uint64_t prime, polymend_workspace* work);

/// GF(2^degree). The modulus may omit its leading term; 0 stands for the Conway polynomial.
polymend_error polymend_binary_field(const polymend_field** field, unsigned degree, uint64_t modulus,
                                     polymend_workspace* work);

/// These require a field, and reduce an integer of its size or more. The inverse of zero is zero.
uint64_t polymend_field_add(const polymend_field* field, uint64_t a, uint64_t b);
uint64_t polymend_field_subtract(const polymend_field* field, uint64_t a, uint64_t b);
uint64_t polymend_field_multiply(const polymend_field* field, uint64_t a, uint64_t b);
uint64_t polymend_field_inverse(const polymend_field* field, uint64_t a);
uint64_t polymend_field_max_integer(const polymend_field* field);

// Reconstruction

/// Upper bounds on a solution y = f/g.
typedef struct polymend_bounds {
    size_t unknowns;
    size_t numerator_degree;
    size_t denominator_degree;
} polymend_bounds;

/// The points that suffice for every pattern of this many errors; for random errors; and in practice for a generic f.
size_t polymend_classical_points(polymend_bounds bounds, size_t errors);
size_t polymend_paper_points(polymend_bounds bounds, size_t errors);
size_t polymend_tight_points(polymend_bounds bounds, size_t errors);

typedef struct polymend_evaluations {
    size_t unknowns;
    /// 0 if each point has the n values y_l. Otherwise m, and each point has A_l row by row, then b_l.
    size_t equations;
    polymend_integers points;   ///< distinct, in any order
    polymend_integers entries;  ///< point after point
} polymend_evaluations;

typedef int polymend_method;
enum {
    POLYMEND_METHOD_AUTOMATIC = 0,
    POLYMEND_METHOD_PAPER = 1,
    POLYMEND_METHOD_STRUCTURED = 2,
    POLYMEND_METHOD_FAST = 3
};

typedef struct polymend_reconstruct_options {
    size_t numerator_degree;
    size_t denominator_degree;
    bool has_max_errors;  ///< without a bound, the errors found stand in for it
    size_t max_errors;
    polymend_method method;
} polymend_reconstruct_options;

/// y = f/g with g monic and gcd(f, g) = 1. Polynomials have no trailing zero, and those of a failed answer are empty.
typedef struct polymend_answer {
    polymend_status status;
    polymend_cause cause;  ///< why the status is not SOLVED
    bool verified;         ///< A f = g b was checked exactly
    /// No other solution within the degree bounds disagrees with this many evaluations, or fewer.
    size_t certain_up_to;
    const polymend_integers* numerators;  ///< one for each unknown
    polymend_integers denominator;
    polymend_integers wrong_points;    ///< ascending
    polymend_integers skipped_points;  ///< set aside and not known to be wrong; ascending
    size_t points;
    /// 1, or k if polymend_solve had to take its points in the extension of degree k of a small field.
    unsigned extension_degree;
} polymend_answer;

size_t polymend_reconstruct_workspace_size(const polymend_field* field, size_t points, size_t unknowns,
                                           const polymend_reconstruct_options* options, size_t equations);

/// Recovers f/g from evaluations of which some may be wrong, and names those.
polymend_error polymend_reconstruct(polymend_answer* answer, const polymend_field* field,
                                    const polymend_evaluations* evaluations,
                                    const polymend_reconstruct_options* options, polymend_workspace* work);

// Solving

/// A(x) y = b(x).
typedef struct polymend_system {
    size_t equations;
    size_t unknowns;
    const polymend_integers* a;  ///< row by row
    const polymend_integers* b;
} polymend_system;

typedef struct polymend_solve_options {
    size_t max_errors;  ///< how many wrong evaluations the first attempt allows for
    size_t corrupt;     ///< simulates faults: this many evaluations become different random values
    uint64_t seed;      ///< for `corrupt`
} polymend_solve_options;

/// For entries of at most degree + 1 coefficients. Null options stand for zeros, here and below.
size_t polymend_solve_workspace_size(const polymend_field* field, size_t equations, size_t unknowns, size_t degree,
                                     const polymend_solve_options* options);

/// Gives the verified solution, or a failed answer whose cause is SINGULAR_SYSTEM or INCONSISTENT_SYSTEM.
/// An attempt that fails is repeated with more points; if that outgrows the workspace, the error says what it needs.
polymend_error polymend_solve(polymend_answer* answer, const polymend_field* field, const polymend_system* system,
                              const polymend_solve_options* options, polymend_workspace* work);

// Reed-Solomon codes. A frame holds `depth` words, with symbol j of word i at index j·depth + i.

typedef int polymend_basis;
enum { POLYMEND_BASIS_CONVENTIONAL = 0, POLYMEND_BASIS_DUAL = 1 };

/// Its words, highest degree first, vanish at generator^(root_step·(first_root + i)) for each i < parity.
typedef struct polymend_cyclic_code {
    size_t length;
    size_t parity;
    uint64_t generator;
    uint64_t first_root;
    uint64_t root_step;
    polymend_basis basis;
} polymend_cyclic_code;

/// A standard's code, with its field: GF(modulus) if the degree is 1, otherwise GF(2^degree).
typedef struct polymend_preset {
    polymend_cyclic_code code;
    unsigned degree;
    uint64_t modulus;
} polymend_preset;

polymend_preset polymend_presets_ccsds(size_t errors, polymend_basis basis, size_t length);
polymend_preset polymend_presets_dvb(void);
polymend_preset polymend_presets_g709(void);
polymend_preset polymend_presets_qr(size_t length, size_t parity);
polymend_preset polymend_presets_data_matrix(size_t length, size_t parity);
polymend_preset polymend_presets_pdf417(size_t length, size_t parity);

/// Zeros, or a null pointer, give the defaults.
typedef struct polymend_decode_options {
    const size_t* erasures;  ///< indices of the symbols that are known to be unreliable
    size_t erasures_size;
    size_t* wrong_symbols;  ///< receives the indices of the wrong symbols, for as many as it has room
    size_t wrong_symbols_size;
    bool has_max_errors;
    size_t max_errors;
    bool no_joint;  ///< never decode the words together
} polymend_decode_options;

typedef int polymend_grounds;
enum { POLYMEND_GROUNDS_HALF_DISTANCE = 0, POLYMEND_GROUNDS_JOINT = 1 };

/// A failed decoding has only its cause, and has changed nothing.
typedef struct polymend_decoding {
    polymend_status status;
    polymend_cause cause;  ///< why the status is not SOLVED
    polymend_grounds grounds;
    size_t wrong;  ///< symbols of a frame, or shards
    /// No other codewords explain what was received by this many errors, or fewer.
    size_t certain_up_to;
} polymend_decoding;

/// The field must outlive the code.
typedef struct polymend_reed_solomon polymend_reed_solomon;

/// Bytes for making a code, and after it for any one call on a frame of up to `depth` words.
size_t polymend_reed_solomon_workspace_size(const polymend_field* field, size_t length, size_t parity, size_t depth);
size_t polymend_reed_solomon_workspace_size_from_points(const polymend_field* field, size_t length, size_t parity,
                                                        size_t depth);

polymend_error polymend_reed_solomon_make(const polymend_reed_solomon** code, const polymend_field* field,
                                          const polymend_cyclic_code* cyclic, polymend_workspace* work);

/// From distinct points and non-zero multipliers; no multipliers stand for ones.
polymend_error polymend_reed_solomon_make_from_points(const polymend_reed_solomon** code, const polymend_field* field,
                                                      polymend_integers points, polymend_integers multipliers,
                                                      size_t parity, polymend_workspace* work);

/// Fills the last parity·depth of a frame's `size` symbols. The forms for bytes require at most 256 elements.
polymend_error polymend_reed_solomon_encode(const polymend_reed_solomon* code, uint64_t* frame, size_t size,
                                            polymend_workspace* work);
polymend_error polymend_reed_solomon_encode_bytes(const polymend_reed_solomon* code, uint8_t* frame, size_t size,
                                                  polymend_workspace* work);

/// Corrects a frame in place: word by word if every word is within half the distance, and otherwise jointly.
polymend_error polymend_reed_solomon_decode(polymend_decoding* decoding, const polymend_reed_solomon* code,
                                            uint64_t* frame, size_t size, const polymend_decode_options* options,
                                            polymend_workspace* work);
polymend_error polymend_reed_solomon_decode_bytes(polymend_decoding* decoding, const polymend_reed_solomon* code,
                                                  uint8_t* frame, size_t size, const polymend_decode_options* options,
                                                  polymend_workspace* work);

// Wide fields: GF(p) for 2^64 < p < 2^576, GF(2^k) for 64 < k ≤ 576, and GF(p^k) for an odd p. Each call is like the
// one without `wide`, but an integer is a string of bytes, the lowest first. That of an element of GF(p^k) has its
// coefficients as digits in base p. Nothing here is constant-time.

typedef struct polymend_wide_field polymend_wide_field;

/// `size` integers, one after another, of `width` bytes each. Any width from 1 to 72 serves in any field.
typedef struct polymend_wide_integers {
    const uint8_t* data;
    size_t size;
    size_t width;
} polymend_wide_integers;

size_t polymend_wide_field_workspace_size(void);

/// GF(prime), for a prime of `size` bytes.
polymend_error polymend_wide_prime_field(const polymend_wide_field** field, const uint8_t* prime, size_t size,
                                         polymend_workspace* work);

/// GF(2^degree). The modulus, of `size` bytes, may omit its leading term. Size 0 stands for x^128 + x^7 + x^2 + x + 1.
polymend_error polymend_wide_binary_field(const polymend_wide_field** field, unsigned degree, const uint8_t* modulus,
                                          size_t size, polymend_workspace* work);

/// GF(prime^degree), if that is below 2^64 or the degree is at most 8. The modulus has degree + 1 coefficients, and the
/// last is 1. An empty one stands for the Conway polynomial, if the prime is below 256 and the size below 2^64.
polymend_error polymend_extension_field(const polymend_wide_field** field, uint64_t prime, unsigned degree,
                                        polymend_integers modulus, polymend_workspace* work);

/// The bytes of the field's largest integer: the width of operands, symbols and an answer's coefficients. 0 for null.
size_t polymend_wide_field_element_size(const polymend_wide_field* field);

/// `out` may be an operand. An integer of the field's size or more is refused. The inverse of zero is zero.
polymend_error polymend_wide_field_add(uint8_t* out, const polymend_wide_field* field, const uint8_t* a,
                                       const uint8_t* b);
polymend_error polymend_wide_field_subtract(uint8_t* out, const polymend_wide_field* field, const uint8_t* a,
                                            const uint8_t* b);
polymend_error polymend_wide_field_multiply(uint8_t* out, const polymend_wide_field* field, const uint8_t* a,
                                            const uint8_t* b);
polymend_error polymend_wide_field_inverse(uint8_t* out, const polymend_wide_field* field, const uint8_t* a);

typedef struct polymend_wide_evaluations {
    size_t unknowns;
    size_t equations;
    polymend_wide_integers points;
    polymend_wide_integers entries;
} polymend_wide_evaluations;

/// Its points have the width of those that were given. Those that polymend_wide_solve chooses have 8 bytes.
typedef struct polymend_wide_answer {
    polymend_status status;
    polymend_cause cause;
    bool verified;
    size_t certain_up_to;
    const polymend_wide_integers* numerators;
    polymend_wide_integers denominator;
    polymend_wide_integers wrong_points;
    polymend_wide_integers skipped_points;
    size_t points;
    unsigned extension_degree;
} polymend_wide_answer;

size_t polymend_wide_reconstruct_workspace_size(const polymend_wide_field* field, size_t points, size_t unknowns,
                                                const polymend_reconstruct_options* options, size_t equations);
polymend_error polymend_wide_reconstruct(polymend_wide_answer* answer, const polymend_wide_field* field,
                                         const polymend_wide_evaluations* evaluations,
                                         const polymend_reconstruct_options* options, polymend_workspace* work);

typedef struct polymend_wide_system {
    size_t equations;
    size_t unknowns;
    const polymend_wide_integers* a;
    const polymend_wide_integers* b;
} polymend_wide_system;

size_t polymend_wide_solve_workspace_size(const polymend_wide_field* field, size_t equations, size_t unknowns,
                                          size_t degree, const polymend_solve_options* options);
polymend_error polymend_wide_solve(polymend_wide_answer* answer, const polymend_wide_field* field,
                                   const polymend_wide_system* system, const polymend_solve_options* options,
                                   polymend_workspace* work);

typedef struct polymend_wide_reed_solomon polymend_wide_reed_solomon;

size_t polymend_wide_reed_solomon_workspace_size(const polymend_wide_field* field, size_t length, size_t parity,
                                                 size_t depth);
size_t polymend_wide_reed_solomon_workspace_size_from_points(const polymend_wide_field* field, size_t length,
                                                             size_t parity, size_t depth);

/// A code whose generator is not below 2^64 is made from its points.
polymend_error polymend_wide_reed_solomon_make(const polymend_wide_reed_solomon** code,
                                               const polymend_wide_field* field, const polymend_cyclic_code* cyclic,
                                               polymend_workspace* work);
polymend_error polymend_wide_reed_solomon_make_from_points(const polymend_wide_reed_solomon** code,
                                                           const polymend_wide_field* field,
                                                           polymend_wide_integers points,
                                                           polymend_wide_integers multipliers, size_t parity,
                                                           polymend_workspace* work);

/// `size` counts the frame's symbols, each of polymend_wide_field_element_size bytes.
polymend_error polymend_wide_reed_solomon_encode(const polymend_wide_reed_solomon* code, uint8_t* frame, size_t size,
                                                 polymend_workspace* work);
polymend_error polymend_wide_reed_solomon_decode(polymend_decoding* decoding, const polymend_wide_reed_solomon* code,
                                                 uint8_t* frame, size_t size, const polymend_decode_options* options,
                                                 polymend_workspace* work);

// Frames in a stream, each after a sync marker. The calls that return no error require pointers that are not null.

typedef int polymend_randomizer;
enum { POLYMEND_RANDOMIZER_NONE = 0, POLYMEND_RANDOMIZER_CCSDS = 1 };

/// Adds the sequence to a frame, without its marker. Doing so again takes it off.
void polymend_randomize(uint8_t* frame, size_t size, polymend_randomizer randomizer);

/// It keeps its buffer and a copy of the marker in the workspace.
typedef struct polymend_frame_finder polymend_frame_finder;

size_t polymend_frame_finder_workspace_size(size_t marker_size, size_t frame_size);
polymend_error polymend_frame_finder_make(polymend_frame_finder** finder, const uint8_t* marker, size_t marker_size,
                                          size_t frame_size, polymend_randomizer randomizer, polymend_workspace* work);

/// Takes as many bytes as it has room for, and returns their count. Once `next` has nothing, there is room.
size_t polymend_frame_finder_push(polymend_frame_finder* finder, const uint8_t* bytes, size_t size);

/// Says that the stream has ended, so that `next` delivers the last frames.
void polymend_frame_finder_finish(polymend_frame_finder* finder);

/// Writes the next frame without marker and randomiser, if there is one. `offset`, that of its marker, may be null.
bool polymend_frame_finder_next(polymend_frame_finder* finder, uint8_t* frame, uint64_t* offset);

/// Whether to believe the decoding of the last frame. One that has lost or gained bytes may decode to a wrong one.
bool polymend_frame_finder_admits(const polymend_frame_finder* finder, const uint8_t* decoded);

// Shards. Each call takes data + parity pointers, data first, to buffers of `size` bytes, and as many states.

typedef int polymend_shard_layout;
enum {
    POLYMEND_SHARD_LAYOUT_VANDERMONDE = 0,
    POLYMEND_SHARD_LAYOUT_CAUCHY = 1,
    POLYMEND_SHARD_LAYOUT_JERASURE = 2,
    POLYMEND_SHARD_LAYOUT_ZFEC = 3,
    POLYMEND_SHARD_LAYOUT_RAID6 = 4
};

typedef uint8_t polymend_shard_state;
enum { POLYMEND_SHARD_STATE_INTACT = 0, POLYMEND_SHARD_STATE_MISSING = 1, POLYMEND_SHARD_STATE_CORRUPT = 2 };

/// The offsets from `begin` up to, but without, `end`.
typedef struct polymend_byte_range {
    size_t begin;
    size_t end;
} polymend_byte_range;

/// Zeros, or a null pointer, give the defaults.
typedef struct polymend_shard_options {
    const size_t* lengths;          ///< for each shard, how many of its bytes are there
    polymend_byte_range* unmended;  ///< if it has room, what can be mended is, and this receives the other offsets
    size_t unmended_size;
} polymend_shard_options;

typedef struct polymend_shard_decoding {
    polymend_decoding decoding;
    size_t unchecked_bytes;  ///< offsets at which no check was left
    size_t zeroed_bytes;     ///< offsets at which the repair leaves zeros in every shard, in place of other bytes
    size_t unmended_ranges;  ///< if there are any, the status is FAILED and yet all else is reported
    bool has_swapped;
    size_t swapped[2];  ///< two shards that held each other's bytes
    bool has_other_layout;
    polymend_shard_layout other_layout;  ///< the shards are healthy in this one
} polymend_shard_decoding;

/// The field must outlive the code.
typedef struct polymend_shard_code polymend_shard_code;

/// Bytes for making a code, and after it for any one call on shards of any size.
size_t polymend_shard_code_workspace_size(size_t data, size_t parity);

/// Requires a binary field of degree 8. Its Conway polynomial gives the same bytes as the other libraries.
polymend_error polymend_shard_code_make(const polymend_shard_code** code, const polymend_field* field, size_t data,
                                        size_t parity, polymend_shard_layout layout, polymend_workspace* work);

/// Writes the parity shards.
polymend_error polymend_shard_code_encode(const polymend_shard_code* code, uint8_t* const* shards, size_t size,
                                          polymend_workspace* work);

/// On entry `states` marks the missing shards, whose pointers may be null; unless the decoding fails, it then tells of
/// each other shard whether it is intact or corrupt. The shards are only read.
polymend_error polymend_shard_code_verify(polymend_decoding* decoding, const polymend_shard_code* code,
                                          uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                          polymend_workspace* work);

/// The same, and then mends the missing and corrupt shards in place. Missing shards need buffers.
polymend_error polymend_shard_code_repair(polymend_decoding* decoding, const polymend_shard_code* code,
                                          uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                          polymend_workspace* work);

/// The same two calls, for short shards and partial repairs, and with all that was found.
polymend_error polymend_shard_code_verify_with(polymend_shard_decoding* decoding, const polymend_shard_code* code,
                                               uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                               const polymend_shard_options* options, polymend_workspace* work);
polymend_error polymend_shard_code_repair_with(polymend_shard_decoding* decoding, const polymend_shard_code* code,
                                               uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                               const polymend_shard_options* options, polymend_workspace* work);

#ifdef __cplusplus
}
#endif

#endif
