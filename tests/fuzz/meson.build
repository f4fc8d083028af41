fuzz_dependencies = {
  'decoders': tool_dep,
  'parsers': tool_dep,
  'systems': declare_dependency(dependencies: polymend_private_dep, include_directories: include_directories('..')),
}
