#include "box/saved_probes.hpp"

#include <algorithm>
#include <bit>
#include <charconv>

#include "box/batch.hpp"
#include "failure.hpp"
#include "formats/evaluations.hpp"

namespace polymend::tool {
namespace {

/// A killed job loses at most this many probes. They are still enough to keep threads and ranks busy.
constexpr std::size_t probes_between_saves = 4096;

/// The start of a row, up to the comma before its values.
std::string key_of(const Probes& probes, std::size_t row) {
    const std::uint64_t most = max_integer(probes.field);
    std::string key =
        most % 2 == 0 ? concat(most + 1, ",") : concat("2^", static_cast<unsigned>(std::popcount(most)), ",");
    for (const std::uint64_t coordinate : probes.points.row(row)) {
        key += concat(coordinate, ",");
    }
    return key;
}

/// Returns false unless the text is exactly that many values, none above `most`.
bool read_saved_values(std::string_view text, std::span<std::uint64_t> values, std::uint64_t most) {
    for (std::uint64_t& value : values) {
        const std::string_view cell = text.substr(0, text.find(','));
        const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), value);
        if (error != std::errc() || end != cell.data() + cell.size() || value > most) {
            return false;
        }
        text.remove_prefix(std::min(cell.size() + 1, text.size()));
    }
    return text.empty();
}

[[noreturn]] void refuse_saved_file(const std::string& path, std::string_view start, std::string_view problem) {
    constexpr std::string_view mark = "\n# problem: ";
    const std::size_t found = start.find(mark);
    if (found == std::string_view::npos) {
        fail(path, " holds no probes of this problem (", problem, "); save to a new file");
    }
    start.remove_prefix(found + mark.size());
    fail(path, " holds the probes of another problem (", start.substr(0, start.find('\n')), "), and this is ", problem,
         "; save to a new file");
}

}  // namespace

SavedProbes::SavedProbes(const std::string& path, const std::string& problem, std::size_t variables)
    : file_(path, "job") {
    const std::string header = concat("# ", saved_probes_key, ": version 2\n# problem: ", problem, "\n");
    constexpr std::size_t room_for_another = 256;
    const std::string start = file_.read(
        0, static_cast<std::size_t>(std::min<std::uint64_t>(file_.size(), header.size() + room_for_another)));
    if (start.starts_with(header)) {
        file_.drop_after(find_rows(header.size(), 1 + variables));
    } else if (header.starts_with(start)) {
        file_.append(std::string_view(header).substr(start.size()));
    } else {
        refuse_saved_file(path, start, problem);
    }
}

std::uint64_t SavedProbes::find_rows(std::uint64_t offset, std::size_t key_cells) {
    constexpr std::uint64_t block = 1 << 20;
    std::string unread;  // from `offset` on
    while (const std::uint64_t count = std::min(block, file_.size() - offset - unread.size())) {
        unread += file_.read(offset + unread.size(), static_cast<std::size_t>(count));
        std::size_t start = 0;
        for (std::size_t end = 0; (end = unread.find('\n', start)) != std::string::npos; start = end + 1) {
            const std::string_view line = std::string_view(unread).substr(start, end - start);
            std::size_t key = 0;
            for (std::size_t cell = 0; cell < key_cells; ++cell) {
                key = std::min(line.find(',', key) + 1, line.size());
            }
            unused_.emplace(line.substr(0, key), Place{offset + start + key, line.size() - key});
        }
        unread.erase(0, start);
        offset += start;
    }
    return offset;
}

/// A damaged row is passed over, so its point is evaluated again.
bool SavedProbes::recall(const Probes& probes, std::size_t row) {
    if (unused_.empty()) {
        return false;
    }
    for (auto [saved, end] = unused_.equal_range(key_of(probes, row)); saved != end;) {
        const std::string values = file_.read(saved->second.offset, saved->second.length);
        saved = unused_.erase(saved);
        probes.answered[row] = read_saved_values(values, probes.values.row(row), max_integer(probes.field));
        if (probes.answered[row] || values == "?") {
            ++resumed_;
            return true;
        }
    }
    return false;
}

Result<void> SavedProbes::resume(const Probes& probes, const Evaluator& evaluator) {
    std::vector<std::size_t> unsaved;
    for (std::size_t row = 0; row < probes.points.rows(); ++row) {
        if (!recall(probes, row)) {
            unsaved.push_back(row);
        }
    }
    for (std::span<const std::size_t> rest = unsaved; !rest.empty();) {
        const auto rows = rest.first(std::min(rest.size(), probes_between_saves));
        rest = rest.subspan(rows.size());
        if (const Result<void> done = evaluate_rows(probes, rows, evaluator); !done) {
            return done;
        }
        for (const std::size_t row : rows) {
            unanswered_ += probes.answered[row] ? "" : key_of(probes, row) + "?\n";
        }
    }
    return {};
}

Result<void> SavedProbes::relay(const Probes& probes, const Evaluator& evaluator) {
    return resume(probes, [&](const Probes& unsaved) {
        const Result<void> done = evaluator(unsaved);
        save(unsaved, 0, done ? unsaved.points.rows() : 0);
        return done;
    });
}

void SavedProbes::save(const Probes& probes, std::size_t first, std::size_t count) {
    Output rows;
    for (std::size_t row = first; row < first + count; ++row) {
        if (probes.answered[row]) {
            rows << std::exchange(unanswered_, {}) << key_of(probes, row);
            rows.list(probes.values.row(row), ",");
            rows << "\n";
        }
    }
    file_.append(rows.text());
}

}  // namespace polymend::tool
