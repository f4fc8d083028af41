#include "ranks.hpp"

#include <algorithm>
#include <bit>
#include <exception>
#include <numeric>

#include "box/batch.hpp"
#include "failure.hpp"

namespace polymend::tool::mpi {
namespace {

constexpr std::size_t share_header = 3;
/// The whole reply of a rank that declines.
constexpr std::uint64_t declined = 2;

std::uint64_t hash_of_point(std::uint64_t prime, std::span<const std::uint64_t> point) {
    std::uint64_t hash = Random(prime).next();
    for (const std::uint64_t coordinate : point) {
        hash = Random(hash ^ coordinate).next();
    }
    return hash;
}

/// A rank that always lies costs the decoder many probes, and if it is one of two, its lies can pass for the answer.
/// So rank 0 repeats each rank's first point, its 256th, its 512th, and so on.
bool is_audited(std::size_t count) {
    return count == 1 || (count >= 256 && std::has_single_bit(count));
}

/// What a rank said of one row of a batch.
struct Claim {
    std::size_t owner;
    std::size_t row;
    Words values;
};

/// None if the row is not answered.
Words values_at(const Probes& probes, std::size_t row) {
    const auto values = probes.values.row(row);
    return probes.answered[row] ? Words(values.begin(), values.end()) : Words();
}

Words write_share(const Probes& probes, std::span<const std::size_t> rows) {
    Words share = {max_integer(probes.field), probes.values.columns(), rows.size()};
    std::ranges::copy(points_of(probes, rows), std::back_inserter(share));
    return share;
}

/// Empty if the evaluator fails.
Words reply_to(const Words& share, const AnyField& field, const Evaluator& evaluator, Simulator& simulator) try {
    OwnedBatch batch({share.begin() + share_header, share.end()}, share[2], share[1]);
    const Probes probes = batch.over(field);
    if (probes.points.rows() > 0) {
        unwrap(evaluator(probes));
    }
    Words reply;
    for (std::size_t row = 0; row < probes.points.rows(); ++row) {
        simulator.spoil(probes.values.row(row), share[0]);
        reply.push_back(probes.answered[row] && !simulator.has(Fault::missing) ? 1 : 0);
        std::ranges::copy(probes.values.row(row), std::back_inserter(reply));
    }
    return simulator.has(Fault::malformed) ? Words(reply.size(), UINT64_MAX) : reply;
} catch (const std::exception& error) {  // the other ranks are waiting
    note(concat("rank ", rank(), ": ", error.what()));
    return {};
}

/// Returns false, and takes nothing, if the reply is malformed.
bool take_reply(const Words& reply, const Probes& probes, std::span<const std::size_t> rows) {
    const MatrixView<const std::uint64_t> table(reply.data(), rows.size(), 1 + probes.values.columns());
    if (reply.size() != table.rows() * table.columns()) {
        return false;
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        if (table(i, 0) > 1 || (table(i, 0) == 1 && std::ranges::max(table.row(i)) > max_integer(probes.field))) {
            return false;
        }
    }
    for (std::size_t i = 0; i < rows.size(); ++i) {
        probes.answered[rows[i]] = table(i, 0) == 1;
        std::ranges::copy(table.row(i).subspan(1), probes.values.row(rows[i]).begin());
    }
    return true;
}

}  // namespace

Ranks::Ranks(bool over_rationals, Simulator simulator)
    : over_rationals_(over_rationals), simulator_(simulator), dismissed_(ranks()), given_(ranks()) {}

Ranks::~Ranks() {
    scatter(std::vector<Words>(ranks()));
}

/// Equal shares, drawn at random, so that a rank's errors are spread over all the lines of a batch.
std::vector<Ranks::Rows> Ranks::deal(const Probes& probes) {
    Rows owners;
    for (std::size_t owner = 0; owner < dismissed_.size(); ++owner) {
        if (!dismissed_[owner]) {
            owners.push_back(owner);
        }
    }
    std::vector<Rows> shares(dismissed_.size());
    for (std::size_t row = 0; row < probes.points.rows() && !owners.empty(); ++row) {
        const std::size_t turn = row % owners.size();
        std::swap(owners[turn], owners[turn + random_.up_to(owners.size() - turn - 1)]);
        shares[owners[turn]].push_back(row);
    }
    return shares;
}

Result<void> Ranks::evaluate(const Probes& probes, const Evaluator& evaluator) {
    const std::vector<Rows> shares = deal(probes);
    std::vector<Words> messages;
    messages.reserve(shares.size());
    for (const Rows& rows : shares) {
        messages.push_back(write_share(probes, rows));
    }
    const std::vector<Words> replies =
        gather(reply_to(scatter(std::move(messages)), probes.field, evaluator, simulator_));

    const std::uint64_t prime = over_rationals_ ? max_integer(probes.field) + 1 : 0;
    std::vector<Claim> doubts;
    for (std::size_t owner = 0; owner < shares.size(); ++owner) {
        if (replies[owner] == Words{declined} || shares[owner].empty()) {
            continue;
        }
        dismissed_[owner] = !take_reply(replies[owner], probes, shares[owner]);
        for (const std::size_t row : shares[owner]) {
            owners_[hash_of_point(prime, probes.points.row(row))] = owner;
            if (is_audited(++given_[owner]) || !probes.answered[row]) {
                doubts.push_back({owner, row, values_at(probes, row)});
                probes.answered[row] = false;
            }
        }
    }
    Rows unanswered(probes.points.rows());
    std::iota(unanswered.begin(), unanswered.end(), 0);
    std::erase_if(unanswered, [&](std::size_t row) { return probes.answered[row]; });
    const Result<void> done = evaluate_rows(probes, unanswered, evaluator);
    for (const auto& [owner, row, values] : doubts) {
        dismissed_[owner] = dismissed_[owner] || values != values_at(probes, row);
    }
    return done;
}

Words Ranks::corrupt(const ParametricAnswer& answer) const {
    std::vector<bool> is_corrupt = dismissed_;
    for (const std::span<const std::uint64_t> point : answer.wrong_points) {
        const auto owner =
            owners_.find(over_rationals_ ? hash_of_point(point[0], point.subspan(1)) : hash_of_point(0, point));
        if (owner != owners_.end()) {
            is_corrupt[owner->second] = true;
        }
    }
    Words named;
    for (std::size_t owner = 0; owner < is_corrupt.size(); ++owner) {
        if (is_corrupt[owner]) {
            named.push_back(owner);
        }
    }
    return named;
}

void serve(const Probes& first, const Evaluator& evaluator, bool over_rationals, Simulator simulator) {
    const KernelSet kernels = std::visit([](const auto& typed) { return typed.kernels(); }, first.field);
    AnyField field = first.field;
    for (Words share = scatter({}); !share.empty(); share = scatter({})) {
        if (over_rationals && share[0] != max_integer(field)) {
            const Result<AnyField> next = prime_field(share[0] + 1, kernels);
            field = next ? *next : field;
        }
        const bool fits = share[0] == max_integer(field) && share[1] == first.values.columns();
        gather(fits ? reply_to(share, field, evaluator, simulator) : Words{declined});
    }
}

void serve_nothing(bool broken) {
    while (!scatter({}).empty()) {
        gather(broken ? Words() : Words{declined});
    }
}

}  // namespace polymend::tool::mpi
