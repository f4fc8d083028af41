interpreter = import('python').find_installation()

# The module uses the tool's parser and its names of fields and codes. It exports nothing but its entry point.
# pybind11 is slow to compile, so the sources are always joined.
native_module = interpreter.extension_module('_native',
  'native/answers.cpp', 'native/call.cpp', 'native/codec.cpp', 'native/entries.cpp', 'native/module.cpp',
  'native/wide_query.cpp',
  dependencies: [tool_dep, interpreter.dependency(include_type: 'system'), dependency('pybind11', include_type: 'system')],
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL', '-Wl,--gc-sections'),
  override_options: ['unity=on', 'unity_size=8', 'optimization=1'],
  subdir: 'polymend',
  install: true)
alias_target('python-package', native_module)

interpreter.install_sources(
  'polymend/__init__.py',
  'polymend/_answers.py',
  'polymend/_codec.py',
  'polymend/_entries.py',
  'polymend/_evaluations.py',
  'polymend/_native.pyi',
  'polymend/_notation.py',
  'polymend/_numbers.py',
  'polymend/_systems.py',
  'polymend/py.typed',
  subdir: 'polymend',
  pure: false)
