#include "shards/report.hpp"

#include <algorithm>

#include "reports/json.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

void add_shards(Json& json, std::string_view name, const std::set<std::size_t>& shards) {
    json.key(name).array();
    for (const std::size_t shard : shards) {
        json.number(shard);
    }
    json.end();
}

std::set<std::size_t> shards_in(const ShardFindings& found, ShardState state) {
    std::set<std::size_t> shards;
    for (std::size_t j = 0; j < found.states.size(); ++j) {
        if (found.states[j] == state) {
            shards.insert(j);
        }
    }
    return shards;
}

std::string why_stopped(const ShardJob& job, const ShardFindings& found) {
    if (found.other_layout) {
        return concat("the shards are in another layout; give --layout ",
                      layout_names[static_cast<std::size_t>(*found.other_layout)]);
    }
    if (found.cause == Cause::not_unique) {
        return "the shards seem healthy, but in another order or in a layout that is not known; check the order of the "
               "files";
    }
    if (found.cause == Cause::too_many_erasures) {
        return concat(count_of(count_short(job), "shard"),
                      " are missing or of the wrong length, and the parity covers ", job.code.parity(),
                      "; a whole shard was taken to have ", count_of(job.size, "byte"),
                      ". See --size, --zero-padded and --partial");
    }
    return concat("too many shards are damaged between offsets ", found.hopeless.begin, " and ", found.hopeless.end,
                  "; check --data, --parity, --layout and the order of the files, or move away any shard that is "
                  "known to be bad, which then counts as missing. --partial mends the other offsets");
}

std::string what_is_left(const ShardFindings& found) {
    std::uint64_t offsets = 0;
    for (const FileRange gap : found.unmended) {
        offsets += gap.end - gap.begin;
    }
    return concat("too many shards are damaged at ", count_of(offsets, "offset"), ", which stay as they were");
}

void warn_of_doubts(const ShardFindings& found) {
    if (found.unchecked_bytes > 0) {
        note(concat("warning: nothing was left to check with at ", count_of(found.unchecked_bytes, "offset"),
                    "; any corruption there goes unseen, and spreads into the mended shards"));
    }
    if (found.turned_to_zeros) {
        note(
            "warning: the repair turns data into zeros, where the other shards hold only zeros. That is right for rot "
            "in a run of zeros, and wrong if the other shards were wiped; keep the old files until you know");
    }
}

std::string damage_of(const ShardJob& job, const ShardFindings& found, std::size_t shard) {
    if (found.states[shard] == ShardState::corrupt) {
        return found.swapped.contains(shard) ? "exchanged with another" : "corrupt";
    }
    const auto size = job.files.file_size(shard);
    if (!size) {
        return "missing";
    }
    const std::uint64_t length = job.files.length(shard);
    return length < job.size ? concat("missing from offset ", length)
                             : concat(count_of(*size - job.size, "byte"), " too long");
}

void print_findings(const ShardJob& job, const ShardFindings& found, Output& out) {
    const ShardNames& names = job.files.names();
    for (std::size_t j = 0; j < found.states.size(); ++j) {
        if (found.states[j] != ShardState::intact) {
            const bool is_written = job.writes && found.mended.contains(j);
            out << printable(names.paths[j]) << ": " << damage_of(job, found, j)
                << (is_written ? "; mended as " + printable(names.target(j)) : "") << "\n";
        }
    }
    for (const FileRange gap : found.unmended) {
        out << "not mended: offsets " << gap.begin << " to " << gap.end - 1 << "\n";
    }
    out << shards_in(found, ShardState::intact).size() << " of " << found.states.size() << " shards intact"
        << (found.unmended.empty() ? "" : " at the other offsets") << (found.joint ? "; decoded jointly" : "")
        << "; certain up to " << count_of(found.certain_up_to, "corrupt shard") << "\n";
}

void print_findings(const ShardFindings& found, Json& json) {
    json.object().key("status").string(found.unmended.empty() ? "solved" : "failed");
    json.key("grounds")
        .string(found.joint ? "joint" : "half_distance")
        .key("certain_up_to")
        .number(found.certain_up_to);
    add_shards(json, "mended", found.mended);
    add_shards(json, "missing", shards_in(found, ShardState::missing));
    add_shards(json, "corrupt", shards_in(found, ShardState::corrupt));
    add_shards(json, "swapped", found.swapped);
    json.key("unchecked_bytes").number(found.unchecked_bytes).key("turned_to_zeros").boolean(found.turned_to_zeros);
    json.key("unmended").array();
    for (const FileRange gap : found.unmended) {
        json.array().number(gap.begin).number(gap.end).end();
    }
    json.end();
    (found.unmended.empty() ? json : json.key("message").string(what_is_left(found))).end();
}

}  // namespace

void report_parity(const ShardNames& names, bool as_json, Output& out) {
    std::set<std::size_t> written;
    for (std::size_t j = names.data; j < names.paths.size(); ++j) {
        written.insert(j);
        out << (as_json ? "" : "wrote " + printable(names.target(j)) + "\n");
    }
    if (Json json(out); as_json) {
        add_shards(json.object(), "written", written);
        json.end();
    }
}

void report_no_repair(const std::string& why, bool as_json, Output& out) {
    if (as_json) {
        Json(out).object().key("status").string("failed").key("message").string(why).end();
    }
    throw Failure(why, Exit::unsolved);
}

void report_findings(const ShardJob& job, const ShardFindings& found, bool as_json, Output& out) {
    for (const std::string& fault : job.files.faults()) {
        note(concat("warning: ", fault, "; that shard counts as missing from there on"));
    }
    if (found.cause != Cause::none) {
        report_no_repair(why_stopped(job, found), as_json, out);
    }
    warn_of_doubts(found);
    if (Json json(out); as_json) {
        print_findings(found, json);
    } else {
        print_findings(job, found, out);
    }
    if (!found.unmended.empty()) {
        throw Failure(what_is_left(found), Exit::unsolved);
    }
    if (!job.writes && !found.mended.empty()) {
        throw Failure(
            concat("damage in ", count_of(found.mended.size(), "shard"), ", which 'polymend shards repair' mends"),
            Exit::unsolved);
    }
}

}  // namespace polymend::tool
