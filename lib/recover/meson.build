hosted_sources += files('agreement.cpp', 'black_box.cpp', 'confirm.cpp', 'course.cpp', 'driver.cpp', 'evaluator.cpp',
                        'finding.cpp', 'finite.cpp', 'fractions.cpp', 'ground.cpp', 'history.cpp', 'image.cpp', 'inquiry.cpp', 'ledger.cpp',
                        'lifting.cpp', 'line.cpp', 'line_decoder.cpp', 'plateau.cpp', 'primes.cpp', 'prober.cpp',
                        'rational.cpp', 'tally.cpp', 'work_field.cpp')
subdir('several')
