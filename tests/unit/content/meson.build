unit_tests += {
  'content': {
    'sources': files(
      'bar_content_test.cpp',
      'clock_content_test.cpp',
      'frame_content_test.cpp',
      'number_content_test.cpp',
      'option_reader_test.cpp',
      'text_content_test.cpp',
      'timer_content_test.cpp',
    ),
    'dependencies': [layers_dep, rapidcheck_dep],
  },
}
