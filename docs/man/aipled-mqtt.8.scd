aipled-mqtt(8)

# NAME

aipled-mqtt - offer LED displays on an MQTT broker, and to Home Assistant

# SYNOPSIS

*aipled-mqtt* [_OPTION_]...

# DESCRIPTION

*aipled-mqtt* passes messages from an MQTT 5 broker to *aipledd*(8), and
publishes the displays' state. systemd runs it as *aipled-mqtt.service*; restart
that after a change of the config. *ledctl doctor* says how it is doing.

```
mosquitto_pub -h BROKER -t aipled/kitchen/panel/text -m HOT
```

# OPTIONS

*--config* _FILE_
	The default is /etc/aipled/mqtt.toml.

*--user*
	Use the daemon on the session bus.

*--check*
	Check the config and the files that it names, and exit.

*--help*, *--version*
	Print the options or the version.

# CONFIG

*broker*
	"mqtt://HOST[:PORT]", or "mqtts://HOST[:PORT]" for TLS. With none, the
	program ends at once.

*username*, *password-file*
	The login. The file has the password as its one line.

*ca-file*, *cert-file*, *key-file*
	For TLS: the authority, in place of the system's, and this board's own
	certificate and key.

*name*
	This board in topics: letters, digits, - and \_. The default is the host
	name.

*groups*
	A list of further names that it obeys.

*home-assistant*, *discovery-prefix*
	Whether and where to announce the displays; true and "homeassistant" by
	default.

*publish-keys*
	Whether key presses leave the board; false by default.

A relative path starts at the config's folder. Keep passwords and keys in
/etc/aipled/mqtt-secrets, which only root may read: systemd hands the service a
copy of each file there.

# TOPICS

All are under aipled/_NAME_/.

_DISPLAY_/_VERB_
	The operand of *ledctl*(1)'s text, notify, number, bar, clock, timer,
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
