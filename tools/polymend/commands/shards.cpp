#include "polymend/codes/shards.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <map>

#include "arguments/command.hpp"
#include "os/file.hpp"
#include "reports/json.hpp"
#include "reports/progress.hpp"
#include "text/unicode.hpp"

namespace polymend::tool {
namespace {

namespace fs = std::filesystem;

constexpr std::array options = {
    Option{"--data", "K", "the number of data shards"},
    Option{"--parity", "R", "the number of parity shards"},
    Option{"--layout", "NAME", "vandermonde (the default; Backblaze, klauspost) or cauchy (ISA-L)"},
    Option{"--out", "DIR", "where the new shards go, under their own names; repair needs it"},
    Option{"--size", "BYTES", "the right length of a shard, if the files leave it in doubt"},
    Option{"--force", "", "let encode replace parity files that exist"},
    option::kernels,
    option::threads,
};

/// One piece of every shard.
constexpr std::size_t memory_budget = std::size_t{16} << 20;

/// How much more of each side a piece takes in when it does not decode alone.
constexpr std::size_t margin = 4096;

/// One command's work on K + R files, a piece at a time.
class Job {
public:
    Job(const Arguments& arguments, std::span<const std::string> paths, std::size_t data)
        : paths_(paths),
          folder_(arguments.text("--out")),
          progress_(arguments),
          field_(unwrap(Binary8::make(8, arguments.kernels()))),
          memory_(ShardCode::workspace_size(data, paths.size() - data)),
          work_(memory_),
          code_(unwrap(ShardCode::make(field_, data, paths.size() - data, layout(arguments), work_))),
          outputs_(paths.size()) {}

    void encode(bool replace) {
        for (const std::string& path : paths_.first(code_.data())) {
            const auto& input = inputs_.emplace_back(File::regular(path));
            if (!input) {
                fail("cannot read ", path, ": there is no such file");
            }
            if (input->size() != inputs_[0]->size()) {
                fail(path, " has ", count_of(input->size(), "byte"), " but ", paths_[0], " has ", inputs_[0]->size(),
                     "; data shards must be of equal length");
            }
        }
        set_size(inputs_[0]->size());
        states.assign(paths_.size(), ShardState::missing);
        std::fill_n(states.begin(), code_.data(), ShardState::intact);
        for (std::size_t j = code_.data(); j < paths_.size(); ++j) {
            if (std::error_code ignored; !replace && fs::exists(target(j), ignored)) {
                fail(target(j), " exists; --force replaces it");
            }
            open_output(j, 0);
        }
        for_each_piece([&](std::uint64_t begin, std::size_t count) {
            load(begin, count);
            unwrap(code_.encode(buffers_, count, work_));
            write(0, count);
            return true;
        });
        drafts_.commit();
    }

    /// Returns why there is no answer, or nothing if there is one.
    std::optional<std::string> decode(bool repair, std::optional<std::uint64_t> size) {
        for (const std::string& path : paths_) {
            inputs_.push_back(File::regular(path));
        }
        if (std::ranges::none_of(inputs_, [](const auto& input) { return input.has_value(); })) {
            fail("cannot read ", paths_[0], " or any other of the shards: there are no such files");
        }
        size = size ? size : likely_size();
        if (!size) {
            return "the files leave the length of a shard in doubt; give it with --size";
        }
        set_size(*size);
        for (const auto& input : inputs_) {
            states.push_back(input && input->size() == size_ ? ShardState::intact : ShardState::missing);
        }
        if (const std::size_t missing = positions(ShardState::missing).size(); missing > code_.parity()) {
            return concat(count_of(missing, "shard"), " are missing or of the wrong length, and the parity covers ",
                          code_.parity());
        }
        std::optional<std::string> failure;
        for_each_piece([&](std::uint64_t begin, std::size_t count) {
            if (!decode_piece(repair, begin, count)) {
                failure = concat("too many shards are damaged between offsets ", begin, " and ", begin + count,
                                 "; check --data, --parity, --layout and the order of the files, or move away any "
                                 "shard that is known to be bad, which then counts as missing");
            }
            return !failure;
        });
        if (!failure) {
            drafts_.commit();
        }
        return failure;
    }

    [[nodiscard]] std::vector<std::size_t> positions(ShardState wanted) const {
        std::vector<std::size_t> found;
        for (std::size_t j = 0; j < states.size(); ++j) {
            if (states[j] == wanted) {
                found.push_back(j);
            }
        }
        return found;
    }

