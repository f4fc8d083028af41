// The C constants have the values of the C++ enumerators, so a cast converts them.
#include "c/call.hpp"
#include "polymend/codes/cyclic.hpp"
#include "polymend/codes/shards.hpp"
#include "polymend/codes/sync.hpp"
#include "polymend/reconstruct/options.hpp"

using namespace polymend;

#define SAME(enumerator, constant) \
    static_assert(static_cast<int>(enumerator) == POLYMEND_##constant, "polymend.h must list the same members")

SAME(Cause::none, CAUSE_NONE);
SAME(Cause::composite_modulus, CAUSE_COMPOSITE_MODULUS);
SAME(Cause::reducible_modulus, CAUSE_REDUCIBLE_MODULUS);
SAME(Cause::modulus_out_of_range, CAUSE_MODULUS_OUT_OF_RANGE);
SAME(Cause::kernels_unavailable, CAUSE_KERNELS_UNAVAILABLE);
SAME(Cause::method_unavailable, CAUSE_METHOD_UNAVAILABLE);
SAME(Cause::workspace_too_small, CAUSE_WORKSPACE_TOO_SMALL);
SAME(Cause::out_of_memory, CAUSE_OUT_OF_MEMORY);
SAME(Cause::too_large, CAUSE_TOO_LARGE);
SAME(Cause::too_many_points, CAUSE_TOO_MANY_POINTS);
SAME(Cause::too_many_faults, CAUSE_TOO_MANY_FAULTS);
SAME(Cause::size_mismatch, CAUSE_SIZE_MISMATCH);
SAME(Cause::invalid_argument, CAUSE_INVALID_ARGUMENT);
SAME(Cause::error_bound_needed, CAUSE_ERROR_BOUND_NEEDED);
SAME(Cause::element_out_of_range, CAUSE_ELEMENT_OUT_OF_RANGE);
SAME(Cause::repeated_point, CAUSE_REPEATED_POINT);
SAME(Cause::division_by_zero, CAUSE_DIVISION_BY_ZERO);
SAME(Cause::field_too_small, CAUSE_FIELD_TOO_SMALL);
SAME(Cause::parity_out_of_range, CAUSE_PARITY_OUT_OF_RANGE);
SAME(Cause::code_too_long, CAUSE_CODE_TOO_LONG);
SAME(Cause::cancelled, CAUSE_CANCELLED);
SAME(Cause::too_few_points, CAUSE_TOO_FEW_POINTS);
SAME(Cause::too_many_errors, CAUSE_TOO_MANY_ERRORS);
SAME(Cause::not_unique, CAUSE_NOT_UNIQUE);
SAME(Cause::rank_test_failed, CAUSE_RANK_TEST_FAILED);
SAME(Cause::singular_system, CAUSE_SINGULAR_SYSTEM);
SAME(Cause::inconsistent_system, CAUSE_INCONSISTENT_SYSTEM);
SAME(Cause::check_failed, CAUSE_CHECK_FAILED);
SAME(Cause::too_many_erasures, CAUSE_TOO_MANY_ERASURES);
SAME(Cause::uncorrectable, CAUSE_UNCORRECTABLE);
SAME(Cause::out_of_points, CAUSE_OUT_OF_POINTS);
SAME(Cause::not_square, CAUSE_NOT_SQUARE);
SAME(Cause::too_many_variables, CAUSE_TOO_MANY_VARIABLES);
SAME(Cause::field_unsuited, CAUSE_FIELD_UNSUITED);
SAME(Cause::degree_too_high, CAUSE_DEGREE_TOO_HIGH);
SAME(Cause::integer_too_long, CAUSE_INTEGER_TOO_LONG);
SAME(Cause::modulus_needed, CAUSE_MODULUS_NEEDED);

SAME(Status::solved, STATUS_SOLVED);
SAME(Status::ambiguous, STATUS_AMBIGUOUS);
SAME(Status::failed, STATUS_FAILED);

SAME(Method::automatic, METHOD_AUTOMATIC);
SAME(Method::paper, METHOD_PAPER);
SAME(Method::structured, METHOD_STRUCTURED);
SAME(Method::fast, METHOD_FAST);

SAME(Basis::conventional, BASIS_CONVENTIONAL);
SAME(Basis::dual, BASIS_DUAL);

SAME(Grounds::half_distance, GROUNDS_HALF_DISTANCE);
SAME(Grounds::joint, GROUNDS_JOINT);

SAME(Randomizer::none, RANDOMIZER_NONE);
SAME(Randomizer::ccsds, RANDOMIZER_CCSDS);

SAME(ShardLayout::vandermonde, SHARD_LAYOUT_VANDERMONDE);
SAME(ShardLayout::cauchy, SHARD_LAYOUT_CAUCHY);
SAME(ShardLayout::jerasure, SHARD_LAYOUT_JERASURE);
SAME(ShardLayout::zfec, SHARD_LAYOUT_ZFEC);
SAME(ShardLayout::raid6, SHARD_LAYOUT_RAID6);

SAME(ShardState::intact, SHARD_STATE_INTACT);
SAME(ShardState::missing, SHARD_STATE_MISSING);
SAME(ShardState::corrupt, SHARD_STATE_CORRUPT);

const char* polymend_message(polymend_cause cause) {
    constexpr int unknown = 0xff;
    return message(static_cast<Cause>(cause >= 0 && cause < unknown ? cause : unknown));
}
