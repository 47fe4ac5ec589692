unit_tests += {
  'config': {
    'sources': files(
      'board_test.cpp',
      'config_test.cpp',
      'display_test.cpp',
      'document_test.cpp',
      'preset_test.cpp',
      'relatives_test.cpp',
      'sharing_test.cpp',
      'text_test.cpp',
    ),
    'dependencies': [
      config_dep,
      text_dep,
      declare_dependency(compile_args: '-DSOURCE_ROOT="@0@"'.format(meson.project_source_root())),
    ],
  },
}
