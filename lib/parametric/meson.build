hosted_sources += files('eliminator.cpp', 'expression.cpp', 'system.cpp')

hosted_sources += files('formulas.cpp', 'learning.cpp', 'model.cpp', 'proof.cpp', 'series_source.cpp', 'sources.cpp',
                        'sparse_route.cpp')
