unit_tests += {
  'render': {
    'sources': files(
      'bar_content_test.cpp',
      'clock_check_test.cpp',
      'clock_content_test.cpp',
      'fonts_test.cpp',
      'frame_content_test.cpp',
      'layer_stack_test.cpp',
      'number_content_test.cpp',
      'option_reader_test.cpp',
      'properties_test.cpp',
      'text_content_test.cpp',
      'timer_content_test.cpp',
    ),
    'dependencies': [render_dep, rapidcheck_dep],
  },
}

shared_module('frozen_clock', 'frozen_clock.cpp', override_options: ['b_sanitize=none'])
shared_module('failing_text', 'failing_text.cpp', override_options: ['b_sanitize=none'])
