aipled-mqtt(8)

# NAME

aipled-mqtt - control LED displays over MQTT and from Home Assistant

# SYNOPSIS

*aipled-mqtt* [_OPTION_]...

# DESCRIPTION

Send text to a display from anywhere on your network:

```
mosquitto_pub -h BROKER -t aipled/kitchen/panel/text -m HOT
```

*aipled-mqtt* passes such messages from an MQTT 5 broker to *aipledd*(8), and
publishes the displays' state. Name your broker in /etc/aipled/mqtt.toml, and run
*sudo systemctl restart aipled-mqtt*, as after any change there. If nothing shows,
run *ledctl doctor*.

# OPTIONS

*--config* _FILE_
	The default is /etc/aipled/mqtt.toml.

*--user*
	Use the daemon on the session bus.

*--check*
	Check the config, password and certificate files, and exit.

*--help*, *--version*
	Print the options or the version.

# CONFIG

*broker*
	"mqtt://HOST[:PORT]", or "mqtts://HOST[:PORT]" for TLS. With none, the
	program exits.

*username*, *password-file*
	The login. The file has the password as its one line.

*ca-file*, *cert-file*, *key-file*
	For TLS: the CA, in place of the system's, and a client certificate and its
	key.

*name*
	This board's name in topics: letters, digits, - and \_. The default is the
	host name.

*groups*
	More names to take commands under, such as ["all", "lobby"].

*home-assistant*, *discovery-prefix*
	Whether and where to announce the displays; true and "homeassistant" by
	default.

*publish-keys*
	Whether to publish key presses; false by default.

Paths are relative to the config's folder. Keep passwords and TLS keys in
/etc/aipled/mqtt-secrets, which only root may read: systemd hands the service a
copy of each file there.

# TOPICS

All are under aipled/_NAME_/.

_DISPLAY_/_VERB_
	The value for *ledctl*(1)'s text, notify, number, bar, clock, timer,
	indicator, raw or brightness; the file's bytes for image; a layer for clear;
	on, off or toggle for power.

_DISPLAY_/_VERB_/json
	The same with flags: {"value": "HOT", "layer": "door", "ttl": "5s"}

status
	online or offline.

_DISPLAY_/state, _DISPLAY_/key, error
	JSON with power, brightness and health; a key's event; why a message was
	refused.

The manual's page mqtt.md has the rest, with an ACL and the limits.

# EXIT STATUS

0 after SIGTERM or SIGINT, 1 for a mistake in the config or without a bus, and 2
for wrong usage. A missing broker or daemon does not end it.

# SEE ALSO

*aipledd*(8), *ledctl*(1), *mosquitto_pub*(1)
