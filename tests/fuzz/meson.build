fuzz_dependencies = {
  'decoders': tool_dep,
  'parsers': tool_dep,
  'systems': declare_dependency(dependencies: polymend_private_dep, include_directories: include_directories('..')),
}
foreach name, needs : fuzz_dependencies
  if get_option('fuzz')
    executable('fuzz-' + name, name + '.cpp', dependencies: needs, link_args: '-fsanitize=fuzzer')
  else
    # Never built, but listed so that the linters know how to compile it.
    static_library('fuzz-' + name, name + '.cpp', dependencies: needs, build_by_default: false)
  endif
endforeach
