#pragma once

#include <list>
#include <string>

#include "os/file.hpp"

namespace polymend::tool {

/// Creates a folder and those above it, so that they outlast a power cut.
void create_folder(const std::string& path);

/// Files that appear whole and together, or not at all. Until `commit` they have hidden names, and they are removed by
/// the destructor, or by a signal that ends the process. Only one set may exist at a time.
class Drafts {
public:
    Drafts();
    Drafts(const Drafts&) = delete;
    Drafts& operator=(const Drafts&) = delete;
    ~Drafts();

    /// Refuses a path that is already in the set, or that holds anything but a regular file. The new file is open to
    /// nobody whom `access`, the umask or the file that it replaces would keep out.
    const File& add(const std::string& path, Access access = {});

    /// Returns once the files and their names are on the disk. If it fails, the files that it replaced are put back.
    void commit();

private:
    struct Draft {
        File file;
        std::string hidden_path;
        std::string old_path = {};  ///< during `commit`, the hidden name of the file that it replaces
        bool has_taken_name = false;

        void publish();
        [[nodiscard]] bool take_back() const;
    };

    static void on_signal(int signal);
    void discard() const;

    std::list<Draft> drafts_;
};

}  // namespace polymend::tool
