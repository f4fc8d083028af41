sources += files('field.cpp', 'names.cpp', 'reconstruct.cpp', 'reed_solomon.cpp', 'shards.cpp', 'solve.cpp', 'sync.cpp',
  'wide_field.cpp')
