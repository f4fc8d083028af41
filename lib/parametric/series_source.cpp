#include "parametric/series_source.hpp"

#include <algorithm>

#include "parametric/sources.hpp"
#include "poly/rows.hpp"
#include "recover/line.hpp"
#include "recover/primes.hpp"
#include "solve/gauss_jordan.hpp"
#include "solve/series.hpp"

namespace polymend::detail {
namespace {

/// Below this many unknowns, or above this degree, a series is not worth considering.
constexpr std::size_t least_series_unknowns = 32;
constexpr double highest_series_degree = 256;

/// A product with a scattered operand costs as much as this many in a dense row.
constexpr std::size_t scattered_cost = 6;

constexpr std::size_t first_terms = 32;
constexpr std::size_t origins = 3;

/// The values of the rows over the last one, which are polynomials in x − origin. It serves that field alone.
template <Field F>
Source fraction_source(Table<Element<F>> fraction, Element<F> origin) {
    std::size_t length = 0;
    for (std::size_t i = 0; i < fraction.rows(); ++i) {
        length = std::max(length, trimmed(fraction.row(i)).size());
    }
    return
        [fraction = std::move(fraction), origin, length](const WorkField&, const AnyBatch& any_batch, Workspace& work) {
            const auto& [field, points, values, answered] = std::get<Batch<F>>(any_batch);
            const std::size_t n = values.rows();
            std::vector<Element<F>> moved(answered.size(), origin);
            vec::subtract(field, moved, points.row(0), moved);
            Table<Element<F>> all(n + 1, answered.size());
            evaluate_at(field, all, fraction.view().column_range(0, length), moved, work);
            vec::inverse(field, moved, all.row(n));
            scale_columns(field, values, all, moved);
            std::ranges::transform(moved, answered.begin(), [](Element<F> inverse) { return inverse != Element<F>{}; });
        };
}

}  // namespace

/// The system over one field, expanded at one origin.
template <Field F>
class SeriesSource::Over {
public:
    using E = Element<F>;

    Over(const SeriesSource& source, const WorkField& work_field, const F& field, E origin, Workspace& work)
        : source_(source),
          field_(field),
          work_(work),
          n_(source.rows_.size()),
          entries_(source.distinct_, source.length_) {
        const std::size_t count = source.length_;
        Table<E> points(2, count);
        choose_points(field, points.row(0), 0);
        std::ranges::transform(points.row(0), points.row(1).begin(), [&](E t) { return field.add(t, origin); });
        Table<E> values(source.distinct_, count);
        std::vector<std::uint8_t> answered(count);
        source.entries_(work_field, Batch<F>{field, points.view().row_range(1, 1), values, answered}, work);
        if (std::ranges::count(answered, 0) > 0) {
            throw NoSeries();
        }
        const Scratch scratch(work);
        must(distinct_points(field, points.row(0), work).interpolate(entries_, values, work));
        for_each_coefficient([&](std::size_t i, std::size_t j, std::size_t k, E) {
            degree_ = std::max(degree_, j < n_ ? k : 0);
            coefficients_ += j < n_ ? 1 : 0;
            diagonal_ += k == 0 && j == i ? 1 : 0;
            off_diagonal_ += k == 0 && j != i && j < n_ ? 1 : 0;
        });
    }

    [[nodiscard]] std::size_t cost() const {
        const Size dense = Size(n_) * n_ * degree_;
        return is_diagonal() ? std::min((Size(coefficients_) * scattered_cost).value, dense.value)
                             : (dense * 2 + Size(n_) * n_).value;
    }

    /// Divides by A_0, unless that is singular.
    bool prepare() {
        std::vector<E> scales(n_, field_.one());
        for_each_coefficient([&](std::size_t i, std::size_t j, std::size_t k, E c) {
            scales[i] = is_diagonal() && k == 0 && j == i ? field_.inverse(c) : scales[i];
        });
        const bool is_scattered = is_diagonal() && cost() < (Size(n_) * n_ * degree_).value;
        const std::size_t in_a = is_scattered ? 0 : n_ * (degree_ + 1);
        dense_ = Table<E>(n_, in_a + source_.length_);
        scattered_.resize(is_scattered ? n_ : 0);
        for_each_coefficient([&](std::size_t i, std::size_t j, std::size_t k, E c) {
            const E scaled = field_.multiply(c, scales[i]);
            if (j == n_ || !is_scattered) {
                dense_(i, j < n_ ? k * n_ + j : in_a + k) = scaled;
            } else if (k > 0) {
                scattered_[i].places.push_back((k - 1) * n_ + j);
                scattered_[i].coefficients.push_back(scaled);
            }
        });
        const bool is_regular = is_diagonal() || divide_by_left_block(field_, dense_, work_);
        must(finished(work_));
        return is_regular;
    }

    /// The wanted numerators and the denominator, if so many terms give them. g·y is exact once it has d vanishing
    /// terms in a row beyond g·b, since each later one is made of those.
    std::optional<Table<E>> fraction(std::size_t terms) {
        Table<E> series(n_, terms);
        if (scattered_.empty()) {
            expand_series<F>(field_, series, {dense_, degree_}, work_);
        } else {
            expand_scattered(series);
        }
        must(finished(work_));
        Table<E> fraction(n_ + 1, terms);
        const bool found = fraction_of_series(field_, fraction, series, terms, work_);
        must(finished(work_));
        for (std::size_t i = 0; i <= n_; ++i) {
            if (!found || trimmed(fraction.row(i)).size() + (i < n_ ? degree_ : source_.length_) > terms) {
                return std::nullopt;
            }
        }
        std::vector<std::size_t> kept(source_.wanted_.begin(), source_.wanted_.end());
        kept.push_back(n_);
        if (source_.model_.right_sides() == 0) {
            kept.push_back(0);
            assign(fraction.row(0), std::array{field_.one()});
        }
        fraction.keep_rows(kept);
        return fraction;
    }

private:
    struct ScatteredRow {
        std::vector<std::size_t> places;  ///< in the earlier terms, which lie backwards
        std::vector<E> coefficients;
    };

