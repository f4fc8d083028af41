sources += files('message.cpp', 'scratch.cpp')
hosted_sources += files('arena.cpp', 'control_group.cpp', 'machine.cpp', 'thread_pool.cpp')
