executable(
  'replay',
  'replay.cpp',
  dependencies: [sim_dep, chips_dep],
  include_directories: include_directories('..'),
)
