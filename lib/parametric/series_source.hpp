// For a square system with polynomial entries in one variable, where elimination fills in: solves it over each field by
// a power series, and gives the values of that solution. If A(0) is diagonal, as for the generating functions of a
// transfer matrix, a term costs only the non-zero coefficients of A.
#pragma once

#include <exception>
#include <optional>

#include "linear/sparse/program.hpp"
#include "parametric/model.hpp"
#include "recover/problem.hpp"

namespace polymend::detail {

/// A was singular wherever it was tried, or the field does not suit. Elimination must decide.
struct NoSeries : std::exception {};

class SeriesSource {
public:
    /// Whether the system is of the kind, and large enough to gain.
    static bool suits(const Model& model);

    /// Its outputs are the wanted unknowns. For a model with no right side it makes one up, and its one output is the
    /// monic denominator of that solution, which divides det A. The arguments must outlive it, and it must not move.
    SeriesSource(const Model& model, std::span<const std::size_t> wanted);

    /// Roughly the products for one term, in the unit of a Program's products.
    std::size_t cost(const Ground& domain, Workspace& work);

    /// Throws NoSeries.
    void operator()(const WorkField& field, const AnyBatch& batch, Workspace& work);

private:
    template <Field F>
    class Over;

    const Model& model_;
    std::span<const std::size_t> wanted_;
    std::vector<SparseRow> rows_;  // each value is an output of the program
    std::size_t length_ = 1;       // of the longest entry, at most
    Program program_;
    Source entries_;
    std::size_t distinct_ = 0;

    std::size_t terms_ = 0;          // that sufficed last time
    std::uint64_t max_integer_ = 0;  // of the field that `values_` is for
    Source values_;
};

}  // namespace polymend::detail
