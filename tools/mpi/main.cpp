// Rank 0 reads the system and sends it to all. Then, round after round, it announces a number of points, every rank
// evaluates its share, and rank 0 decodes them and checks A f = g b. The number 0 ends the job.
#include <algorithm>
#include <array>
#include <exception>

#include "arguments/command.hpp"
#include "commands/problem.hpp"
#include "reports/answer.hpp"
#include "reports/progress.hpp"
#include "share.hpp"
#include "text/number.hpp"

namespace polymend::tool::mpi {
namespace {

/// Each round has twice the points of the one before. After the last, rank 0 solves the system alone.
constexpr std::size_t max_rounds = 3;
/// For the points where A loses rank: det A has about one root in any field.
constexpr std::size_t spare_points = 2;

constexpr std::array options = {
    option::system_field,
    Option{"--corrupt-rank", "R", "simulate a fault in all results of rank R; may be repeated", true},
    Option{"--fault", "KIND", "which: random (the default), offset (in y1), missing or malformed"},
    option::seed,
    option::kernels,
    Option{"--threads", "N", "how many threads rank 0 decodes with (default: one for each processor)"},
};

/// What every rank does in a round.
class Worker {
public:
    Worker(const Arguments& arguments, const Text& text)
        : file_(read_system(text, arguments.field(), arguments.kernels())),
          seed_(arguments.number(option::seed.name).value_or(0)) {
        const auto fault = static_cast<Fault>(arguments.choice("--fault", fault_names).value_or(0));
        for (const std::string& word : arguments.all("--corrupt-rank")) {
            const std::uint64_t corrupt = parse_unsigned(word).value_or(UINT64_MAX);
            if (corrupt >= ranks()) {
                fail("--corrupt-rank needs a rank from 0 to ", ranks() - 1, ", not ", quote(word));
            }
            fault_ = corrupt == rank() ? fault : fault_;
        }
    }

    [[nodiscard]] const SystemFile& file() const { return file_; }
    [[nodiscard]] Words share(std::size_t points) const { return compute_share(file_, points, rank(), fault_, seed_); }

private:
    SystemFile file_;
    std::uint64_t seed_;
    std::optional<Fault> fault_;
};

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

void lead(const Arguments& arguments, Output& out) {
    const std::vector<std::string>& operands = arguments.operands("SYSTEM", 2, 2);
    if (operands[0] != "solve") {
        fail("unknown command ", quote(operands[0]), "; the only one is 'solve'");
    }
    Progress progress(arguments);
    const Text text = Text::read(operands[1]);
    const Worker worker(arguments, text);
    const SystemFile& file = worker.file();
    const Result<Bounds> bounds = degree_bounds(file.system);

    Answer answer = bounds ? Answer() : as_answer(bounds.error());
    const auto is_open = [&] {
        return !answer.verified && answer.cause != Cause::singular_system && answer.cause != Cause::inconsistent_system;
    };
    Round round;
    std::size_t rounds = 0;
    if (bounds) {
        check_limits(*bounds, paper_points(*bounds, 0));
    }
    for (std::size_t points = bounds ? first_round(*bounds) : 0;
         is_open() && rounds < max_rounds &&
         points - 1 <= std::min<std::uint64_t>(file.field.max_integer, limits::points - 1);
         points *= 2, ++rounds) {
        broadcast(points);
        if (rounds == 0) {
            broadcast(std::string(text.content()));
        }
        round = {points, gather(worker.share(points))};
        answer = decode(file, *bounds, round, progress);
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
    const Words corrupt = answer.verified ? corrupt_ranks(file, round, answer, decoded) : Words();
    progress.clear();

    if (arguments.json()) {
        Json json(out);
        write_answer(json.object(), file.field, answer, message(answer.cause));
        json.key("ranks").number(ranks()).key("rounds").number(rounds).key("distributed").boolean(decoded);
        json.key("corrupt_ranks").array();
        for (const std::uint64_t owner : corrupt) {
            json.number(owner);
        }
        json.end().end();
    } else if (answer.verified) {
        print_answer(out, file.field, answer, file.variable);
        out << "ranks = " << ranks() << "\ncorrupt_ranks = [";
        out.list(corrupt, ", ");
        out << "]\n";
    }
    require_solved(answer, message(answer.cause));
}

const Command command = {
    .name = "solve",
    .summary = "solve A(x) y = b(x) on many ranks",
    .usage = "mpirun -n N polymend-mpi solve SYSTEM [--field F] [--corrupt-rank R]... [--fault KIND] [--seed S]\n",
    .description =
        "Each rank evaluates and solves the system at its share of the points. Rank 0 recovers y = f/g although\n"
        "one rank's results may be corrupt, checks A f = g b exactly, and names the corrupt ranks.\n"
        "Only rank 0 reads SYSTEM and prints.\n",
    .options = options,
    .example = "$ mpirun -n 4 polymend-mpi solve system.txt --corrupt-rank 2\n...\ncorrupt_ranks = [2]\n",
    .run = lead,
};

/// A rank that cannot do its share sends nothing, and rank 0 names it.
void follow(std::vector<std::string> words) {
    std::erase(words, option::json.name);
    std::optional<std::string> text;
    std::optional<Worker> worker;
    while (const std::uint64_t points = broadcast(0)) {
        if (!text) {
            text = broadcast(std::string());
        }
        Words share;
        try {
            if (!worker) {
                worker.emplace(Arguments(options, words), Text("the system", *text));
            }
            share = worker->share(points);
        } catch (const std::exception& error) {
            note(concat("rank ", rank(), ": ", error.what()));
        }
        gather(std::move(share));
    }
}

}  // namespace
}  // namespace polymend::tool::mpi

int main(int count, char** words) {
    using namespace polymend::tool;
    const mpi::Session session;
    const std::vector<std::string> rest(words + 1, words + count);
    if (mpi::rank() != 0) {
        mpi::follow(rest);
        return 0;
    }
    const int status = run_command(mpi::command, rest);
    mpi::broadcast(0);
    return status;
}
