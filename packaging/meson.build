datadir = get_option('prefix') / get_option('datadir')

# Debian's ledmon has a /usr/sbin/ledctl.
install_symlink('aipledctl', pointing_to: 'ledctl', install_dir: get_option('bindir'))

install_data('config/aipled.toml', 'config/rules.toml', install_dir: datadir / 'aipled')
install_subdir('config/examples', install_dir: datadir / 'aipled')

bash_dir = datadir / 'bash-completion/completions'
install_data('completion/ledctl.bash', rename: 'ledctl', install_dir: bash_dir)
install_symlink('aipledctl', pointing_to: 'ledctl', install_dir: bash_dir)
# Debian's zsh reads this folder under /usr, and site-functions under /usr/local.
zsh_folder = get_option('prefix') == '/usr' ? 'vendor-completions' : 'site-functions'
install_data('completion/ledctl.zsh', rename: '_ledctl', install_dir: datadir / 'zsh' / zsh_folder)

pages = ['ledctl.1', 'aipled.toml.5', 'aipled-rules.toml.5', 'aipledd.8']

if mosquitto_dep.found()
  pages += 'aipled-mqtt.8'
  install_data('config/mqtt.toml', install_dir: datadir / 'aipled')
  install_data('../dbus/io.aipled1.Mqtt.conf', install_dir: datadir / 'dbus-1/system.d')
  install_data('../systemd/aipled-mqtt.sysusers', rename: 'aipled-mqtt.conf', install_dir: 'lib/sysusers.d')
  configure_file(
    input: '../systemd/aipled-mqtt.service.in',
    output: 'aipled-mqtt.service',
    configuration: {'bindir': get_option('prefix') / get_option('bindir')},
    install_dir: 'lib/systemd/system',
  )
endif

scdoc = find_program('scdoc', required: false, native: true)
if scdoc.found()
  foreach page : pages
    custom_target(
      input: '../docs/man' / page + '.scd',
      output: page,
      command: scdoc,
      feed: true,
      capture: true,
      install: true,
      install_dir: get_option('mandir') / 'man' + page[-1],
    )
  endforeach
  install_symlink('aipledctl.1', pointing_to: 'ledctl.1', install_dir: get_option('mandir') / 'man1')
endif

meson.add_install_script('register-service', datadir)
