#include "recover/image.hpp"

#include "recover/line.hpp"

namespace polymend::detail {

Image recover_image(Inquiry& inquiry, const WorkField& work_field, std::vector<std::size_t> outputs,
                    Experience& experience) {
    ParametricAnswer& report = inquiry.report;
    report.finished_entries = inquiry.problem.outputs - outputs.size();
    const std::size_t named = report.wrong_points.size();
    try {
        return work_field.visit([&]<Field F>(const F& field) -> Image {
            if constexpr (is_prime_field<F>) {
                const Prober<F> prober(inquiry, work_field, field, std::move(outputs));
                return prober.variables() > 1
                           ? recover_several(prober, experience.several)
                           : fit_axis(prober, experience.line_points, [&](Element<F> c) { return field.integer(c); });
            } else {
                throw Stop(Cause::field_unsuited);
            }
        });
    } catch (const Setback&) {
        inquiry.take_back_names(named);
        throw;
    }
}

}  // namespace polymend::detail
