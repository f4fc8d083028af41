hosted_sources += files('bundle.cpp', 'homogeneity.cpp', 'interpolant.cpp', 'pencil.cpp', 'sampler.cpp', 'several.cpp',
                        'survey.cpp', 'terms.cpp')
