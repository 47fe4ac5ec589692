unit_tests += {
  'state': {
    'sources': files('save_schedule_test.cpp', 'state_file_test.cpp'),
    'dependencies': [
      state_dep,
      layers_dep,
      declare_dependency(
        compile_args: '-DFIXTURES="@0@"'.format(meson.project_source_root() / 'tests/fixtures'),
      ),
    ],
  },
}
