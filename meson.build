project(
  'aipled',
  'cpp',
  version: '1.1.0',
  meson_version: '>=1.0.0',
  default_options: [
    'cpp_std=c++20',
    'warning_level=2',
    'buildtype=debugoptimized',
    # Most of a file's time goes into the standard headers, so files are compiled several at once.
    'unity=on',
    'unity_size=8',
  ],
)

cpp = meson.get_compiler('cpp')
add_project_arguments(
  # One file's private names are no concern of the next.
  get_option('unity') == 'off' ? '-Wshadow' : cpp.get_supported_arguments(
    '-Wshadow=local', '-Wno-subobject-linkage'),
  # Designated initialisers leave members at their defaults on purpose.
  '-Wno-missing-field-initializers',
  cpp.get_supported_arguments('-Wno-psabi'),
  # g++ otherwise lets its heap double before it collects garbage.
  cpp.get_id() == 'gcc' ? '--param=ggc-min-expand=40' : [],
  language: 'cpp',
)
# For code that mostly waits for the bus or a file, where more optimising costs a user only build time.
light_args = get_option('optimization') == '0' ? [] : ['-O1']
# For batches with the JSON library, which would take the compiler over 400 MB.
thrifty_args = cpp.get_id() == 'gcc' ? ['--param=ggc-min-expand=15'] : []

# The config is under /etc whatever the prefix, so that the docs hold for every install.
build_facts = configuration_data()
build_facts.set_quoted('AIPLED_VERSION', meson.project_version())
build_facts.set_quoted('AIPLED_DEFAULT_CONFIG', '/etc/aipled/aipled.toml')
configure_file(output: 'build_facts.hpp', configuration: build_facts)

fmt_dep = dependency('fmt', include_type: 'system')
json_dep = dependency('nlohmann_json', include_type: 'system')
systemd_dep = dependency('libsystemd', version: '>=252')
threads_dep = dependency('threads')
# Older 32-bit ARM has no 64-bit atomic instructions.
atomic_dep = []
if not cpp.links(
  '#include <atomic>\nstd::atomic<long long> n; int main() { return n++; }',
  name: '64-bit atomics',
)
  atomic_dep = cpp.find_library('atomic')
endif

base_dep = declare_dependency(
  include_directories: include_directories('.', 'lib'),
  dependencies: [fmt_dep, threads_dep, atomic_dep],
)

subdir('lib')
subdir('daemon')
aipledd = executable('aipledd', daemon_sources, dependencies: daemon_dep, install: true)
subdir('client')
ledctl = executable('ledctl', client_sources, dependencies: client_deps, install: true)
subdir('client/mqtt')
if mosquitto_dep.found()
  executable(
    'aipled-mqtt',
    mqtt_sources,
    dependencies: [client_dep, mosquitto_dep],
    cpp_args: [light_args, thrifty_args],
    install: true,
  )
endif

subdir('dbus')
subdir('systemd')
subdir('packaging')

if get_option('tests')
  subdir('tests')
endif
