executable(
  'replay',
  'replay.cpp',
  dependencies: [sim_dep, catalog_dep],
  include_directories: include_directories('..'),
)
