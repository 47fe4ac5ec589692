# On its own, for its fuzz target.
call_dep = declare_dependency(
  link_with: static_library('call', 'call.cpp', dependencies: [render_dep, systemd_dep, text_dep]),
  include_directories: include_directories('.'),
  dependencies: [render_dep, systemd_dep, text_dep],
)

daemon_sources = files(
  'bus.cpp',
  'command_line.cpp',
  'display.cpp',
  'display_interface.cpp',
  'display_object.cpp',
  'event_loop.cpp',
  'health.cpp',
  'input_device.cpp',
  'keypad.cpp',
  'keypad_interface.cpp',
  'link.cpp',
  'logging.cpp',
  'main.cpp',
  'manager_interface.cpp',
  'service.cpp',
  'settings.cpp',
  'simulator_interface.cpp',
  'state_keeper.cpp',
  'supervisor.cpp',
  'wall_clock.cpp',
)
daemon_deps = [
  call_dep,
  engine_dep,
  state_dep,
  dependency('libevdev'),
  dependency('spdlog', include_type: 'system'),
]
