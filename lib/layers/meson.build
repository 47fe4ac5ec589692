layers_dep = declare_dependency(
  link_with: static_library(
    'layers',
    'ageing.cpp',
    'composition.cpp',
    'layer.cpp',
    'layer_stack.cpp',
    'turns.cpp',
    dependencies: content_dep,
  ),
  dependencies: content_dep,
)
