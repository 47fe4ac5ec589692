unit_tests += {
  'engine': {
    'sources': files(
      'group_test.cpp',
      'key_decoder_test.cpp',
      'pacer_test.cpp',
      'plan_test.cpp',
      'trace_test.cpp',
      'worker_test.cpp',
    ),
    'dependencies': [engine_dep],
  },
}
