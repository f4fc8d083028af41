// All replies of a box. Every candidate is held against them, so it has one tally, however often and modulo whichever
// prime it comes up; and no point is named as wrong on the word of its line alone.
#pragma once

#include <cstdint>
#include <vector>

#include "polymend/core/workspace.hpp"
#include "recover/quotients.hpp"
#include "recover/tally.hpp"
#include "recover/work_field.hpp"

namespace polymend::detail {

/// As a report has it: its coordinates, after its prime over the rationals.
using PointName = std::vector<std::uint64_t>;

class History {
public:
    /// Not all replies vote, since a large answer would cost as much again.
    enum class Voice : std::uint8_t {
        always,
        if_early,  ///< among the first over its field
        never,
    };

    /// `by_primes` says that the fields are those of primes, of which one may be wrong throughout.
    explicit History(bool by_primes) : by_primes_(by_primes) {}

    /// The replies over one field must come together.
    void add(const WorkField& field, std::span<const std::uint64_t> point, std::span<const std::uint64_t> values,
             Voice voice);

    /// What the replies say of some functions.
    [[nodiscard]] Votes votes(const Exact& functions, Workspace& work) const;

    struct Verdict {
        std::vector<PointName> wrong_points;
        std::vector<std::uint64_t> supporting_primes;  ///< those whose replies mostly agree
    };
    /// Holds the replies that vote and those that are accused against the answer; and all over a field that has few, or
    /// in which a right one was accused.
    [[nodiscard]] Verdict judge(const Exact& answer, std::vector<PointName> accused, Workspace& work) const;

private:
    /// The replies over one field.
    struct Chapter {
        WorkField field;
        std::size_t replies = 0;
        std::vector<std::uint64_t> points = {};  ///< reply after reply
        std::vector<std::uint64_t> values = {};
        std::vector<std::size_t> voters = {};

        [[nodiscard]] std::vector<std::size_t> dissenters(const Exact& functions, std::span<const std::size_t> some,
                                                          Workspace& work) const;
    };

    [[nodiscard]] PointName name_of(const Chapter& chapter, std::size_t reply) const;

    bool by_primes_;
    std::vector<Chapter> chapters_;
};

}  // namespace polymend::detail
