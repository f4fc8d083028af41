#include "recover/plateau.hpp"

#include "core/scratch.hpp"
#include "field/work_fields.hpp"
#include "polymend/core/detail/cutoffs.hpp"

namespace polymend::detail {
namespace {

/// Lengths that are U/64 apart meet any solution with U/128 points to spare.
constexpr std::size_t steps_per_count = 64;

/// The ways to look for a plateau.
template <Field F>
class Locator {
public:
    Locator(const F& field, Matrix<F> sums, const std::function<void(Matrix<F>)>& fill, Workspace& work)
        : field_(field),
          sums_(sums),
          fill_(fill),
          count_(sums.columns() / 2),
          run_(convincing_run(field)),
          work_(work),
          scratch_(work),
          room_(scratch_.take<Element<F>>(2 * count_ + 1)) {}

    /// A solution shows in the least degree for any N near its own, and the more points there are to spare, the
    /// further. So beyond the reach of the quadratic scan it is enough to double N.
    std::optional<Plateau> locate() {
        const std::size_t longest = count_ + count_ / sums_.rows();  // where independent sequences reach the degree U
        if (!reaches(longest, cutoffs::split_scan)) {
            return locate_anywhere();
        }
        fill_(sums_.column_range(0, longest));
        std::size_t halvings = std::bit_width(longest / (cutoffs::split_scan / 4));
        std::optional<Plateau> plateau = scan(longest >> halvings);
        while (!plateau && halvings-- > 0) {
            plateau = try_length(longest >> halvings);
        }
        const bool are_dependent = least_degree_ + run_ + 2 < count_;
        return !plateau && are_dependent ? locate_anywhere() : plateau;
    }

private:
    /// Dependent sequences, as from proportional components, need up to 2U sums and leave few points to spare.
    /// The shortest length comes first, as in a scan: the longest fit y = 0 as soon as a few values are zero.
    std::optional<Plateau> locate_anywhere() {
        fill_(sums_);
        if (!reaches(count_, cutoffs::dependent_scan)) {
            return scan(sums_.columns());
        }
        std::optional<Plateau> plateau;
        for (std::size_t step = 1; step < 2 * steps_per_count && !plateau; ++step) {
            plateau = try_length(static_cast<std::size_t>(std::uint64_t{count_} * step / steps_per_count));
        }
        return plateau;
    }

    std::optional<Plateau> scan(std::size_t length) {
        if (cancelled(work_)) {
            return std::nullopt;
        }
        return first_plateau<F>(field_, room_, sums_.column_range(0, length), run_, count_ - 1, work_);
    }

    std::optional<Plateau> try_length(std::size_t length) {
        if (cancelled(work_)) {
            return std::nullopt;
        }
        const auto least =
            solve_key_equation<F>(field_, room_, sums_.column_range(0, length), Method::automatic, work_);
        least_degree_ = least.degree;
        return least.next_degree > least.degree + run_ + 1 ? std::optional(Plateau{length, least.degree})
                                                           : std::nullopt;
    }

    const F& field_;
    Matrix<F> sums_;
    const std::function<void(Matrix<F>)>& fill_;
    std::size_t count_;  // U
    std::size_t run_;    // spare syndromes that rule out chance
    Workspace& work_;
    Scratch scratch_;
    Span<F> room_;
    std::size_t least_degree_ = 0;  // at the length last tried
};

}  // namespace

template <Field F>
std::optional<Plateau> locate_plateau(const F& field, Matrix<F> sums, const std::function<void(Matrix<F>)>& fill,
                                      Workspace& work) {
    return Locator<F>(field, sums, fill, work).locate();
}

#define INSTANTIATE(F) template decltype(locate_plateau<F>) locate_plateau<F>;
POLYMEND_FOR_EACH_WORK_FIELD(INSTANTIATE)
#undef INSTANTIATE

}  // namespace polymend::detail
