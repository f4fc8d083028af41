#include <numeric>

#include "core/arena.hpp"
#include "core/parallel.hpp"
#include "polymend/core/machine.hpp"
#include "polymend/core/thread_pool.hpp"
#include "support/fields.hpp"

namespace polymend::test {
namespace {

using detail::bytes_for;
using detail::Scratch;
using detail::Size;

TEST_CASE("sizes saturate instead of wrapping") {
    static_assert((Size(3) * 4 + 5).value == 17);
    static_assert((Size(Size::overflow / 2 + 1) * 2 + 1).value == Size::overflow);
    ExactWorkspace work(100);
    CHECK(detail::require(work, Size::overflow).error().cause == Cause::too_large);
    CHECK(detail::require(work, 101).error().needed == 101);
    CHECK(detail::require(work, 100));
}

TEST_CASE("scratch memory is aligned, fits its query and is given back") {
    for (std::size_t count = 0; count < 70; ++count) {
        ExactWorkspace work(bytes_for<std::uint32_t>(count) + bytes_for<char>(count));
        const std::size_t before = work->available();
        {
            Scratch scratch(work);
            const auto words = scratch.zeros<std::uint32_t>(count);
            const auto bytes = scratch.take<char>(count);
            std::fill(bytes.begin(), bytes.end(), 1);
            CHECK(reinterpret_cast<std::uintptr_t>(bytes.data()) % detail::workspace_alignment == 0);
            CHECK(std::accumulate(words.begin(), words.end(), 0U) == 0);
        }
        CHECK(work->available() == before);
        CHECK(work->peak() >= 5 * count);
    }
}

TEST_CASE("an arena grows without moving what it holds, and takes its memory back") {
    detail::Arena arena;
    for (int round = 0; round < 2; ++round) {
        Scratch scratch(arena);
        std::vector<std::span<std::size_t>> arrays;
        for (std::size_t count = 1; count < 200'000; count *= 3) {
            std::ranges::fill(arrays.emplace_back(scratch.take<std::size_t>(count)), count);
        }
        for (const auto array : arrays) {
            CHECK(std::ranges::count(array, array.size()) == std::ssize(array));
        }
    }
    CHECK(arena.mark() == 0);
}

TEST_CASE("a parallel loop visits each item once, whatever threads and memory it has") {
    for (const std::size_t threads : {1U, 2U, 5U}) {
        ThreadPool pool(threads);
        for (const std::size_t shares : {1U, 3U, 8U}) {
            ExactWorkspace work(bytes_for<char>(1000) * shares, &pool);
            std::vector<int> visits(37);
            detail::parallel_for(work, visits.size(), {1'000'000, bytes_for<char>(1000)},
                                 [&](std::size_t first, std::size_t end, Workspace& own) {
                                     Scratch scratch(own);
                                     for (const char zero = scratch.zeros<char>(1000).back(); first < end; ++first) {
                                         visits[first] += 1 + zero;
                                     }
                                 });
            CHECK(visits == std::vector<int>(37, 1));
        }
    }
}

TEST_CASE("work that cannot fit in memory is refused with its size") {
    const std::size_t bytes = std::min(memory_limit(), Size::overflow - 1024);
    const auto take = [](std::size_t count) {
        return detail::with_arena(nullptr,
                                  [&](Workspace& work) -> Result<void> {
                                      Scratch(work).matrix<std::uint64_t>(count, 1);
                                      return {};
                                  })
            .error();
    };
    CHECK(take(1000).cause == Cause::none);
    CHECK(take(bytes / 8).cause == Cause::out_of_memory);
    CHECK(take(bytes / 8).needed >= bytes);
    CHECK(take(Size::overflow / 8 + 2).cause == Cause::too_large);
}

}  // namespace
}  // namespace polymend::test
