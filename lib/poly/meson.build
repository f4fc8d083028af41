sources += files('multiply.cpp', 'packed_product.cpp')
subdir('product')
sources += files('divide.cpp', 'gcd.cpp', 'point_set.cpp', 'points.cpp', 'polynomial.cpp', 'power_table.cpp', 'roots.cpp')
if fast or hosted
  sources += files('translate.cpp')
endif
hosted_sources += files('polynomial_owning.cpp', 'ring.cpp')
kernel_sources += files('gcd_kernels.cpp')
if fast
  sources += files('approximant.cpp', 'geometric.cpp', 'tree.cpp')
endif
