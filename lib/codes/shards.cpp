#include "polymend/codes/shards.hpp"

#include <algorithm>

#include "codes/shard_layouts.hpp"
#include "codes/shard_mixups.hpp"
#include "codes/shard_rebuild.hpp"
#include "codes/shard_survey.hpp"

namespace polymend {
namespace {

using detail::Position;
using detail::Scratch;
using detail::ShardSet;
using Code = detail::Code<Binary8>;

Result<void> admit(const Code& code, std::span<const std::uint8_t* const> shards, std::size_t size,
                   std::span<const ShardState> may_be_null, const Workspace& work) {
    if (shards.size() != code.length()) {
        return Error{Cause::size_mismatch};
    }
    for (std::size_t j = 0; j < shards.size() && size > 0; ++j) {
        if (shards[j] == nullptr && (j >= may_be_null.size() || may_be_null[j] != ShardState::missing)) {
            return Error{Cause::invalid_argument};
        }
    }
    return detail::require(work, detail::shard_bytes(code.length(), code.parity));
}

ShardDecoding failed_shards(Cause cause, std::optional<ShardLayout> other_layout = {}) {
    ShardDecoding answer;
    answer.cause = cause;
    answer.other_layout = other_layout;
    return answer;
}

/// Asks the segment that has the most to check.
detail::Mixup mixup_of(const ShardSet& set, std::span<const bool> corrupt, Workspace& work) {
    ByteRange best;
    detail::Size most_evidence;
    for (ByteRange segment; segment.end < set.size;) {
        segment = set.segment_from(segment.end);
        Scratch scratch(work);
        const std::size_t erased = set.view_at(segment.begin, scratch, work).erased.size();
        const auto evidence = detail::Size(segment.size()) * (set.code.parity - std::min(erased, set.code.parity));
        if (evidence.value > most_evidence.value) {
            best = segment;
            most_evidence = evidence;
        }
    }
    Scratch scratch(work);
    const detail::ShardView view = set.view_at(best.begin, scratch, work);
    const auto is_blamed = [&](Position j) { return corrupt[j] && view.has(j); };
    return detail::find_mixup(view, detail::positions_where(corrupt.size(), scratch, is_blamed), best);
}

/// If few shards are damaged at all, they are rebuilt from the others at once. Returns whether they were.
bool rebuild_at_once(const ShardSet& set, std::span<const bool> corrupt, std::uint8_t* const* mendable,
                     Workspace& work) {
    Scratch scratch(work);
    const auto is_damaged = [&](Position j) { return corrupt[j] || set.lengths[j] < set.size; };
    const auto damaged = detail::positions_where(corrupt.size(), scratch, is_damaged);
    if (damaged.size() > set.code.parity) {
        return false;
    }
    detail::rebuild_shards(set.code, mendable, damaged, {}, {0, set.size}, work);
    return true;
}

/// Explains all the damage, first as it stands and then after any exchange is undone in `set`. It changes no shard.
ShardDecoding diagnose(const ShardSet& set, std::span<bool> corrupt, std::span<ByteRange> unmended, Workspace& work) {
    ShardDecoding answer = detail::survey_shards(set, corrupt, unmended, std::nullopt, work);
    if (detail::cancelled(work) || (answer.status == Status::solved && std::ranges::count(corrupt, true) == 0)) {
        return answer;
    }
    const detail::Mixup mixup = mixup_of(set, corrupt, work);
    if (mixup.layout) {
        return failed_shards(Cause::uncorrectable, mixup.layout);
    }
    if (mixup.is_unclear) {
        return failed_shards(Cause::not_unique);
    }
    if (mixup.exchange) {
        const auto [a, b] = *mixup.exchange;
        std::swap(set.shards[a], set.shards[b]);
        std::swap(set.lengths[a], set.lengths[b]);
        answer = detail::survey_shards(set, corrupt, unmended, std::nullopt, work);
        answer.swapped = mixup.exchange;
        // The exchange is two more errors, and so brings other codewords two nearer.
        answer.certain_up_to -= std::min<std::size_t>(answer.certain_up_to, 2);
        answer.grounds = answer.certain_up_to < 2 ? Grounds::joint : answer.grounds;
    }
    return answer;
}

/// Locates all the damage. Only then does it mend, if given `mendable`. Without options, only a Decoding is wanted.
Result<ShardDecoding> decode(const Code& code, std::span<const std::uint8_t* const> shards,
                             std::uint8_t* const* mendable, std::size_t size, std::span<ShardState> states,
                             const std::optional<ShardOptions>& given, Workspace& work) {
    if (const auto fit = admit(code, shards, size, mendable == nullptr ? states : std::span<ShardState>(), work);
        !fit) {
        return fit.error();
    }
    const ShardOptions options = given.value_or(ShardOptions());
    const std::size_t count = code.length();
    if (states.size() != count || (!options.lengths.empty() && options.lengths.size() != count)) {
        return Error{Cause::size_mismatch};
    }
    const auto missing = static_cast<std::size_t>(std::ranges::count(states, ShardState::missing));
    if (missing > code.parity && (size == 0 || options.unmended.empty())) {
        return failed_shards(Cause::too_many_erasures);
    }
    Scratch scratch(work);
    const ShardSet set{code, scratch.take<const std::uint8_t*>(count), scratch.take<std::size_t>(count), size,
                       given.has_value()};
    const auto corrupt = scratch.take<bool>(count);
    for (std::size_t j = 0; j < count; ++j) {
        set.shards[j] = shards[j];
        set.lengths[j] = options.lengths.empty() ? size : std::min(size, options.lengths[j]);
        set.lengths[j] = states[j] == ShardState::missing ? 0 : set.lengths[j];
    }

    ShardDecoding answer = diagnose(set, corrupt, options.unmended, work);
    if (detail::cancelled(work)) {
        return Error{Cause::cancelled};
    }
    if (answer.status == Status::failed && answer.unmended_ranges == 0) {
        return failed_shards(answer.cause, answer.other_layout);
    }
    answer.certain_up_to = std::min(answer.certain_up_to, code.parity - std::min(missing, code.parity));

    if (mendable != nullptr) {
        if (answer.swapped) {
            const auto [a, b] = *answer.swapped;
            std::swap_ranges(mendable[a], mendable[a] + size, mendable[b]);
            std::swap(set.shards[a], set.shards[b]);
        }
        if (answer.status == Status::failed || !rebuild_at_once(set, corrupt, mendable, work)) {
            const bool is_light = answer.status == Status::solved && answer.grounds == Grounds::half_distance;
            detail::survey_shards(set, corrupt, options.unmended, detail::Mending{mendable, is_light}, work);
        }
    }
    for (std::size_t j = 0; j < count; ++j) {
        const bool is_wrong = corrupt[j] || (answer.swapped && std::ranges::count(*answer.swapped, j) > 0);
        const bool is_short = states[j] == ShardState::missing || set.lengths[j] < size;
        states[j] = is_wrong ? ShardState::corrupt : is_short ? ShardState::missing : ShardState::intact;
        answer.wrong += is_wrong ? 1 : 0;
    }
    return answer;
}

Result<Decoding> in_brief(const Result<ShardDecoding>& decoding) {
    return decoding ? Result<Decoding>(static_cast<const Decoding&>(*decoding)) : decoding.error();
}

}  // namespace

Result<ShardCode> ShardCode::make(const Binary8& field, std::size_t data, std::size_t parity, ShardLayout layout,
                                  Workspace& work) {
    const std::size_t count = (detail::Size(data) + parity).value;
    if (data == 0 || parity == 0) {
        return Error{Cause::parity_out_of_range};
    }
    if (count > max_shards) {
        return Error{Cause::field_too_small, count};
    }
    if (field.degree() != 8) {
        return Error{Cause::invalid_argument};
    }
    if (const auto room = detail::require(work, workspace_size(data, parity)); !room) {
        return room.error();
    }
    const std::size_t mark = work.mark();
    const auto laid_out = detail::lay_out(field, layout, parity, Scratch::keep<std::uint8_t>(work, 2 * count));
    if (!laid_out) {
        work.rewind(mark);
        return laid_out.error();
    }
    Code code = *laid_out;
    detail::prepare(code, work);
    return ShardCode(code);
}

Result<void> ShardCode::encode(std::span<std::uint8_t* const> shards, std::size_t size, Workspace& work) const {
    if (const auto fit = admit(code_, shards, size, {}, work); !fit) {
        return fit;
    }
    Scratch scratch(work);
    detail::rebuild_shards(code_, shards.data(), detail::parity_positions(code_, scratch), {}, {0, size}, work);
    return {};
}

Result<ShardDecoding> ShardCode::verify(std::span<const std::uint8_t* const> shards, std::size_t size,
                                        std::span<ShardState> states, Workspace& work,
                                        const ShardOptions& options) const {
    return decode(code_, shards, nullptr, size, states, options, work);
}

Result<ShardDecoding> ShardCode::repair(std::span<std::uint8_t* const> shards, std::size_t size,
                                        std::span<ShardState> states, Workspace& work,
                                        const ShardOptions& options) const {
    return decode(code_, shards, shards.data(), size, states, options, work);
}

Result<Decoding> ShardCode::verify(std::span<const std::uint8_t* const> shards, std::size_t size,
                                   std::span<ShardState> states, Workspace& work) const {
    return in_brief(decode(code_, shards, nullptr, size, states, std::nullopt, work));
}

Result<Decoding> ShardCode::repair(std::span<std::uint8_t* const> shards, std::size_t size,
                                   std::span<ShardState> states, Workspace& work) const {
    return in_brief(decode(code_, shards, shards.data(), size, states, std::nullopt, work));
}

}  // namespace polymend
