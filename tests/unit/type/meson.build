unit_tests += {
  'type': {
    'sources': files(
      'fonts_test.cpp',
    ),
    'dependencies': [layers_dep, rapidcheck_dep],
  },
}
