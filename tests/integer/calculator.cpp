// Answers one question on each line, so that python_test.py can hold the results against Python's integers.
#include <iostream>
#include <sstream>
#include <vector>

#include "integer/rational.hpp"
#include "integer/remainders.hpp"

namespace {

using polymend::detail::Integer;

/// The operands are a prime, its residue, the next prime, and so on.
Integer combined(const std::vector<Integer>& operands) {
    std::vector<std::uint64_t> primes;
    std::vector<std::uint64_t> residues;
    for (std::size_t i = 0; i < operands.size(); ++i) {
        (i % 2 == 0 ? primes : residues).push_back(std::stoull(operands[i].decimal()));
    }
    return polymend::detail::Remainders(primes).combine(residues);
}

std::vector<Integer> results(const std::string& question, const std::vector<Integer>& operands) {
    const Integer& a = operands.at(0);
    const Integer& b = operands.at(1);
    if (question == "arithmetic") {
        return {a + b, a - b, a * b, a / b, a % b, gcd(a, b)};
    }
    if (question == "remainders") {
        return {combined(operands)};
    }
    const auto fraction = nearest_rational(a, b, 40);
    return fraction ? std::vector{fraction->numerator, fraction->denominator} : std::vector<Integer>();
}

}  // namespace

int main() {
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream words(line);
        std::string question;
        words >> question;
        std::vector<Integer> operands;
        for (std::string word; words >> word;) {
            operands.push_back(Integer::from_decimal(word));
        }
        for (const Integer& result : results(question, operands)) {
            std::cout << result.decimal() << ' ';
        }
        std::cout << '\n';
    }
}
