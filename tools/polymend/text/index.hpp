#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace polymend::tool {

/// Numbers distinct keys from 0, in the order in which they come. It allocates nothing for a single key, as
/// std::unordered_map would, since a file may have millions.
template <class Key, class Hash = std::hash<Key>>
class Index {
public:
    [[nodiscard]] std::uint32_t size() const { return static_cast<std::uint32_t>(keys_.size()); }
    const Key& operator[](std::uint32_t number) const { return keys_[number]; }

    [[nodiscard]] std::optional<std::uint32_t> find(const Key& key) const {
        const std::uint32_t number = slots_[place(key, hash(key))].number;
        return number == vacant ? std::nullopt : std::optional(number);
    }

    /// The key's number, which is the former size if it is new.
    std::uint32_t insert(const Key& key) {
        const std::uint32_t code = hash(key);
        Slot& slot = slots_[place(key, code)];
        if (slot.number != vacant) {
            return slot.number;
        }
        slot = {code, size()};
        keys_.push_back(key);
        if (2 * keys_.size() > slots_.size()) {
            grow();
        }
        return size() - 1;
    }

private:
    static constexpr std::uint32_t vacant = UINT32_MAX;

    struct Slot {
        std::uint32_t code = 0;
        std::uint32_t number = vacant;
    };

    static std::uint32_t hash(const Key& key) { return static_cast<std::uint32_t>(Hash{}(key)); }

    /// The key's slot, or the vacant one where it belongs.
    [[nodiscard]] std::size_t place(const Key& key, std::uint32_t code) const {
        const std::size_t mask = slots_.size() - 1;
        std::size_t i = code & mask;
        while (slots_[i].number != vacant && (slots_[i].code != code || keys_[slots_[i].number] != key)) {
            i = (i + 1) & mask;
        }
        return i;
    }

    void grow() {
        std::vector<Slot> old(2 * slots_.size());
        old.swap(slots_);
        for (const Slot& slot : old) {
            if (slot.number != vacant) {
                slots_[place(keys_[slot.number], slot.code)] = slot;
            }
        }
    }

    std::vector<Key> keys_;
    std::vector<Slot> slots_ = std::vector<Slot>(8);
};

}  // namespace polymend::tool
