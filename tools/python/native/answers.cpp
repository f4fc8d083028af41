// The calls that recover fractions, and their answers.
#include <algorithm>
#include <tuple>

#include "call.hpp"
#include "formats/domain.hpp"
#include "polymend/parametric/system.hpp"
#include "polymend/reconstruct/answer.hpp"

namespace polymend::python {
namespace {

using Entries = std::vector<std::tuple<std::size_t, std::size_t, Expression>>;
using Integers = std::vector<std::uint64_t>;
using SystemCall = Result<ParametricAnswer>(const Domain&, const ParametricSystem&, const ParametricOptions&,
                                            Executor*);

std::vector<ParametricSystem::Entry> as_entries(const Entries& entries) {
    std::vector<ParametricSystem::Entry> converted;
    converted.reserve(entries.size());
    for (const auto& [row, column, value] : entries) {
        converted.push_back({row, column, value});
    }
    return converted;
}

template <SystemCall library_call>
ParametricAnswer answer_system(const tool::NamedDomain& domain, const ParametricSystem& system,
                               const ParametricOptions& options, std::size_t threads) {
    Call call(threads);
    return call.answer<ParametricAnswer>([&] { return library_call(domain.any(), system, options, &call); });
}

void ask(const py::function& box, const Probes& probes) {
    const std::uint64_t prime = std::visit([](const auto& field) { return field.characteristic(); }, probes.field);
    for (std::size_t l = 0; l < probes.points.rows(); ++l) {
        const auto point = probes.points.row(l);
        const auto reply = box(prime, Integers(point.begin(), point.end())).cast<std::optional<Integers>>();
        if (reply && reply->size() == probes.values.columns()) {
            std::ranges::copy(*reply, probes.values.row(l).begin());
            probes.answered[l] = true;
        }
    }
}

ParametricAnswer answer_query(const tool::NamedDomain& domain, std::size_t variables, std::size_t outputs,
                              const py::function& box, const ParametricOptions& options, std::size_t threads) {
    Call call(threads);
    const Evaluator evaluator = [&](const Probes& probes) { return call.in_python([&] { ask(box, probes); }); };
    return call.answer<ParametricAnswer>(
        [&] { return query(domain.any(), variables, outputs, evaluator, options, &call); });
}

Answer answer_evaluations(const tool::NamedDomain& domain, std::size_t unknowns, Integers points, Integers entries,
                          Integers missing_points, std::size_t numerator_degree, std::size_t denominator_degree,
                          std::optional<std::size_t> max_errors, std::size_t threads) {
    const Evaluations evaluations = {unknowns, 0, std::move(points), std::move(entries), std::move(missing_points)};
    const ReconstructOptions options = {numerator_degree, denominator_degree, max_errors};
    Call call(threads);
    return call.answer<Answer>([&] { return reconstruct(domain.field.value().any, evaluations, options, &call); });
}

}  // namespace

void bind_answers(py::module_& module) {
    py::class_<ParametricSystem>(module, "ParametricSystem")
        .def(py::init([](const Entries& left, const Entries& right, std::size_t equations, std::size_t unknowns,
                         std::size_t right_sides, std::size_t variables) {
            return ParametricSystem{as_entries(left), as_entries(right), equations, unknowns, right_sides, variables};
        }));

    py::class_<ParametricOptions>(module, "ParametricOptions")
        .def(py::init())
        .def_readwrite("only", &ParametricOptions::only)
        .def_readwrite("max_errors", &ParametricOptions::max_errors)
        .def_readwrite("corrupt", &ParametricOptions::corrupt)
        .def_readwrite("max_points", &ParametricOptions::max_points)
        .def_readwrite("seed", &ParametricOptions::seed);

    py::class_<Terms>(module, "Terms")
        .def_readonly("coefficients", &Terms::coefficients)
        .def_readonly("exponents", &Terms::exponents);

    py::class_<Fraction>(module, "Fraction")
        .def_readonly("row", &Fraction::row)
        .def_readonly("column", &Fraction::column)
        .def_readonly("of", &Fraction::of)
        .def_readonly("numerator", &Fraction::numerator)
        .def_readonly("denominator", &Fraction::denominator);

    bind_outcome<ParametricAnswer>(module, "ParametricAnswer")
        .def_readonly("verified", &ParametricAnswer::verified)
        .def_readonly("chance_wrong", &ParametricAnswer::chance_wrong)
        .def_readonly("thin_evidence", &ParametricAnswer::thin_evidence)
        .def_readonly("fractions", &ParametricAnswer::fractions)
        .def_readonly("denominators", &ParametricAnswer::denominators)
        .def_readonly("free", &ParametricAnswer::free)
        .def_readonly("rank", &ParametricAnswer::rank)
        .def_readonly("points", &ParametricAnswer::points)
        .def_readonly("wrong_points", &ParametricAnswer::wrong_points)
        .def_readonly("primes", &ParametricAnswer::primes)
        .def_readonly("wrong_primes", &ParametricAnswer::wrong_primes)
        .def_readonly("extension_degree", &ParametricAnswer::extension_degree)
        .def_readonly("entries", &ParametricAnswer::entries)
        .def_readonly("finished_entries", &ParametricAnswer::finished_entries)
        .def_readonly("undetermined", &ParametricAnswer::undetermined)
        .def_readonly("contradiction", &ParametricAnswer::contradiction);

    bind_outcome<Answer>(module, "Answer")
        .def_readonly("numerators", &Answer::numerators)
        .def_readonly("denominator", &Answer::denominator)
        .def_readonly("certain_up_to", &Answer::certain_up_to)
        .def_readonly("points", &Answer::points)
        .def_readonly("wrong_points", &Answer::wrong_points)
        .def_readonly("skipped_points", &Answer::skipped_points);

    module.def("solve", &answer_system<solve>);
    module.def("reduce", &answer_system<reduce>);
    module.def("inverse", &answer_system<inverse>);
    module.def("determinant", &answer_system<determinant>);
    module.def("query", &answer_query);
    module.def("reconstruct", &answer_evaluations);
}

}  // namespace polymend::python
