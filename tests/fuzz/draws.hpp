#pragma once

#include <cstdint>
#include <span>

#include "polymend/core/random.hpp"

namespace polymend {

/// Choices that the fuzzer makes. They are all 0 once its bytes run out.
class Draws {
public:
    explicit Draws(std::span<const std::uint8_t> bytes) : bytes_(bytes) {}

    std::uint64_t up_to(std::uint64_t most) {
        const std::uint64_t byte = bytes_.empty() ? 0 : bytes_.front();
        bytes_ = bytes_.subspan(bytes_.empty() ? 0 : 1);
        if (most < 256) {
            return byte % (most + 1);
        }
        return byte < 16 ? byte : byte > 240 ? most - (255 - byte) : Random(byte).up_to(most);
    }

private:
    std::span<const std::uint8_t> bytes_;
};

}  // namespace polymend
