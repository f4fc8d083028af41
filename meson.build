project('polymend', 'cpp',
  version: '0.1.0',
  meson_version: '>= 0.61',
  default_options: ['cpp_std=c++20', 'c_std=c99', 'buildtype=release', 'b_ndebug=if-release',
                    'default_library=static', 'warning_level=3', 'unity=on', 'unity_size=32'])

cpp = meson.get_compiler('cpp')
hosted = host_machine.system() != 'none'
fast = get_option('fast').enabled() or (get_option('fast').auto() and hosted)
# A wheel takes all that is installed, so there the Python package stands alone.
installs = not get_option('python')
add_project_arguments(cpp.get_supported_arguments('-Wshadow', '-Wno-psabi'), language: 'cpp')
if get_option('unity') != 'off' and cpp.get_id() == 'gcc'
  # g++ takes a joined source for a header, and warns of private types in it.
  add_project_arguments('-Wno-subobject-linkage', language: 'cpp')
endif
if get_option('fuzz')
  add_project_arguments('-fsanitize=fuzzer-no-link', '-fno-sanitize-recover=all', language: 'cpp')
endif

subdir('include/polymend')
subdir('lib')

# A parent project gets the library alone, and so does a bare-metal cross file that names no board to run on.
if meson.is_subproject() or not (hosted or meson.has_external_property('board_ram'))
  subdir_done()
endif

add_languages('c', native: false)
if hosted
  board_dep = declare_dependency()
  program_suffix = []
else
  subdir('tools/cross')
endif
if hosted and get_option('tool')
  subdir('tools')
endif
subdir('tests')
if hosted
  subdir('benchmarks')
endif
subdir('docs/examples')
