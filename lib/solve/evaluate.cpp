// Evaluations of a system for someone else to reconstruct from.
//
// The list of points depends only on the system and the options that all parts share. Its front is cut into one run for
// each part, and so is the reserve behind it, from which a part replaces the points at which A loses rank.
#include <algorithm>

#include "core/arena.hpp"
#include "core/scratch.hpp"
#include "reconstruct/owning.hpp"
#include "solve/converted_system.hpp"
#include "solve/sampling.hpp"

namespace polymend {
namespace {

using detail::EvaluationsOf;
using detail::IntegerOf;
using detail::Scratch;
using detail::Shape;
using detail::to_element;
using detail::to_integer;

template <class T>
std::span<T> slice(std::span<T> all, const EvaluateOptions& options) {
    const auto boundary = [&](std::size_t part) {
        return static_cast<std::size_t>(std::uint64_t{all.size()} * part / options.parts);
    };
    return all.subspan(boundary(options.part - 1), boundary(options.part) - boundary(options.part - 1));
}

/// The evaluations so far.
template <Field F>
struct Sample {
    EvaluationsOf<F> evaluations;
    std::vector<Verdict> verdicts = {};  ///< one for each of its `points`

    [[nodiscard]] std::size_t usable() const { return detail::count_of(verdicts, Verdict::right); }

