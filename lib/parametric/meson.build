hosted_sources += files('expression.cpp')
