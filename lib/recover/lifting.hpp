// From images modulo primes to functions over the rationals.
//
// A *block* is a denominator and the numerators over it. Its images have a leading coefficient of 1, so they are
// residues of rationals with one denominator L, the true leading coefficient. Each coefficient is multiplied by what is
// known of L, and most are then short integers, which need half the primes that a fraction does.
//
// An unlucky prime lowers the leading monomial, so only images that agree in it are lifted together. A prime that is
// simply wrong costs rational reconstruction twice its bits, and is then seen to disagree, and is set aside.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <vector>

#include "integer/remainders.hpp"
#include "polymend/core/workspace.hpp"
#include "recover/quotients.hpp"
#include "recover/shortcuts.hpp"

namespace polymend::detail {

class Lifting {
public:
    /// With `common`, all outputs make one block; otherwise each makes its own.
    Lifting(std::size_t outputs, bool common);

    /// Those that need more primes, ascending.
    [[nodiscard]] std::vector<std::size_t> open_outputs() const;
    /// Requires an image of the open outputs.
    void add(std::uint64_t prime, Image image);
    /// Tries the open blocks.
    void lift(Shortcuts& shortcuts, Workspace& work);
    [[nodiscard]] bool is_finished() const { return std::ranges::none_of(blocks_, &Block::is_open); }
    /// Of all images.
    [[nodiscard]] std::span<const std::uint64_t> primes() const { return primes_; }
    /// Takes back what was lifted for the output.
    void reopen(std::size_t output);

    /// They require that it is finished.
    [[nodiscard]] Exact& functions() { return functions_; }
    [[nodiscard]] std::vector<std::uint64_t> wrong_primes() const;

private:
    /// A block in one image.
    struct Sighting {
        std::uint64_t prime;
        const Image* image;
        std::size_t first;  ///< its first numerator there
        bool is_used = false;
        bool is_wrong = false;

        /// The denominator, and then the numerators.
        [[nodiscard]] const Sparse<std::uint64_t>& polynomial(std::size_t k) const {
            return k == 0 ? image->denominator_of(first) : image->numerators[first + k - 1];
        }
    };

    struct Block {
        std::vector<Sighting> sightings;
        Sparse<Integer> denominator = {};  ///< zero while it is open
        /// What the last attempt knew of L, and the coefficient where it failed. The next one starts there.
        Integer scale = 1;
        std::size_t polynomial = 0;
        std::size_t term = 0;

        [[nodiscard]] bool is_open() const { return denominator.size() == 0; }
    };

    class Attempt;

    std::size_t block_size_;
    std::vector<Block> blocks_;
    Exact functions_;
    std::deque<Image> images_;
    std::vector<std::uint64_t> primes_;
};

}  // namespace polymend::detail
