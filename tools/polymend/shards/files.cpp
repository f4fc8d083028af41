#include "shards/files.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <filesystem>
#include <map>

namespace polymend::tool {
namespace {

namespace fs = std::filesystem;

/// After a read error, a file is read in steps of this size, to find its last good byte.
constexpr std::size_t sector = 512;

/// Equal for two paths to one file, also if that file does not exist.
std::string file_identity(fs::path path) {
    if (struct stat status{}; stat(path.c_str(), &status) == 0) {
        return concat(static_cast<std::uint64_t>(status.st_dev), ":", static_cast<std::uint64_t>(status.st_ino));
    }
    std::error_code error;
    constexpr int most_links = 40;
    for (int links = 0; links < most_links && fs::is_symlink(path, error); ++links) {
        path = path.parent_path() / fs::read_symlink(path, error);
    }
    const fs::path resolved = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? path : resolved;
}

/// How many files have each length, from the longest down.
using LengthCounts = std::map<std::uint64_t, std::size_t, std::greater<>>;

/// Shards that were all cut at one length still pass every check, so the commonest length may be wrong. The answer is
/// the longest that K files have, unless two files agree on a longer one, or no further file confirms it and a shorter
/// one is more common. If no K files agree, no length is safer than the longest.
std::optional<std::uint64_t> agreed_length(LengthCounts files, std::size_t data) {
    if (files.size() > 1) {
        files.erase(0);
    }
    const std::size_t commonest = std::ranges::max_element(files, {}, &LengthCounts::value_type::second)->second;
    bool has_rival = false;
    for (const auto& [size, count] : files) {
        if (count >= data) {
            return !has_rival && (count > data || count == commonest) ? std::optional(size) : std::nullopt;
        }
        has_rival = has_rival || count > 1;
    }
    return files.begin()->first;
}

/// Padded shards are as long as the longest, unless that stands alone against two parity shards that agree.
std::optional<std::uint64_t> padded_length(const LengthCounts& files, const LengthCounts& parity) {
    const auto [longest, count] = *files.begin();
    const auto is_rival = [](const auto& entry) { return entry.first > 0 && entry.second > 1; };
    return count > 1 || std::ranges::none_of(parity, is_rival) ? std::optional(longest) : std::nullopt;
}

}  // namespace

std::string ShardNames::target(std::size_t shard) const {
    if (!folder) {
        return paths[shard];
    }
    const fs::path path = fs::path(paths[shard]).lexically_normal();
    const auto is_namesake = [&](const std::string& other) { return fs::path(other).filename() == path.filename(); };
    if (std::ranges::count_if(paths, is_namesake) <= 1) {
        return *folder / path.filename();
    }
    // A path that leads upwards would lead out of the folder.
    return *folder / (*path.begin() == ".." ? fs::absolute(path).lexically_normal() : path).relative_path();
}

void ShardNames::require_distinct() const {
    std::map<std::string, std::string_view> seen;
    for (const std::string& path : paths) {
        if (const auto [first, is_new] = seen.emplace(file_identity(path), path); !is_new) {
            fail(path, " is named twice",
                 first->second == path ? "" : concat(": it is the same file as ", first->second));
        }
    }
}

ShardFiles::ShardFiles(const ShardNames& names, std::size_t count) : names_(names), inputs_(names.paths.size()) {
    for (std::size_t j = 0; j < count; ++j) {
        try {
            if (auto file = File::regular(names.paths[j])) {
                access_.narrow(file->access());
                const std::uint64_t size = file->size();
                inputs_[j] = {std::move(file), size, size};
            }
        } catch (const DeviceFailure& failure) {
            faults_.emplace_back(failure.what());
        }
    }
}

bool ShardFiles::is_empty() const {
    return std::ranges::none_of(inputs_, [](const Input& input) { return input.file.has_value(); });
}

bool ShardFiles::is_padded(std::size_t shard) const {
    return names_.zero_padded && shard < names_.data && inputs_[shard].size == inputs_[shard].readable;
}

std::uint64_t ShardFiles::length(std::size_t shard) const {
    return is_padded(shard) ? UINT64_MAX : inputs_[shard].readable;
}

std::optional<std::uint64_t> ShardFiles::likely_size() const {
    LengthCounts files;
    LengthCounts parity;
    for (std::size_t j = 0; j < count(); ++j) {
        if (const auto size = file_size(j)) {
            ++files[*size];
            parity[*size] += j >= names_.data ? 1 : 0;
        }
    }
    return names_.zero_padded ? padded_length(files, parity) : agreed_length(files, names_.data);
}

void ShardFiles::read(std::size_t shard, std::uint64_t offset, std::span<std::uint8_t> bytes) {
    Input& input = inputs_[shard];
    for (std::size_t step = bytes.size(); input.file && offset < input.readable && !bytes.empty();) {
        const auto part = bytes.first(std::min<std::uint64_t>({step, bytes.size(), input.readable - offset}));
        try {
            input.file->read_at(offset, part);
            offset += part.size();
            bytes = bytes.subspan(part.size());
        } catch (const Failure& failure) {
            if (step <= sector) {
                input.readable = offset;
                faults_.push_back(concat(failure.what(), ", at offset ", offset));
            }
            step = sector;
        }
    }
    std::ranges::fill(bytes, 0);
}

void ShardFiles::protect_inputs(std::size_t shard) const {
    const std::string path = names_.target(shard);
    if (std::ranges::any_of(inputs_, [&](const Input& input) { return input.file && input.file->is_at(path); })) {
        fail("the new shard would replace the input ", path,
             ", as both are the same file; choose another folder with --out");
    }
}

const File& ShardFiles::create(std::size_t shard, Drafts& drafts) const {
    protect_inputs(shard);
    const fs::path path = names_.target(shard);
    if (names_.folder && path.has_parent_path()) {
        create_folder(path.parent_path());
    }
    return drafts.add(path, access_);
}

}  // namespace polymend::tool
