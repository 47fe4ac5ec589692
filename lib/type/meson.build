type_dep = declare_dependency(
  link_with: static_library(
    'type',
    'builtin_font.cpp',
    'characters.cpp',
    'digit_typesetter.cpp',
    'direction.cpp',
    'font_encoding.cpp',
    'font_file.cpp',
    'fonts.cpp',
    'matrix_typesetter.cpp',
    'repertoire.cpp',
    dependencies: [
      base_dep,
      text_dep,
      dependency('freetype2', include_type: 'system'),
      dependency('fribidi', include_type: 'system'),
      dependency('libutf8proc', include_type: 'system'),
      dependency('zlib', include_type: 'system'),
    ],
  ),
  dependencies: [base_dep, text_dep],
)
