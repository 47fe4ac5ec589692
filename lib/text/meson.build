text_dep = declare_dependency(
  link_with: static_library(
    'text',
    'letter_case.cpp',
    'nearest.cpp',
    'printable.cpp',
    dependencies: [base_dep, dependency('libutf8proc', include_type: 'system')],
  ),
  dependencies: base_dep,
)
