// All that the driver needs of MPI. If a rank dies, MPI ends the whole job.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace polymend::tool::mpi {

using Words = std::vector<std::uint64_t>;

/// Starts MPI, and ends it.
class Session {
public:
    Session();
    Session(const Session&) = delete;
    Session& operator=(const Session&) = delete;
    ~Session();
};

/// Whether MPI lets a rank have other threads beside the one that calls it.
bool allows_threads();

std::size_t rank();
std::size_t ranks();

/// Every rank calls these together, and gets the argument of rank 0.
std::uint64_t broadcast(std::uint64_t number);
std::string broadcast(std::string text);

/// Every rank calls this together, and gets its own of the arguments of rank 0, which has one for each rank.
Words scatter(std::vector<Words> all);

/// Every rank calls this together. Rank 0 gets the words of each rank, in order; the others get nothing.
std::vector<Words> gather(Words words);

}  // namespace polymend::tool::mpi
