state_dep = declare_dependency(
  link_with: static_library(
    'state',
    'base64.cpp',
    'save_schedule.cpp',
    'state_file.cpp',
    'state_json.cpp',
    'state_writer.cpp',
    dependencies: [base_dep, json_dep, text_dep],
    cpp_args: light_args,
  ),
  dependencies: [base_dep, text_dep],
)
