sources += files('message.cpp', 'scratch.cpp')
hosted_sources += files('arena.cpp', 'heap_workspace.cpp', 'thread_pool.cpp')
