# NAME_fuzzer.cpp and what it links.
fuzzers = {'call': [daemon_dep]}
fuzzers += {'config': [config_dep, text_dep]}
fuzzers += {'mqtt': [client_dep]}
fuzzers += {'state': [state_dep, layers_dep]}
fuzzers += {'text': [layers_dep]}

foreach name, dependencies : fuzzers
  source = name + '_fuzzer.cpp'
  if get_option('fuzzers')
    executable(name + '_fuzzer', source, dependencies: dependencies, link_args: '-fsanitize=fuzzer')
  else
    # Compiled all the same, so that a target cannot rot unseen.
    static_library(name + '_fuzzer', source, dependencies: dependencies, build_by_default: build_tools)
  endif
endforeach
