sim_dep = declare_dependency(
  link_with: static_library(
    'sim',
    'aip1616_model.cpp',
    'aip1632c_model.cpp',
    'aip1651_model.cpp',
    'aip1652_model.cpp',
    'aip33092_model.cpp',
    'board.cpp',
    'clocked_model.cpp',
    'grid_commands.cpp',
    'host_ports.cpp',
    'key_schedule.cpp',
    'model.cpp',
    'wiring.cpp',
    dependencies: port_dep,
  ),
  dependencies: port_dep,
)
