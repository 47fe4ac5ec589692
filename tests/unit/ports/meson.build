# These run the real libraries over the stand-in, whose meson.build makes the program.
devices_test_sources = files(
  'board_timing_test.cpp',
  'call_time_test.cpp',
  'device_node_test.cpp',
  'gpio_lookup_test.cpp',
  'gpiod_pins_test.cpp',
  'gpiomem_pins_test.cpp',
  'real_clock_test.cpp',
  'serial_port_test.cpp',
  'spidev_port_test.cpp',
)
