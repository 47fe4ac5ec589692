# The rest of the daemon is tested through the bus, in tests/e2e.
unit_tests += {'daemon': {'sources': files('link_test.cpp'), 'dependencies': [daemon_dep]}}
