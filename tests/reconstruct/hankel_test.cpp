#include "reconstruct/hankel.hpp"

#include "support/fields.hpp"
#include "support/plain_elimination.hpp"

namespace polymend::test {
namespace {

/// The matrix of the paper, written out, for φ_i of `phi` and ψ of `psi` coefficients.
template <Field F>
Rows<F> explicit_matrix(const F& field, const std::vector<Element<F>>& points, const Rows<F>& values, std::size_t phi,
                        std::size_t psi) {
    const std::size_t n = values.size();
    Rows<F> rows;
    for (std::size_t i = 0; i < n; ++i) {
        for (std::size_t l = 0; l < points.size(); ++l) {
            auto& row = rows.emplace_back(n * phi + psi);
            for (std::size_t k = 0; k < phi; ++k) {
                row[i * phi + k] = power(field, points[l], k);
            }
            for (std::size_t k = 0; k < psi; ++k) {
                row[n * phi + k] = field.negate(field.multiply(values[i][l], power(field, points[l], k)));
            }
        }
    }
    return rows;
}

template <Field F>
std::vector<Element<F>> syndromes(const F& field, const std::vector<Element<F>>& points, const Rows<F>& values,
                                  std::size_t length) {
    std::vector<Element<F>> sums(values.size() * length);
    for (std::size_t l = 0; l < points.size(); ++l) {
        auto weight = field.one();
        for (const auto other : points) {
            weight = other == points[l] ? weight : field.multiply(weight, field.subtract(points[l], other));
        }
        weight = field.inverse(weight);
        for (std::size_t j = 0; j < length; ++j, weight = field.multiply(weight, points[l])) {
            for (std::size_t i = 0; i < values.size(); ++i) {
                sums[i * length + j] = field.add(sums[i * length + j], field.multiply(weight, values[i][l]));
            }
        }
    }
    return sums;
}

/// Values that are mostly zero or mostly repeat the first component, so that the degrees come out unbalanced.
template <Field F>
Rows<F> lopsided_values(const F& field, std::size_t n, std::size_t count, Random& random) {
    Rows<F> values;
    const std::uint64_t sparsity = random.up_to(4);
    for (std::size_t i = 0; i < n; ++i) {
        auto row = i > 0 && random.up_to(2) == 0 ? values[0] : std::vector<Element<F>>(count);
        for (auto& value : row) {
            value = random.up_to(sparsity * sparsity) == 0 ? random_element(field, random) : value;
        }
        values.push_back(row);
    }
    return values;
}

template <Field F>
void check_against_explicit_matrix(const F& field, Random& random, std::size_t most_points) {
    const std::size_t n = 1 + random.up_to(2);
    const std::size_t count = 1 + random.up_to(std::min<std::uint64_t>(most_points - 1, field.max_integer()));
    const std::size_t df = random.up_to(count - 1);
    const std::size_t dg = random.up_to(df);
    const std::size_t length = count - df + dg - 1;
    const auto points = distinct_points(field, count, random);
    const auto values = lopsided_values(field, n, count, random);
    const auto sums = syndromes(field, points, values, length);

    std::vector<Element<F>> out(length + 1);
    ExactWorkspace work(detail::recurrence_bytes<F>(n, length));
    const auto found = detail::least_recurrence<F>(field, out, {sums.data(), n, length}, work);
    REQUIRE(found.degree <= found.next_degree);
    CHECK(found.polynomial.back() == field.one());

    // With D + 1 columns for ψ, the kernel holds the multiples of the least solution, and from D_2 on, more.
    const auto matrix = [&](std::size_t degree) {
        return explicit_matrix(field, points, values, df - dg + degree + 1, degree + 1);
    };
    const auto kernel_dimension = [&](std::size_t degree) {
        const auto rows = matrix(degree);
        return rows[0].size() - gauss_jordan(field, rows).pivot_columns.size();
    };
    CHECK(kernel_dimension(found.next_degree) > found.next_degree - found.degree + 1);
    if (found.next_degree > 0) {
        CHECK(kernel_dimension(found.next_degree - 1) == found.next_degree - found.degree);
    }

    // ψ extends to a kernel vector: its column combination lies in the span of the Vandermonde columns.
    auto rows = matrix(found.degree);
    const std::size_t phi_columns = rows[0].size() - found.degree - 1;
    for (auto& row : rows) {
        Element<F> sum{};
        for (std::size_t k = 0; k < found.polynomial.size(); ++k) {
            sum = field.add(sum, field.multiply(found.polynomial[k], row.at(phi_columns + k)));
        }
        row.resize(phi_columns);
        row.push_back(sum);
    }
    CHECK(gauss_jordan(field, rows).pivot_columns.back() < phi_columns);
}

TEST_CASE("the structured elimination has the rank and the kernel of the explicit M_y") {
    Random random(5);
    const auto check = [&](const auto& field) {
        for (int trial = 0; trial < 12; ++trial) {
            check_against_explicit_matrix(field, random, trial == 0 ? 30 : 10);
        }
    };
    for_each_field(check);
    for_each_of<Montgomery32, std::uint64_t>({3, 5, 7, 11, 13}, check);
    for_each_of<Binary8, unsigned>({1, 2, 3, 4}, check);
}

}  // namespace
}  // namespace polymend::test
