#include "core/control_group.hpp"

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace polymend::detail {
namespace {

/// Empty if the file cannot be read.
std::string contents_of(const std::string& path) {
    std::string text;
    if (std::FILE* const file = std::fopen(path.c_str(), "r")) {
        for (int c = std::getc(file); c != EOF; c = std::getc(file)) {
            text += static_cast<char>(c);
        }
        std::fclose(file);
    }
    return text;
}

/// Removes the text up to the next separator, and returns it.
std::string_view take_until(std::string_view& text, char separator) {
    const std::string_view part = text.substr(0, text.find(separator));
    text.remove_prefix(std::min(part.size() + 1, text.size()));
    return part;
}

/// The number that the text starts with. "max", "-1" and no text at all stand for no limit.
std::uint64_t limit_in(std::string_view text) {
    const bool is_number = !text.empty() && text[0] >= '1' && text[0] <= '9';
    return is_number ? std::strtoull(std::string(text).c_str(), nullptr, 10) : UINT64_MAX;
}

void apply_quota(GroupLimits& limits, std::uint64_t quota, std::uint64_t period) {
    if (quota != UINT64_MAX && period != UINT64_MAX) {
        limits.processors = std::min(limits.processors, (quota - 1) / period + 1);
    }
}

/// Applies the limits of one group. Version 2 has a single hierarchy, whose controller has no name.
void apply_group(GroupLimits& limits, std::string_view controller, const std::string& folder) {
    if (controller.empty()) {
        limits.bytes = std::min(limits.bytes, limit_in(contents_of(folder + "/memory.max")));
        const std::string times = contents_of(folder + "/cpu.max");
        apply_quota(limits, limit_in(times), limit_in(times.substr(times.find(' ') + 1)));
    } else if (controller == "memory") {
        limits.bytes = std::min(limits.bytes, limit_in(contents_of(folder + "/memory.limit_in_bytes")));
    } else if (controller == "cpu") {
        apply_quota(limits, limit_in(contents_of(folder + "/cpu.cfs_quota_us")),
                    limit_in(contents_of(folder + "/cpu.cfs_period_us")));
    }
}

}  // namespace

GroupLimits control_group_limits(const std::string& membership, const std::string& mount) {
    GroupLimits limits;
    const std::string text = contents_of(membership);
    for (std::string_view lines = text; !lines.empty();) {
        // A line is "number:controller,controller:/path".
        std::string_view line = take_until(lines, '\n');
        take_until(line, ':');
        std::string_view controllers = take_until(line, ':');
        do {
            // In a container the root is the process's own group, and the rest of the path may not exist.
            const std::string_view controller = take_until(controllers, ',');
            std::string folder = mount + "/" + std::string(controller);
            for (std::string_view path = line;;) {
                folder.append(take_until(path, '/')).append("/");
                apply_group(limits, controller, folder);
                if (path.empty()) {
                    break;
                }
            }
        } while (!controllers.empty());
    }
    return limits;
}

}  // namespace polymend::detail
