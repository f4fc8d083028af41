sources += files('attempt.cpp', 'binary_lift.cpp', 'check.cpp', 'sampling.cpp', 'shape.cpp', 'solver.cpp')
hosted_sources += files('evaluate.cpp', 'system.cpp')
