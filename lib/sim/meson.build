model_sources = []
foreach chip : chips
  model_sources += files(chip + '_model.cpp')
endforeach

sim_dep = declare_dependency(
  link_with: static_library(
    'sim',
    model_sources,
    'acked_grid_model.cpp',
    'board.cpp',
    'clocked_model.cpp',
    'grid_commands.cpp',
    'host_ports.cpp',
    'key_schedule.cpp',
    'model.cpp',
    'wiring.cpp',
    dependencies: [chips_dep, port_dep],
  ),
  dependencies: [chips_dep, port_dep],
)
