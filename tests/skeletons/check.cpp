// Built by .ci/skeletons, on a library that has both patches of docs/skeletons. It holds long products in the new field
// against schoolbook ones, under each kernel set that this processor runs.
#include <cstdio>

#include "polymend/polymend.hpp"

using namespace polymend;

namespace {

bool multiplies(const Skeleton& field) {
    constexpr std::size_t length = 1000;
    Random random(1);
    poly::Polynomial<Skeleton> a(length);
    poly::Polynomial<Skeleton> b(length);
    for (std::size_t i = 0; i < length; ++i) {
        a[i] = random_element(field, random);
        b[i] = random_element(field, random);
    }
    poly::Polynomial<Skeleton> schoolbook(2 * length - 1);
    for (std::size_t i = 0; i < length; ++i) {
        for (std::size_t j = 0; j < length; ++j) {
            schoolbook[i + j] = field.add(schoolbook[i + j], field.multiply(a[i], b[j]));
        }
    }
    return *poly::multiply(field, a, b) == schoolbook;
}

}  // namespace

int main() {
    if (is_available(KernelSet::skeleton) != is_available(KernelSet::avx2)) {
        std::puts("the new kernel set is not detected");
        return 1;
    }
    for (const KernelSet kernels : kernel_sets) {
        // The first prime has the roots of unity for a transform, and the second has not.
        for (const std::uint64_t prime : {std::uint64_t{65537}, (std::uint64_t{1} << 61) - 1}) {
            if (is_available(kernels) && !multiplies(*Skeleton::make(prime, kernels))) {
                std::printf("a product is wrong with the kernels %s\n", name(kernels));
                return 1;
            }
        }
    }
}
