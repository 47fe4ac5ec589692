layout_dep = declare_dependency(
  link_with: static_library(
    'layout',
    'layout.cpp',
    'outputs.cpp',
    'panel.cpp',
    'presets.cpp',
    'wiring.cpp',
    dependencies: catalog_dep,
  ),
  dependencies: catalog_dep,
)
