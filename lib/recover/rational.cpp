#include "recover/rational.hpp"

#include <bit>
#include <set>

#include "recover/confirm.hpp"
#include "recover/image.hpp"
#include "recover/lifting.hpp"
#include "recover/primes.hpp"

namespace polymend::detail {
namespace {

/// A coefficient of b bits is surely lifted from primes of 3b bits and some to spare. The rest allows for wrong ones.
constexpr double prime_bits_per_bit = 8;
constexpr double spare_prime_bits = 2048;

/// After so many refutations, the images that led to them are given up too.
constexpr std::size_t refutations_with_old_images = 4;

class RationalRecovery {
public:
    RationalRecovery(Inquiry& inquiry, KernelSet kernels)
        : inquiry_(inquiry), kernels_(kernels), primes_(inquiry.random.next()), lifting_(no_images()) {}

    Exact run() {
        for (;;) {  // until the course gives up
            try {
                lift();
                test();
                name_the_wrong();
                return std::move(lifting_.functions());
            } catch (const Setback& setback) {
                change_course(setback);
            }
        }
    }

private:
    [[nodiscard]] Lifting no_images() const { return {inquiry_.problem.outputs, inquiry_.options.common_denominator}; }

    /// In lowest terms, a polynomial is a factor of one within the bounds, and so by Mahler's measure has at most one
    /// more bit for each degree in each variable. A box has no bounds, and ends at `max_points`.
    [[nodiscard]] double most_prime_bits() const {
        const Problem& problem = inquiry_.problem;
        const double degrees =
            problem.variables == 0 ? 0 : static_cast<double>(problem.variables) * problem.degree_bound;
        return prime_bits_per_bit * (problem.bits_bound + degrees) + spare_prime_bits;
    }

    WorkField field_of(std::uint64_t prime) {
        ++inquiry_.report.primes;
        latest_prime_ = prime;
        return {prime, kernels_};
    }

    std::uint64_t prime_for_image() {
        return !inquiry_.take(Shortcut::transform_primes) ? primes_.fresh()
               : inquiry_.problem.is_box()                ? primes_.wide()
                                                          : primes_.narrow();
    }

    void lift() {
        while (!lifting_.is_finished()) {
            const std::uint64_t prime = prime_for_image();
            lifting_.add(prime, recover_image(inquiry_, field_of(prime), lifting_.open_outputs(), experience_));
            inquiry_.course.note_image();
            prime_bits_ += static_cast<double>(std::bit_width(prime));
            // Lifting costs more with each prime, so among many primes it is not tried for every one.
            if (const std::size_t images = lifting_.primes().size(); images >= due_) {
                due_ = images + 1 + images / 16;
                lifting_.lift(inquiry_.course.shortcuts(), inquiry_.work);
                if (!lifting_.is_finished() && prime_bits_ > most_prime_bits()) {
                    throw Setback(Reason::no_lift);
                }
            }
        }
        inquiry_.report.finished_entries = inquiry_.problem.outputs;
    }

    /// Where a proof fails, a fresh prime tells which outputs to reopen.
    void test() {
        const Problem& problem = inquiry_.problem;
        if (problem.prove && is_proved(inquiry_, lifting_.functions())) {
            return;
        }
        const std::vector<std::size_t> refuted = confirm(inquiry_, field_of(primes_.fresh()), lifting_.functions());
        std::ranges::for_each(refuted, [&](std::size_t output) { lifting_.reopen(output); });
        if (!refuted.empty()) {
            throw Setback(Reason::refuted);
        }
        if (problem.prove) {
            throw Stop(Cause::check_failed);
        }
    }

    void change_course(const Setback& setback) {
        const Reason reason = setback.reason;
        if (inquiry_.problem.is_box() || reason == Reason::silence || reason == Reason::noise) {
            doubted_.insert(latest_prime_);
        }
        inquiry_.course.note(setback);
        if (reason != Reason::refuted || inquiry_.course.count(reason) > 1) {
            experience_ = {};
        }
        if (reason == Reason::no_lift ||
            (reason == Reason::refuted && inquiry_.course.count(reason) > refutations_with_old_images)) {
            if (inquiry_.problem.is_box()) {
                doubted_.insert(lifting_.primes().begin(), lifting_.primes().end());
            }
            inquiry_.take_back_names(0);
            lifting_ = no_images();
            prime_bits_ = 0;
            due_ = 0;
        }
    }

    /// A box is not blamed for a prime whose replies agree with the answer, whatever was made of them. The points of a
    /// wrong prime are not listed.
    void name_the_wrong() {
        ParametricAnswer& report = inquiry_.report;
        std::ranges::for_each(lifting_.wrong_primes(), [&](std::uint64_t prime) { doubted_.insert(prime); });
        if (inquiry_.problem.is_box()) {
            auto verdict = inquiry_.history.judge(lifting_.functions(), std::move(report.wrong_points), inquiry_.work);
            report.wrong_points = std::move(verdict.wrong_points);
            std::ranges::for_each(verdict.supporting_primes, [&](std::uint64_t prime) { doubted_.erase(prime); });
        }
        std::erase_if(report.wrong_points, [&](const PointName& point) { return doubted_.contains(point[0]); });
        report.wrong_primes.assign(doubted_.begin(), doubted_.end());
    }

    Inquiry& inquiry_;
    KernelSet kernels_;
    Primes primes_;
    std::uint64_t latest_prime_ = 0;
    Experience experience_;

    Lifting lifting_;
    double prime_bits_ = 0;  // of its primes
    std::size_t due_ = 0;    // the images for its next try

    std::set<std::uint64_t> doubted_;  // primes
};

}  // namespace

Exact recover_rational(Inquiry& inquiry, KernelSet kernels) {
    return RationalRecovery(inquiry, kernels).run();
}

}  // namespace polymend::detail
