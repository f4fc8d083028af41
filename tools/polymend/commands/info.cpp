#include "arguments/command.hpp"
#include "polymend/config.hpp"
#include "reports/json.hpp"
#include "reports/progress.hpp"

namespace polymend::tool {
namespace {

void run_info(const Arguments& arguments, Output& out) {
    arguments.no_operands();
    std::vector<std::string_view> available;
    for (const KernelSet set : kernel_sets) {
        if (is_available(set)) {
            available.emplace_back(name(set));
        }
    }
    if (arguments.json()) {
        Json json(out);
        json.object().key("version").string(POLYMEND_VERSION).key("kernel_sets").array();
        for (const std::string_view set : available) {
            json.string(set);
        }
        json.end().key("kernels").string(name(best_kernel_set())).key("threads").number(default_threads());
        json.key("fast").boolean(POLYMEND_FAST != 0).end();
        return;
    }
    out << "polymend " POLYMEND_VERSION "\nkernel sets:";
    for (const std::string_view set : available) {
        out << " " << set;
    }
    out << "\ndefault kernels: " << name(best_kernel_set()) << "\ndefault threads: " << default_threads()
        << "\nfast method: " << (POLYMEND_FAST != 0 ? "yes" : "no") << "\n";
}

}  // namespace

extern const Command info_command = {
    .name = "info",
    .summary = "print the version and the kernel sets",
    .usage = "polymend info\n",
    .description = "Prints the version, the kernel sets that this processor runs, and the defaults.\n",
    .options = {},
    .example = "$ polymend info\n",
    .run = run_info,
};

}  // namespace polymend::tool
