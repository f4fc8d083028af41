// Binary files of any size, which commands stream rather than hold.
#pragma once

#include <cstddef>
#include <cstdint>
#include <list>
#include <optional>
#include <span>
#include <string>

namespace polymend::tool {

/// An open file. Every failed read or write is a Failure that names it.
class File {
public:
    /// For reading from start to end; `-` is standard input.
    static File stream(const std::string& path);

    /// A regular file, for reading anywhere; nothing if there is no such file.
    static std::optional<File> regular(const std::string& path);

    /// Takes over the descriptor.
    File(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
    File(File&& other) noexcept;
    ~File();

    [[nodiscard]] const std::string& name() const { return name_; }
    [[nodiscard]] std::uint64_t size() const;

    /// Whether a path leads to this file.
    [[nodiscard]] bool is_at(const std::string& path) const;

    /// Waits for some bytes, and returns their count: 0 at the end.
    [[nodiscard]] std::size_t read_some(std::span<std::uint8_t> bytes) const;
    void read_at(std::uint64_t offset, std::span<std::uint8_t> bytes) const;
    void append(std::span<const std::uint8_t> bytes) const;

    /// Returns once the bytes are on the disk.
    void sync() const;

private:
    int descriptor_;
    std::string name_;
};

/// Files that appear whole and together, or not at all. Until `commit` they have hidden names, and they are removed by
/// the destructor, or by a signal that ends the process. Only one set may exist at a time.
class Drafts {
public:
    Drafts();
    Drafts(const Drafts&) = delete;
    Drafts& operator=(const Drafts&) = delete;
    ~Drafts();

    /// Refuses a path that is already in the set, or that holds anything but a regular file.
    const File& add(const std::string& path);

    void commit();

private:
    struct Draft {
        File file;
        std::string hidden_path;
    };

    static void on_signal(int signal);
    void discard() const;

    std::list<Draft> drafts_;
};

}  // namespace polymend::tool
