sources += files('hankel.cpp', 'key_equation.cpp', 'paper.cpp', 'reconstruct.cpp', 'vandermonde.cpp')
hosted_sources += files('owning.cpp')
if fast
  sources += files('hankel_fast.cpp')
endif
