if hosted
  test('example-solve-cpp', executable('solve-cpp', 'solve.cpp', dependencies: polymend_dep), suite: 'examples')
  test('example-gambler', executable('gambler', 'gambler.cpp', dependencies: polymend_dep), suite: 'examples')
  test('example-codes', executable('codes', 'codes.cpp', dependencies: polymend_dep), suite: 'examples')
  test('example-solve-c', executable('solve-c', 'solve.c', dependencies: polymend_dep), suite: 'examples')
  test('example-black-box', executable('black-box', 'black_box.cpp', dependencies: polymend_dep), suite: 'examples')
  test('example-wide', executable('wide', 'wide.cpp', dependencies: polymend_dep), suite: 'examples')
  test('example-reconstruct', executable('reconstruct', 'reconstruct.cpp', dependencies: polymend_dep), suite: 'examples')
endif

# The firmware also runs on a hosted system, as an ordinary program. The budgets are flash and RAM in bytes, for the
# whole image on a Cortex-M4.
budgets_apply = host_machine.cpu() == 'cortex-m4' and get_option('optimization') == 's'
foreach name, budgets : {'reconstruct': ['12288', '2048'], 'rs': ['8192', '2048'], 'wide': ['20480', '16384']}
  image = executable('firmware-' + name, 'firmware_' + name + '.cpp', dependencies: [polymend_dep, board_dep],
    cpp_args: freestanding_args, name_suffix: program_suffix)
  if hosted
    test('example-firmware-' + name, image, suite: 'examples')
  else
    test('firmware-' + name, footprint, args: [image, budgets_apply ? budgets : ['0', '0'], footprint_tools],
      suite: 'firmware')
  endif
endforeach
