header_dir = get_option('includedir') / 'polymend'
config_values = {
  'VERSION': meson.project_version(),
  'HOSTED': hosted.to_int(),
  'FAST': fast.to_int(),
  'LOW_CUTOFFS': get_option('low_cutoffs').to_int(),
}
config_header = configure_file(input: 'config.hpp.in', output: 'config.hpp', configuration: config_values,
  install: installs, install_dir: header_dir)
public_includes = include_directories('..')
if installs
  install_subdir('.', install_dir: header_dir, strip_directory: true, exclude_files: ['config.hpp.in', 'meson.build'])
endif
