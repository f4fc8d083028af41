#include "parametric/integer_matrix.hpp"

#include <algorithm>
#include <cmath>

#include "core/table.hpp"
#include "parametric/formulas.hpp"
#include "polymend/field/detail/modular.hpp"

namespace polymend::detail {

void IntegerMatrix::append_row(std::span<const Entry> entries) {
    std::vector<const Entry*> longer;  // than the limbs so far
    std::size_t bits = 0;
    for (const Entry& entry : entries) {
        if (entry.value.sign() != 0) {
            longer.push_back(&entry);
            bits = std::max(bits, entry.value.bits());
        }
    }
    Row row{runs_.size(),
            0,
            places_.size(),
            longer.size(),
            divide_up(bits, limb_bits),
            bits + static_cast<std::size_t>(std::bit_width(longer.size())),
            0};
    double squares = 0;  // in units of the highest limb
    for (const Entry* const entry : longer) {
        const LimbView limbs = entry->value.limbs();
        const double size = (limbs.size() == row.limbs ? static_cast<double>(limbs.back()) : 0) + (row.limbs > 1);
        squares += size * size;
    }
    row.length_bits = longer.empty() ? 0 : std::log2(squares) / 2 + static_cast<double>((row.limbs - 1) * limb_bits);
    if (const std::size_t most = limbs_.size() + longer.size(); most > limbs_.capacity()) {
        affordable<Limb>(Size(most) * 4);
    }
    for (std::size_t limb = 0; limb < row.limbs; ++limb) {
        for (const bool is_negative : {false, true}) {
            const std::size_t first = places_.size();
            for (const Entry* const entry : longer) {
                if ((entry->value.sign() < 0) == is_negative) {
                    places_.push_back(entry->column);
                    limbs_.push_back(entry->value.limbs()[limb]);
                }
            }
            if (places_.size() > first) {
                runs_.push_back({first, places_.size() - first, limb, is_negative});
            }
        }
        std::erase_if(longer, [&](const Entry* entry) { return entry->value.limbs().size() == limb + 1; });
    }
    row.runs = runs_.size() - row.first_run;
    entries_ += row.entries;
    rows_.push_back(row);
}

double IntegerMatrix::minor_bits() const {
    std::vector<double> lengths(rows_.size());
    std::ranges::transform(rows_, lengths.begin(), &Row::length_bits);
    return sum_of_largest(std::move(lengths), columns_) + 1;
}

Integer IntegerMatrix::product(std::size_t row, std::span<const Limb> vector) const {
    std::array by_sign = {Limbs(rows_[row].limbs + 2), Limbs(rows_[row].limbs + 2)};
    for (const Run& run : runs_of(row)) {
        const Limb* const limbs = &limbs_[run.first];
        const std::uint32_t* const places = &places_[run.first];
        const std::array<Limb, 3> sum = sum_of_word_products(
            run.count, [=](std::size_t k) { return limbs[k]; }, [=](std::size_t k) { return vector[places[k]]; });
        add_limbs(by_sign[run.is_negative ? 1 : 0].from(run.limb), sum);
    }
    return Integer(std::move(by_sign[0])) - Integer(std::move(by_sign[1]));
}

void IntegerMatrix::reduce(std::size_t row, std::uint64_t prime, std::span<std::uint64_t> residues) const {
    const Divisor divisor(prime);
    std::ranges::for_each(pattern(row), [&](std::uint32_t column) { residues[column] = 0; });
    std::uint64_t weight = 1;
    std::size_t limb = 0;
    for (const Run& run : runs_of(row)) {
        for (; limb < run.limb; ++limb) {
            weight = divisor.divide({0, weight}).remainder;
        }
        const std::uint64_t negated = run.is_negative ? weight : prime - weight;
        for (std::size_t k = run.first; k < run.first + run.count; ++k) {
            residues[places_[k]] = subtract_modulo(residues[places_[k]], divisor.multiply(negated, limbs_[k]), prime);
        }
    }
}

}  // namespace polymend::detail
