engine_deps = [chips_dep, config_dep, devices_dep, serial_dep, sim_dep, trace_dep]
engine_dep = declare_dependency(
  link_with: static_library(
    'engine',
    'budget.cpp',
    'display_task.cpp',
    'group.cpp',
    'key_decoder.cpp',
    'key_scanner.cpp',
    'pacer.cpp',
    'plan.cpp',
    'port_source.cpp',
    'realtime.cpp',
    'worker.cpp',
    dependencies: engine_deps,
  ),
  dependencies: engine_deps,
)
