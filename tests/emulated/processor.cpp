// In place of lib/field/processor.cpp. The tests take each available set in turn, so only the emulated ones are.
#include "polymend/field/kernel_set.hpp"

bool polymend::is_available(KernelSet kernels) {
    return kernels == KernelSet::avx512 || kernels == KernelSet::avx512_ifma;
}
