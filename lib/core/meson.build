sources += files('message.cpp', 'scratch.cpp')
hosted_sources += files('arena.cpp', 'control_group.cpp', 'machine.cpp', 'share_out.cpp', 'thread_pool.cpp')
