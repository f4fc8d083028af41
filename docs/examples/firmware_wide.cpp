// Firmware that recovers y = f/g modulo the 256-bit prime of secp256k1's scalars, with three unknowns and degrees 2,
// from 12 evaluations of which 5 are wrong. It returns 0 if it finds the planted answer.
#include <algorithm>
#include <array>
#include <cstddef>

#include "polymend/field/wide.hpp"
#include "polymend/poly/polynomial.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "polymend/reconstruct/reconstruct.hpp"

namespace {

using namespace polymend;
using F = Wide256;

constexpr WideInteger prime = *WideInteger::parse("0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141");

constexpr std::size_t unknowns = 3;
constexpr std::size_t errors = 5;
constexpr ReconstructOptions options{.numerator_degree = 2, .denominator_degree = 2, .max_errors = errors};
constexpr std::size_t count = paper_points({unknowns, 2, 2}, errors);

std::array<std::array<Element<F>, 3>, unknowns + 1> planted;  // f_1, f_2, f_3 and g
std::array<Element<F>, count> points;
std::array<Element<F>, unknowns * count> values;
std::array<std::byte, PointSet<F>::workspace_size(count) + reconstruct_workspace_size<F>(count, unknowns, options)>
    memory;

/// Stands in for the unreliable source of the evaluations, whose first ones are wrong.
void measure(const F& field) {
    Random noise(1);
    for (auto& polynomial : planted) {
        std::ranges::generate(polynomial, [&] { return random_element(field, noise); });
    }
    planted.back().back() = field.one();
    for (std::size_t l = 0; l < count; ++l) {
        points[l] = field.element(l);
        const auto scale = field.inverse(poly::evaluate(field, planted.back(), points[l]));
        for (std::size_t i = 0; i < unknowns; ++i) {
            values[i * count + l] = l < errors ? random_element(field, noise)
                                               : field.multiply(poly::evaluate(field, planted[i], points[l]), scale);
        }
    }
}

bool is_planted(const AnswerView<F>& answer) {
    bool same = answer.status == Status::solved;
    for (std::size_t i = 0; same && i <= unknowns; ++i) {
        same = std::ranges::equal(i < unknowns ? answer.numerators.row(i) : answer.denominator, planted[i]);
    }
    for (std::size_t l = 0; same && l < count; ++l) {
        same = answer.verdicts[l] == (l < errors ? Verdict::wrong : Verdict::right);
    }
    return same;
}

}  // namespace

int main() {
    const auto field = F::prime(prime);
    if (!field) {
        return 1;
    }
    measure(*field);
    Workspace work(memory);
    const auto set = PointSet<F>::make(*field, points, work);
    if (!set) {
        return 1;
    }
    const auto answer = reconstruct(*set, ConstMatrix<F>(values.data(), unknowns, count), options, work);
    return answer && is_planted(*answer) ? 0 : 2;
}
