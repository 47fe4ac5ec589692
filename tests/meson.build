gtest_dep = [
  dependency('gtest', main: true, include_type: 'system'),
  dependency('gmock', include_type: 'system'),
]
rapidcheck_dep = cpp.find_library('rapidcheck')

# Each folder adds {'NAME': {'sources': files(...), 'dependencies': [...]}}.
unit_tests = {}
foreach folder : [
  'ports', 'system', 'chips', 'sim', 'layout', 'type', 'content', 'layers', 'config',
  'state', 'engine', 'daemon', 'client',
]
  subdir('unit' / folder)
endforeach

foreach name, unit : unit_tests
  test(
    name,
    executable(
      name + '_test',
      unit['sources'],
      dependencies: [gtest_dep, unit['dependencies']],
      include_directories: include_directories('.'),
      # Optimising GoogleTest's macros triples the build time and proves nothing.
      override_options: ['optimization=0'],
    ),
    protocol: 'gtest',
    env: {'RC_PARAMS': 'seed=1632'},
    timeout: 900,
    # The longest starts first.
    priority: name == 'engine' ? 1 : 0,
  )
endforeach

subdir('preload')
subdir('standin')
# No test runs these, so a sanitized build compiles them only when they are asked for.
build_tools = get_option('b_sanitize') == 'none'
subdir('pi')
subdir('bench')
subdir('fuzz')
