unit_tests += {'system': {'sources': files('clock_check_test.cpp'), 'dependencies': [system_dep]}}