    [[nodiscard]] std::string target(std::size_t shard) const {
        return folder_ ? (*folder_ / fs::path(paths_[shard]).filename()).string() : paths_[shard];
    }

    std::vector<ShardState> states;
    bool joint = false;
    std::size_t certain_up_to = SIZE_MAX;

private:
    static ShardLayout layout(const Arguments& arguments) {
        constexpr std::array<std::string_view, 2> names = {"vandermonde", "cauchy"};
        return static_cast<ShardLayout>(arguments.choice("--layout", names).value_or(0));
    }

    /// Shards that were all cut at one length still pass every check, so the commonest length may be wrong. The answer
    /// is the longest that K files have, unless no further file confirms it and a shorter one is more common.
    [[nodiscard]] std::optional<std::uint64_t> likely_size() const {
        std::map<std::uint64_t, std::size_t, std::greater<>> files;
        for (const auto& input : inputs_) {
            if (input) {
                ++files[input->size()];
            }
        }
        if (files.size() > 1) {
            files.erase(0);
        }
        const auto commonest = std::ranges::max_element(files, {}, [](const auto& entry) { return entry.second; });
        for (const auto& [size, count] : files) {
            if (count >= code_.data()) {
                return count > code_.data() || count == commonest->second ? std::optional(size) : std::nullopt;
            }
        }
        return commonest->first;
    }

    void set_size(std::uint64_t size) {
        size_ = size;
        piece_ = std::min(memory_budget / paths_.size() / margin * margin, std::size_t{1} << 18);
        // The last piece also takes what is left over; an odd count of cache lines spreads the buffers over the cache.
        const std::size_t stride = ((std::min<std::uint64_t>(size, 2 * piece_ + 2 * margin) / 64 + 1) | 1) * 64;
        bytes_.resize(stride * paths_.size() + 64);
        const std::size_t padding = -reinterpret_cast<std::uintptr_t>(bytes_.data()) % 64;
        for (std::size_t j = 0; j < paths_.size(); ++j) {
            buffers_.push_back(&bytes_[padding + j * stride]);
        }
    }

    /// There is always a piece, and never a short one at the end, which might hold too few words to decode jointly.
    template <class Step>
    void for_each_piece(const Step& step) {
        std::uint64_t begin = 0;
        for (bool more = true; more; begin += piece_) {
            const bool last = size_ - begin < 2 * piece_;
            progress_.progress("shards", begin, size_);
            more = step(begin, last ? size_ - begin : piece_) && !last;
        }
        progress_.clear();
    }

    void load(std::uint64_t begin, std::size_t count) {
        for (std::size_t j = 0; j < states.size(); ++j) {
            if (states[j] != ShardState::missing) {
                inputs_[j]->read_at(begin, {buffers_[j], count});
            }
        }
    }

    void write(std::size_t first, std::size_t count) {
        for (std::size_t j = 0; j < outputs_.size(); ++j) {
            if (outputs_[j] != nullptr) {
                outputs_[j]->append({buffers_[j] + first, count});
            }
        }
    }

    /// Starts a new shard with the bytes of the old one that were right.
    void open_output(std::size_t shard, std::uint64_t right_bytes) {
        const std::string path = target(shard);
        if (std::ranges::any_of(inputs_, [&](const auto& input) { return input && input->is_at(path); })) {
            fail("the new shard would replace the input ", path, "; choose another folder with --out");
        }
        if (std::error_code error; folder_ && !fs::create_directories(*folder_, error) && error) {
            fail("cannot create the folder ", *folder_, ": ", error.message());
        }
        outputs_[shard] = &drafts_.add(path);
        std::vector<std::uint8_t> bytes(right_bytes > 0 ? piece_ : 0);
        for (std::uint64_t begin = 0; begin < right_bytes; begin += piece_) {
            inputs_[shard]->read_at(begin, bytes);
            outputs_[shard]->append(bytes);
        }
    }

