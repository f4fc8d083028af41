// polymend._native: the library's owning calls, nearly as they are. polymend/_native.pyi describes them, and the
// package around them checks and converts what users give.
#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

namespace polymend::python {

namespace py = pybind11;

void bind_entries(py::module_& module);
void bind_answers(py::module_& module);
void bind_codec(py::module_& module);

}  // namespace polymend::python
