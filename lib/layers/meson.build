layers_dep = declare_dependency(
  link_with: static_library(
    'layers',
    'composition.cpp',
    'layer.cpp',
    'layer_stack.cpp',
    dependencies: content_dep,
  ),
  dependencies: content_dep,
)
