// Decimal input and output. A group is 19 digits, the most that fit in a limb. A long number is cut in two at a power
// of ten, and so on down to pieces that are converted one group at a time.
#include <vector>

#include "core/assert.hpp"
#include "integer/cutoffs.hpp"
#include "integer/integer.hpp"

namespace polymend::detail {
namespace {

constexpr std::size_t group_digits = 19;
constexpr Limb group_radix = 10'000'000'000'000'000'000U;
constexpr std::size_t piece_digits = group_digits * cutoffs::decimal_piece;

/// The powers at which a number of that many digits is cut: power k has piece_digits·2^k zeros.
std::vector<Integer> cutting_powers(std::size_t digits) {
    std::vector<Integer> powers;
    if (digits > piece_digits) {
        static const Integer first = Integer::from_decimal(std::string(piece_digits, '9')) + 1;
        powers.push_back(first);
        while (piece_digits << powers.size() < digits) {
            powers.push_back(powers.back() * powers.back());
        }
    }
    return powers;
}

Integer read_piece(std::string_view digits) {
    Limbs value((digits.size() + group_digits - 1) / group_digits);
    for (std::size_t read = 0; read < value.size(); ++read) {
        const std::size_t length = (digits.size() - 1) % group_digits + 1;
        Limb group = 0;
        for (const char digit : digits.substr(0, length)) {
            POLYMEND_ASSERT(digit >= '0' && digit <= '9');
            group = 10 * group + static_cast<Limb>(digit - '0');
        }
        value[read] = scale_limbs({value.begin(), read}, group_radix, group);
        digits.remove_prefix(length);
    }
    return Integer(std::move(value));
}

Integer read_decimal(std::string_view digits, std::span<const Integer> powers) {
    if (powers.empty()) {
        return read_piece(digits);
    }
    const auto smaller = powers.first(powers.size() - 1);
    const std::size_t high = digits.size() - std::min(digits.size(), piece_digits << smaller.size());
    return read_decimal(digits.substr(0, high), smaller) * powers.back() + read_decimal(digits.substr(high), smaller);
}

/// The writers put a number's digits before `end`, where there are zeros enough.
void write_group(Limb group, char* end) {
    for (; group >= 10; group /= 100) {
        const auto pair = static_cast<unsigned>(group % 100);
        *--end = static_cast<char>('0' + pair % 10);
        *--end = static_cast<char>('0' + pair / 10);
    }
    if (group != 0) {
        *--end = static_cast<char>('0' + group);
    }
}

void write_piece(Limbs value, char* end) {
    constexpr Divisor radix(group_radix);
    for (; value.size() > 1; end -= group_digits) {
        write_group(divide_by_limb(value, radix), end);
        value.trim();
    }
    write_group(value.empty() ? 0 : value[0], end);
}

void write_decimal(const Integer& value, std::span<const Integer> powers, char* end) {
    if (value.limbs().size() <= cutoffs::decimal_piece || powers.empty()) {
        write_piece(Limbs(value.limbs()), end);
        return;
    }
    const auto smaller = powers.first(powers.size() - 1);
    const auto [high, low] = divide_integers(value, powers.back());
    write_decimal(low, smaller, end);
    if (high.sign() != 0) {
        write_decimal(high, smaller, end - (piece_digits << smaller.size()));
    }
}

}  // namespace

Integer Integer::from_decimal(std::string_view digits) {
    const bool negative = digits.starts_with('-');
    digits.remove_prefix(negative ? 1 : 0);
    POLYMEND_ASSERT(!digits.empty());
    return Integer(read_decimal(digits, cutting_powers(digits.size())).magnitude_, negative);
}

std::string Integer::decimal() const {
    // log10(2) is just below 0.30103.
    const auto longest = static_cast<std::size_t>(std::uint64_t{bits()} * 30103 / 100000 + 1);
    std::string text(1 + longest, '0');
    write_decimal(*this, cutting_powers(longest), text.data() + text.size());
    std::size_t first = std::min(text.find_first_not_of('0'), longest);
    if (negative_) {
        text[--first] = '-';
    }
    text.erase(0, first);
    return text;
}

}  // namespace polymend::detail
