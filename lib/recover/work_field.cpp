#include "recover/work_field.hpp"

#include <algorithm>
#include <limits>
#include <memory>

#include "core/stop.hpp"
#include "field/binary_lift.hpp"
#include "field/wide/subfield_lift.hpp"

namespace polymend::detail {
namespace {

constexpr std::uint64_t most_in_wide_subfield = std::uint64_t{1} << 24;

/// A lift refers to its subfield.
template <Field F>
struct OwnedLift {
    OwnedLift(const F& own, std::uint64_t elements) : small(own), lift(small, elements) {}

    F small;
    SubfieldLift<F> lift;
};

}  // namespace

WorkField::Types WorkField::unlifted(const Ground& ground) {
    const auto convert = []<Field F>(const F& field) -> Types {
        if constexpr (is_wide<F> || std::is_same_v<F, Montgomery32> || std::is_same_v<F, Binary64>) {
            return Types(std::in_place_type<F>, field);
        } else if constexpr (is_binary<F>) {
            return must(Binary64::make(field.degree(), field.modulus(), field.kernels()));
        } else if (field.characteristic() == 2) {
            return must(Binary64::make(1, field.kernels()));
        } else if (field.characteristic() <= std::numeric_limits<std::uint32_t>::max()) {
            return must(Montgomery32::make(field.characteristic(), field.kernels()));
        } else if constexpr (std::is_same_v<F, Montgomery64>) {
            return field;
        } else {
            return must(Montgomery64::make(field.characteristic(), field.kernels()));
        }
    };
    const auto* const word = std::get_if<AnyField>(&ground);
    return word != nullptr ? std::visit(convert, *word) : std::visit(convert, std::get<AnyWideField>(ground));
}

WorkField::WorkField(std::uint64_t prime, KernelSet kernels) : WorkField(must(prime_field(prime, kernels)), 0) {}

WorkField::WorkField(const Ground& field, std::uint64_t elements) : field_(unlifted(field)) {
    POLYMEND_ASSERT(elements <= most_elements);
    if (const auto* const word = std::get_if<AnyField>(&field)) {
        published_ = *word;
    }
    if (!field.largest_pattern()) {
        modulus_ = visit([](const auto& own) { return integer_of(largest_integer(own)); }) + 1;
    }
    if (elements > 0 && max_integer() < elements - 1) {
        std::visit([&](const auto& own) { extend(own, elements); }, Types(field_));
    }
}

/// Finding a wide field in its extension takes a step for each element, so there several tests must do.
WorkField WorkField::for_tests(const Ground& field, double degree) {
    const double enough = std::holds_alternative<AnyField>(field) ? most_elements : std::max(1024 * degree, 0x1p16);
    WorkField own(field, 0);
    return static_cast<double>(own.max_integer()) >= enough ? own : WorkField(field, most_elements);
}

template <Field F>
void WorkField::extend(const F& own, std::uint64_t elements) {
    if constexpr (is_wide<F>) {
        if (own.max_integer() < most_in_wide_subfield) {
            const auto owned = std::make_shared<const OwnedLift<F>>(own, elements);
            field_ = owned->lift.field();
            degree_ = owned->lift.degree();
            up_ = [owned](std::uint64_t integer) { return owned->lift.field().integer(owned->lift.up(integer)); };
            down_ = [owned](std::uint64_t integer) { return owned->lift.down(owned->lift.field().element(integer)); };
        }
    } else if constexpr (is_binary<F>) {
        const auto lift = std::make_shared<const BinaryLift>(own.degree(), own.modulus(), elements, own.kernels());
        field_ = lift->field();
        published_ = lift->field();
        degree_ = lift->degree();
        up_ = [lift](std::uint64_t integer) { return lift->up(integer); };
        down_ = [lift](std::uint64_t integer) { return lift->down(integer); };
    } else {
        const auto prime = static_cast<std::uint32_t>(own.characteristic());
        degree_ = field_.emplace<Extension>(prime, elements).degree();
        published_.reset();
        up_ = down_ = [prime](std::uint64_t integer) { return integer % prime; };
    }
}

std::uint64_t WorkField::max_integer() const {
    return visit([](const auto& field) { return field.max_integer(); });
}

std::uint64_t WorkField::word_of(const Integer& integer) const {
    const std::uint64_t own = modulus_.sign() != 0  ? integer.residue(modulus_.limbs()[0])
                              : integer.sign() == 0 ? 0
                                                    : integer.limbs()[0];
    return up_ ? up_(own) : own;
}

WideInteger WorkField::wide_of(const Integer& integer) const {
    if (up_) {
        return word_of(integer);
    }
    if (modulus_.sign() == 0 || (integer.sign() >= 0 && integer < modulus_)) {
        return wide_integer_of(integer);
    }
    const Integer rest = integer % modulus_;
    return wide_integer_of(rest.sign() < 0 ? rest + modulus_ : rest);
}

std::optional<Integer> WorkField::own_of(std::uint64_t integer) const {
    const std::uint64_t own = down_ ? down_(integer) : integer;
    return !up_ || up_(own) == integer ? std::optional(Integer::from_word(own)) : std::nullopt;
}

std::optional<Integer> WorkField::own_of(const WideInteger& integer) const {
    return down_ ? own_of(integer.limbs[0]) : integer_of(integer);
}

}  // namespace polymend::detail