    [[nodiscard]] bool is_diagonal() const { return diagonal_ == n_ && off_diagonal_ == 0; }

    /// Calls visit(row, column, degree, coefficient) for those that are not zero.
    template <class Visit>
    void for_each_coefficient(const Visit& visit) const {
        for (std::size_t i = 0; i < n_; ++i) {
            for (const auto& [j, entry] : source_.rows_[i]) {
                for (std::size_t k = 0; k < entries_.columns(); ++k) {
                    if (entries_(entry, k) != E{}) {
                        visit(i, j, k, entries_(entry, k));
                    }
                }
            }
        }
    }

    void expand_scattered(Matrix<F> series) const {
        const std::size_t count = series.columns();
        Table<E> terms(count + degree_, n_);
        std::vector<E> gathered(n_ * degree_);
        for (std::size_t j = 0; j < count; ++j) {
            announce(work_, "series", j, count);
            const E* const earlier = terms.view().data() + (count - j) * n_;
            for (std::size_t i = 0; i < n_; ++i) {
                const auto& [places, coefficients] = scattered_[i];
                std::ranges::transform(places, gathered.begin(), [&](std::size_t place) { return earlier[place]; });
                const E sum = vec::dot(field_, coefficients, ConstSpan<F>(gathered).first(places.size()));
                series(i, j) = terms(count - 1 - j, i) =
                    field_.subtract(j < dense_.columns() ? dense_(i, j) : E{}, sum);
            }
        }
    }

    const SeriesSource& source_;
    const F& field_;
    Workspace& work_;
    std::size_t n_;
    Table<E> entries_;  // the coefficients of each distinct one
    std::size_t degree_ = 0;
    std::size_t coefficients_ = 0;  // of A
    std::size_t diagonal_ = 0;      // of A_0
    std::size_t off_diagonal_ = 0;
    Table<E> dense_;  // an Expansion, or only b if the rest is scattered
    std::vector<ScatteredRow> scattered_;
};

bool SeriesSource::suits(const Model& model) {
    const std::size_t n = model.matrix.unknowns;
    const auto is_polynomial = [&](const Cell& cell) { return model.formulas.is_polynomial(cell.value); };
    return model.variables == 1 && n >= least_series_unknowns && model.matrix.rows.size() == n &&
           model.right_sides() <= 1 && model.row_extent.degree <= highest_series_degree &&
           std::ranges::all_of(model.matrix.rows,
                               [&](const SparseRow& row) { return std::ranges::all_of(row, is_polynomial); });
}

SeriesSource::SeriesSource(const Model& model, std::span<const std::size_t> wanted)
    : model_(model),
      wanted_(wanted),
      rows_(model.matrix.rows),
      length_(static_cast<std::size_t>(model.row_extent.degree) + 1) {
    const Tape& tape = model.formulas.tape();
    std::vector<Node> outputs;
    std::vector<Node> places(tape.steps.size());  // each is one too high
    Random random(model.fingerprint);
    for (SparseRow& row : rows_) {
        if (model.right_sides() == 0 && random.up_to(1) == 0) {
            row.push_back({static_cast<std::uint32_t>(rows_.size()), one_node});
        }
        for (Cell& cell : row) {
            if (places[cell.value] == 0) {
                outputs.push_back(cell.value);
                places[cell.value] = static_cast<Node>(outputs.size());
            }
            cell.value = places[cell.value] - 1;
        }
    }
    distinct_ = outputs.size();
    program_ = compile(tape, outputs, tape.steps.size());
    entries_ = program_source(program_, model.formulas.constants());
}

std::size_t SeriesSource::cost(const Ground& domain, Workspace& work) {
    const auto* const rationals = std::get_if<Rationals>(&domain);
    const WorkField any =
        rationals != nullptr ? WorkField(Primes(0).narrow(), rationals->kernels) : WorkField(domain, 2 * length_);
    return any.visit([&]<Field F>(const F& field) -> std::size_t {
        if constexpr (is_extension<F> || is_wide<F>) {
            throw NoSeries();
        } else {
            return Over<F>(*this, any, field, {}, work).cost();
        }
    });
}

void SeriesSource::operator()(const WorkField& work_field, const AnyBatch& any_batch, Workspace& work) {
    const auto solve = [&]<Field F>(const Batch<F>& batch) -> Source {
        if constexpr (!is_extension<F> && !is_wide<F>) {
            const F& field = batch.field;
            Random random(field.max_integer());
            for (std::size_t k = 0; k < origins; ++k) {
                const Element<F> origin = k == 0 ? Element<F>{} : random_element(field, random);
                Over<F> over(*this, work_field, field, origin, work);
                if (!over.prepare()) {
                    continue;
                }
                const double enough = 4 * model_.minor_extent.degree + static_cast<double>(2 * length_ + first_terms);
                for (terms_ = std::max(terms_, first_terms + length_); static_cast<double>(terms_) < 2 * enough;
                     terms_ += terms_ / 2) {
                    if (auto fraction = over.fraction(terms_)) {
                        return fraction_source<F>(std::move(*fraction), origin);
                    }
                }
            }
        }
        throw NoSeries();
    };
    if (max_integer_ != work_field.max_integer()) {
        values_ = std::visit(solve, any_batch);
        max_integer_ = work_field.max_integer();
    }
    values_(work_field, any_batch, work);
}

}  // namespace polymend::detail
