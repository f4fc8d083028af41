#include "polymend/codes/reed_solomon.hpp"

#include <algorithm>
#include <limits>
#include <type_traits>

#include "c/call.hpp"

using namespace polymend;
using namespace polymend::detail;

struct polymend_reed_solomon {
    template <class... F>
    static std::variant<ReedSolomon<F>...> codes_over(std::variant<F...>);

    decltype(codes_over(std::declval<AnyField>())) any;
};

struct polymend_wide_reed_solomon {
    decltype(polymend_reed_solomon::codes_over(std::declval<AnyWideField>())) any;
};

namespace {

template <Field F>
using CodeHandleOf = std::conditional_t<is_wide<F>, polymend_wide_reed_solomon, polymend_reed_solomon>;

/// A frame as a list of the caller's integers.
template <class Symbol>
struct SymbolList {
    Symbol* data;
    std::size_t size;
};

template <Field F, class Symbol>
auto frame_list(const F& field, std::span<Symbol> frame) {
    if constexpr (is_wide<F>) {
        return ByteStrings{frame.data(), frame.size(), element_size(field)};
    } else {
        return SymbolList<Symbol>{frame.data(), frame.size()};
    }
}

polymend_preset to_c(const Preset& preset) {
    const CyclicCode& code = preset.code;
    return {{code.length, code.parity, code.generator, code.first_root, code.root_step,
             static_cast<polymend_basis>(code.basis)},
            preset.degree,
            preset.modulus};
}

/// A frame is converted to elements in the workspace, and so are the points and multipliers of a code.
template <Field F>
Size bytes(const F& /*field*/, std::size_t length, std::size_t parity, std::size_t depth, bool from_points) {
    return bytes_for<CodeHandleOf<F>>(1) + bytes_for<Element<F>>(Size(length) * depth) +
           (from_points ? bytes_for<Element<F>>(Size(length) * 2) +
                              ReedSolomon<F>::workspace_size_from_points(length, parity, depth)
                        : ReedSolomon<F>::workspace_size(length, parity, depth));
}

template <class Handle>
std::size_t query(const Handle* field, std::size_t length, std::size_t parity, std::size_t depth, bool from_points) {
    if (field == nullptr) {
        return 0;
    }
    return with_alternative(field->any, [&](const auto& own) {
        return bytes(own, length, parity, std::max<std::size_t>(depth, 1), from_points).value;
    });
}

/// Runs make(field, workspace) and keeps its code. Without `needed` free bytes, `make` only checks its arguments.
template <class Out, class Handle, class Make>
polymend_error keep_code(const Out** out, const Handle* field, std::size_t needed, polymend_workspace* memory,
                         const Make& make) {
    if (out == nullptr || field == nullptr) {
        return invalid_argument;
    }
    return call_with(memory, [&](Workspace& work) {
        return with_alternative(field->any, [&](const auto& own) {
            const auto room = require(work, needed);
            Workspace none({});
            const auto code = make(own, room ? work : none);
            if (code) {
                *out = keep_handle<Out>(work, *code);
            }
            return code.error().cause == Cause::workspace_too_small ? room.error() : code.error();
        });
    });
}

template <class Out, class Handle>
polymend_error make_cyclic_code(const Out** code, const Handle* field, const polymend_cyclic_code* cyclic,
                                polymend_workspace* work) {
    if (cyclic == nullptr || !names_member(cyclic->basis, Basis::dual)) {
        return invalid_argument;
    }
    const CyclicCode shape{cyclic->length,     cyclic->parity,    cyclic->generator,
                           cyclic->first_root, cyclic->root_step, static_cast<Basis>(cyclic->basis)};
    return keep_code(
        code, field, query(field, shape.length, shape.parity, 1, false), work,
        [&]<class F>(const F& own, Workspace& borrowed) { return ReedSolomon<F>::make(own, shape, borrowed); });
}

template <class Out, class Handle, class List>
polymend_error make_code_from_points(const Out** code, const Handle* field, const List& points, const List& multipliers,
                                     std::size_t parity, polymend_workspace* work) {
    if (!is_readable(points) || !is_readable(multipliers)) {
        return invalid_argument;
    }
    const auto make = [&]<class F>(const F& own, Workspace& borrowed) -> Result<ReedSolomon<F>> {
        if (multipliers.size != 0 && multipliers.size != points.size) {
            return Error{Cause::size_mismatch};
        }
        if (const auto room = require(borrowed, bytes_for<Element<F>>(Size(points.size) * 2)); !room) {
            return room.error();
        }
        const Span<F> both = Scratch::keep<Element<F>>(borrowed, points.size + multipliers.size);
        if (!read_elements(own, both.first(points.size), points) ||
            !read_elements(own, both.last(multipliers.size), multipliers)) {
            return Error{Cause::element_out_of_range};
        }
        return ReedSolomon<F>::make(own, both.first(points.size), both.last(multipliers.size), parity, borrowed);
    };
    return keep_code(code, field, query(field, points.size, parity, 1, true), work, make);
}

/// Encodes the frame if there is no `decoding`, and decodes it otherwise.
template <Field F>
Result<void> run(const ReedSolomon<F>& code, Span<F> frame, polymend_decoding* decoding, const DecodeOptions& options,
                 Workspace& work) {
    return decoding == nullptr ? code.encode(frame, work) : publish(*decoding, code.decode(frame, work, options));
}

template <Field F, class Symbol>
Result<void> run_on_integers(const ReedSolomon<F>& code, std::span<Symbol> frame, polymend_decoding* decoding,
                             const DecodeOptions& options, Workspace& work) {
    if constexpr (std::is_same_v<Element<F>, Symbol>) {
        return run(code, frame, decoding, options, work);
    } else {
        const F& field = code.field();
        if (!is_wide<F> && field.max_integer() > std::numeric_limits<Symbol>::max()) {
            return Error{Cause::invalid_argument};
        }
        const std::size_t depth = frame.size() / code.length();
        if (depth == 0 || depth * code.length() != frame.size()) {
            return Error{Cause::size_mismatch};
        }
        const Size needed = bytes_for<Element<F>>(frame.size()) + frame_bytes<F>(code.length(), code.parity(), depth);
        if (const auto room = require(work, needed); !room) {
            return room;
        }
        Scratch scratch(work);
        const Span<F> elements = scratch.take<Element<F>>(frame.size());
        const auto symbols = frame_list(field, frame);
        const std::size_t unread = decoding == nullptr ? code.parity() * depth : 0;
        if (!read_elements(field, elements.first(frame.size() - unread), symbols)) {
            return Error{Cause::element_out_of_range};
        }
        const auto done = run(code, elements, decoding, options, work);
        for (std::size_t i = 0; done && i < frame.size(); ++i) {
            set_integer(symbols, i, to_integer(field, elements[i]));
        }
        return done;
    }
}

template <class Handle, class Symbol>
polymend_error process(const Handle* code, Symbol* frame, std::size_t size, polymend_decoding* decoding,
                       const DecodeOptions& options, polymend_workspace* memory) {
    if (code == nullptr || frame == nullptr) {
        return invalid_argument;
    }
    return call_with(memory, [&](Workspace& work) {
        return with_alternative(code->any, [&](const auto& own) {
            return run_on_integers(own, std::span(frame, size), decoding, options, work);
        });
    });
}

template <class Handle, class Symbol>
polymend_error decode_symbols(polymend_decoding* decoding, const Handle* code, Symbol* frame, std::size_t size,
                              const polymend_decode_options* given, polymend_workspace* memory) {
    const polymend_decode_options options = given == nullptr ? polymend_decode_options{} : *given;
    if (decoding == nullptr || (options.erasures == nullptr && options.erasures_size > 0) ||
        (options.wrong_symbols == nullptr && options.wrong_symbols_size > 0)) {
        return invalid_argument;
    }
    return process(code, frame, size, decoding,
                   {.erasures = {options.erasures, options.erasures_size},
                    .wrong_symbols = {options.wrong_symbols, options.wrong_symbols_size},
                    .max_errors = optional_if(options.has_max_errors, options.max_errors),
                    .joint = !options.no_joint},
                   memory);
}

}  // namespace

