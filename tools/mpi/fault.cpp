#include "fault.hpp"

#include <array>

#include "text/number.hpp"
#include "world.hpp"

namespace polymend::tool::mpi {

Simulator::Simulator(const Arguments& arguments) : random_(arguments.number(option::seed.name).value_or(0) + rank()) {
    constexpr std::array<std::string_view, 5> names = {"random", "offset", "missing", "malformed", "sporadic"};
    const auto fault = static_cast<Fault>(arguments.choice("--fault", names).value_or(0));
    for (const std::string& word : arguments.all("--corrupt-rank")) {
        const std::uint64_t corrupt = parse_unsigned(word).value_or(UINT64_MAX);
        if (corrupt >= ranks()) {
            fail("--corrupt-rank needs a rank from 0 to ", ranks() - 1, ", not ", quote(word));
        }
        fault_ = corrupt == rank() ? fault : fault_;
    }
}

void Simulator::spoil(std::span<std::uint64_t> values, std::uint64_t max_integer) {
    if (has(Fault::random) || (has(Fault::sporadic) && ++points_ % 8 == 3)) {
        for (std::uint64_t& value : values) {
            value = random_.up_to(max_integer);
        }
    } else if (has(Fault::offset) && !values.empty()) {
        values[0] = values[0] == max_integer ? 0 : values[0] + 1;
    }
}

}  // namespace polymend::tool::mpi
