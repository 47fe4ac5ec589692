unit_tests += {
  'layers': {
    'sources': files(
      'layer_stack_test.cpp',
      'messages_test.cpp',
      'properties_test.cpp',
      'timer_control_test.cpp',
      'turns_test.cpp',
    ),
    'dependencies': [layers_dep, rapidcheck_dep],
  },
}
