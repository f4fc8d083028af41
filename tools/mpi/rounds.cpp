#include "rounds.hpp"

#include <algorithm>

#include "commands/job_report.hpp"
#include "limits.hpp"
#include "reports/answer.hpp"
#include "roll.hpp"
#include "share.hpp"

namespace polymend::tool::mpi {
namespace {

/// Each round has twice the points of the one before. After the last, rank 0 solves the system alone.
constexpr std::size_t max_rounds = 3;
/// For the points where A loses rank: det A has about one root in any field.
constexpr std::size_t spare_points = 2;

/// The fewest points that correct random errors in one rank's share, if any number does.
std::size_t first_round(const Bounds& bounds) {
    const std::size_t least = paper_points(bounds, 0) + spare_points;
    std::size_t share = (least + ranks() - 1) / ranks();
    const bool can_correct = ranks() > 2 || (ranks() == 2 && bounds.unknowns > 1);
    while (can_correct && share * ranks() < paper_points(bounds, share) + spare_points) {
        ++share;
    }
    return can_correct ? paper_points(bounds, share) + spare_points : least;
}

struct Round {
    std::size_t points = 0;
    std::vector<Words> shares;
};

Answer decode(const SystemFile& file, const Bounds& bounds, const Round& round, Progress& progress) {
    Evaluations all{bounds.unknowns};
    const auto append = [](Words& to, const Words& from) { to.insert(to.end(), from.begin(), from.end()); };
    for (const Words& words : round.shares) {
        if (const auto share = read_share(words, file, round.points)) {
            append(all.points, share->points);
            append(all.entries, share->entries);
            append(all.missing_points, share->missing_points);
        }
    }
    return as_answer(
        reconstruct(file.field.any, file.system, all, {bounds.numerator_degree, bounds.denominator_degree}, &progress));
}

/// The answer convicts a rank of its wrong values. Where it was not decoded from the round, or has set a rank's points
/// aside, that rank's share is computed again.
Words corrupt_ranks(const SystemFile& file, const Round& round, const Answer& answer, bool decoded) {
    const auto meet = [](const Words& points, const Words& sorted) {
        return std::ranges::any_of(points,
                                   [&](std::uint64_t point) { return std::ranges::binary_search(sorted, point); });
    };
    Words corrupt;
    for (std::size_t owner = 0; owner < round.shares.size(); ++owner) {
        const auto share = read_share(round.shares[owner], file, round.points);
        const bool in_doubt =
            !decoded || !share || !share->missing_points.empty() || meet(share->points, answer.skipped_points);
        if (in_doubt ? round.shares[owner] != compute_share(file, round.points, owner)
                     : meet(share->points, answer.wrong_points)) {
            corrupt.push_back(owner);
        }
    }
    return corrupt;
}

/// Sends the other ranks home, however rank 0 leaves.
struct LastRound {
    LastRound() = default;
    LastRound(const LastRound&) = delete;
    LastRound& operator=(const LastRound&) = delete;
    ~LastRound() { broadcast(0); }
};

}  // namespace

void lead_rounds(const Job& job, const SystemFile& file, const Simulator& simulator, Progress& progress, bool as_json,
                 Output& out) {
    const LastRound last;
    const Bounds bounds = unwrap(degree_bounds(file.system));

    Answer answer;
    const auto is_open = [&] {
        return !answer.verified && answer.cause != Cause::singular_system && answer.cause != Cause::inconsistent_system;
    };
    Round round;
    std::size_t rounds = 0;
    for (std::size_t points = first_round(bounds);
         is_open() && rounds < max_rounds &&
         points - 1 <= std::min<std::uint64_t>(file.field.max_integer, limits::points - 1);
         points *= 2, ++rounds) {
        broadcast(points);
        round = {points, gather(compute_share(file, points, 0, simulator))};
        answer = decode(file, bounds, round, progress);
    }
    const bool decoded = answer.verified;
    if (is_open()) {
        answer = as_answer(solve(file.field.any, file.system, {}, &progress));
        progress.clear();
        if (answer.verified) {
            note(concat("warning: rank 0 solved the system alone, since ",
                        rounds < max_rounds ? "the field or the limit on points leaves too few points to share out"
                                            : "too many of the results were corrupt"));
        }
    }
    const Roll roll = {answer.verified ? corrupt_ranks(file, round, answer, decoded) : Words(), decoded, rounds};
    if (!answer.verified) {
        const ParametricAnswer diagnosed = compute(job, &progress);
        progress.clear();
        return report_job(out, as_json, job, diagnosed, {[&](Json& json) { roll.write(json); }});
    }
    progress.clear();

    if (as_json) {
        Json json(out);
        write_answer(json.object(), file.field, answer, "");
        write_legend(json, job.legend, answer.numerators.size());
        roll.write(json.key("chance_wrong").real(0));
        json.end();
    } else {
        print_answer(out, file.field, answer, job.legend);
        Assignments lines(out, job.domain, job.legend);
        roll.print(lines);
    }
}

void follow_rounds(const SystemFile* file, const Simulator& simulator) {
    while (const auto points = static_cast<std::size_t>(broadcast(0))) {
        gather(file == nullptr ? Words() : compute_share(*file, points, rank(), simulator));
    }
}

}  // namespace polymend::tool::mpi
