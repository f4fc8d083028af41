hosted_sources += files('black_box.cpp', 'candidate.cpp', 'replies.cpp', 'split_search.cpp')
