tool_test_sources = []
foreach name : ['arguments', 'evaluations', 'io', 'pasted', 'system']
  tool_test_sources += name + '_test.cpp'
endforeach
test('tool', executable('tool-test', tool_test_sources, dependencies: [test_dep, tool_dep],
  override_options: test_options), suite: 'unit', timeout: 600)

# Each script takes the path of the tool.
scripts = [
  'commands',
  'descriptors',
  'examples',
  'fields',
  'limits',
  'pari',
  'probes',
  'query',
  'rs',
  'shards',
  'systems',
]
foreach name : python.found() ? scripts : []
  test('tool-' + name, python, args: ['-B', files(name + '_test.py'), polymend_tool], timeout: 600,
    suite: name == 'examples' ? 'docs' : 'tool',
    env: get_option('b_sanitize') == 'none' ? {} : {'NO_MEMORY_CAP': '1'})
endforeach

if python.found() and host_machine.system() == 'linux'
  faults = shared_module('faults', 'faults.c', override_options: ['b_sanitize=none'])
  test('tool-faults', python, args: ['-B', files('faults_test.py'), polymend_tool], depends: faults, suite: 'tool',
    timeout: 600, env: {'FAULTS': faults.full_path(), 'NO_MEMORY_CAP': '1'})
endif
