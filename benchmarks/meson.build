benchmark_dep = dependency('benchmark', required: get_option('benchmarks').require(hosted))
if not benchmark_dep.found()
  subdir_done()
endif

benchmark_support_dep = declare_dependency(
  dependencies: [polymend_private_dep, benchmark_dep],
  include_directories: include_directories('.'))
benchmark_main = files('support/main.cpp')
apart = ['unity=off']  # the files of one program reuse their private names

executable('black-box', benchmark_main, 'black_box.cpp', dependencies: benchmark_support_dep)
executable('bursts', 'bursts.cpp', dependencies: polymend_dep)
if get_option('tool')
  executable('field', 'field.cpp', dependencies: [benchmark_support_dep, tool_dep])
endif
executable('job', benchmark_main, 'job.cpp', dependencies: benchmark_support_dep)
repairs = executable('repairs', 'repairs.cpp', dependencies: polymend_dep)
test('table-of-repairs', repairs, args: files('../docs/codes.md'), suite: 'docs', timeout: 600)
executable('table', 'table.cpp', dependencies: benchmark_support_dep)
executable('polynomial', benchmark_main, 'polynomial.cpp', dependencies: benchmark_support_dep)

if fast
  cutoff_sources = files(
    'cutoffs.cpp',
    'key_equation_cutoffs.cpp',
    'polynomial_cutoffs.cpp',
    'route_cutoffs.cpp',
  )
  executable('cutoffs', benchmark_main, cutoff_sources, dependencies: benchmark_support_dep, override_options: apart)
endif

if get_option('peers').enabled()
  # What is under the prefix comes before the system's own.
  prefix = get_option('peers_prefix')
  peer_args = prefix == '' ? [] : ['-isystem', prefix / 'include', '-isystem', prefix / 'include/pml']
  peer_directories = prefix == '' ? [] : [prefix / 'lib']
  pml = cpp.find_library('pml', dirs: peer_directories, required: false)
  peer_args += pml.found() ? ['-DPEERS_HAVE_PML'] : []
  peer_libraries = [pml]
  foreach name : ['flint', 'ntl', 'mpfr', 'gmp', 'isal', 'gf_complete', 'fec']
    library = cpp.find_library(name, dirs: peer_directories, required: false)
    peer_libraries += library.found() ? library : cpp.find_library(name)
  endforeach
  peer_sources = files(
    'against/codes.cpp',
    'against/field.cpp',
    'against/kernels.cpp',
    'against/multiply.cpp',
    'against/polynomial.cpp',
    'against/reconstruct.cpp',
    'against/shards.cpp',
    'against/solve.cpp',
    'against/wide.cpp',
    'against/wide_flint.cpp',
  )
  executable('peers', benchmark_main, peer_sources, dependencies: [benchmark_support_dep, peer_libraries],
    cpp_args: peer_args, override_options: apart)
endif
