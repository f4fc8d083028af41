// Counts the right, failed and wrong repairs of shards after the damage that disks and people do, and prints a table.
// Given the name of a page, it fails unless the page holds that table.
#include <algorithm>
#include <array>
#include <cstdio>
#include <fstream>
#include <numeric>
#include <sstream>
#include <string>
#include <vector>

#include "polymend/codes/shards.hpp"

namespace polymend::bench {
namespace {

constexpr std::size_t trials = 1000;
constexpr std::size_t sector = 512;
constexpr std::size_t sectors = 4;
constexpr std::size_t size = sectors * sector;

using Shards = std::vector<std::array<std::uint8_t, size>>;

std::vector<std::uint8_t*> pointers(Shards& shards) {
    std::vector<std::uint8_t*> all;
    for (auto& shard : shards) {
        all.push_back(shard.data());
    }
    return all;
}

/// One set of shards, and the ways to damage it. Each hits the same sector in from 1 to R shards.
class Trial {
public:
    Trial(const ShardCode& code, Workspace& work, bool sparse, Random& random)
        : code_(code), work_(work), sparse_(sparse), random_(random), true_(code.data() + code.parity()) {
        for (std::size_t begin = 0; begin < size; begin += sector) {
            write_data(begin);
        }
        old_ = held_ = true_;
    }

    void zero_sectors() {
        for (const std::size_t j : victims()) {
            std::fill_n(&held_[j][hit_], sector, 0);
        }
    }

    /// All the shards get a new sector, and some stop writing it, each at a byte of its own.
    void tear_write() {
        write_data(hit_);
        held_ = true_;
        for (const std::size_t j : victims()) {
            const std::size_t written = random_.up_to(sector - 1);
            std::copy_n(&old_[j][hit_ + written], sector - written, &held_[j][hit_ + written]);
        }
    }

    /// One data shard and the parity get a new sector, and some of these R + 1 writes are lost.
    void lose_writes() {
        const std::size_t changed = random_.up_to(code_.data() - 1);
        fill(&true_[changed][hit_]);
        encode();
        held_ = true_;
        for (const std::size_t write : choose(1 + random_.up_to(code_.parity() - 1), code_.parity() + 1)) {
            const std::size_t j = write == code_.parity() ? changed : code_.data() + write;
            held_[j] = old_[j];
        }
    }

    /// Some files end early, each at a byte of its own, and one shard has a sector of noise.
    void cut_files() {
        fill(&held_[random_.up_to(held_.size() - 1)][hit_]);
        for (const std::size_t j : victims()) {
            lengths_[j] = random_.up_to(size - 1);
            std::fill_n(&held_[j][lengths_[j]], size - lengths_[j], 0);
        }
    }

    void exchange_files() {
        const auto pair = choose(2, held_.size());
        std::swap(held_[pair[0]], held_[pair[1]]);
    }

    /// 'r' if right and 'f' if failed. A wrong repair is the letter of its explanation in docs/codes.md, or '?'.
    char repair() {
        std::vector<ShardState> states(held_.size());
        const auto found = code_.repair(pointers(held_), size, states, work_, {.lengths = lengths_});
        if (!found || found->status != Status::solved) {
            return 'f';
        }
        if (held_ == true_) {
            return 'r';
        }
        return found->unchecked_bytes > 0 ? 'u' : is_undone() ? 'o' : found->zeroed_bytes > 0 ? 'z' : '?';
    }

private:
    /// Whether each word is the true one, or else the one before the last write.
    [[nodiscard]] bool is_undone() const {
        for (std::size_t offset = 0; offset < size; ++offset) {
            const auto byte = [&](const auto& shard) { return shard[offset]; };
            if (!std::ranges::equal(held_, true_, {}, byte, byte) && !std::ranges::equal(held_, old_, {}, byte, byte)) {
                return false;
            }
        }
        return true;
    }

