sources += files('attempt.cpp', 'check.cpp', 'sampling.cpp', 'shape.cpp', 'solver.cpp')
hosted_sources += files('evaluate.cpp', 'system.cpp')
if fast or hosted
  sources += files('gauss_jordan.cpp', 'series.cpp', 'terms.cpp')
endif
if fast
  sources += files('cramer.cpp', 'routes.cpp')
endif
