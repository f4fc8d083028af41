#pragma once

#include "reports/assignments.hpp"
#include "world.hpp"

namespace polymend::tool::mpi {

/// What a report says of the ranks.
struct Roll {
    Words corrupt;
    bool distributed;        ///< or else rank 0 did the work alone
    std::size_t rounds = 0;  ///< in which points were dealt out

    void write(Json& json) const {
        json.key("ranks").number(ranks()).key("distributed").boolean(distributed).key("corrupt_ranks").array();
        for (const std::uint64_t owner : corrupt) {
            json.number(owner);
        }
        json.end().key("rounds").number(rounds);
    }

    void print(Assignments& lines) const {
        lines.fact("ranks") << ranks() << "\n";
        lines.list("corrupt_ranks", corrupt);
    }
};

}  // namespace polymend::tool::mpi
