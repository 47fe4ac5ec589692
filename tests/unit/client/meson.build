unit_tests += {
  'client': {
    'sources': files('calendar_test.cpp', 'doctor_test.cpp', 'image_test.cpp', 'input_test.cpp', 'reading_test.cpp', 'values_test.cpp'),
    'dependencies': [client_dep],
  },
}
