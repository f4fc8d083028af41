#include "world.hpp"

#include <mpi.h>

#include <algorithm>
#include <new>

#include "failure.hpp"

namespace polymend::tool::mpi {
namespace {

/// MPI counts in int, so long arrays go in pieces.
template <class Array, class Transfer>
void in_pieces(Array& array, const Transfer& transfer) {
    constexpr std::size_t piece = std::size_t{1} << 24;
    for (std::size_t first = 0; first < array.size(); first += piece) {
        transfer(&array[first], static_cast<int>(std::min(piece, array.size() - first)));
    }
}

void send(Words& words, std::size_t target) {
    in_pieces(words, [&](std::uint64_t* data, int count) {
        MPI_Send(data, count, MPI_UINT64_T, static_cast<int>(target), 0, MPI_COMM_WORLD);
    });
}

Words receive(std::uint64_t size, std::size_t source) {
    Words words;
    try {
        words.resize(size);
    } catch (const std::bad_alloc&) {  // the other ranks would wait for ever
        note(message(Cause::out_of_memory));
        MPI_Abort(MPI_COMM_WORLD, static_cast<int>(Exit::refused));
    }
    in_pieces(words, [&](std::uint64_t* data, int count) {
        MPI_Recv(data, count, MPI_UINT64_T, static_cast<int>(source), 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    });
    return words;
}

}  // namespace

Session::Session() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
}

Session::~Session() {
    MPI_Finalize();
}

bool allows_threads() {
    int provided = 0;
    MPI_Query_thread(&provided);
    return provided >= MPI_THREAD_FUNNELED;
}

std::size_t rank() {
    int number = 0;
    MPI_Comm_rank(MPI_COMM_WORLD, &number);
    return static_cast<std::size_t>(number);
}

std::size_t ranks() {
    int count = 0;
    MPI_Comm_size(MPI_COMM_WORLD, &count);
    return static_cast<std::size_t>(count);
}

std::uint64_t broadcast(std::uint64_t number) {
    MPI_Bcast(&number, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    return number;
}

std::string broadcast(std::string text) {
    text.resize(broadcast(text.size()));
    in_pieces(text, [](char* bytes, int count) { MPI_Bcast(bytes, count, MPI_CHAR, 0, MPI_COMM_WORLD); });
    return text;
}

Words scatter(std::vector<Words> all) {
    Words sizes(all.size());
    std::ranges::transform(all, sizes.begin(), &Words::size);
    std::uint64_t size = 0;
    MPI_Scatter(sizes.data(), 1, MPI_UINT64_T, &size, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    if (rank() != 0) {
        return receive(size, 0);
    }
    for (std::size_t target = 1; target < all.size(); ++target) {
        send(all[target], target);
    }
    return std::move(all[0]);
}

std::vector<Words> gather(Words words) {
    const std::uint64_t size = words.size();
    Words sizes(rank() == 0 ? ranks() : 0);
    MPI_Gather(&size, 1, MPI_UINT64_T, sizes.data(), 1, MPI_UINT64_T, 0, MPI_COMM_WORLD);
    if (rank() != 0) {
        send(words, 0);
        return {};
    }
    std::vector<Words> all(sizes.size());
    all[0] = std::move(words);
    for (std::size_t source = 1; source < all.size(); ++source) {
        all[source] = receive(sizes[source], source);
    }
    return all;
}

}  // namespace polymend::tool::mpi
