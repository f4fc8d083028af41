// Binary files of any size, which commands stream rather than hold.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>

#include "failure.hpp"
#include "os/descriptor.hpp"

namespace polymend::tool {

/// The disk or the network has failed, rather than the path or the permissions.
class DeviceFailure : public Failure {
public:
    using Failure::Failure;
};

/// Who besides its owner may read and write a file.
struct Access {
    unsigned mode = 0666;
    std::optional<std::uint64_t> group = {};  ///< for which the mode's group bits are meant

    /// Keeps only what the other allows too.
    void narrow(const Access& other);
};

/// An open file. Every failed read or write is a Failure that names it.
class File {
public:
    /// For reading from start to end; `-` is standard input.
    static File stream(const std::string& path);

    /// A regular file, for reading anywhere; nothing if there is no such file. It may throw a DeviceFailure.
    static std::optional<File> regular(const std::string& path);

    /// Takes over the descriptor.
    File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::uint64_t size() const;

    /// A pipe or a terminal sets no limits.
    [[nodiscard]] Access access() const;

    /// Whether a path leads to this file.
    [[nodiscard]] bool is_at(const std::string& path) const;

    /// Waits for some bytes, and returns their count: 0 at the end.
    [[nodiscard]] std::size_t read_some(std::span<std::uint8_t> bytes) const;
    void read_at(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
    void append(std::span<const std::uint8_t> bytes) const;
    void truncate(std::uint64_t size) const;

    /// Returns once the bytes are on the disk.
    void sync() const;

private:
    Descriptor descriptor_;
    std::string name_;
};

}  // namespace polymend::tool
