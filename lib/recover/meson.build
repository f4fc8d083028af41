hosted_sources += files('black_box.cpp', 'candidate.cpp', 'replies.cpp', 'split_search.cpp')
hosted_sources += files('confirm.cpp', 'driver.cpp', 'evaluator.cpp', 'fractions.cpp', 'lifting.cpp', 'line.cpp',
                        'plateau.cpp', 'primes.cpp', 'prober.cpp', 'work_field.cpp')
subdir('several')
