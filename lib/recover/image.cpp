#include "recover/image.hpp"

#include "recover/line.hpp"

namespace polymend::detail {
namespace {

template <Field F>
Image recover_one_variable(const Prober<F>& prober, std::size_t& points) {
    const std::size_t variables = prober.variables();
    const Line<F> axis{Dense<F>(variables), Dense<F>(variables, prober.field().one())};
    const LineFit<F> fit = fit_line(prober, axis, points, prober.inquiry().options.common_denominator);
    return fit.map([&](const Dense<F>& dense) {
        return variables > 0 || dense.size() <= 1 ? terms_of(prober.field(), dense, variables)
                                                  : throw Setback(Reason::misfit);
    });
}

}  // namespace

Image recover_image(Inquiry& inquiry, const WorkField& work_field, std::vector<std::size_t> outputs,
                    Experience& experience) {
    ParametricAnswer& report = inquiry.report;
    report.finished_entries = inquiry.problem.outputs - outputs.size();
    const std::size_t named = report.wrong_points.size();
    try {
        return work_field.visit([&]<Field F>(const F& field) {
            const Prober<F> prober(inquiry, work_field, field, std::move(outputs));
            if constexpr (is_prime_field<F>) {
                if (prober.variables() > 1) {
                    return recover_several(prober, experience.several);
                }
            }
            return recover_one_variable(prober, experience.line_points);
        });
    } catch (const Setback&) {
        inquiry.take_back_names(named);
        throw;
    }
}

}  // namespace polymend::detail
