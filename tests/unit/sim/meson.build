unit_tests += {
  'sim': {
    'sources': files(
      'aip1616_model_test.cpp',
      'aip1632c_model_test.cpp',
      'aip1651_model_test.cpp',
      'aip1652_model_test.cpp',
      'aip33092_model_test.cpp',
      'board_test.cpp',
      'clocked_model_test.cpp',
      'key_schedule_test.cpp',
      'tm1637_model_test.cpp',
      'tm1638_model_test.cpp',
      'tm1640_model_test.cpp',
      'aip650_model_test.cpp',
    ),
    'dependencies': [sim_dep, chips_dep],
  },
}
