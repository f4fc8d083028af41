// The fields that tests run over, and random data in them.
#pragma once

#include <doctest/doctest.h>

#include <cstddef>
#include <cstdint>
#include <string>
#include <type_traits>
#include <unordered_set>
#include <vector>

#include "polymend/core/workspace.hpp"
#include "polymend/field/any_field.hpp"

namespace polymend::test {

inline constexpr std::uint64_t p31 = 2013265921;
inline constexpr std::uint64_t p61 = (std::uint64_t{1} << 61) - 1;
inline constexpr std::uint64_t largest_prime = 18446744073709551557U;

/// Calls check(field) for each modulus or degree, under each kernel set that this processor runs.
template <class F, class Parameter, class Check>
void for_each_of(std::initializer_list<Parameter> parameters, const Check& check) {
    for (const KernelSet kernels : kernel_sets) {
        // In a prime field these two are the avx2 set.
        const bool repeats =
            detail::is_prime_field<F> && (kernels == KernelSet::avx2_clmul || kernels == KernelSet::avx2_gfni);
        for (const Parameter parameter : parameters) {
            if (is_available(kernels) && !repeats) {
                INFO("kernels ", std::string(name(kernels)), ", field ", parameter, " in ", sizeof(Element<F>),
                     " bytes");
                check(*F::make(parameter, kernels));
            }
        }
    }
}

/// One or two fields of each type, none with fewer than 256 elements.
template <class Check>
void for_each_field(const Check& check) {
    for_each_of<Montgomery32, std::uint64_t>({p31, 4294967291}, check);
    for_each_of<Montgomery64, std::uint64_t>({p61, largest_prime}, check);
    for_each_of<Barrett, std::uint64_t>({65537}, check);
    for_each_of<Binary8, unsigned>({8}, check);
    for_each_of<Binary16, unsigned>({16}, check);
    for_each_of<Binary64, unsigned>({32}, check);
}

/// The smallest fields, and those next to each word and limb boundary.
template <class Check>
void for_each_edge_field(const Check& check) {
    for_each_of<Montgomery32, std::uint64_t>({3, 65537, 1431655777, p31, 2147483647, 2147483659, 4294967291}, check);
    const std::initializer_list<std::uint64_t> wide = {3,
                                                       4294967311,
                                                       4503599627370449,
                                                       4503599627370517,
                                                       p61,
                                                       4611686018427387847,
                                                       9223372036854775783,
                                                       9223372036854775837U,
                                                       18446744069414584321U,
                                                       largest_prime};
    for_each_of<Montgomery64>(wide, check);
    for_each_of<Barrett>(wide, check);
    for_each_of<Barrett, std::uint64_t>({2}, check);
    for_each_of<Binary8, unsigned>({1, 2, 3, 4, 5, 7, 8}, check);
    for_each_of<Binary16, unsigned>({1, 8, 9, 15, 16}, check);
    for_each_of<Binary64, unsigned>({1, 17, 32, 33, 63, 64}, check);
}

template <Field F>
std::vector<Element<F>> random_vector(const F& field, std::size_t size, Random& random) {
    std::vector<Element<F>> vector(size);
    for (auto& element : vector) {
        element = random_element(field, random);
    }
    return vector;
}

/// Requires count ≤ q.
template <Field F>
std::vector<Element<F>> distinct_points(const F& field, std::size_t count, Random& random) {
    std::vector<Element<F>> points;
    for (std::unordered_set<std::uint64_t> seen; points.size() < count;) {
        if (const std::uint64_t draw = random.up_to(field.max_integer()); seen.insert(draw).second) {
            points.push_back(field.element(draw));
        }
    }
    return points;
}

/// A workspace of exactly the queried size, misaligned and full of junk, so that tests also test the queries.
class ExactWorkspace {
public:
    explicit ExactWorkspace(detail::Size bytes, Executor* executor = nullptr)
        : memory_(bytes.value + 1, std::byte{0xa5}), work_(std::span(memory_).subspan(1), executor) {}

    operator Workspace&() { return work_; }
    Workspace* operator->() { return &work_; }

private:
    std::vector<std::byte> memory_;
    Workspace work_;
};

}  // namespace polymend::test
