# The config, the reader of commands and the status are in the client's library, as doctor and the
# fuzzer use them with no MQTT library.
mqtt_sources = files(
  'attempt.cpp',
  'bridge.cpp',
  'broker.cpp',
  'formats.cpp',
  'home_assistant.cpp',
  'inbox.cpp',
  'main.cpp',
)

mosquitto_dep = dependency('libmosquitto', version: '>=2.0.11', required: get_option('mqtt'))
