#include "os/growing_file.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>

#include <cerrno>

#include "failure.hpp"

namespace polymend::tool {

GrowingFile::GrowingFile(const std::string& path, std::string_view writer)
    : path_(path), file_(open(path.c_str(), O_RDWR | O_CREAT | O_APPEND | O_CLOEXEC, 0666)), out_(file_.get(), path) {
    if (file_.get() >= 0 && flock(file_.get(), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
        fail("another ", writer, " is saving to ", path);
    }
    struct stat status {};
    if (file_.get() < 0 || fstat(file_.get(), &status) != 0) {
        fail_with_errno("open", path);
    }
    if (!S_ISREG(status.st_mode)) {
        fail("--save needs a regular file, and ", path, " is not one");
    }
    size_ = static_cast<std::uint64_t>(status.st_size);
}

std::string GrowingFile::read(std::uint64_t offset, std::size_t count) const {
    std::string bytes(count, '\0');
    for (std::size_t done = 0; done < count;) {
        const ssize_t got = pread(file_.get(), &bytes[done], count - done, static_cast<off_t>(offset + done));
        if (got == 0) {
            fail("cannot read ", path_, ": another program has cut it short");
        }
        if (got < 0) {
            fail_with_errno("read", path_);
        }
        done += static_cast<std::size_t>(got);
    }
    return bytes;
}

void GrowingFile::drop_after(std::uint64_t whole) {
    if (whole < size_ && ftruncate(file_.get(), static_cast<off_t>(whole)) != 0) {
        fail_with_errno("write to", path_);
    }
    if (whole > 0 && whole < size_) {
        note(concat("warning: the last row of ", path_, " has no line end, and is dropped as unfinished"));
    }
}

void GrowingFile::append(std::string_view bytes) {
    out_ << bytes;
    out_.flush();
}

}  // namespace polymend::tool
