#include "polymend/codes/shards.hpp"

#include <algorithm>
#include <cstddef>

#include "c/call.hpp"

using namespace polymend;
using namespace polymend::detail;

struct polymend_shard_code {
    ShardCode code;

    [[nodiscard]] std::size_t count() const { return code.data() + code.parity(); }
};

namespace {

static_assert(sizeof(polymend_byte_range) == sizeof(ByteRange) &&
              offsetof(polymend_byte_range, end) == offsetof(ByteRange, end));

using detail::publish;

Result<void> publish(polymend_shard_decoding& out, const Result<ShardDecoding>& found) {
    if (!found) {
        return found.error();
    }
    const auto swapped = found->swapped.value_or(std::array<std::size_t, 2>{});
    out = {.decoding = {},
           .unchecked_bytes = found->unchecked_bytes,
           .zeroed_bytes = found->zeroed_bytes,
           .unmended_ranges = found->unmended_ranges,
           .has_swapped = found->swapped.has_value(),
           .swapped = {swapped[0], swapped[1]},
           .has_other_layout = found->other_layout.has_value(),
           .other_layout = static_cast<polymend_shard_layout>(found->other_layout.value_or(ShardLayout{}))};
    return publish(out.decoding, static_cast<const Decoding&>(*found));
}

ShardOptions shard_options(const polymend_shard_options* options, std::size_t count) {
    if (options == nullptr) {
        return {};
    }
    return {.lengths = {options->lengths, options->lengths == nullptr ? 0 : count},
            .unmended = {reinterpret_cast<ByteRange*>(options->unmended),
                         options->unmended == nullptr ? 0 : options->unmended_size}};
}

/// Runs decode(shards, states, workspace).
template <class Answer, class Decode>
polymend_error examine(Answer* decoding, const polymend_shard_code* code, std::uint8_t* const* shards,
                       polymend_shard_state* states, polymend_workspace* memory, const Decode& decode) {
    if (decoding == nullptr || code == nullptr || shards == nullptr || states == nullptr ||
        !std::all_of(states, states + code->count(),
                     [](int state) { return names_member(state, ShardState::corrupt); })) {
        return invalid_argument;
    }
    return call_with(memory, [&](Workspace& work) {
        return publish(*decoding, decode(std::span(shards, code->count()),
                                         std::span(reinterpret_cast<ShardState*>(states), code->count()), work));
    });
}

}  // namespace

size_t polymend_shard_code_workspace_size(size_t data, size_t parity) {
    return (bytes_for<polymend_shard_code>(1) + ShardCode::workspace_size(data, parity)).value;
}

polymend_error polymend_shard_code_make(const polymend_shard_code** code, const polymend_field* field, size_t data,
                                        size_t parity, polymend_shard_layout layout, polymend_workspace* work) {
    const Binary8* const bytes = field == nullptr ? nullptr : std::get_if<Binary8>(&field->any);
    if (code == nullptr || bytes == nullptr || !names_member(layout, ShardLayout::raid6)) {
        return invalid_argument;
    }
    return call_with(work, [&](Workspace& borrowed) -> Result<void> {
        if (const auto room = require(borrowed, polymend_shard_code_workspace_size(data, parity)); !room) {
            return room;
        }
        const auto made = ShardCode::make(*bytes, data, parity, static_cast<ShardLayout>(layout), borrowed);
        if (made) {
            *code = keep_handle<polymend_shard_code>(borrowed, *made);
        }
        return made.error();
    });
}

polymend_error polymend_shard_code_encode(const polymend_shard_code* code, uint8_t* const* shards, size_t size,
                                          polymend_workspace* work) {
    if (code == nullptr || shards == nullptr) {
        return invalid_argument;
    }
    return call_with(work, [&](Workspace& borrowed) {
        return code->code.encode({shards, code->count()}, size, borrowed);
    });
}

polymend_error polymend_shard_code_verify(polymend_decoding* decoding, const polymend_shard_code* code,
                                          uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                          polymend_workspace* work) {
    return examine(decoding, code, shards, states, work, [&](auto buffers, auto marks, Workspace& borrowed) {
        return code->code.verify(buffers, size, marks, borrowed);
    });
}

polymend_error polymend_shard_code_repair(polymend_decoding* decoding, const polymend_shard_code* code,
                                          uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                          polymend_workspace* work) {
    return examine(decoding, code, shards, states, work, [&](auto buffers, auto marks, Workspace& borrowed) {
        return code->code.repair(buffers, size, marks, borrowed);
    });
}

polymend_error polymend_shard_code_verify_with(polymend_shard_decoding* decoding, const polymend_shard_code* code,
                                               uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                               const polymend_shard_options* options, polymend_workspace* work) {
    return examine(decoding, code, shards, states, work, [&](auto buffers, auto marks, Workspace& borrowed) {
        return code->code.verify(buffers, size, marks, borrowed, shard_options(options, marks.size()));
    });
}

polymend_error polymend_shard_code_repair_with(polymend_shard_decoding* decoding, const polymend_shard_code* code,
                                               uint8_t* const* shards, size_t size, polymend_shard_state* states,
                                               const polymend_shard_options* options, polymend_workspace* work) {
    return examine(decoding, code, shards, states, work, [&](auto buffers, auto marks, Workspace& borrowed) {
        return code->code.repair(buffers, size, marks, borrowed, shard_options(options, marks.size()));
    });
}
