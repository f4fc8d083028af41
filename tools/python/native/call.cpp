#include "call.hpp"

#include "reports/progress.hpp"

namespace polymend::python {
namespace {

/// Taking the lock can mean a wait of some milliseconds for another thread, so it is done no more often than this.
constexpr std::chrono::milliseconds between_looks(50);

}  // namespace

Call::Call(std::size_t threads)
    : threads_(threads == 0 ? tool::default_threads() : threads),
      next_look_(std::chrono::steady_clock::now() + between_looks) {}

void Call::run(std::size_t count, Task task, void* context) {
    (pool_ ? *pool_ : pool_.emplace(threads_)).run(count, task, context);
}

bool Call::progress(const char* /*stage*/, std::size_t /*done*/, std::size_t /*total*/) {
    if (raised_ || std::chrono::steady_clock::now() < next_look_) {
        return !raised_;
    }
    const Result<void> looked = in_python([] {
        if (PyErr_CheckSignals() != 0) {
            throw py::error_already_set();
        }
    });
    next_look_ = std::chrono::steady_clock::now() + between_looks;
    return static_cast<bool>(looked);
}

const char* cause_name(Cause cause) {
    switch (cause) {
        case Cause::out_of_memory:
            return "out_of_memory";
        case Cause::field_too_small:
            return "field_too_small";
        case Cause::too_few_points:
            return "too_few_points";
        case Cause::too_many_errors:
            return "too_many_errors";
        case Cause::not_unique:
            return "not_unique";
        case Cause::rank_test_failed:
            return "rank_test_failed";
        case Cause::singular_system:
            return "singular_system";
        case Cause::inconsistent_system:
            return "inconsistent_system";
        case Cause::check_failed:
            return "check_failed";
        case Cause::too_many_erasures:
            return "too_many_erasures";
        case Cause::uncorrectable:
            return "uncorrectable";
        case Cause::out_of_points:
            return "out_of_points";
        default:
            return "none";
    }
}

}  // namespace polymend::python
