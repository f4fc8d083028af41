#include <algorithm>
#include <array>
#include <vector>

#include "poly/product/schoolbook.hpp"
#include "poly/product/transform.hpp"
#include "polymend/core/thread_pool.hpp"
#include "support/products.hpp"

namespace polymend::test {
namespace {

using detail::Size;

/// Besides the usual fields: primes with few and with many roots, and every way to pack a coefficient.
template <class Check>
void for_each_product_field(const Check& check) {
    for_each_field(check);
    for_each_of<Montgomery32, std::uint64_t>({3, 193, 3221225473}, check);
    for_each_of<Montgomery64, std::uint64_t>({4294967311, 4179340454199820289, 18446744069414584321U}, check);
    for_each_of<Barrett, std::uint64_t>({2, largest_prime}, check);
    for_each_of<Binary8, unsigned>({1, 5}, check);
    for_each_of<Binary16, unsigned>({9}, check);
    for_each_of<Binary64, unsigned>({33, 64}, check);
    check(detail::Extension(3, 1 << 29));
    check(detail::Extension(251, 1 << 20));
    check(detail::Extension(536870909, 1 << 29));
}

/// One field for each way into a transform, with the best kernels only.
template <class Check>
void for_each_lift(const Check& check) {
    check(*Montgomery32::make(p31));
    check(*Montgomery64::make(largest_prime));
    check(*Binary16::make(16));
    check(*Binary64::make(64));
}

/// Whole, low, high and middle products in turn, and windows anywhere, also beyond the end.
template <Field F>
Product<F> random_window(const F& field, std::size_t a, std::size_t b, std::size_t turn, Random& random) {
    const std::size_t whole = std::max<std::size_t>(a + b, 1) - 1;
    const std::size_t shorter = std::max<std::size_t>(std::min(a, b), 1);
    const std::array<std::array<std::size_t, 2>, 5> windows = {{{0, whole},
                                                                {0, whole / 2},
                                                                {whole / 2, whole},
                                                                {shorter - 1, std::max(a, b) + 1 - shorter},
                                                                {random.up_to(whole + 2), random.up_to(whole + 2)}}};
    const auto [offset, size] = windows[turn % windows.size()];
    return {field, {1, 1, 1}, offset, random, {a, b, size}};
}

template <Field F>
void check_schoolbook(Product<F>& product) {
    product.check_single([&](auto out, auto a, auto b) {
        std::ranges::fill(out, Element<F>{});
        detail::add_schoolbook_product(product.field, out, a, b, product.offset);
    });
}

template <Field F>
void check_multiply(Product<F>& product, Size bytes) {
    product.check_single([&](auto out, auto a, auto b) {
        detail::multiply(product.field, out, b, a, product.offset, ExactWorkspace(bytes));
    });
}

TEST_CASE("every algorithm gives every window of a product") {
    Random random(1);
    for_each_product_field([&]<class F>(const F& field) {
        for (std::size_t turn = 0; turn < 15; ++turn) {
            const std::size_t limit = turn < 5 ? 9 : detail::is_extension<F> ? 40 : 150;
            const std::size_t a_length = random.up_to(limit);
            const std::size_t b_length = random.up_to(2 * limit);
            auto product = random_window(field, a_length, b_length, turn, random);
            check_multiply(product, detail::multiply_bytes<F>(a_length, b_length));
            check_schoolbook(product);
#if POLYMEND_FAST
            ExactWorkspace work(detail::multiply_bytes<F>(2 * limit));
            product.check_transforms(work);
            if (a_length >= 2 && b_length >= 2) {
                product.check_single([&](auto out, auto a, auto b) {
                    detail::karatsuba_product(field, out, a, b, product.offset, work);
                });
            }
#endif
        }
    });
}

TEST_CASE("schoolbook products span several chunks") {
    Random random(2);
    for_each_lift([&](const auto& field) {
        for (std::size_t turn = 0; turn < 5; ++turn) {
            auto product = random_window(field, 1100, 2500, turn, random);
            check_schoolbook(product);
        }
    });
}

TEST_CASE("matrix products take ragged and empty entries") {
    Random random(3);
    for_each_product_field([&]<class F>(const F& field) {
        for (std::size_t turn = 0; turn < 6; ++turn) {
            const auto length = [&](std::size_t side) {
                return random.up_to(4) == 0 ? 0 : random.up_to(side == turn % 2 ? 12 : 70);
            };
            const std::array<std::size_t, 3> shape = {random.up_to(3), random.up_to(3), 1 + random.up_to(2)};
            Product product(field, shape, turn / 2 * random.up_to(10), random, length);
            product.check_matrix_product(ExactWorkspace(product.bytes()));
#if POLYMEND_FAST
            product.check_transforms(ExactWorkspace(detail::matrix_product_bytes<F>(3, 3, 3, 70, 70)));
#endif
        }
    });
}

TEST_CASE("a few long entries do not make a large matrix costly") {
    const auto field = *Montgomery32::make(p31);
    Random random(4);
    std::size_t entries = 0;
    const auto length = [&](std::size_t side) -> std::size_t {
        return side == 2 ? 6000 : entries++ % 1000 == 0 ? 3000 : random.up_to(1);
    };
    Product product(field, {100, 100, 1}, 0, random, length);
    product.check_matrix_product(ExactWorkspace(product.bytes()));
    CHECK(detail::matrix_product_bytes<Montgomery64>(4096, 4096, 1, 100'000, 100'000).value < 128 << 20);
}

#if POLYMEND_FAST

template <Field F>
Element<F> value_at(const F& field, ConstSpan<F> polynomial, Element<F> point) {
    Element<F> value{};
    for (std::size_t i = polynomial.size(); i-- > 0;) {
        value = field.add(field.multiply(value, point), polynomial[i]);
    }
    return value;
}

TEST_CASE("a transform evaluates at its points, however many, and interpolates again") {
    Random random(5);
    const auto check = [&]<class F>(const F& field) {
        constexpr std::size_t size = 256;
        ExactWorkspace work(detail::bytes_for<Element<F>>(size / 2) * 2);
        for (std::size_t points = 32; points <= size; points += 32) {
            detail::Scratch scratch(work);
            const detail::Transform<F> transform(field, size, points, scratch);
            const std::size_t length = 1 + random.up_to(points - 1);
            auto data = random_vector(field, size, random);
            std::vector<Element<F>> polynomial(data.data(), data.data() + length);
            transform.forward(data.data(), length, work);
            for (std::size_t i = 0; i < points; i += 1 + random.up_to(8)) {
                REQUIRE(data[transform.place(i)] == value_at(field, polynomial, transform.point(i)));
            }
            transform.inverse(data.data(), work);
            polynomial.resize(points);
            vec::scale(field, polynomial, polynomial, detail::is_binary<F> ? field.one() : field.element(size));
            REQUIRE(std::equal(polynomial.begin(), polynomial.end(), data.begin()));
        }
    };
    for_each_of<Montgomery32, std::uint64_t>({257, p31, 3221225473}, check);
    for_each_of<Montgomery64, std::uint64_t>({18446744069414584321U}, check);
    for_each_of<Barrett, std::uint64_t>({4179340454199820289}, check);
    for_each_of<Binary64, unsigned>(
        {64}, [&](const auto& field) { check(detail::cantor_field(detail::Constants::kernels(field))); });
}

// With every word q − 1, each sum is as large as it can be. The lengths go through each step in the count of primes.
TEST_CASE("the built-in primes suffice for the largest words") {
    const auto check = [&]<class F>(const F& field) {
        Random random(6);
        for (std::size_t length = 15; length < 600; length = 2 * length + 1) {
            Product product(field, {1, 1, 1}, 0, random, {length, length, 2 * length});
            for (auto& polynomial : product.storage) {
                std::ranges::fill(polynomial, static_cast<Element<F>>(field.max_integer()));
            }
            product.check_transforms(ExactWorkspace(product.bytes()));
        }
    };
    for (const std::uint64_t prime : {2039U, 4091U, 134217689U, 268435399U, 4294967291U}) {
        check(*Montgomery32::make(prime));
    }
    for (const std::uint64_t prime : {std::uint64_t{8796093022151}, std::uint64_t{144115188075855859}, largest_prime}) {
        check(*Montgomery64::make(prime));
        check(*Barrett::make(prime));
    }
}

TEST_CASE("products make do with the workspace that there is") {
    Random random(7);
    for_each_lift([&]<class F>(const F& field) {
        Product matrices(field, {5, 2, 4}, 3, random, {60, 60, 110});
        for (std::size_t images = 5; images < 16; images += 2) {
            matrices.check_transforms(
                ExactWorkspace(detail::image_bytes<F>(60, 60) * images + detail::product_overhead_bytes));
        }
        // As beyond the largest transform, Karatsuba's method has to halve the operands first.
        for (std::size_t turn = 0; turn < 5; ++turn) {
            auto product = random_window(field, 1500, 2999, turn, random);
            check_multiply(product, detail::bytes_for<Element<F>>(4 * 1500) + detail::product_overhead_bytes);
        }
    });
}

TEST_CASE("the query leaves room for a transform, and saturates") {
    for_each_lift([&]<class F>(const F& field) {
        for (std::size_t length = 8; length < 40'000; length += length / 3) {
            const detail::ProductShape shape{{length, length, 0, 2 * length}};
            const auto plan = detail::best_transforms(field, shape, ExactWorkspace(detail::multiply_bytes<F>(length)));
            REQUIRE(plan.block == shape.window.size);
        }
        CHECK(detail::multiply_bytes<F>(Size::overflow / 2).value == Size::overflow);
    });
}

TEST_CASE("operands that nearly fill the largest transform are not cut into slivers") {
    const std::size_t length = detail::largest_transform - 1000;
    const detail::Layout layout{.word_bytes = 4, .limit = detail::largest_transform};
    CHECK(detail::plan_transforms(layout, {{length, length, 0, 2 * length}}, Size::overflow, 1).size == 0);
}

TEST_CASE("long products are right, with and without threads") {
    Random random(8);
    ThreadPool pool(3);
    for_each_lift([&]<class F>(const F& field) {
        const auto a = random_vector(field, 70'001, random);
        const auto b = random_vector(field, sizeof(Element<F>) == 8 ? 30'000 : 90'000, random);
        std::vector<Element<F>> alone(a.size() + b.size() - 1);
        auto together = alone;
        const Size bytes = detail::multiply_bytes<F>(a.size(), b.size());
        detail::multiply(field, alone, a, b, 0, ExactWorkspace(bytes));
        detail::multiply(field, together, a, b, 0, ExactWorkspace(bytes, &pool));
        CHECK(alone == together);
        const auto point = random_element(field, random);
        CHECK(value_at(field, alone, point) == field.multiply(value_at(field, a, point), value_at(field, b, point)));

        Product matrices(field, {6, 5, 1}, 0, random, {40, 3000, 3039});
        matrices.check_matrix_product(ExactWorkspace(matrices.bytes() * 3, &pool));
        matrices.check_transforms(ExactWorkspace(matrices.bytes(), &pool));
    });
}

#endif

}  // namespace
}  // namespace polymend::test
