port_dep = declare_dependency(
  link_with: static_library('port', 'real_clock.cpp', 'waveform.cpp', dependencies: base_dep),
  dependencies: base_dep,
)
