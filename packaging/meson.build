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

scdoc = find_program('scdoc', required: false, native: true)
if scdoc.found()
  foreach page : ['ledctl.1', 'aipled.toml.5', 'aipled-rules.toml.5', 'aipledd.8']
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
