// How a long call runs: without the interpreter lock, until it ends or Python raises.
#pragma once

#include <chrono>
#include <cstddef>
#include <exception>
#include <optional>

#include "failure.hpp"
#include "module.hpp"
#include "polymend/core/thread_pool.hpp"
#include "reports/answer.hpp"

namespace polymend::python {

/// The executor of one call. It starts its threads at the first parallel step, so small calls never pay for them.
class Call final : public Executor {
public:
    /// 0 asks for a thread on each processor.
    explicit Call(std::size_t threads);

    [[nodiscard]] std::size_t threads() const override { return threads_; }
    void run(std::size_t count, Task task, void* context) override;
    /// Lets Python's signal handlers run, and cancels if one of them raises.
    bool progress(const char* stage, std::size_t done, std::size_t total) override;

    /// Returns the answer of work(), which runs without the lock. An Error that means "no answer" becomes a failed one.
    template <class Answer, class Work>
    Answer answer(const Work& work) {
        Result<Answer> result = [&] {
            const py::gil_scoped_release unlocked;
            return work();
        }();
        if (raised_) {
            std::rethrow_exception(raised_);
        }
        if (!result && tool::failure(result.error()).exit() == tool::Exit::unsolved) {
            Answer failed;
            failed.cause = result.error().cause;
            return failed;
        }
        return tool::unwrap(std::move(result));
    }

    /// Runs step() with the lock, from within the work. What it throws is kept for `answer` to throw.
    template <class Step>
    Result<void> in_python(const Step& step) {
        const py::gil_scoped_acquire locked;
        try {
            step();
            return {};
        } catch (...) {
            raised_ = std::current_exception();
            return Error{Cause::cancelled};
        }
    }

private:
    std::size_t threads_;
    std::optional<ThreadPool> pool_;
    std::chrono::steady_clock::time_point next_look_;
    std::exception_ptr raised_;
};

/// The enumerator's name, for a cause that an answer can have.
const char* cause_name(Cause cause);

/// Gives the class of an answer its `status`, `cause` and `message`, as text.
template <class Answer>
py::class_<Answer> bind_outcome(py::module_& module, const char* name) {
    py::class_<Answer> bound(module, name);
    bound.def_property_readonly("status", [](const Answer& answer) { return tool::name(answer.status); });
    bound.def_property_readonly("cause", [](const Answer& answer) { return cause_name(answer.cause); });
    bound.def_property_readonly("message", [](const Answer& answer) { return message(answer.cause); });
    return bound;
}

}  // namespace polymend::python
