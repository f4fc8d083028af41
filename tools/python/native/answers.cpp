// The calls that recover fractions, and their answers.
#include <algorithm>
#include <tuple>

#include "call.hpp"
#include "formats/domain.hpp"
#include "polymend/parametric/system.hpp"
#include "polymend/reconstruct/answer.hpp"
#include "wide_query.hpp"

namespace polymend::python {
namespace {

using Entries = std::vector<std::tuple<std::size_t, std::size_t, Expression>>;
using Integers = std::vector<std::uint64_t>;

std::vector<ParametricSystem::Entry> as_entries(const Entries& entries) {
    std::vector<ParametricSystem::Entry> converted;
    converted.reserve(entries.size());
    for (const auto& [row, column, value] : entries) {
        converted.push_back({row, column, value});
    }
    return converted;
}

/// Binds library_call(domain or wide field, system, options, executor).
template <class LibraryCall>
void bind_system_call(py::module_& module, const char* name, LibraryCall library_call) {
    module.def(name, [library_call](const tool::NamedDomain& domain, const ParametricSystem& system,
                                    const ParametricOptions& options, std::size_t threads) {
        Call call(threads);
        return call.answer<ParametricAnswer>(
            [&] { return domain.visit([&](const auto& any) { return library_call(any, system, options, &call); }); });
    });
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

void ask_wide(const py::function& box, const WideInteger& prime, std::size_t variables,
              std::span<const WideInteger> points, WideEvaluations& replies) {
    using WideIntegers = std::vector<WideInteger>;
    for (const WideInteger& point : points) {
        const auto reply = box(prime, WideIntegers(variables, point)).cast<std::optional<WideIntegers>>();
        if (reply && reply->size() == replies.unknowns) {
            replies.points.push_back(point);
            replies.entries.insert(replies.entries.end(), reply->begin(), reply->end());
        }
    }
}

ParametricAnswer answer_query(const tool::NamedDomain& domain, std::size_t variables, std::size_t outputs,
                              const py::function& box, const ParametricOptions& options, std::size_t threads) {
    Call call(threads);
    const Evaluator evaluator = [&](const Probes& probes) { return call.in_python([&] { ask(box, probes); }); };
    const WideBlackBox wide_box = [&](std::span<const WideInteger> points, WideEvaluations& replies) {
        return call.in_python([&] { ask_wide(box, domain.field->characteristic, variables, points, replies); });
    };
    return call.answer<ParametricAnswer>([&] {
        return domain.is_wide()
                   ? query_wide(domain.field->any.of<WideInteger>(), variables, outputs, wide_box, options, &call)
                   : query(domain.any(), variables, outputs, evaluator, options, &call);
    });
}

template <class Integer>
BasicAnswer<Integer> answer_evaluations(const tool::NamedDomain& domain, std::size_t unknowns,
                                        std::vector<Integer> points, std::vector<Integer> entries,
                                        std::vector<Integer> missing_points, std::size_t numerator_degree,
                                        std::size_t denominator_degree, std::optional<std::size_t> max_errors,
                                        std::size_t threads) {
    const BasicEvaluations<Integer> evaluations = {unknowns, 0, std::move(points), std::move(entries),
                                                   std::move(missing_points)};
    const ReconstructOptions options = {numerator_degree, denominator_degree, max_errors};
    const auto& field = domain.field.value().any.of<Integer>();
    Call call(threads);
    return call.answer<BasicAnswer<Integer>>([&] { return reconstruct(field, evaluations, options, &call); });
}

template <class Integer>
void bind_reconstruction(py::module_& module, const char* answer_name, const char* call_name) {
    using Found = BasicAnswer<Integer>;
    bind_outcome<Found>(module, answer_name)
        .def_readonly("numerators", &Found::numerators)
        .def_readonly("denominator", &Found::denominator)
        .def_readonly("certain_up_to", &Found::certain_up_to)
        .def_readonly("points", &Found::points)
        .def_readonly("wrong_points", &Found::wrong_points)
        .def_readonly("skipped_points", &Found::skipped_points);
    module.def(call_name, &answer_evaluations<Integer>);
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

    bind_system_call(module, "solve", [](const auto&... arguments) { return solve(arguments...); });
    bind_system_call(module, "reduce", [](const auto&... arguments) { return reduce(arguments...); });
    bind_system_call(module, "inverse", [](const auto&... arguments) { return inverse(arguments...); });
    bind_system_call(module, "determinant", [](const auto&... arguments) { return determinant(arguments...); });
    module.def("query", &answer_query);
    bind_reconstruction<std::uint64_t>(module, "Answer", "reconstruct");
    bind_reconstruction<WideInteger>(module, "WideAnswer", "reconstruct_wide");
}

}  // namespace polymend::python
