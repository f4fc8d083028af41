// Reed-Solomon codes, on buffers of bytes or of 64-bit words, and over a wide field on any sequence of integers.
#include <algorithm>

#include "call.hpp"
#include "formats/domain.hpp"
#include "rs/chosen_code.hpp"

namespace polymend::python {
namespace {

using tool::ChosenCode;

/// Returns work(symbols), which runs without the lock. Requires a contiguous buffer that no other thread has.
template <class Work>
auto on_symbols(const Codec& /*codec*/, const py::object& frame, const Work& work) {
    const py::buffer_info buffer = frame.cast<py::buffer>().request(true);
    const auto size = static_cast<std::size_t>(buffer.size);
    const py::gil_scoped_release unlocked;
    return buffer.itemsize == sizeof(std::uint64_t) ? work(std::span(static_cast<std::uint64_t*>(buffer.ptr), size))
                                                    : work(std::span(static_cast<std::uint8_t*>(buffer.ptr), size));
}

/// The same on a copy, which is then written back.
template <class Work>
auto on_symbols(const WideCodec& /*codec*/, const py::object& frame, const Work& work) {
    auto symbols = frame.cast<std::vector<WideInteger>>();
    const auto result = [&] {
        const py::gil_scoped_release unlocked;
        return work(std::span(symbols));
    }();
    for (std::size_t i = 0; i < symbols.size(); ++i) {
        frame[py::int_(i)] = symbols[i];
    }
    return result;
}

template <class AnyCodec>
void encode_frame(const AnyCodec& codec, const py::object& frame) {
    tool::unwrap(on_symbols(codec, frame, [&](auto symbols) { return codec.encode(symbols); }));
}

template <class AnyCodec>
std::pair<Decoding, std::vector<std::size_t>> decode_frame(const AnyCodec& codec, const py::object& frame,
                                                           const std::vector<std::size_t>& erasures,
                                                           std::optional<std::size_t> max_errors, bool joint) {
    std::vector<std::size_t> wrong;
    const Decoding decoding = tool::unwrap(on_symbols(codec, frame, [&](auto symbols) {
        wrong.resize(symbols.size() / codec.length() * codec.parity());
        return codec.decode(symbols, {erasures, wrong, max_errors, joint});
    }));
    wrong.resize(std::min(wrong.size(), decoding.wrong));
    std::ranges::sort(wrong);
    return {decoding, std::move(wrong)};
}

}  // namespace

void bind_codec(py::module_& module) {
    module.attr("code_names") = std::vector(tool::code_names().begin(), tool::code_names().end());

    py::class_<CyclicCode>(module, "CyclicCode")
        .def_readonly("length", &CyclicCode::length)
        .def_readwrite("parity", &CyclicCode::parity)
        .def_readwrite("first_root", &CyclicCode::first_root)
        .def_readwrite("root_step", &CyclicCode::root_step);

    bind_outcome<Decoding>(module, "Decoding")
        .def_readonly("certain_up_to", &Decoding::certain_up_to)
        .def_property_readonly("grounds", [](const Decoding& decoding) {
            return decoding.grounds == Grounds::joint ? "joint" : "half_distance";
        });

    py::class_<Codec>(module, "Codec").def("encode", &encode_frame<Codec>).def("decode", &decode_frame<Codec>);
    py::class_<WideCodec>(module, "WideCodec")
        .def("encode", &encode_frame<WideCodec>)
        .def("decode", &decode_frame<WideCodec>);

    py::class_<ChosenCode>(module, "ChosenCode")
        .def_property_readonly("domain", [](const ChosenCode& chosen) { return tool::NamedDomain{chosen.field}; })
        .def_readonly("code", &ChosenCode::code)
        .def("make", [](const ChosenCode& chosen, std::size_t length, const std::string& source) {
            return chosen.field.is_wide() ? py::cast(chosen.make_for<WideInteger>(length, source))
                                          : py::cast(chosen.make_for<std::uint64_t>(length, source));
        });
    module.def("named_code", [](std::size_t index) { return tool::named_code(index); });
    module.def("full_code", [](const tool::NamedDomain& domain, std::size_t parity, std::optional<std::uint64_t> root) {
        return tool::full_code(domain.field.value(), parity, root);
    });
}

}  // namespace polymend::python
