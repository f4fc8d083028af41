sources += files('echelon.cpp', 'elimination.cpp')
kernel_sources += files('kernels.cpp')
subdir('sparse')
