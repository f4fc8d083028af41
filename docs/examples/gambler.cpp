// A gambler wins each round with chance p, and stops at 0 or 4 coins. Unknown k is the chance of reaching 4 from k.
#include <iostream>

#include "polymend/polymend.hpp"

int main() {
    const auto p = polymend::Expression::variable(0);
    polymend::ParametricSystem system{.left = {{0, 0, 1}, {4, 4, 1}}, .right = {{4, 0, 1}}};  // w0 = 0 and w4 = 1
    for (std::size_t k = 1; k < 4; ++k) {
        system.left.insert(system.left.end(), {{k, k, 1}, {k, k + 1, -p}, {k, k - 1, p - 1}});
    }
    const auto answer = polymend::solve(polymend::Rationals{}, system, {.common_denominator = true});
    if (!answer || !answer->verified) {
        std::cerr << polymend::message(answer ? answer->cause : answer.error().cause) << '\n';
        return 1;
    }
    const polymend::Terms& g = answer->denominators[0];
    for (std::size_t term = 0; term < g.coefficients.size(); ++term) {
        std::cout << "+ (" << g.coefficients[term] << ")*p^" << g.exponents[term] << ' ';
    }
    std::cout << '\n';
    return g == polymend::Terms{{"2", "-2", "1"}, {2, 1, 0}} ? 0 : 1;
}
