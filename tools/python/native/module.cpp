#include "module.hpp"

#include "failure.hpp"
#include "polymend/config.hpp"

PYBIND11_MODULE(_native, module) {
    using namespace polymend::python;
    module.attr("version") = POLYMEND_VERSION;
    const py::object error = py::register_local_exception<polymend::tool::Failure>(module, "Error", PyExc_ValueError);
    error.attr("__module__") = "polymend";
    error.attr("__doc__") = "A call gave no answer, and the message names the cause.";
    bind_entries(module);
    bind_answers(module);
    bind_codec(module);
}
