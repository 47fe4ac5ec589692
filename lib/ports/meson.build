port_dep = declare_dependency(
  link_with: static_library('port', 'real_clock.cpp', 'waveform.cpp', dependencies: base_dep),
  dependencies: base_dep,
)

gpiod_dep = dependency('libgpiod', version: '>=1.6')
devices_needs = [port_dep, text_dep, gpiod_dep]
devices_dep = declare_dependency(
  link_with: static_library(
    'devices',
    gpiod_dep.version().version_compare('>=2') ? 'libgpiod2.cpp' : 'libgpiod1.cpp',
    'bcm_registers.cpp',
    'device_node.cpp',
    'device_tree.cpp',
    'gpio_lookup.cpp',
    'gpiod_pins.cpp',
    'gpiomem_pins.cpp',
    'spidev_port.cpp',
    dependencies: devices_needs,
  ),
  dependencies: devices_needs,
)

# A batch of its own, so that ledctl starts without loading libserialport.
serial_needs = [devices_dep, dependency('libserialport')]
serial_dep = declare_dependency(
  link_with: static_library('serial', 'serial_port.cpp', dependencies: serial_needs),
  dependencies: serial_needs,
)
