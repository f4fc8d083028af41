// What a query costs beside one decode with known bounds: the table of docs/black-boxes.md.
//
// query/FIELD/n/df/dg/percent wrong: the time of `query`, less the box's own. Counters, as means over the seeds:
// `points` asked for; the `paper` and `classical` counts at the true degrees and the errors met; and `decodes`, the
// time as a multiple of one `reconstruct` of the same replies, given those degrees and errors.
#include "polymend/solve/black_box.hpp"

#include <ctime>

#include "poly/arithmetic.hpp"
#include "polymend/field/vector.hpp"
#include "polymend/poly/detail/sizes.hpp"
#include "polymend/reconstruct/counts.hpp"
#include "support/inputs.hpp"

namespace polymend::bench {
namespace {

/// Processor time, which other work on the machine disturbs least.
template <class Step>
double seconds(const Step& step) {
    const std::clock_t start = std::clock();
    step();
    return static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC;
}

/// Random f and monic g, evaluated with random faults.
template <Field F>
class Box {
public:
    Box(const F& field, const Bounds& bounds, std::uint64_t percent_wrong, std::uint64_t seed)
        : field_(field),
          n_(bounds.unknowns),
          length_(std::max(bounds.numerator_degree, bounds.denominator_degree) + 1),
          percent_wrong_(percent_wrong),
          random_(~seed),
          rows_((n_ + 1) * length_),
          replies_{n_} {
        for (std::size_t i = 0; i <= n_; ++i) {
            const std::size_t degree = i < n_ ? bounds.numerator_degree : bounds.denominator_degree;
            std::generate_n(&rows_[i * length_], degree + 1, [&] { return random_element(field, random_); });
        }
        rows_[n_ * length_ + bounds.denominator_degree] = field.one();
    }

    void reply(std::span<const std::uint64_t> points, Evaluations& replies) {
        Array<Element<F>> elements((n_ + 3) * points.size());
        const Matrix<F> table(elements.data(), n_ + 3, points.size());
        std::ranges::transform(points, table.row(n_ + 1).begin(), [&](std::uint64_t x) { return field_.element(x); });
        Memory memory(detail::evaluate_at_bytes<F>(points.size(), length_));
        detail::evaluate_at<F>(field_, table.row_range(0, n_ + 1), {rows_.data(), n_ + 1, length_}, table.row(n_ + 1),
                               memory);
        vec::inverse(field_, table.row(n_ + 2), table.row(n_));
        for (std::size_t l = 0; l < points.size(); ++l) {
            const bool faulty = random_.up_to(99) < percent_wrong_;
            replies.points.push_back(points[l]);
            for (std::size_t i = 0; i < n_; ++i) {
                const auto value = field_.multiply(table(i, l), table(n_ + 2, l));
                replies.entries.push_back(field_.integer(faulty ? random_element(field_, random_) : value));
            }
        }
        replies_.points.insert(replies_.points.end(), replies.points.begin(), replies.points.end());
        replies_.entries.insert(replies_.entries.end(), replies.entries.begin(), replies.entries.end());
    }

    [[nodiscard]] const Evaluations& replies() const { return replies_; }

    [[nodiscard]] bool is(const Answer& answer) const {
        bool same = answer.status == Status::solved;
        for (std::size_t i = 0; i <= n_ && same; ++i) {
            const auto planted = integers<F>(field_, detail::trimmed(std::span(rows_).subspan(i * length_, length_)));
            same = std::ranges::equal(planted, i < n_ ? answer.numerators[i] : answer.denominator);
        }
        return same;
    }

private:
    F field_;
    std::size_t n_;
    std::size_t length_;
    std::uint64_t percent_wrong_;
    Random random_;
    Array<Element<F>> rows_;
    Evaluations replies_;
};

template <Field F>
void query_cost(benchmark::State& state, const F& field) {
    const auto argument = [&](std::size_t i) { return static_cast<std::size_t>(state.range(i)); };
    const Bounds bounds{argument(0), argument(1), argument(2)};
    double querying = 0;
    double decoding = 0;
    std::uint64_t seed = 0;
    const auto count = [&](const char* name, std::size_t value) {
        state.counters[name] = {state.counters[name].value + static_cast<double>(value),
                                benchmark::Counter::kAvgIterations};
    };
    for ([[maybe_unused]] const auto iteration : state) {
        Box box(field, bounds, argument(3), ++seed);
        double in_box = 0;
        const BlackBox call = [&](std::span<const std::uint64_t> points, Evaluations& replies) {
            in_box += seconds([&] { box.reply(points, replies); });
            return Result<void>();
        };
        Answer found;
        const double all = seconds([&] { found = *query(field, {bounds.unknowns}, call, {.seed = seed}); });
        state.SetIterationTime(all - in_box);
        querying += all - in_box;
        Answer known;
        const std::size_t errors = found.wrong_points.size();
        decoding += seconds([&] { known = *reconstruct(field, box.replies(), {argument(1), argument(2), errors}); });
        expect(state, box.is(found) && box.is(known));
        count("points", found.points);
        count("paper", paper_points(bounds, errors));
        count("classical", classical_points(bounds, errors));
    }
    state.counters["decodes"] = querying / decoding;
}

void query_sizes(benchmark::internal::Benchmark* benchmark) {
    for (const std::int64_t n : {4, 32}) {
        for (const std::int64_t sum : {20, 200, 2000, 20000}) {
            for (const std::int64_t dg : {sum / 2, std::int64_t{0}, sum - 2}) {
                benchmark->Args({n, sum - dg, dg, 0})->Args({n, sum - dg, dg, 30});
            }
        }
    }
    benchmark->UseManualTime()->Unit(benchmark::kMicrosecond);
}

BENCHMARK_CAPTURE(query_cost, p31, *Montgomery32::make(p31))->Name("query/p31")->Apply(query_sizes);
BENCHMARK_CAPTURE(query_cost, p61, *Montgomery64::make(p61))->Name("query/p61")->Apply(query_sizes);

}  // namespace
}  // namespace polymend::bench
