sources += files('attempt.cpp', 'check.cpp', 'sampling.cpp', 'shape.cpp', 'solver.cpp')
hosted_sources += files('evaluate.cpp', 'system.cpp')
