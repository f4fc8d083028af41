sources += files('answer.cpp', 'field.cpp', 'names.cpp', 'reconstruct.cpp', 'reed_solomon.cpp', 'shards.cpp', 'solve.cpp',
  'sync.cpp')
