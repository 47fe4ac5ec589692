# No datasheet describes a board. These wirings are those of drivers for the compatible chips.
boards = [
  'clock',
  'battery-7',
  'battery-7-reversed',
  'battery-5',
  'battery-5-reversed',
  'sure-32x8',
  'sure-24x16',
  'firebeetle-24x8',
  'adafruit-16x24',
  'jy-mcu-3208',
  'six-digit',
  'led-and-key',
  'qyf',
  'matrix-8x8',
  'matrix-16x8',
]

board_entries = ''
foreach board : boards
  board_text = import('fs').read('boards' / board + '.toml')
  board_entries += 'BoardFile{"@0@", R"toml(@1@)toml"},\n'.format(board, board_text)
endforeach
board_files = configure_file(
  input: 'board_files.cpp.in',
  output: 'board_files.cpp',
  configuration: {'BOARDS': board_entries},
)

layout_dep = declare_dependency(
  link_with: static_library(
    'layout',
    board_files,
    'layout.cpp',
    'outputs.cpp',
    'panel.cpp',
    'wiring.cpp',
    dependencies: chips_dep,
  ),
  dependencies: chips_dep,
)