    void add(const F& field, Element<F> point, ConstMatrix<F> column, Verdict verdict) {
        verdicts.push_back(verdict);
        evaluations.points.push_back(to_integer(field, point));
        for (std::size_t e = 0; e < column.rows(); ++e) {
            evaluations.entries.push_back(to_integer(field, column(e, 0)));
        }
    }
};

/// Adds y_l for each point, or with `equations` set, (A_l, b_l). Where there is no single y_l, a value is missing.
template <Field F>
Result<void> extend_sample(const F& field, Sample<F>& sample, SystemView<F> system, const Shape& shape,
                           ConstSpan<F> points, Workspace& work) {
    const std::size_t n = shape.bounds.unknowns;
    Scratch scratch(work);
    const auto values = scratch.matrix<Element<F>>(n + 1, points.size());
    const auto verdicts = scratch.take<Verdict>(points.size());
    if (const auto done = detail::solve_at(field, values, verdicts, system, shape, points, work); !done) {
        return done;
    }
    if (sample.evaluations.equations == 0) {
        for (std::size_t l = 0; l < points.size(); ++l) {
            if (verdicts[l] == Verdict::right) {
                sample.add(field, points[l], values.row_range(0, n).column_range(l, 1), verdicts[l]);
            } else {
                sample.evaluations.missing_points.push_back(to_integer(field, points[l]));
            }
        }
        return {};
    }
    const auto entries = scratch.matrix<Element<F>>(shape.entries().value, points.size());
    detail::evaluate_entries(field, entries, system, points, work);
    for (std::size_t l = 0; l < points.size() && !detail::cancelled(work); ++l) {
        sample.add(field, points[l], entries.column_range(l, 1), verdicts[l]);
    }
    return detail::finished(work);
}

/// y_l += offset
template <Field F>
void shift_value(const F& field, std::span<IntegerOf<F>> value, ConstSpan<F> offset) {
    for (std::size_t i = 0; i < offset.size(); ++i) {
        value[i] = to_integer(field, field.add(to_element(field, value[i]), offset[i]));
    }
}

/// b_l += A_l·offset, which moves the solution by the offset and keeps the rank.
template <Field F>
void shift_system(const F& field, std::span<IntegerOf<F>> entries, ConstSpan<F> offset) {
    const std::size_t n = offset.size();
    const std::span<IntegerOf<F>> b = entries.last(entries.size() / (n + 1));
    for (std::size_t i = 0; i < b.size(); ++i) {
        Element<F> sum = to_element(field, b[i]);
        for (std::size_t j = 0; j < n; ++j) {
            sum = field.add(sum, field.multiply(to_element(field, entries[i * n + j]), offset[j]));
        }
        b[i] = to_integer(field, sum);
    }
}

/// Moves y_l by a random non-zero offset at `count` usable points.
template <Field F>
void corrupt(const F& field, Sample<F>& sample, std::size_t count, Random random) {
    auto& evaluations = sample.evaluations;
    const std::size_t width = evaluations.entries_per_point();
    const auto shift = evaluations.equations == 0 ? shift_value<F> : shift_system<F>;
    detail::choose_faults(sample.verdicts, count, random, [&](std::size_t l) {
        std::vector<Element<F>> offset(evaluations.unknowns);
        detail::randomize(field, {offset.data(), offset.size(), 1}, random);
        shift(field, std::span(evaluations.entries).subspan(l * width, width), offset);
    });
}

template <Field F>
Result<EvaluationsOf<F>> evaluate_converted(const F& field, SystemView<F> system, const Shape& shape,
                                            const EvaluateOptions& options, Workspace& work) {
    const std::size_t count = options.points.value_or(paper_points(shape.bounds, options.max_errors));
    if (count > detail::max_points) {
        return Error{Cause::too_many_points};
    }
    if (!detail::holds_points(field, count)) {
        return Error{Cause::field_too_small, count};
    }
    // The result is no part of the arena, which would otherwise refuse it only after much of the work.
    const detail::Size entries = (options.raw ? shape.entries() : shape.bounds.unknowns) * (count / options.parts);
    if (const auto room = detail::require(work, entries * (sizeof(IntegerOf<F>) + sizeof(Element<F>))); !room) {
        return room.error();
    }
    const std::size_t reserve = std::min(shape.minor_degree() + options.parts, detail::max_points);
    const auto listed = static_cast<std::size_t>(std::min<std::uint64_t>(count + reserve - 1, field.max_integer()) + 1);
    Scratch scratch(work);
    const auto all = scratch.take<Element<F>>(listed);
    detail::choose_points(field, all, 0);
    std::vector<std::size_t> independent(shape.bounds.unknowns);
    const Cause rank = detail::find_full_rank(field, independent, system, shape, all, work);
    if (rank != Cause::none) {
        return rank == Cause::too_few_points ? Error{Cause::field_too_small, shape.minor_degree() + 1} : Error{rank};
    }

    const Span<F> own = slice(all.first(count), options);
    Span<F> spare = options.points ? Span<F>() : slice(all.subspan(count), options);
    Sample<F> sample{{shape.bounds.unknowns, options.raw ? shape.equations : 0}};
    for (Span<F> next = own; !next.empty(); spare = spare.subspan(next.size())) {
        if (const auto done = extend_sample(field, sample, system, shape, next, work); !done) {
            return done.error();
        }
        next = spare.first(std::min(own.size() - sample.usable(), spare.size()));
    }
    if (!options.points && options.parts == 1 && sample.usable() < count) {
        // A has full rank, so it cannot lose it at the whole reserve.
        return listed < count + reserve ? Error{Cause::field_too_small, listed + count - sample.usable()}
                                        : Error{Cause::inconsistent_system};
    }
    if (options.corrupt > sample.usable()) {
        return Error{Cause::too_many_faults};
    }
    corrupt(field, sample, options.corrupt, Random(options.seed));
    return std::move(sample.evaluations);
}

template <class Any>
Result<EvaluationsOf<Any>> evaluate_in(const Any& field, const detail::SystemOf<Any>& system,
                                       const EvaluateOptions& options, Executor* executor) {
    if (options.part < 1 || options.part > options.parts || options.parts > detail::max_points) {
        return Error{Cause::invalid_argument};
    }
    const auto shape = detail::check_system(field, system);
    if (!shape) {
        return shape.error();
    }
    return detail::with_arena(executor, [&](Workspace& work) {
        return std::visit(
            [&](const auto& concrete) {
                return evaluate_converted(concrete, detail::ConvertedSystem(concrete, system, *shape).view(), *shape,
                                          options, work);
            },
            field);
    });
}

}  // namespace

Result<Evaluations> evaluate(const AnyField& field, const System& system, const EvaluateOptions& options,
                             Executor* executor) {
    return evaluate_in(field, system, options, executor);
}

Result<WideEvaluations> evaluate(const AnyWideField& field, const WideSystem& system, const EvaluateOptions& options,
                                 Executor* executor) {
    return evaluate_in(field, system, options, executor);
}

}  // namespace polymend
