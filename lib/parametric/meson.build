hosted_sources += files('expression.cpp', 'formulas.cpp', 'learning.cpp', 'model.cpp', 'proof.cpp', 'series_source.cpp',
                        'sources.cpp', 'system.cpp')
