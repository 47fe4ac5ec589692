executable(
  'replay',
  'replay.cpp',
  dependencies: [sim_dep, chips_dep],
  include_directories: include_directories('..'),
  build_by_default: build_tools,
)
