#include "rs/chosen_code.hpp"

#include <algorithm>
#include <array>

#include "arithmetic.hpp"
#include "failure.hpp"
#include "limits.hpp"

namespace polymend::tool {
namespace {

constexpr std::array<std::string_view, 9> preset_names = {
    "ccsds", "ccsds-conventional", "ccsds-e8", "ccsds-e8-conventional", "dvb", "g709", "qr", "data-matrix", "pdf417"};
constexpr std::array<Preset, preset_names.size()> named_presets = {
    presets::ccsds(),       presets::ccsds(16, Basis::conventional),
    presets::ccsds(8),      presets::ccsds(8, Basis::conventional),
    presets::dvb(),         presets::g709(),
    presets::qr(255, 0),    presets::data_matrix(255, 0),
    presets::pdf417(928, 0)};

/// Requires a prime field.
std::uint64_t least_primitive_root(const NamedField& field) {
    std::vector<std::uint64_t> primes;
    std::uint64_t rest = field.max_integer;
    for (std::uint64_t divisor = 2; divisor <= rest / divisor && divisor < (1U << 22); ++divisor) {
        for (; rest % divisor == 0; rest /= divisor) {
            primes.push_back(divisor);
        }
    }
    if (field.is_wide() || (rest > 1 && !prime_field(rest))) {
        fail("--generator is needed for ", field.name, ", where a primitive root is not quickly found");
    }
    if (rest > 1) {
        primes.push_back(rest);
    }
    const Barrett arithmetic = unwrap(Barrett::make(field.max_integer + 1));
    for (std::uint64_t root = 1;; ++root) {
        if (std::ranges::none_of(primes, [&](std::uint64_t prime) {
                return power(arithmetic, arithmetic.element(root), field.max_integer / prime) == arithmetic.one();
            })) {
            return root;
        }
    }
}

WideInteger raised(const NamedField& field, WideInteger base, std::uint64_t exponent) {
    WideInteger value = 1;
    for (; exponent > 0; exponent /= 2, base = multiply(field, base, base)) {
        value = exponent % 2 == 0 ? value : multiply(field, value, base);
    }
    return value;
}

/// The cyclic code as a generalised one. With β = generator^root_step, the symbol of degree e has the point β^e, and a
/// multiplier v_e in proportion to 1/(β^(e·first_root) ∏_(i≠e) (β^e − β^i)). So
/// v_(e+1)/v_e = (β^e − β^(N−1)) / (β^(N−2+first_root) (β^(e+1) − 1)).
Result<WideCodec> codec_of_points(const NamedField& field, const WideInteger& generator, const CyclicCode& code) {
    const WideInteger beta = raised(field, generator, code.root_step);
    const WideInteger highest = raised(field, beta, code.length - 1);
    const WideInteger scale =
        multiply(field, multiply(field, highest, inverse(field, beta)), raised(field, beta, code.first_root));
    require_memory(std::uint64_t{code.length} * 2 * sizeof(WideInteger));
    std::vector<WideInteger> points(code.length, 1);
    std::vector<WideInteger> multipliers(code.length, 1);
    for (std::size_t j = code.length - 1; j > 0; --j) {
        points[j - 1] = multiply(field, points[j], beta);
        if (points[j - 1] == 1) {
            return Error{Cause::code_too_long};
        }
        const WideInteger above = add(field, points[j], negate(field, highest));
        const WideInteger below = multiply(field, scale, add(field, points[j - 1], negate<WideInteger>(field, 1)));
        multipliers[j - 1] = multiply(field, multiply(field, multipliers[j], above), inverse(field, below));
    }
    return WideCodec::make(field.any, points, multipliers, code.parity);
}

/// --generator, if it is an element that no word holds.
std::optional<WideInteger> read_wide_generator(const Arguments& arguments, const NamedField& field) {
    const std::string word = arguments.text("--generator").value_or("");
    const Result<WideInteger> generator = WideInteger::parse(word);
    if (generator ? *generator > field.largest : generator.error().cause == Cause::element_out_of_range) {
        fail("--generator ", quote(word), " exceeds the limit of ", field.largest.decimal());
    }
    return generator && *generator > UINT64_MAX ? std::optional(*generator) : std::nullopt;
}

}  // namespace

template <class Integer>
CodecOf<Integer> ChosenCode::make_for(std::size_t length, const std::string& source) const {
    CyclicCode sized = code;
    sized.length = length;
    auto codec = [&] {
        if constexpr (std::is_same_v<Integer, WideInteger>) {
            if (wide_generator) {
                return codec_of_points(field, *wide_generator, sized);
            }
        }
        return CodecOf<Integer>::make(field.any, sized);
    }();
    switch (codec.error().cause) {
        case Cause::parity_out_of_range:
            fail(source, ": a word of ", count_of(length, "symbol"), " has no room for data beside ",
                 count_of(code.parity, "parity symbol"));
        case Cause::field_too_small:
        case Cause::code_too_long:
            fail(source, ": ", count_of(length, "symbol"), " with the parity are too many for this code over ",
                 field.name, ": ", message(Cause::code_too_long));
        default:
            return unwrap(std::move(codec));
    }
}

template Codec ChosenCode::make_for<std::uint64_t>(std::size_t, const std::string&) const;
template WideCodec ChosenCode::make_for<WideInteger>(std::size_t, const std::string&) const;

std::span<const std::string_view> code_names() {
    return preset_names;
}

ChosenCode named_code(std::size_t index, KernelSet kernels) {
    const Preset& preset = named_presets[index];
    const std::string field = concat(preset.degree == 1 ? "" : concat("GF(2^", preset.degree, "):"), preset.modulus);
    return {parse_field(field, kernels), preset.code};
}

ChosenCode full_code(const NamedField& field, std::size_t parity, std::optional<std::uint64_t> generator) {
    CyclicCode code{static_cast<std::size_t>(std::min<std::uint64_t>(field.max_integer, SIZE_MAX)), parity};
    if (generator) {
        code.generator = *generator;
    } else {
        code.generator = field.degree == 0 ? least_primitive_root(field) : field.degree == 1 ? 1 : field.generator();
    }
    return {field, code};
}

ChosenCode choose_code(const Arguments& arguments) {
    if (const auto index = arguments.choice("--code", preset_names)) {
        arguments.exclude("--code", {"--field", "--generator", "--first-root", "--root-step"});
        ChosenCode chosen = named_code(*index, arguments.kernels());
        if (chosen.code.parity == 0) {
            arguments.require({"--parity"});
            chosen.code.parity = *arguments.number("--parity", 1, limits::points);
        } else if (arguments.has("--parity")) {
            fail("--code ", preset_names[*index], " fixes the parity at ", chosen.code.parity, "; drop --parity");
        }
        return chosen;
    }
    if (!arguments.has("--field")) {
        fail("the code is missing: give --code, or --field and --parity");
    }
    arguments.require({"--parity"});
    const NamedField field = *arguments.field();
    const auto parity = static_cast<std::size_t>(*arguments.number("--parity", 1, limits::points));
    const std::optional<WideInteger> wide = read_wide_generator(arguments, field);
    CyclicCode code = full_code(field, parity, wide ? 1 : arguments.number("--generator", 1, field.max_integer)).code;
    code.first_root = arguments.number("--first-root").value_or(code.first_root);
    code.root_step = arguments.number("--root-step", 1).value_or(code.root_step);
    return {field, code, wide};
}

DecodeOptions decode_options(const Arguments& arguments) {
    return {.max_errors = arguments.number("--max-errors", 0, limits::points),
            .joint = !arguments.has("--word-by-word")};
}

}  // namespace polymend::tool
