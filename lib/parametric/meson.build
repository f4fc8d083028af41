hosted_sources += files('dense_route.cpp', 'diagnosis.cpp', 'eliminator.cpp', 'expander.cpp', 'expression.cpp',
                        'plain_polynomials.cpp', 'system.cpp')

hosted_sources += files('formulas.cpp', 'learning.cpp', 'model.cpp', 'proof.cpp', 'series_source.cpp', 'sources.cpp',
                        'sparse_route.cpp')
