#include "parametric/learning.hpp"

#include <algorithm>

#include "core/arena.hpp"
#include "parametric/sources.hpp"
#include "recover/primes.hpp"

namespace polymend {
namespace detail {
namespace {

/// A witness is unlucky about once in 2^29 pivots, or more rarely.
constexpr std::size_t most_tries = 16;

/// The chance that one witness takes a given value for zero. It is at most a half, so that few of them are enough.
double chance_of_false_zero(const WorkField& field, Extent extent) {
    const double chance =
        (extent.degree + 1) / static_cast<double>(field.max_integer()) + extent.bits * Primes::chance_per_bit;
    return chance <= 0.5 ? chance : throw Stop(Cause::degree_too_high);
}

}  // namespace

Learned learn(const Ground& domain, const Formulas& formulas, Questions questions,
              const std::function<void(Recorder&)>& record) {
    const Extent extent = questions.extent + formulas.divisor_extent();
    const auto* const rationals = std::get_if<Rationals>(&domain);
    Random random(Random(questions.seed).next() + formulas.fingerprint());
    Primes primes(random.next());
    std::optional<WorkField> field;
    for (std::size_t tries = 0; tries < most_tries; ++tries) {
        std::vector<std::unique_ptr<Witness>> witnesses;
        double chance = 1 + questions.count + static_cast<double>(formulas.divisors().size());
        while (chance > questions.max_chance_wrong) {
            if (rationals != nullptr) {
                field.emplace(primes.fresh(), rationals->kernels);
            } else if (!field) {
                field = WorkField::for_tests(domain, extent.degree);
            }
            field->visit([&](const auto& own) {
                witnesses.push_back(make_witness(own, elements_of(own, *field, formulas.constants()), random.next()));
            });
            chance *= chance_of_false_zero(*field, extent);
        }
        try {
            Recorder recorder(formulas.tape(), std::move(witnesses));
            if (std::ranges::any_of(formulas.divisors(), [&](Node divisor) { return recorder.is_zero(divisor); })) {
                throw Stop(Cause::division_by_zero);
            }
            record(recorder);
            return {recorder.take_tape(), chance};
        } catch (const Unlucky&) {
            continue;
        }
    }
    throw Stop(Cause::check_failed);
}

namespace {

Result<void> check_in(const Ground& domain, const Expression& expression) {
    return until_stopped([&] {
        Formulas formulas(domain);
        formulas.add(expression);
        if (!formulas.divisors().empty()) {
            learn(domain, formulas, {}, [](Recorder&) {});
        }
    });
}

}  // namespace
}  // namespace detail

Result<void> check(const Domain& domain, const Expression& expression) {
    return detail::check_in(domain, expression);
}

template <class>
Result<void> check(const AnyWideField& field, const Expression& expression) {
    return detail::check_in(field, expression);
}
template Result<void> check(const AnyWideField&, const Expression&);

}  // namespace polymend
