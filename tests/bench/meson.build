executable(
  'aipled-bench',
  'daemon_figures.cpp',
  'main.cpp',
  'recording.cpp',
  'session.cpp',
  'table.cpp',
  'uart_figures.cpp',
  'wire_figures.cpp',
  dependencies: [daemon_dep, dependency('dl')],
)
