system_needs = [port_dep, systemd_dep, text_dep]
system_dep = declare_dependency(
  link_with: static_library(
    'system',
    'event_loop.cpp',
    'time_service.cpp',
    'wall_clock.cpp',
    dependencies: system_needs,
  ),
  dependencies: system_needs,
)
