#include "polymend/core/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

#include "polymend/core/machine.hpp"

namespace polymend {

struct ThreadPool::State {
    std::vector<std::thread> workers;
    std::mutex turn;  // held for the whole of one `run`

    std::mutex mutex;  // guards all writes below
    std::condition_variable changed;
    Task task = nullptr;
    void* context = nullptr;
    std::atomic<std::size_t> unclaimed = 0;
    std::atomic<std::size_t> unfinished = 0;
    std::atomic<bool> closing = false;

    /// Parallel steps follow each other closely, and a sleeping thread wakes slowly, so this polls for a moment first.
    template <class Ready>
    void await(Ready ready) {
        const auto deadline = std::chrono::steady_clock::now() + std::chrono::microseconds(500);
        while (!ready() && std::chrono::steady_clock::now() < deadline) {
            std::this_thread::yield();
        }
        if (!ready()) {
            std::unique_lock lock(mutex);
            changed.wait(lock, ready);
        }
    }

    void run_unclaimed() {
        std::unique_lock lock(mutex);
        while (unclaimed > 0) {
            const std::size_t index = --unclaimed;
            lock.unlock();
            task(context, index);
            lock.lock();
            if (--unfinished == 0) {
                changed.notify_all();
            }
        }
    }

    void serve() {
        while (!closing) {
            await([this] { return closing || unclaimed > 0; });
            run_unclaimed();
        }
    }
};

ThreadPool::ThreadPool(std::size_t threads) : state_(std::make_unique<State>()) {
    if (threads == 0) {
        threads = processor_count();
    }
    try {
        while (state_->workers.size() + 1 < threads) {
            state_->workers.emplace_back(&State::serve, state_.get());
        }
    } catch (const std::system_error&) {
        // Fewer threads give the same answers.
    }
}

ThreadPool::~ThreadPool() {
    {
        const std::lock_guard lock(state_->mutex);
        state_->closing = true;
    }
    state_->changed.notify_all();
    for (std::thread& worker : state_->workers) {
        worker.join();
    }
}

std::size_t ThreadPool::threads() const {
    return state_->workers.size() + 1;
}

void ThreadPool::run(std::size_t count, Task task, void* context) {
    const std::lock_guard turn(state_->turn);
    {
        const std::lock_guard lock(state_->mutex);
        state_->task = task;
        state_->context = context;
        state_->unfinished = count;
        state_->unclaimed = count;
    }
    state_->changed.notify_all();
    state_->run_unclaimed();
    state_->await([this] { return state_->unfinished == 0; });
}

}  // namespace polymend
