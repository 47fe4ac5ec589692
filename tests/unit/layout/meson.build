unit_tests += {
  'layout': {
    'sources': files('layout_property_test.cpp', 'layout_test.cpp'),
    'dependencies': [layout_dep, rapidcheck_dep],
  },
}
