sources += files('any_field.cpp', 'binary_lift.cpp', 'extension.cpp', 'kernel_set.cpp', 'processor.cpp', 'vector.cpp')
kernel_sources += files('vector_kernels.cpp')
subdir('wide')
