# Only the C interface of MPI is used.
mpi_dep = dependency('mpi', language: 'cpp', required: get_option('mpi'), include_type: 'system')
if mpi_dep.found()
  executable('polymend-mpi', 'fault.cpp', 'main.cpp', 'ranks.cpp', 'rounds.cpp', 'share.cpp', 'world.cpp',
    dependencies: [tool_dep, mpi_dep], cpp_args: ['-DOMPI_SKIP_MPICXX', '-DMPICH_SKIP_MPICXX'], install: installs)
endif
