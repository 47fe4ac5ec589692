# On its own, for its fuzz target.
call_dep = declare_dependency(
  link_with: static_library('call', 'call.cpp', dependencies: [layers_dep, systemd_dep, text_dep]),
  include_directories: include_directories('.'),
  dependencies: [layers_dep, systemd_dep, text_dep],
)

# On its own, for its unit test.
link_deps = [engine_dep, layers_dep, systemd_dep, dependency('spdlog', include_type: 'system')]
link_dep = declare_dependency(
  link_with: static_library(
    'link',
    'event_loop.cpp',
    'health.cpp',
    'link.cpp',
    dependencies: link_deps,
  ),
  include_directories: include_directories('.'),
  dependencies: link_deps,
)

daemon_sources = files(
  'bus.cpp',
  'call_queue.cpp',
  'command_line.cpp',
  'display.cpp',
  'display_interface.cpp',
  'display_object.cpp',
  'input_device.cpp',
  'keypad.cpp',
  'keypad_interface.cpp',
  'logging.cpp',
  'main.cpp',
  'manager_interface.cpp',
  'service.cpp',
  'settings.cpp',
  'simulator_interface.cpp',
  'state_keeper.cpp',
  'supervisor.cpp',
  'time_service.cpp',
  'wall_clock.cpp',
  'warnings.cpp',
)
daemon_deps = [call_dep, link_dep, state_dep, dependency('libevdev')]