    void fill(std::uint8_t* bytes) {
        std::generate_n(bytes, sector, [&] { return static_cast<std::uint8_t>(random_.next()); });
    }

    void encode() { static_cast<void>(code_.encode(pointers(true_), size, work_)); }

    /// Mostly zero data has one sector in eight filled.
    void write_data(std::size_t begin) {
        for (std::size_t j = 0; j < code_.data(); ++j) {
            if (sparse_ && random_.up_to(7) > 0) {
                std::fill_n(&true_[j][begin], sector, 0);
            } else {
                fill(&true_[j][begin]);
            }
        }
        encode();
    }

    std::vector<std::size_t> choose(std::size_t count, std::size_t limit) {
        std::vector<std::size_t> all(limit);
        std::iota(all.begin(), all.end(), 0);
        for (std::size_t i = 0; i < count; ++i) {
            std::swap(all[i], all[i + random_.up_to(limit - 1 - i)]);
        }
        all.resize(count);
        return all;
    }

    std::vector<std::size_t> victims() { return choose(1 + random_.up_to(code_.parity() - 1), held_.size()); }

    const ShardCode& code_;
    Workspace& work_;
    bool sparse_;
    Random& random_;
    Shards true_;
    Shards old_;  ///< before the last write
    Shards held_;
    std::vector<std::size_t> lengths_ = std::vector<std::size_t>(true_.size(), size);
    std::size_t hit_ = sector * random_.up_to(sectors - 1);
};

struct Damage {
    const char* name;
    void (Trial::*inflict)();
};

std::string cell(std::size_t data, std::size_t parity, const Damage& damage, bool sparse) {
    static constexpr Binary8 field = *Binary8::make(8);
    std::vector<std::byte> memory(ShardCode::workspace_size(data, parity));
    Workspace work(memory);
    const ShardCode code = *ShardCode::make(field, data, parity, ShardLayout::vandermonde, work);
    Random random(1);
    std::string outcomes;
    while (outcomes.size() < trials) {
        Trial trial(code, work, sparse, random);
        (trial.*damage.inflict)();
        outcomes += trial.repair();
    }
    const auto count = [&](char outcome) { return std::to_string(std::ranges::count(outcomes, outcome)); };
    std::string wrong;
    for (const char kind : {'o', 'z', 'u', '?'}) {
        if (outcomes.find(kind) != std::string::npos) {
            wrong += (wrong.empty() ? "" : " + ") + count(kind) + kind;
        }
    }
    return count('r') + " / " + count('f') + " / " + (wrong.empty() ? "0" : "**" + wrong + "**");
}

std::string table() {
    constexpr std::array<Damage, 5> damages = {{{"zeroed sectors", &Trial::zero_sectors},
                                                {"torn write", &Trial::tear_write},
                                                {"stale write", &Trial::lose_writes},
                                                {"short files", &Trial::cut_files},
                                                {"exchanged files", &Trial::exchange_files}}};
    std::string text = "| Damage | Data | 4 + 2 | 6 + 3 | 8 + 2 | 10 + 4 |\n|---|---|---|---|---|---|\n";
    for (const Damage& damage : damages) {
        for (const bool sparse : {false, true}) {
            text += std::string("| ") + damage.name + (sparse ? " | mostly zero |" : " | dense |");
            for (const auto [data, parity] : {std::array<std::size_t, 2>{4, 2}, {6, 3}, {8, 2}, {10, 4}}) {
                text.append(" ").append(cell(data, parity, damage, sparse)).append(" |");
            }
            text += "\n";
        }
    }
    return text;
}

}  // namespace
}  // namespace polymend::bench

int main(int count, char** words) {
    const std::string table = polymend::bench::table();
    std::fputs(table.c_str(), stdout);
    if (count < 2) {
        return 0;
    }
    std::ostringstream page;
    page << std::ifstream(words[1]).rdbuf();
    return page.str().find(table) == std::string::npos ? 1 : 0;
}
