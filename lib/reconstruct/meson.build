sources += files('decode.cpp', 'key_equation.cpp', 'reconstruct.cpp')
hosted_sources += files('owning.cpp')
if fast
  sources += files('fast_recurrence.cpp')
endif
