// The parts of a readable report. Every line of one is an assignment that both PARI/GP and Sage accept, and none
// overwrites a variable or an unknown.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>

#include "formats/domain.hpp"
#include "reports/legend.hpp"
#include "text/index.hpp"

namespace polymend::tool {

class Assignments {
public:
    Assignments(Output& out, const NamedDomain& domain, const Legend& legend);

    /// `name`, with underscores after it if the system uses it.
    [[nodiscard]] std::string unused(std::string name) const;
    [[nodiscard]] std::string denominator_name() const;
    [[nodiscard]] std::string unknown(std::size_t row, std::size_t column) const;

    void polynomial(const Terms& terms);
    /// In the first variable, from the constant term up.
    void polynomial(Numbers coefficients);

    /// Starts the line "KEY = ".
    Output& fact(std::string_view key);
    void list(std::string_view key, Numbers numbers);
    /// The lines that every report has after its answer.
    void summary(Status status, bool verified, std::size_t points, unsigned extension_degree);

private:
    [[nodiscard]] bool is_used(std::string_view name) const;
    void preambles();
    void power(std::string_view base, std::uint64_t exponent);
    void element(const NamedField& field, std::string_view integer);
    void term(std::string_view magnitude, std::span<const std::uint32_t> exponents);

    Output& out_;
    const NamedDomain& domain_;
    const Legend& legend_;
    Index<std::string_view> used_;
    std::string prefix_ = "y";  ///< of numbered unknowns
    std::string generator_ = "a";
};

/// Prints the signs of a sum. PARI/GP and Python give up on some thousands of terms, so a long one is put in groups,
/// and those in groups again.
class Sum {
public:
    Sum(Output& out, std::size_t terms);

    /// Call it before each term.
    void next(bool negative = false);
    /// An empty sum is printed as 0.
    void finish();

private:
    static constexpr std::size_t group = 500;

    Output& out_;
    std::size_t levels_ = 0;
    std::size_t done_ = 0;
};

}  // namespace polymend::tool
