daemon_needs = [
  engine_dep,
  layers_dep,
  state_dep,
  system_dep,
  dependency('libevdev'),
  dependency('spdlog', include_type: 'system'),
]
daemon_dep = declare_dependency(
  link_with: static_library(
    'daemon',
    'bus/bus.cpp',
    'bus/call.cpp',
    'bus/call_log.cpp',
    'bus/call_queue.cpp',
    'bus/display_interface.cpp',
    'bus/display_object.cpp',
    'bus/keypad_interface.cpp',
    'bus/manager_interface.cpp',
    'bus/simulator_interface.cpp',
    'display/display.cpp',
    'display/health.cpp',
    'display/input_device.cpp',
    'display/keypad.cpp',
    'display/link.cpp',
    'service/command_line.cpp',
    'service/logging.cpp',
    'service/service.cpp',
    'service/settings.cpp',
    'service/state_keeper.cpp',
    'service/supervisor.cpp',
    'service/warnings.cpp',
    dependencies: daemon_needs,
    cpp_args: light_args,
  ),
  dependencies: daemon_needs,
)

daemon_sources = files('main.cpp')
