#include "os/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <utility>

#include "failure.hpp"
#include "reports/output.hpp"

namespace polymend::tool {
namespace {

constexpr std::array ending_signals = {SIGHUP, SIGINT, SIGQUIT, SIGTERM};

std::atomic<const Drafts*> open_drafts = nullptr;

/// Holds back the ending signals for one scope.
class Uninterrupted {
public:
    Uninterrupted() {
        sigset_t blocked;
        sigemptyset(&blocked);
        for (const int signal : ending_signals) {
            sigaddset(&blocked, signal);
        }
        pthread_sigmask(SIG_BLOCK, &blocked, &before_);
    }
    Uninterrupted(const Uninterrupted&) = delete;
    Uninterrupted& operator=(const Uninterrupted&) = delete;
    ~Uninterrupted() { pthread_sigmask(SIG_SETMASK, &before_, nullptr); }

private:
    sigset_t before_{};
};

struct stat status_of(int descriptor, const std::string& name) {
    struct stat status {};
    if (fstat(descriptor, &status) != 0) {
        fail_with_errno("read", name);
    }
    return status;
}

}  // namespace

File File::stream(const std::string& path) {
    const int descriptor = path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        fail_with_errno("read", path);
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
        fail_with_errno("read", path);
    }
    File file(descriptor, path);
    if (!S_ISREG(status_of(descriptor, path).st_mode)) {
        fail(path, " is not a regular file");
    }
    return file;
}

File::File(File&& other) noexcept : descriptor_(std::exchange(other.descriptor_, -1)), name_(std::move(other.name_)) {}

File::~File() {
    if (descriptor_ >= 0) {
        close(descriptor_);
    }
}

std::uint64_t File::size() const {
    return static_cast<std::uint64_t>(status_of(descriptor_, name_).st_size);
}

bool File::is_at(const std::string& path) const {
    const struct stat own = status_of(descriptor_, name_);
    struct stat other {};
    return stat(path.c_str(), &other) == 0 && other.st_dev == own.st_dev && other.st_ino == own.st_ino;
}

std::size_t File::read_some(std::span<std::uint8_t> bytes) const {
    for (;;) {
        if (const ssize_t count = read(descriptor_, bytes.data(), bytes.size()); count >= 0) {
            return static_cast<std::size_t>(count);
        }
        if (errno == EAGAIN) {
            pollfd input = {descriptor_, POLLIN, 0};
            poll(&input, 1, -1);
        } else if (errno != EINTR) {
            fail_with_errno("read", name_);
        }
    }
}

void File::read_at(std::uint64_t offset, std::span<std::uint8_t> bytes) const {
    if (lseek(descriptor_, static_cast<off_t>(offset), SEEK_SET) < 0) {
        fail_with_errno("read", name_);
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
    Output out(descriptor_, name_);
    (out << std::string_view(reinterpret_cast<const char*>(bytes.data()), bytes.size())).flush();
}

void File::sync() const {
    if (fsync(descriptor_) != 0) {
        fail_with_errno("write to", name_);
    }
}

Drafts::Drafts() {
    open_drafts = this;
    for (const int signal : ending_signals) {
        if (std::signal(signal, on_signal) == SIG_IGN) {
            std::signal(signal, SIG_IGN);  // as under nohup
        }
    }
}

Drafts::~Drafts() {
    discard();
    open_drafts = nullptr;
}

void Drafts::discard() const {
    for (const Draft& draft : drafts_) {
        unlink(draft.hidden_path.c_str());
    }
}

void Drafts::on_signal(int signal) {
    if (const Drafts* const drafts = open_drafts) {
        drafts->discard();
    }
    std::signal(signal, SIG_DFL);
    std::raise(signal);
}

const File& Drafts::add(const std::string& path) {
    if (struct stat status{}; lstat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
        fail("cannot replace ", path, ": it is not a regular file");
    }
    std::filesystem::path hidden(path);
    hidden.replace_filename(
        concat(".", hidden.filename().string().substr(0, 200), ".", static_cast<std::uint64_t>(getpid()), ".part"));
    for (const Draft& draft : drafts_) {
        if (draft.file.is_at(hidden)) {
            fail("two files would both be written to ", path);
        }
    }
    const Uninterrupted scope;
    const int descriptor = open(hidden.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor < 0) {
        fail_with_errno("write to", path);
    }
    drafts_.push_back({File(descriptor, path), hidden});
    return drafts_.back().file;
}

void Drafts::commit() {
    for (const Draft& draft : drafts_) {
        draft.file.sync();
    }
    const Uninterrupted scope;
    for (Draft& draft : drafts_) {
        if (std::rename(draft.hidden_path.c_str(), draft.file.name().c_str()) != 0) {
            fail_with_errno("write to", draft.file.name());
        }
        draft.hidden_path = draft.file.name();  // so that a later failure takes it back
    }
    drafts_.clear();
}

}  // namespace polymend::tool
