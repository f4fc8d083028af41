// Evaluations of a system for someone else to reconstruct from.
//
// The list of points depends only on the system and the options that all parts share. Its front is cut into one run for
// each part, and so is the reserve behind it, from which a part replaces the points at which A loses rank.
#include <algorithm>

#include "core/arena.hpp"
#include "core/scratch.hpp"
#include "solve/converted_system.hpp"
#include "solve/sampling.hpp"

namespace polymend {
namespace {

using detail::Scratch;
using detail::Shape;

template <class T>
std::span<T> slice(std::span<T> all, const EvaluateOptions& options) {
    const auto boundary = [&](std::size_t part) {
        return static_cast<std::size_t>(std::uint64_t{all.size()} * part / options.parts);
    };
    return all.subspan(boundary(options.part - 1), boundary(options.part) - boundary(options.part - 1));
}

template <Field F>
class Sampler {
public:
    Sampler(const F& field, SystemView<F> system, const Shape& shape, bool raw)
        : field_(field), system_(system), shape_(shape), result_{shape.bounds.unknowns, raw ? shape.equations : 0} {}

    [[nodiscard]] std::size_t usable() const {
        return static_cast<std::size_t>(std::ranges::count(verdicts_, Verdict::right));
    }

    void add(ConstSpan<F> points, Workspace& work) {
        const std::size_t n = result_.unknowns;
        Scratch scratch(work);
        const auto rows =
            scratch.matrix<Element<F>>(n + 1 + (is_raw() ? result_.entries_per_point() : 0), points.size());
        std::vector<Verdict> verdicts(points.size());
        detail::solve_at(field_, rows.row_range(0, n + 1), verdicts, system_, shape_, points, work);
        if (detail::cancelled(work)) {
            return;
        }
        const Matrix<F> entries = rows.row_range(is_raw() ? n + 1 : 0, result_.entries_per_point());
        if (is_raw()) {
            detail::evaluate_entries(field_, entries, system_, points, work);
        }
        for (std::size_t l = 0; l < points.size(); ++l) {
            if (!is_raw() && verdicts[l] != Verdict::right) {
                result_.missing_points.push_back(field_.integer(points[l]));
                continue;
            }
            verdicts_.push_back(verdicts[l]);
            result_.points.push_back(field_.integer(points[l]));
            for (std::size_t e = 0; e < entries.rows(); ++e) {
                result_.entries.push_back(field_.integer(entries(e, l)));
            }
        }
    }

    /// Moves y_l by a random non-zero offset at `count` usable points. A raw evaluation keeps its A_l, and so its rank.
    Evaluations finish(std::size_t count, Random random) {
        const std::size_t n = result_.unknowns;
        const std::size_t m = result_.equations;
        detail::choose_faults(verdicts_, count, random, [&](std::size_t l) {
            std::vector<Element<F>> offset(n);
            detail::randomize(field_, {offset.data(), n, 1}, random);
            std::uint64_t* const entries = &result_.entries[l * result_.entries_per_point()];
            for (std::size_t i = 0; i < (is_raw() ? m : n); ++i) {
                Element<F> sum = field_.add(field_.element(entries[m * n + i]), is_raw() ? Element<F>{} : offset[i]);
                for (std::size_t j = 0; is_raw() && j < n; ++j) {
                    sum = field_.add(sum, field_.multiply(field_.element(entries[i * n + j]), offset[j]));
                }
                entries[m * n + i] = field_.integer(sum);
            }
        });
        return std::move(result_);
    }

private:
    [[nodiscard]] bool is_raw() const { return result_.equations != 0; }

    const F& field_;
    SystemView<F> system_;
    Shape shape_;
    Evaluations result_;
    std::vector<Verdict> verdicts_;  // for result_.points
};

template <Field F>
Result<Evaluations> evaluate_converted(const F& field, SystemView<F> system, const Shape& shape,
                                       const EvaluateOptions& options, Workspace& work) {
    const std::size_t count = options.points.value_or(paper_points(shape.bounds, options.max_errors));
    if (count > detail::max_points) {
        return Error{Cause::too_many_points};
    }
    if (!detail::holds_points(field, count)) {
        return Error{Cause::field_too_small, count};
    }
    // The result is no part of the arena, which would otherwise refuse it only after much of the work.
    const detail::Size width = options.raw ? shape.entries() : shape.bounds.unknowns;
    if (const auto room = detail::require(work, width * (count / options.parts) * (8 + sizeof(Element<F>))); !room) {
        return room.error();
    }
    const std::size_t reserve = std::min(shape.minor_degree() + options.parts, detail::max_points);
    const auto listed = static_cast<std::size_t>(std::min<std::uint64_t>(count + reserve - 1, field.max_integer()) + 1);
    Sampler<F> sampler(field, system, shape, options.raw);
    Scratch scratch(work);
    const auto all = scratch.take<Element<F>>(listed);
    detail::choose_points(field, all, 0);
    std::vector<std::size_t> independent(shape.bounds.unknowns);
    const Cause rank = detail::find_full_rank(field, independent, system, shape, all, work);
    if (rank != Cause::none) {
        return rank == Cause::too_few_points ? Error{Cause::field_too_small, shape.minor_degree() + 1} : Error{rank};
    }

    const Span<F> own = slice(all.first(count), options);
    sampler.add(own, work);
    Span<F> spare = options.points ? Span<F>() : slice(all.subspan(count), options);
    while (sampler.usable() < own.size() && !spare.empty() && !detail::cancelled(work)) {
        const std::size_t size = std::min(own.size() - sampler.usable(), spare.size());
        sampler.add(spare.first(size), work);
        spare = spare.subspan(size);
    }
    if (detail::cancelled(work)) {
        return Error{Cause::cancelled};
    }
    if (!options.points && options.parts == 1 && sampler.usable() < count) {
        // A has full rank, so it cannot lose it at the whole reserve.
        return listed < count + reserve ? Error{Cause::field_too_small, listed + count - sampler.usable()}
                                        : Error{Cause::inconsistent_system};
    }
    if (options.corrupt > sampler.usable()) {
        return Error{Cause::too_many_faults};
    }
    return sampler.finish(options.corrupt, Random(options.seed));
}

}  // namespace

Result<Evaluations> evaluate(const AnyField& field, const System& system, const EvaluateOptions& options,
                             Executor* executor) {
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

}  // namespace polymend
