kernel_sources += files('schoolbook_kernels.cpp')
if fast
  sources += files('karatsuba.cpp', 'plan.cpp', 'tiny.cpp', 'transform.cpp', 'transform_product.cpp', 'wide_lifts.cpp')
  kernel_sources += files('basis_kernels.cpp', 'lift_kernels.cpp', 'transform_kernels.cpp')
endif
