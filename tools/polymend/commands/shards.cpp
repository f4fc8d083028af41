#include <algorithm>
#include <array>
#include <filesystem>

#include "arguments/command.hpp"
#include "shards/repair.hpp"
#include "shards/report.hpp"

namespace polymend::tool {
namespace {

constexpr std::array shards_options = {
    Option{"--data", "K", "the number of data shards"},
    Option{"--parity", "R", "the number of parity shards"},
    Option{"--layout", "NAME", "vandermonde (the default; Backblaze), cauchy (ISA-L), jerasure (Ceph), zfec, raid6"},
    Option{"--out", "DIR", "where the new shards go, under their own names; repair needs it"},
    Option{"--size", "BYTES", "the right length of a shard, if the files leave it in doubt"},
    Option{"--zero-padded", "", "a short data shard is whole, and stands for one padded with zeros (HDFS)"},
    Option{"--partial", "", "mend what can be mended, and list the other offsets"},
    Option{"--force", "", "let encode replace parity files that exist"},
    option::kernels,
    option::threads,
};

ShardCode make_code(const Binary8& field, const ShardNames& names, const Arguments& arguments, Workspace& work) {
    const std::size_t parity = names.paths.size() - names.data;
    const std::size_t layout = arguments.choice("--layout", layout_names).value_or(0);
    const auto code = ShardCode::make(field, names.data, parity, static_cast<ShardLayout>(layout), work);
    if (const Cause cause = code.error().cause;
        cause == Cause::parity_out_of_range || cause == Cause::field_too_small) {
        fail("--layout ", layout_names[layout], " has no code with ", names.data, " data and ", parity,
             " parity shards");
    }
    return unwrap(code);
}

void require_readable(const ShardFiles& files) {
    if (!files.faults().empty()) {
        fail(files.faults().front());
    }
}

std::uint64_t data_size(const ShardFiles& files) {
    require_readable(files);
    const ShardNames& names = files.names();
    std::uint64_t longest = 0;
    for (std::size_t j = 0; j < names.data; ++j) {
        const auto size = files.file_size(j);
        if (!size) {
            fail("cannot read ", names.paths[j], ": there is no such file");
        }
        if (j > 0 && *size != longest && !names.zero_padded) {
            fail(names.paths[j], " has ", count_of(*size, "byte"), " but ", names.paths[0], " has ", longest,
                 "; data shards must be of equal length, or else --zero-padded");
        }
        longest = std::max(longest, *size);
    }
    return longest;
}

void encode(const ShardCode& code, Workspace& work, const ShardNames& names, const Arguments& arguments, Output& out) {
    ShardFiles files(names, code.data());
    const std::uint64_t size = data_size(files);
    for (std::size_t j = code.data(); j < files.count(); ++j) {
        files.protect_inputs(j);
    }
    names.require_distinct();
    Drafts drafts;
    std::vector<const File*> parity;
    for (std::size_t j = code.data(); j < files.count(); ++j) {
        if (std::error_code ignored; !arguments.has("--force") && std::filesystem::exists(names.target(j), ignored)) {
            fail(names.target(j), " exists; --force replaces it");
        }
        parity.push_back(&files.create(j, drafts));
    }
    Progress progress(arguments);
    const Pieces pieces(files.count(), size);
    pieces.for_each([&](FileRange piece) {
        progress.progress("shards", piece.begin, size);
        const auto count = static_cast<std::size_t>(piece.end - piece.begin);
        for (std::size_t j = 0; j < code.data(); ++j) {
            files.read(j, piece.begin, {pieces.buffers()[j], count});
        }
        require_readable(files);
        unwrap(code.encode(pieces.buffers(), count, work));
        for (std::size_t i = 0; i < parity.size(); ++i) {
            parity[i]->append({pieces.buffers()[code.data() + i], count});
        }
        return true;
    });
    progress.clear();
    drafts.commit();
    report_parity(names, arguments.json(), out);
}

void decode(const ShardCode& code, Workspace& work, const ShardNames& names, bool repair, const Arguments& arguments,
            Output& out) {
    names.require_distinct();
    ShardFiles files(names, names.paths.size());
    if (files.is_empty()) {
        require_readable(files);
        fail("cannot read ", names.paths[0], " or any other of the shards: there are no such files");
    }
    const auto size = arguments.has("--size") ? arguments.number("--size", 0, INT64_MAX) : files.likely_size();
    if (!size) {
        report_no_repair("the files leave the length of a shard in doubt; give it with --size", arguments.json(), out);
    }
    Progress progress(arguments);
    const ShardJob job{code, work, files, progress, *size, repair, arguments.has("--partial")};
    report_findings(job, examine_shards(job), arguments.json(), out);
}

void run_shards(const Arguments& arguments, Output& out) {
    constexpr std::array<std::string_view, 3> actions = {"encode", "verify", "repair"};
    const auto& operands = arguments.operands("encode, verify or repair", 1);
    const std::string& action = operands[0];
    if (std::ranges::count(actions, action) == 0) {
        fail("unknown action ", quote(action), suggestion(action, actions));
    }
    arguments.require({"--data", "--parity"});
    const std::size_t data = *arguments.number("--data", 1, ShardCode::max_shards - 1);
    const std::size_t parity = *arguments.number("--parity", 1, ShardCode::max_shards - 1);
    if (data + parity > ShardCode::max_shards) {
        fail("--data and --parity make ", data + parity, " shards, and the limit is ", ShardCode::max_shards);
    }
    const auto paths = std::span(operands).subspan(1);
    if (paths.size() != data + parity) {
        fail("expected ", data + parity, " shards, data then parity, but got ", paths.size(),
             "; name those that do not exist too");
    }
    for (const std::string_view name : {"--size", "--partial", "--force"}) {
        if (arguments.has(name) && (name == "--force") != (action == "encode")) {
            fail(name, " does not apply to ", action);
        }
    }
    if (action == "repair") {
        arguments.require({"--out"});
    }
    const ShardNames names{paths, data, arguments.text("--out"), arguments.has("--zero-padded")};
    const Binary8 field = unwrap(Binary8::make(8, arguments.kernels()));
    std::vector<std::byte> memory(ShardCode::workspace_size(data, parity));
    Workspace work(memory);
    const ShardCode code = make_code(field, names, arguments, work);
    if (action == "encode") {
        encode(code, work, names, arguments, out);
    } else {
        decode(code, work, names, action == "repair", arguments, out);
    }
}

}  // namespace

extern const Command shards_command = {
    .name = "shards",
    .summary = "add parity to storage shards, and find and mend the corrupt ones",
    .usage = "polymend shards encode|verify|repair --data K --parity R [--layout NAME] [--out DIR] SHARD...\n",
    .description =
        "Name all K data files and then all R parity files, whether they exist or not. encode writes the\n"
        "parity. verify writes nothing, and exits with 1 on any damage. repair writes the mended shards to\n"
        "DIR, and never changes its inputs. With s shards missing, up to R - s - 1 corrupt ones are found.\n"
        "A short file lacks only its end, and two files that were exchanged are both mended.\n",
    .options = shards_options,
    .example =
        "$ echo apple > a; echo lemon > b; polymend shards encode --data 2 --parity 2 a b p q\n"
        "wrote p\n"
        "wrote q\n"
        "$ echo melon > b; polymend shards repair --data 2 --parity 2 --out new a b p q\n"
        "b: corrupt; mended as new/b\n"
        "3 of 4 shards intact; certain up to 1 corrupt shard\n",
    .run = run_shards,
};

}  // namespace polymend::tool