    bool decode_piece(bool repair, std::uint64_t begin, std::size_t count) {
        // Damage that only just reaches into this piece needs the words beyond its edge.
        for (const std::size_t extra : {std::size_t{0}, margin}) {
            const std::size_t before = std::min<std::uint64_t>(extra, begin);
            const std::size_t total = before + std::min<std::uint64_t>(count + extra, size_ - begin);
            load(begin - before, total);
            auto found = states;
            const Decoding decoding = unwrap(repair ? code_.repair(buffers_, total, found, work_)
                                                    : code_.verify(buffers_, total, found, work_));
            if (decoding.status != Status::solved) {
                continue;
            }
            joint = joint || decoding.grounds == Grounds::joint;
            certain_up_to = std::min(certain_up_to, decoding.certain_up_to);
            for (std::size_t j = 0; j < states.size(); ++j) {
                states[j] = std::max(states[j], found[j]);
                if (repair && states[j] != ShardState::intact && outputs_[j] == nullptr) {
                    open_output(j, begin);
                }
            }
            write(before, count);
            return true;
        }
        return false;
    }

    std::span<const std::string> paths_;
    std::optional<std::string> folder_;
    Progress progress_;
    Binary8 field_;
    std::vector<std::byte> memory_;
    Workspace work_;
    ShardCode code_;
    std::vector<std::optional<File>> inputs_;
    Drafts drafts_;
    std::vector<const File*> outputs_;
    std::uint64_t size_ = 0;
    std::size_t piece_ = 0;
    std::vector<std::uint8_t> bytes_;
    std::vector<std::uint8_t*> buffers_;
};

void add_positions(Json& json, std::string_view name, const std::vector<std::size_t>& positions) {
    json.key(name).array();
    for (const std::size_t position : positions) {
        json.number(position);
    }
    json.end();
}

void encode(Job& job, const Arguments& arguments, Output& out) {
    job.encode(arguments.has("--force"));
    const auto written = job.positions(ShardState::missing);
    if (Json json(out); arguments.json()) {
        add_positions(json.object(), "written", written);
        json.end();
        return;
    }
    for (const std::size_t shard : written) {
        out << "wrote " << printable(job.target(shard)) << "\n";
    }
}

void decode(Job& job, bool repair, std::span<const std::string> paths, const Arguments& arguments, Output& out) {
    Json json(out);
    if (const auto failure = job.decode(repair, arguments.number("--size"))) {
        if (arguments.json()) {
            json.object().key("status").string("failed").key("message").string(*failure).end();
        }
        throw Failure(*failure, Exit::unsolved);
    }
    const auto missing = job.positions(ShardState::missing);
    const auto corrupt = job.positions(ShardState::corrupt);
    std::vector<std::size_t> damaged;
    std::ranges::merge(missing, corrupt, std::back_inserter(damaged));
    if (arguments.json()) {
        json.object().key("status").string("solved").key("grounds").string(job.joint ? "joint" : "half_distance");
        json.key("certain_up_to").number(job.certain_up_to);
        add_positions(json, "mended", damaged);
        add_positions(json, "missing", missing);
        add_positions(json, "corrupt", corrupt);
        json.end();
    } else {
        for (const std::size_t shard : damaged) {
            out << printable(paths[shard])
                << (job.states[shard] == ShardState::corrupt ? ": corrupt" : ": missing or of the wrong length")
                << (repair ? "; mended as " + printable(job.target(shard)) : "") << "\n";
        }
        out << paths.size() - damaged.size() << " of " << paths.size() << " shards intact"
            << (job.joint ? "; decoded jointly" : "") << "; certain up to "
            << count_of(job.certain_up_to, "corrupt shard") << "\n";
    }
    if (!repair && !damaged.empty()) {
        throw Failure(concat("damage in ", count_of(damaged.size(), "shard"), ", which 'polymend shards repair' mends"),
                      Exit::unsolved);
    }
}

void run(const Arguments& arguments, Output& out) {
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
    if (const std::string_view other = action == "encode" ? "--size" : "--force"; arguments.has(other)) {
        fail(other, " does not apply to ", action);
    }
    if (action == "repair") {
        arguments.require({"--out"});
    }
    Job job(arguments, paths, data);
    if (action == "encode") {
        encode(job, arguments, out);
    } else {
        decode(job, action == "repair", paths, arguments, out);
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
        "DIR, and never changes its inputs. With s shards missing, up to R - s - 1 corrupt ones are found.\n",
    .options = options,
    .example =
        "$ echo apple > a; echo lemon > b; polymend shards encode --data 2 --parity 2 a b p q\n"
        "wrote p\n"
        "wrote q\n"
        "$ echo melon > b; polymend shards repair --data 2 --parity 2 --out new a b p q\n"
        "b: corrupt; mended as new/b\n"
        "3 of 4 shards intact; certain up to 1 corrupt shard\n",
    .run = run,
};

}  // namespace polymend::tool
