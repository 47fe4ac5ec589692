# A batch of its own, so that ledctl starts without loading FreeType and FriBidi.
builtin_font_dep = declare_dependency(
  link_with: static_library(
    'builtin_font',
    'builtin_font.cpp',
    'characters.cpp',
    'repertoire.cpp',
    dependencies: [base_dep, dependency('libutf8proc', include_type: 'system')],
  ),
  dependencies: base_dep,
)

type_dep = declare_dependency(
  link_with: static_library(
    'type',
    'digit_typesetter.cpp',
    'direction.cpp',
    'font_encoding.cpp',
    'font_file.cpp',
    'fonts.cpp',
    'matrix_typesetter.cpp',
    dependencies: [
      builtin_font_dep,
      text_dep,
      dependency('freetype2', include_type: 'system'),
      dependency('fribidi', include_type: 'system'),
      dependency('zlib', include_type: 'system'),
    ],
  ),
  dependencies: [builtin_font_dep, text_dep],
)
