trace_dep = declare_dependency(
  link_with: static_library(
    'trace',
    'trace.cpp',
    'traced_ports.cpp',
    'vcd.cpp',
    dependencies: [port_dep, text_dep],
  ),
  dependencies: [port_dep, text_dep],
)
