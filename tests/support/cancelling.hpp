#pragma once

#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>

#include "polymend/core/executor.hpp"
#include "polymend/core/result.hpp"

namespace polymend::test {

/// Runs call(executor) to its end, and then once more for each report of progress, to cancel it there.
/// Returns the number of reports.
template <class Call>
std::size_t check_cancelled_at_each_report(const Call& call) {
    struct Canceller final : Executor {
        std::size_t reports = 0;
        std::size_t last = SIZE_MAX;
        bool progress(const char* /*stage*/, std::size_t done, std::size_t total) override {
            CHECK(done <= total);
            return ++reports < last;
        }
    };
    Canceller patient;
    REQUIRE(call(&patient));
    for (std::size_t last = 1; last <= patient.reports; ++last) {
        INFO("report ", last, " of ", patient.reports);
        Canceller canceller;
        canceller.last = last;
        CHECK(call(&canceller).error().cause == Cause::cancelled);
        CHECK(canceller.reports == last);
    }
    return patient.reports;
}

}  // namespace polymend::test
