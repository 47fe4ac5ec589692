catalog_dep = declare_dependency(
  link_with: static_library('catalog', 'catalog.cpp', dependencies: base_dep),
  dependencies: base_dep,
)
