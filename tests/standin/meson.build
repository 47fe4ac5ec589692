standin = shared_library(
  'standin',
  'control.cpp',
  'descriptor_calls.cpp',
  'device.cpp',
  'gpio_ioctls.cpp',
  'gpiochip.cpp',
  'machine.cpp',
  'node_spec.cpp',
  'path_calls.cpp',
  'registers.cpp',
  'spidev.cpp',
  'uart.cpp',
  # The C library's functions carry attributes that a pointer's type drops.
  cpp_args: '-Wno-ignored-attributes',
  dependencies: [sim_dep, chips_dep, port_dep, json_dep, dependency('dl')],
  # Its copy of the chip models must not mix with the program's.
  gnu_symbol_visibility: 'hidden',
  link_args: '-Wl,--exclude-libs,ALL',
  # Clang leaves a sanitizer's symbols to the program.
  override_options: ['b_lundef=false', 'unity=off'],
)

test(
  'devices',
  executable(
    'devices_test',
    devices_test_sources,
    link_with: standin,
    dependencies: [gtest_dep, engine_dep],
    include_directories: include_directories('..'),
    override_options: ['optimization=0'],
  ),
  protocol: 'gtest',
  timeout: 600,
)

shared_module(
  'board',
  'board.cpp',
  cpp_args: '-Wno-ignored-attributes',
  dependencies: dependency('dl'),
  override_options: ['b_sanitize=none'],
)
