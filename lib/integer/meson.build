hosted_sources += files('decimal.cpp', 'divide.cpp', 'euclid.cpp', 'integer.cpp', 'limbs.cpp', 'multiply.cpp',
  'polynomial.cpp', 'rational.cpp', 'remainders.cpp', 'transform.cpp')
