// Finds the wrong one among five values of the line 2^200 + 3x, modulo 2^255 − 19.
#include "polymend/polymend.hpp"

int main() {
    const auto prime =
        polymend::WideInteger::parse("0x7fffffffffffffffffffffffffffffffffffffffffffffffffffffffffffffed");
    const auto field = polymend::wide_prime_field(*prime);
    polymend::WideEvaluations shares{.points = {1, 2, 3, 4, 5}, .entries = {3, 6, 9, 777, 15}};
    for (polymend::WideInteger& value : shares.entries) {
        value.limbs[3] = 256;
    }
    const auto answer = polymend::reconstruct(*field, shares, {.numerator_degree = 1});
    const bool found = answer && answer->status == polymend::Status::solved && answer->wrong_points.at(0) == 4 &&
                       answer->numerators[0][0].limbs[3] == 256 && answer->numerators[0][1] == 3;
    return found ? 0 : 1;
}
