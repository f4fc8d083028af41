#include "os/drafts.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <filesystem>
#include <set>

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

std::optional<struct stat> entry_at(const std::string& path) {
    struct stat status {};
    return lstat(path.c_str(), &status) == 0 ? std::optional(status) : std::nullopt;
}

std::string folder_of(const std::filesystem::path& path) {
    return path.has_parent_path() ? path.parent_path().string() : ".";
}

/// Some folders may be written but not opened, and some file systems cannot sync one.
void sync_folder(const std::string& path) {
    const Descriptor folder(open(path.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC));
    if (folder.get() < 0 ? errno != EACCES : fsync(folder.get()) != 0 && errno != EINVAL) {
        fail_with_errno("write to the folder", path);
    }
}

/// A killed process with the same id may have left files behind, so there is a sequence of names to try.
std::string hidden_name(std::filesystem::path path, std::uint64_t attempt, std::string_view ending) {
    return path.replace_filename(concat(".", path.filename().string().substr(0, 200), ".",
                                        static_cast<std::uint64_t>(getpid()), ".", attempt, ending));
}

/// The group gets more than others do only once it is the right group. Where that fails, the file stays more private.
int create_file(const std::string& path, const Access& access) {
    const auto mode = static_cast<mode_t>(access.mode | 0600);
    const auto at_first = static_cast<mode_t>(access.group ? mode & (0606U | (mode & 06U) << 3) : mode);
    const int descriptor = open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, at_first);
    if (descriptor >= 0 && access.group && at_first != mode &&
        fchown(descriptor, static_cast<uid_t>(-1), static_cast<gid_t>(*access.group)) == 0) {
        const mode_t mask = umask(0777);
        umask(mask);
        fchmod(descriptor, mode & ~mask);
    }
    return descriptor;
}

}  // namespace

void create_folder(const std::string& path) {
    if (std::error_code ignored; std::filesystem::is_directory(path, ignored)) {
        return;
    }
    const std::string parent = folder_of(path);
    if (parent != path && !entry_at(parent)) {
        create_folder(parent);
    }
    if (std::error_code error; !std::filesystem::create_directory(path, error) && error) {
        fail("cannot create the folder ", path, ": ", error.message());
    }
    sync_folder(parent);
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

const File& Drafts::add(const std::string& path, Access access) {
    if (const auto old = entry_at(path)) {
        if (!S_ISREG(old->st_mode)) {
            fail("cannot replace ", path, ": it is not a regular file");
        }
        access.narrow({old->st_mode, old->st_gid});
    }
    const Uninterrupted scope;
    for (std::uint64_t attempt = 0;; ++attempt) {
        const std::string hidden = hidden_name(path, attempt, ".part");
        if (const int descriptor = create_file(hidden, access); descriptor >= 0) {
            drafts_.push_back({File(descriptor, path), hidden});
            return drafts_.back().file;
        }
        if (errno != EEXIST) {
            fail_with_errno("write to", path);
        }
        if (std::ranges::any_of(drafts_, [&](const Draft& draft) { return draft.file.is_at(hidden); })) {
            fail("two files would both be written to ", path);
        }
    }
}

/// The old file gets a second name, so that its own never stands empty. Without hard links it is moved aside.
void Drafts::Draft::publish() {
    const std::string& path = file.name();
    if (entry_at(path)) {
        std::string aside;
        for (std::uint64_t attempt = 0; aside.empty() || entry_at(aside); ++attempt) {
            aside = hidden_name(path, attempt, ".old");
        }
        has_taken_name = link(path.c_str(), aside.c_str()) != 0;
        if (has_taken_name && std::rename(path.c_str(), aside.c_str()) != 0) {
            has_taken_name = false;
            fail_with_errno("replace", path);
        }
        old_path = aside;
    }
    if (std::rename(hidden_path.c_str(), path.c_str()) != 0) {
        fail_with_errno("write to", path);
    }
    has_taken_name = true;
}

/// Returns false if the old file is left under its hidden name.
bool Drafts::Draft::take_back() const {
    const char* const path = file.name().c_str();
    if (has_taken_name) {
        if (!old_path.empty() && std::rename(old_path.c_str(), path) == 0) {
            return true;
        }
        unlink(path);
        if (!old_path.empty() && link(old_path.c_str(), path) != 0) {
            return false;
        }
    }
    if (!old_path.empty()) {
        unlink(old_path.c_str());
    }
    return true;
}

void Drafts::commit() {
    std::set<std::string> folders;
    for (const Draft& draft : drafts_) {
        draft.file.sync();
        folders.insert(folder_of(draft.file.name()));
    }
    const Uninterrupted scope;
    try {
        std::ranges::for_each(drafts_, &Draft::publish);
        std::ranges::for_each(folders, sync_folder);
    } catch (const Failure& failure) {
        std::string message = failure.what();
        for (const Draft& draft : drafts_) {
            if (!draft.take_back()) {
                message += concat("; the old ", draft.file.name(), " is now ", draft.old_path);
            }
        }
        fail(message);
    }
    for (const Draft& draft : drafts_) {
        if (!draft.old_path.empty()) {
            unlink(draft.old_path.c_str());
        }
    }
    drafts_.clear();
}

}  // namespace polymend::tool
