wire_dep = declare_dependency(
  link_with: static_library(
    'wire',
    'ack_wire.cpp',
    'gpio_shift_wire.cpp',
    'gpio_uart_wire.cpp',
    'serial_uart_wire.cpp',
    'spi_shift_wire.cpp',
    dependencies: port_dep,
  ),
  dependencies: port_dep,
)
