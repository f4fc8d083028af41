// The probes of a job over the rationals or in several variables, kept in a file. The library's points depend only on
// its options and on the values that it got, so a job that starts again asks for the same points, and finds them here.
//
//     # polymend probes: version 2
//     # problem: query over QQ in s,t with 2 unknowns
//     101,7,55,12,80                   the size of the field (p or 2^k), the point, and its values
//     101,8,32,?                       a point that gave none
#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <span>
#include <string>

#include "os/growing_file.hpp"
#include "polymend/recover/fractions.hpp"

namespace polymend::tool {

class SavedProbes {
public:
    /// `problem` is one line that tells this problem from others. A file of another is refused and left as it is.
    /// Only the place of each row is kept in memory.
    SavedProbes(const std::string& path, const std::string& problem, std::size_t variables);

    /// A relay: gives the saved values, and saves those that `evaluator` gives for the other points.
    Result<void> relay(const Probes& probes, const Evaluator& evaluator);
    /// The same for an evaluator that calls `save` itself, as each row arrives.
    Result<void> resume(const Probes& probes, const Evaluator& evaluator);
    /// Saves the answered rows in a range of the batch.
    void save(const Probes& probes, std::size_t first, std::size_t count);

    /// How many probes came from the file.
    [[nodiscard]] std::size_t resumed() const { return resumed_; }

private:
    struct Place {
        std::uint64_t offset;
        std::size_t length;
    };

    /// Returns where the last whole line ends.
    std::uint64_t find_rows(std::uint64_t offset, std::size_t key_cells);
    bool recall(const Probes& probes, std::size_t row);

    GrowingFile file_;
    std::multimap<std::string, Place> unused_;  ///< the values of each field and point, in the order of the file
    /// Points that gave nothing are written with the next that gives values. So a job that ended because its box broke
    /// down asks for them again.
    std::string unanswered_;
    std::size_t resumed_ = 0;
};

}  // namespace polymend::tool
