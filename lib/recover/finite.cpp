#include "recover/finite.hpp"

#include "recover/confirm.hpp"
#include "recover/image.hpp"
#include "recover/line.hpp"

namespace polymend::detail {
namespace {

/// A small field is extended until it has this many elements for each point that may be needed.
constexpr double room_per_point = 32;

/// A box cannot be asked outside its field.
std::uint64_t elements_wanted(const Inquiry& inquiry) {
    const std::size_t errors = std::max(inquiry.options.max_errors, inquiry.options.corrupt);
    const double points = inquiry.problem.degree_bound + static_cast<double>(errors + inquiry.granule());
    return inquiry.problem.is_box()
               ? 0
               : static_cast<std::uint64_t>(std::min<double>(room_per_point * points, WorkField::most_elements));
}

/// Several variables come with a prime of one word, which is never extended.
Exact candidate_over(Inquiry& inquiry, const WorkField& work_field) {
    const Problem& problem = inquiry.problem;
    Experience none;
    if (problem.variables > 1) {
        return recover_image(inquiry, work_field, all_indices(problem.outputs), none)
            .map([](const Sparse<std::uint64_t>& polynomial) { return polynomial.map(&Integer::from_word); });
    }
    inquiry.report.finished_entries = 0;
    return work_field.visit([&]<Field F>(const F& field) {
        const auto own = [&](const Element<F>& element) {
            std::optional<Integer> integer = work_field.descend(field, element);
            return integer ? std::move(*integer) : throw Setback(Reason::misfit);
        };
        return fit_axis(Prober<F>(inquiry, work_field, field, all_indices(problem.outputs)), none.line_points, own);
    });
}

Exact attempt_over(Inquiry& inquiry, const WorkField& field) {
    const Problem& problem = inquiry.problem;
    Exact functions = candidate_over(inquiry, field);
    inquiry.report.finished_entries = problem.outputs;
    if (problem.prove ? !is_proved(inquiry, functions) : !confirm(inquiry, field, functions).empty()) {
        throw Setback(Reason::refuted);
    }
    if (auto& named = inquiry.report.wrong_points; problem.is_box()) {
        named = inquiry.history.judge(functions, std::move(named), inquiry.work).wrong_points;
    }
    return functions;
}

}  // namespace

Exact recover_finite(Inquiry& inquiry, const Ground& own_field) {
    const WorkField field(own_field, elements_wanted(inquiry));
    inquiry.report.extension_degree = field.degree();
    for (;;) {  // until the course gives up
        try {
            return attempt_over(inquiry, field);
        } catch (const Setback& setback) {
            inquiry.take_back_names(0);
            inquiry.course.note(setback);
        }
    }
}

}  // namespace polymend::detail
