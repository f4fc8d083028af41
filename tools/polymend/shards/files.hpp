// The files of one set of shards: which bytes of each are there, and where its replacement goes.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "os/drafts.hpp"

namespace polymend::tool {

struct ShardNames {
    std::span<const std::string> paths;  ///< data first
    std::size_t data;
    std::optional<std::string> folder;  ///< for the new shards
    bool zero_padded;                   ///< a short data shard is whole, and stands for one padded with zeros

    /// Under the folder, a shard has its own name, and also its folders if another shard has that name.
    [[nodiscard]] std::string target(std::size_t shard) const;

    /// Refuses a file that is named twice, by any path or link.
    void require_distinct() const;
};

class ShardFiles {
public:
    /// Opens the first `count` shards. The others, and those on a failed disk, count as missing.
    ShardFiles(const ShardNames& names, std::size_t count);

    [[nodiscard]] const ShardNames& names() const { return names_; }
    [[nodiscard]] std::size_t count() const { return inputs_.size(); }

    [[nodiscard]] bool is_empty() const;

    /// Nothing if there is no file.
    [[nodiscard]] std::optional<std::uint64_t> file_size(std::size_t shard) const { return inputs_[shard].size; }

    /// Whether zeros follow the file's own bytes, without end.
    [[nodiscard]] bool is_padded(std::size_t shard) const;

    /// How many of the shard's bytes are known, as far as the reads so far can tell.
    [[nodiscard]] std::uint64_t length(std::size_t shard) const;

    /// The length of a whole shard, unless the files leave it in doubt. Requires a file.
    [[nodiscard]] std::optional<std::uint64_t> likely_size() const;

    /// Gives zeros for the bytes that are not there. A read error shortens the shard, and is added to `faults`.
    void read(std::size_t shard, std::uint64_t offset, std::span<std::uint8_t> bytes);

    [[nodiscard]] const std::vector<std::string>& faults() const { return faults_; }

    /// From now on, each of two shards is read from the other's file.
    void exchange(std::size_t a, std::size_t b) { std::swap(inputs_[a], inputs_[b]); }

    /// Refuses a shard whose replacement would overwrite an input.
    void protect_inputs(std::size_t shard) const;

    /// Starts a shard's replacement, which is as private as the most private input.
    const File& create(std::size_t shard, Drafts& drafts) const;

private:
    struct Input {
        std::optional<File> file;
        std::optional<std::uint64_t> size;
        std::uint64_t readable = 0;
    };

    const ShardNames& names_;
    std::vector<Input> inputs_;
    Access access_;
    std::vector<std::string> faults_;
};

}  // namespace polymend::tool
