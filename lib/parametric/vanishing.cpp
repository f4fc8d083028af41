#include "parametric/vanishing.hpp"

#include <algorithm>
#include <cmath>

#include "core/table.hpp"
#include "poly/rows.hpp"
#include "recover/primes.hpp"

namespace polymend::detail {
namespace {

/// Fewer points cost as much as these.
constexpr std::size_t points_in_lanes = 16;
/// Of any prime that a proof takes, at least.
constexpr double proof_prime_bits = 29;
/// For all other reasons than that it divides a divisor, so many primes may give no value at all.
constexpr double spare_proof_primes = 64;

/// At how many of `count` distinct points the outputs are defined; nothing if one of them is not zero there.
std::optional<std::size_t> count_zeros(const Composition& residuals, const WorkField& work_field, std::size_t count,
                                       Random& random, Workspace& work) {
    return work_field.visit([&]<Field F>(const F& field) -> std::optional<std::size_t> {
        std::vector<Element<F>> points(affordable<Element<F>>(count));
        choose_points(field, points, static_cast<std::size_t>(random.next()));
        Table<Element<F>> values(residuals.outputs(), count);
        std::vector<std::uint8_t> answered(count);
        residuals(work_field, Batch<F>{field, {points.data(), residuals.variables(), count}, values, answered}, work);
        must(finished(work));
        for (std::size_t i = 0; i < values.rows(); ++i) {
            if (!std::ranges::equal(values.row(i), answered,
                                    [](Element<F> y, bool is_defined) { return !is_defined || y == Element<F>{}; })) {
                return std::nullopt;
            }
        }
        return static_cast<std::size_t>(std::ranges::count(answered, 1));
    });
}

/// The number of points, if every work field can be made to hold twice as many.
std::size_t points_within_reach(double count) {
    return 2 * count <= WorkField::most_elements ? static_cast<std::size_t>(count) : throw Stop(Cause::degree_too_high);
}

}  // namespace

bool vanishes(const Ground& domain, const Composition& residuals, Extent extent, double divisor_bits, Workspace& work) {
    const auto* const rationals = std::get_if<Rationals>(&domain);
    const std::size_t needed = points_within_reach(extent.degree + 1);
    const double bits_needed = extent.bits + 2;
    Primes primes(0);
    Random random(0);
    // Each round gains a prime, or loses one of the few that can be lost, or doubles the spare points.
    double primes_to_lose = divisor_bits / proof_prime_bits + spare_proof_primes;
    double spare = 0;
    for (double bits = 0; bits < bits_needed;) {
        announce(work, "proving", static_cast<std::size_t>(bits), static_cast<std::size_t>(bits_needed));
        const std::size_t count = points_within_reach(static_cast<double>(needed) + spare);
        const WorkField field = rationals != nullptr ? WorkField(primes.narrow(), rationals->kernels)
                                                     : WorkField(domain, std::uint64_t{count} * 2);
        if (count > field.max_integer()) {
            throw Stop(Cause::degree_too_high);
        }
        const std::optional<std::size_t> zeros = count_zeros(residuals, field, count, random, work);
        if (!zeros) {
            return false;
        }
        if (*zeros >= needed) {
            bits += rationals != nullptr ? std::log2(static_cast<double>(field.max_integer())) : bits_needed;
        } else if (*zeros > 0 || rationals == nullptr) {
            spare = 2 * static_cast<double>(count - *zeros);
        } else if (--primes_to_lose < 0) {
            throw Stop(Cause::check_failed);
        }
    }
    return true;
}

bool may_vanish(const Ground& domain, const Composition& residuals, std::uint64_t seed, Workspace& work) {
    const auto* const rationals = std::get_if<Rationals>(&domain);
    const WorkField field =
        rationals != nullptr ? WorkField(Primes(seed).fresh(), rationals->kernels) : WorkField::for_tests(domain, 0);
    Random random(seed);
    return count_zeros(residuals, field, 2, random, work).has_value();
}

double points_to_vanish(const Ground& domain, Extent extent) {
    const double fields = std::holds_alternative<Rationals>(domain) ? extent.bits / proof_prime_bits + 1 : 1;
    return (extent.degree + points_in_lanes) * fields;
}

}  // namespace polymend::detail
