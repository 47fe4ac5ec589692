unit_tests += {
  'layers': {
    'sources': files(
      'layer_stack_test.cpp',
      'properties_test.cpp',
    ),
    'dependencies': [layers_dep, rapidcheck_dep],
  },
}
