aipledd(8)

# NAME

aipledd - drive LED displays and share them over D-Bus

# SYNOPSIS

*aipledd* [_OPTION_]...

# DESCRIPTION

*aipledd* drives the LED displays that *aipled.toml*(5) lists, so that *ledctl*(1)
and other programs can show things on them. systemd runs it for you, as
*aipledd.service*. Run it yourself to check a config, or to try one with no
hardware:

```
aipledd --check --config my.toml
aipledd --user --simulate --config my.toml &
ledctl --user watch
```

It knows the AiP1616, AiP1651, AiP1652, AiP1632C and AiP33092, and the TM1637,
TM1638, TM1640 and AiP650. Its bus name is io.aipled1.

Root and the group *aipled* may change displays and hear keys. Other users may
list the displays and read their health.

A missing or busy device does not stop the daemon. Its display is reported as
absent, and is picked up when the device is there.

# OPTIONS

*--config* _FILE_
	The displays and their pins; see *aipled.toml*(5).

*--check*
	Check the config and exit, without opening a device. A mistake is printed
	as _FILE_:_LINE_: _cause_.

*--simulate*
	Simulate every chip. No GPIO, SPI or serial device is opened.

*--user*
	Use the session bus in place of the system bus.

*--trace* _FILE_
	Record every pin as a VCD file, which is complete when the daemon has
	stopped. The recording ends at 10 million edges, and the log says so.

*--debug*
	Log each call, and which program made it.

*--state-dir* _DIR_
	Where to keep brightness, power and persistent layers. The default is
	$STATE_DIRECTORY; with neither, nothing is saved.

*--version*, *-h*, *--help*
	Print the version, or a summary of the options.

# SIGNALS

SIGHUP reads the config again; if it is bad, the old one keeps running. SIGTERM
and SIGINT stop the daemon cleanly.

# EXIT STATUS

0 after a clean stop or a good check, 1 for a bad config or another failure, and
2 for wrong usage.

# ENVIRONMENT

*AIPLED_UNIFONT*
	Unifont's file, for characters that other fonts lack; empty for none. The
	default is _/usr/share/fonts/X11/misc/unifont.pcf.gz_.

*LOCPATH*
	Folders of generated locales, in place of _/usr/lib/locale_.

# FILES

_/etc/aipled/aipled.toml_
	The default config.

_/var/lib/aipled_
	The service's saved state.

# SEE ALSO

*ledctl*(1), *aipled.toml*(5), and the manual in _/usr/share/doc/aipled_.
