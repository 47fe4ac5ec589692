catalog_dep = declare_dependency(
  link_with: static_library('catalog', 'catalog.cpp', dependencies: base_dep),
  dependencies: base_dep,
)

chips_dep = declare_dependency(
  link_with: static_library(
    'chips',
    'aip1616.cpp',
    'aip1632c.cpp',
    'aip1651.cpp',
    'aip1652.cpp',
    'aip33092.cpp',
    'hookup.cpp',
    dependencies: [catalog_dep, wire_dep],
  ),
  dependencies: [catalog_dep, wire_dep],
)
