# Put into the programs with LD_PRELOAD.
foreach name : ['endless_lookup', 'failing_keypad', 'failing_text', 'frozen_clock', 'shifted_clock']
  shared_module(name, name + '.cpp', override_options: ['b_sanitize=none'])
endforeach
