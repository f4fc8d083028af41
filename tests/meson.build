if get_option('tests').disabled()
  subdir_done()
endif

# These need no test framework, so they also run on bare metal.
# There they skip link-time optimisation, which would compile the library once more for each.
no_lto = hosted ? [] : ['-fno-lto']
plain_test_dep = declare_dependency(dependencies: [polymend_dep, board_dep], compile_args: no_lto, link_args: no_lto,
  include_directories: include_directories('.'))
# Together, the two parts of the C interface would not fit the smallest board's flash.
foreach part : ['algebra', 'codes']
  c_test = executable('c-' + part + '-test', 'c/interface_test.c', dependencies: plain_test_dep,
    name_suffix: program_suffix, c_args: ['-DPART=' + part, '-DMEMORY_BYTES=' + (hosted ? '1048576' : '8192')])
  test('c-' + part, c_test, suite: 'unit', timeout: 120)
endforeach
if not hosted
  subdir('firmware')
  subdir_done()
endif
test('c-wide', executable('c-wide-test', 'c/wide_test.c', dependencies: plain_test_dep, c_args: '-DMEMORY_BYTES=8388608'),
  suite: 'unit', timeout: 120)

# Meson would remember for good that a header was missing, also once it is installed. So the compiler is asked each time.
has_doctest = run_command(cpp.cmd_array(), get_option('cpp_args'), '-M', files('support/main.cpp'),
  check: false).returncode() == 0
message('doctest found:', has_doctest ? 'YES' : 'NO')
if get_option('tests').require(has_doctest, error_message: 'doctest/doctest.h is missing').disabled()
  subdir_done()
endif

# Tests spend their time in the library, so their own code is not worth optimising.
test_options = ['optimization=0']
# Tests use small random words as sizes, which is narrowing where those have 32 bits.
small_sizes = cpp.sizeof('void*') < 8 ? ['-Wno-narrowing'] : []
test_dep = declare_dependency(
  dependencies: polymend_private_dep,
  include_directories: include_directories('.'),
  compile_args: ['-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS'] + small_sizes,
  link_with: static_library('test-main', 'support/main.cpp', override_options: test_options))

# One program for each layer, with files that mirror the layer's sources.
suites = {
  'codes': ['codec', 'reed_solomon', 'shard_layouts', 'shard_mishaps', 'shards', 'sync'],
  'core': ['machine', 'workspace'],
  'field': ['scalar', 'vector'],
  'integer': ['integer', 'rational'],
  'linear': ['elimination'],
  'poly': ['multiply', 'point_set', 'polynomial', 'requirements'],
  'reconstruct': ['brute_force', 'counts', 'hankel', 'key_equation', 'reconstruct'],
  'parametric': ['awkward', 'costs', 'dense_route', 'diagnosis', 'expression', 'proof', 'system'],
  'recover': ['black_box', 'faults', 'fractions'],
  'solve': ['evaluate', 'routes', 'solve'],
}
suite_programs = {}
foreach layer, names : suites
  test_sources = []
  foreach name : names
    test_sources += layer / name + '_test.cpp'
  endforeach
  program = executable(layer + '-test', test_sources, dependencies: test_dep, override_options: test_options)
  test(layer, program, suite: 'unit', timeout: 600)
  suite_programs += {layer: program}
endforeach

# The wide fields, through all layers. PARI/GP works out its cases once, on the machine that builds.
wide_sources = ['wide/algorithms_test.cpp', 'wide/definition_test.cpp', 'wide/recover_test.cpp']
wide_cases = []
gp = find_program('gp', native: true, required: get_option('tests'))
if gp.found()
  wide_sources += 'wide/arithmetic_test.cpp'
  wide_cases = custom_target('wide-cases', input: 'wide/cases.gp', output: 'wide-cases.txt', capture: true,
    command: [gp, '-q', '-f', '@INPUT@'], build_by_default: true)
endif
test('wide', executable('wide-test', wide_sources, dependencies: test_dep, override_options: test_options,
  cpp_args: '-DPOLYMEND_WIDE_CASES="@0@"'.format(meson.current_build_dir() / 'wide-cases.txt')),
  depends: wide_cases, suite: 'unit', timeout: 600)

if 'avx512' in kernel_sets
  subdir('emulated')
endif

# These two test what a user's compiler makes of the headers, so the first is optimised.
test('user-loop', executable('user-loop-test', 'field/user_loop_test.cpp', dependencies: polymend_dep,
  override_options: ['optimization=2']), suite: 'unit')
python = find_program('python3', required: get_option('tests'))
if python.found()
  test('temporary-field', python, suite: 'compiler', timeout: 120, args: [files('codes/temporary_field_test.py'),
    cpp.cmd_array(), '-I', meson.project_source_root() / 'include', '-I', meson.project_build_root() / 'include'])
endif

if python.found() and not meson.is_cross_build()
  test('integer-python', python, suite: 'peers', timeout: 120, args: ['-B', files('integer/python_test.py'),
    executable('integer-calculator', 'integer/calculator.cpp', dependencies: polymend_private_dep,
      override_options: test_options)])
endif

if get_option('peers').enabled()
  test('codes-peers', executable('codes-peers-test', 'codes/peers_test.cpp', override_options: test_options,
    dependencies: [test_dep, cpp.find_library('fec'), cpp.find_library('isal')]), suite: 'peers')
endif

if get_option('tool') and not meson.is_cross_build()
  subdir('fuzz')
  subdir('tool')
endif