polymend_preset polymend_presets_ccsds(size_t errors, polymend_basis basis, size_t length) {
    polymend_preset preset = to_c(presets::ccsds(errors, Basis::dual, length));
    preset.code.basis = basis;  // unchecked until a code is made
    return preset;
}

polymend_preset polymend_presets_dvb(void) {
    return to_c(presets::dvb());
}

polymend_preset polymend_presets_g709(void) {
    return to_c(presets::g709());
}

polymend_preset polymend_presets_qr(size_t length, size_t parity) {
    return to_c(presets::qr(length, parity));
}

polymend_preset polymend_presets_data_matrix(size_t length, size_t parity) {
    return to_c(presets::data_matrix(length, parity));
}

polymend_preset polymend_presets_pdf417(size_t length, size_t parity) {
    return to_c(presets::pdf417(length, parity));
}

size_t polymend_reed_solomon_workspace_size(const polymend_field* field, size_t length, size_t parity, size_t depth) {
    return query(field, length, parity, depth, false);
}

size_t polymend_reed_solomon_workspace_size_from_points(const polymend_field* field, size_t length, size_t parity,
                                                        size_t depth) {
    return query(field, length, parity, depth, true);
}

polymend_error polymend_reed_solomon_make(const polymend_reed_solomon** code, const polymend_field* field,
                                          const polymend_cyclic_code* cyclic, polymend_workspace* work) {
    return make_cyclic_code(code, field, cyclic, work);
}

