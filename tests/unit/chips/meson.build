unit_tests += {
  'chips': {
    'sources': files(
      'aip1616_test.cpp',
      'aip1632c_test.cpp',
      'aip1651_test.cpp',
      'aip1652_test.cpp',
      'aip33092_test.cpp',
      'driver_test.cpp',
      'host_side_test.cpp',
      'tm1637_test.cpp',
      'tm1638_test.cpp',
      'tm1640_test.cpp',
      'aip650_test.cpp',
      'wiretap.cpp',
    ),
    'dependencies': [chips_dep, sim_dep, rapidcheck_dep],
  },
}
