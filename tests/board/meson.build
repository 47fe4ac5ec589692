shared_module(
  'board',
  'board.cpp',
  include_directories: include_directories('..'),
  dependencies: dependency('dl'),
  override_options: ['b_sanitize=none'],
)
