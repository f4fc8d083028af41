#include "polymend/field/vector.hpp"

#include <algorithm>

#include "polymend/field/detail/extension.hpp"
#include "support/fields.hpp"

namespace polymend::test {
namespace {

/// Random elements, or the element with the largest stored word mixed with zeros, which strains unreduced sums.
template <Field F>
std::vector<Element<F>> sample(const F& field, std::size_t size, bool extreme, Random& random) {
    auto vector = random_vector(field, size, random);
    for (std::size_t i = 0; extreme && i < size; ++i) {
        vector[i] = static_cast<Element<F>>(i % 37 == 5 ? 0 : field.max_integer());
    }
    return vector;
}

template <Field F>
void check_vectors(const F& field, std::size_t size, bool extreme, Random& random) {
    const auto a = sample(field, size, extreme, random);
    const auto b = sample(field, size, extreme && size % 2 == 0, random);
    const auto factor = sample(field, 1, extreme, random)[0];
    const auto agrees = [&](const auto& kernel, const auto& scalar) {
        auto out = b;
        out.push_back(field.one());  // must survive
        auto expected = out;
        kernel(Span<F>(out).first(size));
        for (std::size_t i = 0; i < size; ++i) {
            expected[i] = scalar(a[i], b[i]);
        }
        return out == expected;
    };
    using E = Element<F>;
    CHECK(agrees([&](Span<F> out) { vec::add(field, out, a, out); }, [&](E x, E y) { return field.add(x, y); }));
    CHECK(
        agrees([&](Span<F> out) { vec::subtract(field, out, a, b); }, [&](E x, E y) { return field.subtract(x, y); }));
    CHECK(
        agrees([&](Span<F> out) { vec::multiply(field, out, a, b); }, [&](E x, E y) { return field.multiply(x, y); }));
    CHECK(agrees([&](Span<F> out) { vec::scale(field, out, a, factor); },
                 [&](E x, E) { return field.multiply(x, factor); }));
    CHECK(agrees([&](Span<F> out) { vec::multiply_add(field, out, a, factor); },
                 [&](E x, E y) { return field.add(y, field.multiply(x, factor)); }));
    if (size < 70) {
        CHECK(agrees([&](Span<F> out) { vec::inverse(field, out, a); }, [&](E x, E) { return field.inverse(x); }));
    }
    E dot{};
    for (std::size_t i = 0; i < size; ++i) {
        dot = field.add(dot, field.multiply(a[i], b[i]));
    }
    CHECK(field.integer(vec::dot(field, a, b)) == field.integer(dot));
}

TEST_CASE("every kernel set agrees with scalar arithmetic, at every tail length and with extreme values") {
    for_each_edge_field([](const auto& field) {
        Random random(3);
        const std::size_t lanes = 64 / sizeof(field.one());
        for (std::size_t size = 0; size <= 2 * lanes + 2; ++size) {
            INFO("size ", size);
            check_vectors(field, size, false, random);
            check_vectors(field, size, true, random);
        }
        check_vectors(field, 11 * lanes, true, random);
    });
}

TEST_CASE("long sums of the largest products do not overflow") {
    for_each_edge_field([](const auto& field) {
        using F = std::decay_t<decltype(field)>;
        const std::size_t size = 50'001;
        const std::vector a(size, static_cast<Element<F>>(field.max_integer()));
        const auto expected = field.multiply(field.multiply(a[0], a[0]), field.element(size % field.characteristic()));
        CHECK(field.integer(vec::dot(field, a, a)) == field.integer(expected));
    });
}

/// a·b on the digits of the integers, by Horner's rule in t. It takes t^k from the field, and otherwise only adds.
std::uint64_t product_by_digits(const detail::Extension& field, std::uint64_t a, std::uint64_t b) {
    const std::uint64_t p = field.characteristic();
    const std::uint64_t top = (field.max_integer() + 1) / p;
    const std::uint64_t overflow = field.integer(field.multiply(field.element(top), field.element(p)));
    const auto add_multiple = [&](std::uint64_t x, std::uint64_t factor, std::uint64_t y) {
        std::uint64_t sum = 0;
        for (std::uint64_t place = top; place > 0; place /= p) {
            sum += (x / place % p + factor * (y / place % p)) % p * place;
        }
        return sum;
    };
    std::uint64_t product = 0;
    for (std::uint64_t place = top; place > 0; place /= p) {
        product = add_multiple(add_multiple(product % top * p, product / top, overflow), b / place % p, a);
    }
    return product;
}

TEST_CASE("in odd extensions of every degree, products and their long sums agree with arithmetic on digits") {
    Random random(4);
    for (const std::uint32_t prime : {3U, 5U, 7U, 11U, 17U, 53U, 151U, 811U, 23167U, 536870909U}) {
        for (std::uint64_t size = prime; size < 1U << 29; size *= prime) {
            const detail::Extension field(prime, size + 1);
            INFO("GF(", prime, "^", field.degree(), ")");
            const auto largest = field.element(field.max_integer());
            auto a = random_vector(field, 20, random);
            auto b = random_vector(field, 20, random);
            a.resize(1200, largest);
            b.resize(1200, largest);
            for (std::size_t i = 0; i <= 20; ++i) {
                CHECK(field.integer(field.multiply(a[i], b[i])) ==
                      product_by_digits(field, field.integer(a[i]), field.integer(b[i])));
            }
            std::uint64_t sum = 0;
            for (std::size_t i = 0; i < a.size(); ++i) {
                sum = field.add(sum, field.multiply(a[i], b[i]));
            }
            CHECK(vec::dot(field, a, b) == sum);
        }
    }
}

TEST_CASE("a matrix over GF(p) times one over an odd extension agrees with sums of single products") {
    Random random(5);
    constexpr std::size_t inner = 300;
    constexpr std::size_t columns = 11;
    for (const std::uint32_t prime : {3U, 5U, 7U, 11U, 17U, 151U, 811U, 23167U, 536870909U}) {
        for (std::uint64_t size = prime; size < 1U << 29; size *= prime) {
            const detail::Extension field(prime, size + 1);
            INFO("GF(", prime, "^", field.degree(), ")");
            // A random row, one of the largest factors, and one with a single entry outside GF(p).
            std::vector<std::uint64_t> a(3 * inner, prime - 1);
            std::generate_n(a.begin(), inner, [&] { return random.up_to(prime - 1); });
            a.back() = field.element(prime);
            auto b = random_vector(field, inner * columns, random);
            for (std::size_t k = 0; k < inner; ++k) {
                b[k * columns] = field.element(field.max_integer());
            }
            auto out = random_vector(field, 3 * columns, random);
            auto expected = out;
            for (std::size_t i = 0; i < out.size(); ++i) {
                for (std::size_t k = 0; k < inner; ++k) {
                    const auto term = field.multiply(a[i / columns * inner + k], b[k * columns + i % columns]);
                    expected[i] = field.add(expected[i], term);
                }
            }
            vec::matrix_multiply_add(field, {out.data(), 3, columns}, {a.data(), 3, inner}, {b.data(), inner, columns});
            CHECK(out == expected);
        }
    }
}

template <Field F>
void check_product(const F& field, std::size_t rows, std::size_t inner, std::size_t columns, bool extreme) {
    Random random(rows + columns);
    const auto a = sample(field, rows * inner, extreme, random);
    const auto b = sample(field, inner * columns, extreme, random);
    const std::size_t stride = columns + 1;
    auto out = random_vector(field, rows * stride, random);
    auto expected = out;
    const bool add = columns % 2 == 1;
    for (std::size_t i = 0; i < rows; ++i) {
        for (std::size_t j = 0; j < columns; ++j) {
            auto& entry = expected[i * stride + j];
            entry = add ? entry : Element<F>{};
            for (std::size_t k = 0; k < inner; ++k) {
                entry = field.add(entry, field.multiply(a[i * inner + k], b[k * columns + j]));
            }
        }
    }
    (add ? vec::matrix_multiply_add<F> : vec::matrix_multiply<F>)(field, {out.data(), rows, columns, stride},
                                                                  {a.data(), rows, inner}, {b.data(), inner, columns});
    CHECK((out == expected));
}

TEST_CASE("matrix products agree with the triple loop") {
    for_each_edge_field([](const auto& field) {
        const std::size_t lanes = 64 / sizeof(field.one());
        for (const bool extreme : {false, true}) {
            check_product(field, 5, 9, 5 * lanes + 3, extreme);
            check_product(field, 4, 2, lanes + 2, extreme);
            check_product(field, 1, 1100, 2, extreme);
            check_product(field, 2, 0, 4, extreme);
        }
    });
}

}  // namespace
}  // namespace polymend::test
