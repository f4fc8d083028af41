subdir('polymend')
subdir('mpi')
if get_option('python')
  subdir('python')
endif
