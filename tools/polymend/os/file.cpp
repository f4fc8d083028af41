#include "os/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "reports/output.hpp"

namespace polymend::tool {
namespace {

[[noreturn]] void fail_to_read(const std::string& name) {
    const int cause = errno;
    if (cause == EIO || cause == ENXIO || cause == ENODEV || cause == ESTALE || cause == ENOTCONN) {
        throw DeviceFailure(concat("cannot read ", name, ": ", std::generic_category().message(cause)));
    }
    fail_with_errno("read", name);
}

struct stat status_of(int descriptor, const std::string& name) {
    struct stat status {};
    if (fstat(descriptor, &status) != 0) {
        fail_to_read(name);
    }
    return status;
}

}  // namespace

void Access::narrow(const Access& other) {
    const bool same_group = !group || !other.group || group == other.group;
    mode &= other.mode;
    mode &= same_group ? 0666 : 0606 | (mode & 06) << 3;
    group = group ? group : other.group;
}

File File::stream(const std::string& path) {
    const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        fail_to_read(path);
    }
    return {descriptor, path == "-" ? "standard input" : path};
}

std::optional<File> File::regular(const std::string& path) {
    // Opening a named pipe would wait for its writer.
    const int descriptor = open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (descriptor < 0 && errno == ENOENT) {
        return std::nullopt;
    }
    if (descriptor < 0) {
        fail_to_read(path);
    }
    File file(descriptor, path);
    if (!S_ISREG(status_of(descriptor, path).st_mode)) {
        fail(path, " is not a regular file");
    }
    return file;
}

std::uint64_t File::size() const {
    return static_cast<std::uint64_t>(status_of(descriptor_.get(), name_).st_size);
}

Access File::access() const {
    const struct stat status = status_of(descriptor_.get(), name_);
    return S_ISREG(status.st_mode) ? Access{status.st_mode & 0666U, status.st_gid} : Access{};
}

bool File::is_at(const std::string& path) const {
    const struct stat own = status_of(descriptor_.get(), name_);
    struct stat other {};
    return stat(path.c_str(), &other) == 0 && other.st_dev == own.st_dev && other.st_ino == own.st_ino;
}

std::size_t File::read_some(std::span<std::uint8_t> bytes) const {
    for (;;) {
        if (const ssize_t count = read(descriptor_.get(), bytes.data(), bytes.size()); count >= 0) {
            return static_cast<std::size_t>(count);
        }
        if (errno == EAGAIN) {
            pollfd input = {descriptor_.get(), POLLIN, 0};
            poll(&input, 1, -1);
        } else if (errno != EINTR) {
            fail_to_read(name_);
        }
    }
}

void File::read_at(std::uint64_t offset, std::span<std::uint8_t> bytes) const {
    if (lseek(descriptor_.get(), static_cast<off_t>(offset), SEEK_SET) < 0) {
        fail_to_read(name_);
    }
    while (!bytes.empty()) {
        const std::size_t count = read_some(bytes);
        if (count == 0) {
            fail(name_, " became shorter while it was being read");
        }
        bytes = bytes.subspan(count);
    }
}

void File::append(std::span<const std::uint8_t> bytes) const {
    Output out(descriptor_.get(), name_);
    (out << std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size())).flush();
}

void File::truncate(std::uint64_t size) const {
    if (ftruncate(descriptor_.get(), static_cast<off_t>(size)) != 0) {
        fail_with_errno("write to", name_);
    }
}

void File::sync() const {
    if (fsync(descriptor_.get()) != 0) {
        fail_with_errno("write to", name_);
    }
}

}  // namespace polymend::tool
