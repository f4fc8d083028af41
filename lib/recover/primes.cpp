#include "recover/primes.hpp"

#include "polymend/field/detail/modular.hpp"

namespace polymend::detail {

bool Primes::take(std::uint64_t candidate) {
    return is_prime(candidate) && taken_.insert(candidate).second;
}

std::uint64_t Primes::narrow() {
    constexpr std::uint64_t top = std::uint64_t{1} << 30;
    while (twos_ > 0) {
        if (const std::uint64_t below = ++multiple_ << twos_; below > top / 4) {
            --twos_;
            multiple_ = 0;
        } else if (take(top + 1 - below)) {
            return top + 1 - below;
        }
    }
    return fresh();
}

std::uint64_t Primes::wide() {
    constexpr unsigned twos = Shortcuts::wide_twos;
    for (;;) {
        const std::uint64_t below = (1 + (random_.next() >> (twos + 5))) << twos;  // at most 2^59
        if (const std::uint64_t candidate = (std::uint64_t{1} << 63) + 1 - below; take(candidate)) {
            return candidate;
        }
    }
}

std::uint64_t Primes::fresh() {
    for (;;) {
        if (const std::uint64_t candidate = random_.next() >> 2 | std::uint64_t{1} << 62 | 1; take(candidate)) {
            return candidate;
        }
    }
}

}  // namespace polymend::detail
