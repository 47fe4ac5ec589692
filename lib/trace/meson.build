trace_needs = [port_dep, text_dep, dependency('spdlog', include_type: 'system')]
trace_dep = declare_dependency(
  link_with: static_library(
    'trace',
    'trace.cpp',
    'traced_ports.cpp',
    'vcd.cpp',
    dependencies: trace_needs,
  ),
  dependencies: trace_needs,
)
