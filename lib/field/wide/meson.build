sources += files('binary.cpp', 'odd.cpp', 'prime.cpp', 'prime_inverse.cpp', 'subfield_lift.cpp', 'wide.cpp')
hosted_sources += files('any_wide_field.cpp')
kernel_sources += files('kernels.cpp')
