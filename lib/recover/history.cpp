#include "recover/history.hpp"

#include "core/table.hpp"
#include "recover/agreement.hpp"

namespace polymend::detail {
namespace {

/// So many replies give the full lead, as a rule, even if a third of them are wrong.
constexpr std::size_t early_replies = 128;

/// Up to so many replies over a field, all are held against the answer.
constexpr std::size_t few_replies = 1024;

/// A prime's replies stop counting once they trail by so many, or one that gives only noise would outvote all others.
constexpr std::size_t most_deficit = 30;

}  // namespace

void History::add(const WorkField& field, std::span<const std::uint64_t> point, std::span<const std::uint64_t> values,
                  Voice voice) {
    const bool is_current = !chapters_.empty() && chapters_.back().field.max_integer() == field.max_integer();
    Chapter& chapter = is_current ? chapters_.back() : chapters_.emplace_back(Chapter{field});
    if (voice == Voice::always || (voice == Voice::if_early && chapter.voters.size() < early_replies)) {
        chapter.voters.push_back(chapter.replies);
    }
    ++chapter.replies;
    chapter.points.insert(chapter.points.end(), point.begin(), point.end());
    chapter.values.insert(chapter.values.end(), values.begin(), values.end());
}

/// Those of some replies that disagree.
std::vector<std::size_t> History::Chapter::dissenters(const Exact& functions, std::span<const std::size_t> some,
                                                      Workspace& work) const {
    const auto rows_of = [&](const std::vector<std::uint64_t>& all) {
        Table<std::uint64_t> rows(some.size(), all.size() / replies);
        for (std::size_t l = 0; l < some.size(); ++l) {
            std::copy_n(all.data() + some[l] * rows.columns(), rows.columns(), rows.row(l).begin());
        }
        return rows;
    };
    const std::vector<bool> agrees = agreement<std::uint64_t>(field, functions, rows_of(points), rows_of(values), work);
    std::vector<std::size_t> wrong = indices_where(some.size(), [&](std::size_t l) { return !agrees[l]; });
    std::ranges::transform(wrong, wrong.begin(), [&](std::size_t l) { return some[l]; });
    return wrong;
}

Votes History::votes(const Exact& functions, Workspace& work) const {
    Votes all;
    for (const Chapter& chapter : chapters_) {
        const std::vector<std::size_t> wrong = chapter.dissenters(functions, chapter.voters, work);
        Votes own;
        for (std::size_t k = 0; k < chapter.voters.size() && (!by_primes_ || own.wrong < own.right + most_deficit);
             ++k) {
            own.add(!std::ranges::binary_search(wrong, chapter.voters[k]));
        }
        all = {all.right + own.right, all.wrong + own.wrong};
    }
    return all;
}

PointName History::name_of(const Chapter& chapter, std::size_t reply) const {
    const std::size_t variables = chapter.points.size() / chapter.replies;
    PointName name(by_primes_ ? 1 : 0, chapter.field.max_integer() + 1);
    std::copy_n(chapter.points.data() + reply * variables, variables, std::back_inserter(name));
    return name;
}

History::Verdict History::judge(const Exact& answer, std::vector<PointName> accused, Workspace& work) const {
    std::ranges::sort(accused);
    Verdict verdict;
    for (const Chapter& chapter : chapters_) {
        const auto is_voter = [&](std::size_t l) { return std::ranges::binary_search(chapter.voters, l); };
        const auto is_accused = [&](std::size_t l) {
            return !accused.empty() && std::ranges::binary_search(accused, name_of(chapter, l));
        };
        const auto heard = indices_where(chapter.replies, [&](std::size_t l) {
            return chapter.replies <= few_replies || is_voter(l) || is_accused(l);
        });
        std::vector<std::size_t> wrong = chapter.dissenters(answer, heard, work);
        if (std::ranges::count_if(wrong, is_accused) < std::ranges::count_if(heard, is_accused)) {
            wrong = chapter.dissenters(answer, all_indices(chapter.replies), work);
        }
        std::ranges::for_each(wrong, [&](std::size_t l) { verdict.wrong_points.push_back(name_of(chapter, l)); });
        if (by_primes_ &&
            2 * static_cast<std::size_t>(std::ranges::count_if(wrong, is_voter)) < chapter.voters.size()) {
            verdict.supporting_primes.push_back(chapter.field.max_integer() + 1);
        }
    }
    return verdict;
}

}  // namespace polymend::detail
