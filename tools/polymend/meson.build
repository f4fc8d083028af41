# Everything but `main` is a library, which the tests, the fuzzers and other drivers link.
tool_sources = files(
  'arguments/arguments.cpp',
  'arguments/command.cpp',
  'arithmetic.cpp',
  'box/batch.cpp',
  'box/pool.cpp',
  'box/protocol.cpp',
  'box/save_file.cpp',
  'box/saved_probes.cpp',
  'experiment/chart.cpp',
  'experiment/trials.cpp',
  'failure.cpp',
  'formats/columns.cpp',
  'formats/constant.cpp',
  'formats/domain.cpp',
  'formats/evaluations.cpp',
  'formats/expansion.cpp',
  'formats/expression.cpp',
  'formats/field.cpp',
  'formats/matrix.cpp',
  'formats/row.cpp',
  'formats/system.cpp',
  'formats/table.cpp',
  'formats/words.cpp',
  'os/drafts.cpp',
  'os/file.cpp',
  'os/growing_file.cpp',
  'os/process.cpp',
  'reports/answer.cpp',
  'reports/assignments.cpp',
  'reports/confidence.cpp',
  'reports/fractions.cpp',
  'reports/json.cpp',
  'reports/legend.cpp',
  'reports/output.cpp',
  'reports/progress.cpp',
  'rs/chosen_code.cpp',
  'rs/frames.cpp',
  'rs/guess.cpp',
  'rs/stream_format.cpp',
  'shards/files.cpp',
  'shards/pieces.cpp',
  'shards/repair.cpp',
  'shards/report.cpp',
  'text/lexer.cpp',
  'text/number.cpp',
  'text/text.cpp',
  'text/unicode.cpp',
)
command_sources = files(
  'commands/evaluate.cpp',
  'commands/experiment.cpp',
  'commands/info.cpp',
  'commands/plan.cpp',
  'commands/problem.cpp',
  'commands/query.cpp',
  'commands/reconstruct.cpp',
  'commands/rs.cpp',
  'commands/shards.cpp',
  'commands/solve.cpp',
)
tool_options = get_option('optimization') == '3' ? ['optimization=2'] : []

# Every command has its own `options` and `run`, so a unity build must not join them.
commands = static_library('polymend-commands', command_sources, dependencies: polymend_dep,
  override_options: tool_options + ['unity=off'], build_by_default: false)
tool_library = static_library('polymend-tool', tool_sources, dependencies: polymend_dep,
  objects: commands.extract_all_objects(recursive: false), override_options: tool_options)
tool_dep = declare_dependency(link_with: tool_library, dependencies: polymend_dep,
  include_directories: include_directories('.'))

polymend_tool = executable('polymend', 'main.cpp', dependencies: tool_dep, install: true)
install_man('polymend.1')
