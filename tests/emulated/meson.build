# The suites of the layers that have kernels, once more with AVX-512 emulated: see .ci/avx512.
# These objects come before the static library, so the linker takes them for its own.
emulated_objects = []
foreach set : ['avx512', 'avx512_ifma']
  emulated_objects += static_library('emulated-' + set, kernel_sources,
    cpp_args: library_args + ['-DPOLYMEND_KERNELS_' + set.to_upper(), '-Wno-ignored-attributes',
                              '-include', meson.current_source_dir() / 'avx512.hpp'],
    include_directories: private_includes,
    override_options: ['optimization=s', 'unity=on', 'unity_size=32'],
    build_by_default: false).extract_all_objects(recursive: false)
endforeach
emulated_tests = []
foreach layer : ['field', 'linear', 'poly', 'codes']
  emulated_tests += executable(layer, 'processor.cpp',
    objects: [emulated_objects, suite_programs[layer].extract_all_objects(recursive: false)],
    dependencies: test_dep,
    link_args: '-Wl,--allow-multiple-definition',
    build_by_default: false)
endforeach
alias_target('emulated-tests', emulated_tests)
