// Rank 0 reads the system, and sends all ranks the route that it takes, its text and the unknowns wanted. It alone
// decodes and prints. If it stops before that, the route is `none`.
#include <algorithm>
#include <array>
#include <exception>

#include "arguments/command.hpp"
#include "commands/job_report.hpp"
#include "ranks.hpp"
#include "roll.hpp"
#include "rounds.hpp"

namespace polymend::tool::mpi {
namespace {

enum class Route : std::uint8_t { none, rounds, probes };

/// Those of a job, with faults of whole ranks in the place of --corrupt.
constexpr auto options = [] {
    std::array<Option, job_options.size() + 1> all = {
        Option{"--corrupt-rank", "R", "simulate a fault in all results of rank R; may be repeated", true},
        Option{"--fault", "KIND",
               "random (the default), sporadic (at one point in eight), offset, missing or malformed"}};
    std::ranges::remove_copy(job_options, all.begin() + 2, option::corrupt.name, &Option::name);
    return all;
}();

bool has_sent_route = false;

Goal read_goal(const Arguments& arguments) {
    const std::string& name = arguments.operands("SYSTEM", 2, 2)[0];
    const auto* const found = std::ranges::find(goal_names, name);
    if (found == goal_names.end()) {
        fail("unknown command ", quote(name), suggestion(name, goal_names));
    }
    const auto goal = static_cast<Goal>(found - goal_names.begin());
    if ((goal == Goal::inverse || goal == Goal::determinant) &&
        (arguments.has("--only") || arguments.has("--only-file"))) {
        fail(name, " takes neither --only nor --only-file");
    }
    return goal;
}

/// The library says whether it would take the dense route, which has no batches to save.
std::optional<SystemFile> dense_file(const Job& job, const Arguments& arguments) {
    if (job.goal != Goal::solve || !job.domain.field || arguments.has(option::save.name)) {
        return std::nullopt;
    }
    std::optional<System> system = dense_form(job.domain.any(), job.system, job.options);
    return system ? std::optional(SystemFile{*job.domain.field, std::move(*system), {}}) : std::nullopt;
}

void send_job(Route route, const Job& job, const Text& text) {
    std::string wanted;
    for (const std::size_t row : job.options.only) {
        wanted += concat(wanted.empty() ? "" : ",", job.legend.unknown(row));
    }
    has_sent_route = true;
    broadcast(static_cast<std::uint64_t>(route));
    broadcast(std::string(text.content()));
    broadcast(wanted);
}

void lead_probes(Job& job, const Simulator& simulator, SavedProbes* saved, Progress& progress, bool as_json,
                 Output& out) {
    ParametricAnswer answer;
    Roll roll = {{}, true};
    {
        Ranks all(!job.domain.field, simulator);
        job.options.relay = [&](const Probes& probes, const Evaluator& evaluator) {
            ++roll.rounds;
            const auto shared = [&](const Probes& unsaved) { return all.evaluate(unsaved, evaluator); };
            return saved == nullptr ? shared(probes) : saved->relay(probes, shared);
        };
        answer = compute(job, &progress);
        job.options.relay = nullptr;
        roll.corrupt = all.corrupt(answer);
    }
    if (answer.cause == Cause::too_many_errors || answer.cause == Cause::check_failed) {
        progress.clear();
        note("warning: too many of the results were corrupt, so rank 0 starts again alone");
        answer = compute(job, &progress);
        roll.distributed = false;
    }
    progress.clear();
    const Addendum resumed = resumed_rows(saved);
    const auto write = [&](Json& json) {
        resumed.write(json);
        roll.write(json);
    };
    const auto print = [&](Assignments& lines) {
        resumed.print(lines);
        roll.print(lines);
    };
    report_job(out, as_json, job, answer, {write, print});
}

/// The library takes the points of a wide field past a relay.
void work_alone(const Job& job, Progress& progress, bool as_json, Output& out) {
    has_sent_route = true;
    broadcast(static_cast<std::uint64_t>(Route::none));
    note(concat("warning: rank 0 works alone, since points over ", job.domain.name(), " are not shared out"));
    const ParametricAnswer answer = compute(job, &progress);
    progress.clear();
    const Roll roll = {{}, false};
    report_job(out, as_json, job, answer,
               {[&](Json& json) { roll.write(json); }, [&](Assignments& lines) { roll.print(lines); }});
}

void lead(const Arguments& arguments, Output& out) {
    const Goal goal = read_goal(arguments);
    const Simulator simulator(arguments);
    Progress progress(arguments);
    if (!allows_threads() && progress.threads() > 1) {
        note("warning: this MPI allows no threads beside the one that calls it, so rank 0 uses one");
        progress.forbid_threads();
    }
    const Text text = Text::read(arguments.operands("SYSTEM", 2, 2)[1]);
    Job job = load_job(goal, text, arguments);
    std::for_each(job.warnings.begin(), job.warnings.end(), note);
    const std::unique_ptr<SavedProbes> saved = open_saved_probes(job, arguments);
    if (job.domain.is_wide()) {
        return work_alone(job, progress, arguments.json(), out);
    }
    const std::optional<SystemFile> dense = dense_file(job, arguments);
    send_job(dense ? Route::rounds : Route::probes, job, text);
    if (dense) {
        lead_rounds(job, *dense, simulator, progress, arguments.json(), out);
    } else {
        lead_probes(job, simulator, saved.get(), progress, arguments.json(), out);
    }
}

const Command command = {
    .name = "solve",
    .summary = "solve, reduce or invert a system, or take its determinant, on many ranks",
    .usage =
        "mpirun -n N polymend-mpi solve|reduce|inverse|determinant SYSTEM [--field F] [--save FILE]\n"
        "                         [--corrupt-rank R]... [--fault KIND] [--seed S]\n",
    .description =
        "These are the commands of polymend. Each rank evaluates and solves the system at its share of the points.\n"
        "Rank 0 recovers the answer although a rank's results may be corrupt, and names the corrupt ranks.\n"
        "Only rank 0 reads files and prints, and only it uses threads.\n",
    .options = options,
    .example = "$ mpirun -n 4 polymend-mpi solve system.txt --corrupt-rank 2\n...\ncorrupt_ranks = [2]\n",
    .run = lead,
};

/// The command line for a rank that may see no files: the names `wanted` take the place of --only-file.
Arguments arguments_of_follower(std::vector<std::string> words, const std::string& wanted) {
    std::erase(words, option::json.name);
    for (std::size_t i = 0; i < words.size(); ++i) {
        if (words[i] == "--only-file") {
            words[i] = "--only";
            words.at(++i) = wanted;
        } else if (words[i].starts_with("--only-file=")) {
            words[i] = "--only=" + wanted;
        }
    }
    return {options, words};
}

void follow(const std::vector<std::string>& words) {
    const auto route = static_cast<Route>(broadcast(0));
    if (route == Route::none) {
        return;
    }
    std::string content = broadcast(std::string());
    const std::string wanted = broadcast(std::string());
    bool has_served = false;
    bool broken = false;
    try {
        const Arguments arguments = arguments_of_follower(words, wanted);
        const Simulator simulator(arguments);
        const Text text("the system", std::move(content));
        Job job = load_job(read_goal(arguments), text, arguments);
        if (route == Route::rounds) {
            const SystemFile dense = dense_file(job, arguments).value();
            return follow_rounds(&dense, simulator);
        }
        job.options.relay = [&](const Probes& first, const Evaluator& evaluator) -> Result<void> {
            serve(first, evaluator, !job.domain.field, simulator);
            has_served = true;
            return Error{Cause::cancelled};
        };
        compute(job, nullptr);
    } catch (const std::exception& error) {
        broken = !has_served;  // otherwise this is how the service ends the call
        if (broken) {
            note(concat("rank ", rank(), ": ", error.what()));
        }
    }
    if (!has_served) {
        route == Route::rounds ? follow_rounds(nullptr, {}) : serve_nothing(broken);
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
    if (!mpi::has_sent_route) {
        mpi::broadcast(static_cast<std::uint64_t>(mpi::Route::none));
    }
    return status;
}
