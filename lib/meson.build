# Each layer adds to three lists: `sources`, compiled once; `hosted_sources`, which need a heap or threads;
# and `kernel_sources`, compiled once for each kernel set.
sources = []
hosted_sources = []
kernel_sources = []
foreach layer : ['core', 'field', 'integer', 'linear', 'poly', 'reconstruct', 'codes', 'solve', 'recover', 'parametric', 'c']
  subdir(layer)
endforeach

# As POLYMEND_SIMD in config.hpp has it.
kernel_sets = ['portable']
if hosted and host_machine.cpu_family() == 'x86_64' and host_machine.system() not in ['windows', 'cygwin']
  kernel_sets += ['avx2', 'avx2_gfni', 'avx512', 'avx512_ifma']
elif hosted and host_machine.cpu_family() == 'aarch64' and host_machine.endian() == 'little'
  kernel_sets += ['neon']
endif

private_includes = [public_includes, include_directories('.')]
section_args = ['-ffunction-sections', '-fdata-sections']
freestanding_args = hosted ? [] : ['-fno-exceptions', '-fno-rtti']
library_dependencies = hosted ? [dependency('threads')] : []
library_args = section_args + freestanding_args
if cpp.get_id() == 'gcc'
  # g++ 12 can rewrite a loop's addresses as offsets from null, conclude that the function never gets past them, and
  # delete the calls to it. It did so in the transform kernels.
  library_args += '-fno-delete-null-pointer-checks'
endif
if get_option('fuzz')
  # A fuzzer learns nothing from comparisons of field elements, and tracing them slows every test.
  library_args += '-fno-sanitize-coverage=trace-cmp'
endif
link_args = []
is_static = get_option('default_library') == 'static'
if not is_static
  library_args += '-fvisibility-inlines-hidden'
  link_args += cpp.get_supported_link_arguments('-Wl,--version-script=' + meson.current_source_dir() / 'exports.map')
endif

part = {'include_directories': private_includes, 'pic': get_option('b_staticpic') or not is_static,
        'build_by_default': false}
objects = []
foreach set : kernel_sets
  objects += static_library('kernels-' + set, kernel_sources,
    cpp_args: library_args + ['-DPOLYMEND_KERNELS_' + set.to_upper()],
    override_options: ['cpp_std=c++20'],
    kwargs: part).extract_all_objects(recursive: false)
endforeach

# The inner loops are all in the kernels, so a higher level would only make the rest slower to compile.
level_two = get_option('optimization') == '3' ? ['optimization=2'] : []

# These are never joined with the others, so that a program that does not call them links none of them.
if hosted
  objects += static_library('hosted', hosted_sources,
    cpp_args: library_args,
    dependencies: library_dependencies,
    override_options: ['cpp_std=c++20'] + level_two,
    kwargs: part).extract_all_objects(recursive: false)
endif

polymend_library = library('polymend', sources,
  objects: objects,
  cpp_args: library_args,
  link_args: link_args,
  link_depends: 'exports.map',
  include_directories: private_includes,
  dependencies: library_dependencies,
  override_options: ['cpp_std=c++20'] + level_two,
  version: meson.project_version(),
  install: installs)

polymend_dep = declare_dependency(link_with: polymend_library, include_directories: public_includes,
  dependencies: library_dependencies)
meson.override_dependency('polymend', polymend_dep)

# For tests and benchmarks, which also reach the private headers and the symbols that a shared library hides.
unhidden_library = is_static ? polymend_library : static_library('polymend-unhidden',
  objects: polymend_library.extract_all_objects(recursive: true), build_by_default: false)
polymend_private_dep = declare_dependency(link_with: unhidden_library, include_directories: private_includes,
  dependencies: library_dependencies)

if not installs
  subdir_done()
endif

# The packages. A C compiler does not link the C++ runtime by itself, so they name it.
runtime_libraries = []
if hosted
  runtime_libraries = [cpp.get_define('_LIBCPP_VERSION', prefix: '#include <version>') == '' ? '-lstdc++' : '-lc++', '-lm']
endif
import('pkgconfig').generate(polymend_library,
  description: 'Polynomial linear systems and Reed-Solomon codes over finite fields, with errors',
  libraries_private: runtime_libraries)

package_library = get_option('default_library') == 'both' ? polymend_library.get_static_lib() : polymend_library
foreach name : ['polymend-config.cmake', 'polymend-config-version.cmake']
  configure_file(input: '../tools/cmake' / name + '.in', output: name, install_dir: get_option('libdir') / 'cmake/polymend',
    configuration: {
      'VERSION': meson.project_version(),
      'LIBDIR': get_option('prefix') / get_option('libdir'),
      'INCLUDEDIR': get_option('prefix') / get_option('includedir'),
      'KIND': get_option('default_library') == 'shared' ? 'SHARED' : 'STATIC',
      'FILE': import('fs').name(package_library.full_path()),
      'LINK': ';'.join(hosted ? runtime_libraries + ['-pthread'] : []),
    })
endforeach
