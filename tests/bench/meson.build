executable(
  'aipled-bench',
  'call_figures.cpp',
  'daemon_figures.cpp',
  'main.cpp',
  'recording.cpp',
  'session.cpp',
  'slow_board.cpp',
  'table.cpp',
  'uart_figures.cpp',
  'wire_figures.cpp',
  dependencies: [daemon_dep, json_dep],
)
