#include "recover/finite.hpp"

#include "recover/confirm.hpp"
#include "recover/image.hpp"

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

Exact descend(const WorkField& field, const Image& image) {
    const auto own = [&](const Sparse<std::uint64_t>& polynomial) {
        return polynomial.map([&](std::uint64_t element) {
            const std::optional<std::uint64_t> integer = field.descend(element);
            return integer ? Integer::from_word(*integer) : throw Setback(Reason::misfit);
        });
    };
    return image.map(own);
}

Exact attempt_over(Inquiry& inquiry, const WorkField& field) {
    const Problem& problem = inquiry.problem;
    Experience none;
    Exact functions = descend(field, recover_image(inquiry, field, all_indices(problem.outputs), none));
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

Exact recover_finite(Inquiry& inquiry, const AnyField& own_field) {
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
