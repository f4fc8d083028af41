hosted_sources += files('bundle.cpp', 'cores.cpp', 'homogeneity.cpp', 'interpolant.cpp', 'line_plan.cpp', 'pencil.cpp',
                        'sampler.cpp', 'several.cpp', 'shift.cpp', 'survey.cpp', 'terms.cpp')
