sources += files('code.cpp', 'frame.cpp', 'locate.cpp', 'reed_solomon.cpp', 'strips.cpp', 'sync.cpp')
sources += files('shard_checks.cpp', 'shard_disorder.cpp', 'shard_gaps.cpp', 'shard_layouts.cpp', 'shard_mixups.cpp',
  'shard_rebuild.cpp', 'shard_survey.cpp', 'shard_sweep.cpp', 'shard_wipes.cpp', 'shards.cpp')
hosted_sources += files('codec.cpp')
kernel_sources += files('kernels.cpp')
