hosted_sources += files('crout.cpp', 'markowitz.cpp', 'ordered.cpp', 'program.cpp', 'recorder.cpp', 'replay.cpp', 'triangle.cpp')
if hosted
  kernel_sources += files('replay_kernels.cpp')
endif
