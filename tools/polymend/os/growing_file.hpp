#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "os/descriptor.hpp"
#include "reports/output.hpp"

namespace polymend::tool {

/// The file behind --save: rows are only ever added, and by one job at a time.
class GrowingFile {
public:
    /// Creates the file if need be, and locks it. `writer` is what to call one that has the lock already.
    GrowingFile(const std::string& path, std::string_view writer);

    /// When it was opened.
    [[nodiscard]] std::uint64_t size() const { return size_; }
    [[nodiscard]] std::string read(std::uint64_t offset, std::size_t count) const;

    /// Keeps `whole` bytes. Unless that is none, what follows is a row that was cut short, and a warning says so.
    void drop_after(std::uint64_t whole);
    /// Returns once the operating system has the bytes.
    void append(std::string_view bytes);

private:
    std::string path_;
    Descriptor file_;
    Output out_;
    std::uint64_t size_ = 0;
};

}  // namespace polymend::tool
