hosted_sources += files('dense_route.cpp', 'diagnosis.cpp', 'eliminator.cpp', 'expander.cpp', 'expression.cpp',
                        'plain_polynomials.cpp', 'system.cpp')

hosted_sources += files('exact_forms.cpp', 'formulas.cpp', 'integer_matrix.cpp', 'integer_route.cpp', 'learning.cpp',
                        'model.cpp', 'modular_factors.cpp', 'p_adic.cpp', 'proof.cpp', 'series_source.cpp',
                        'sources.cpp', 'sparse_route.cpp', 'vanishing.cpp')
