foreach unit : ['aipledd.service', 'aipled-rules.service']
  configure_file(
    input: unit + '.in',
    output: unit,
    configuration: {'bindir': get_option('prefix') / get_option('bindir')},
    install_dir: 'lib/systemd/system',
  )
endforeach
install_data('aipled.sysusers', rename: 'aipled.conf', install_dir: 'lib/sysusers.d')
install_data('90-aipled.rules', install_dir: 'lib/udev/rules.d')
install_data('prepare-system', install_dir: 'lib/aipled', install_mode: 'rwxr-xr-x')
