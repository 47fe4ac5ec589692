unit_tests += {
  'type': {
    'sources': files(
      'fallback_test.cpp',
      'fonts_test.cpp',
      'repertoire_test.cpp',
    ),
    'dependencies': [layers_dep, rapidcheck_dep],
  },
}