polymend_error polymend_reed_solomon_make_from_points(const polymend_reed_solomon** code, const polymend_field* field,
                                                      polymend_integers points, polymend_integers multipliers,
                                                      size_t parity, polymend_workspace* work) {
    return make_code_from_points(code, field, points, multipliers, parity, work);
}

polymend_error polymend_reed_solomon_encode(const polymend_reed_solomon* code, uint64_t* frame, size_t size,
                                            polymend_workspace* work) {
    return process(code, frame, size, nullptr, {}, work);
}

polymend_error polymend_reed_solomon_encode_bytes(const polymend_reed_solomon* code, uint8_t* frame, size_t size,
                                                  polymend_workspace* work) {
    return process(code, frame, size, nullptr, {}, work);
}

polymend_error polymend_reed_solomon_decode(polymend_decoding* decoding, const polymend_reed_solomon* code,
                                            uint64_t* frame, size_t size, const polymend_decode_options* options,
                                            polymend_workspace* work) {
    return decode_symbols(decoding, code, frame, size, options, work);
}

polymend_error polymend_reed_solomon_decode_bytes(polymend_decoding* decoding, const polymend_reed_solomon* code,
                                                  uint8_t* frame, size_t size, const polymend_decode_options* options,
                                                  polymend_workspace* work) {
    return decode_symbols(decoding, code, frame, size, options, work);
}

size_t polymend_wide_reed_solomon_workspace_size(const polymend_wide_field* field, size_t length, size_t parity,
                                                 size_t depth) {
    return query(field, length, parity, depth, false);
}

size_t polymend_wide_reed_solomon_workspace_size_from_points(const polymend_wide_field* field, size_t length,
                                                             size_t parity, size_t depth) {
    return query(field, length, parity, depth, true);
}

polymend_error polymend_wide_reed_solomon_make(const polymend_wide_reed_solomon** code,
                                               const polymend_wide_field* field, const polymend_cyclic_code* cyclic,
                                               polymend_workspace* work) {
    return make_cyclic_code(code, field, cyclic, work);
}

polymend_error polymend_wide_reed_solomon_make_from_points(const polymend_wide_reed_solomon** code,
                                                           const polymend_wide_field* field,
                                                           polymend_wide_integers points,
                                                           polymend_wide_integers multipliers, size_t parity,
                                                           polymend_workspace* work) {
    return make_code_from_points(code, field, points, multipliers, parity, work);
}

polymend_error polymend_wide_reed_solomon_encode(const polymend_wide_reed_solomon* code, uint8_t* frame, size_t size,
                                                 polymend_workspace* work) {
    return process(code, frame, size, nullptr, {}, work);
}

polymend_error polymend_wide_reed_solomon_decode(polymend_decoding* decoding, const polymend_wide_reed_solomon* code,
                                                 uint8_t* frame, size_t size, const polymend_decode_options* options,
                                                 polymend_workspace* work) {
    return decode_symbols(decoding, code, frame, size, options, work);
}
