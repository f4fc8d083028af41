#include "polymend/core/result.hpp"

namespace polymend {

const char* message(Cause cause) {
    switch (cause) {
        case Cause::none:
            return "no error";
        case Cause::composite_modulus:
            return "the modulus is not a prime";
        case Cause::reducible_modulus:
            return "the modulus is reducible; a field needs an irreducible polynomial";
        case Cause::modulus_out_of_range:
            return "the modulus is outside the range of this field type";
        case Cause::kernels_unavailable:
            return "this processor cannot run the kernel set";
        case Cause::method_unavailable:
            return "this build leaves out the fast method";
        case Cause::workspace_too_small:
            return "the workspace is too small";
        case Cause::out_of_memory:
            return "the work needs more memory than this process may use";
        case Cause::too_large:
            return "the problem is too large: its size overflows";
        case Cause::too_many_points:
            return "the number of points needed exceeds the limit of 2^24";
        case Cause::too_many_faults:
            return "there are fewer usable evaluations than were to be corrupted";
        case Cause::size_mismatch:
            return "the sizes of the arguments do not fit together";
        case Cause::invalid_argument:
            return "an argument is outside its documented range";
        case Cause::error_bound_needed:
            return "the paper's method needs a bound on the number of errors";
        case Cause::element_out_of_range:
            return "a value is not an element of the field";
        case Cause::repeated_point:
            return "the points are not distinct";
        case Cause::division_by_zero:
            return "division by zero";
        case Cause::field_too_small:
            return "the field is too small: it has fewer elements than the points needed";
        case Cause::parity_out_of_range:
            return "a code needs at least one data symbol and at least one parity symbol";
        case Cause::code_too_long:
            return "the word is longer than the order of generator^root_step; shorten it, or use a primitive element";
        case Cause::cancelled:
            return "the call was cancelled";
        case Cause::too_few_points:
            return "too few usable points for these degrees; add more points";
        case Cause::too_many_errors:
            return "too many errors, or degree bounds that are too low; add more points or raise the bounds";
        case Cause::not_unique:
            return "another solution may lie within the error bound; more points would settle it";
        case Cause::rank_test_failed:
            return "the paper's rank test failed; the default method also accepts fewer errors and lower degrees";
        case Cause::singular_system:
            return "the system is singular: A does not have full column rank, so the solution is not unique";
        case Cause::inconsistent_system:
            return "the system is inconsistent: [A | b] has a higher rank than A, so there is no solution";
        case Cause::check_failed:
            return "the nearest solution does not satisfy A f = g b; add more points, or check the system";
        case Cause::too_many_erasures:
            return "more symbols of a word are erased, or more shards missing, than there are parity symbols";
        case Cause::uncorrectable:
            return "too many errors for this parity; marking the known bad symbols as erasures would reach further";
        case Cause::out_of_points:
            return "the points allowed ran out before the answer was found and confirmed";
        case Cause::not_square:
            return "the matrix is not square";
        case Cause::too_many_variables:
            return "there are more than the limit of 64 variables";
        case Cause::field_unsuited:
            return "several variables need the rationals or a prime field above 2^30";
        case Cause::degree_too_high:
            return "a degree exceeds the limit of 2^22, or the system's degree could be too high to test in this field";
        case Cause::integer_too_long:
            return "an integer exceeds the limit of 2^22 digits";
        case Cause::modulus_needed:
            return "this field has no default modulus; give an irreducible polynomial";
    }
    return "unknown cause";
}

}  // namespace polymend
