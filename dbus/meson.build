dbus_dir = get_option('datadir') / 'dbus-1'
install_data('io.aipled1.conf', install_dir: dbus_dir / 'system.d')
install_data('io.aipled1.service', install_dir: dbus_dir / 'system-services')
install_data(
  'io.aipled1.Display.xml',
  'io.aipled1.Keypad.xml',
  'io.aipled1.Manager.xml',
  'io.aipled1.Simulator.xml',
  install_dir: dbus_dir / 'interfaces',
)
