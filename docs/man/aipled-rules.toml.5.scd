aipled-rules.toml(5)

# NAME

aipled-rules.toml - rules that say what LED displays show, and when

# SYNOPSIS

/etc/aipled/rules.toml

# DESCRIPTION

Rules show sensor readings, follow a schedule and react to keys, with no script to write. These
alternate a clock with the CPU's temperature, and dim the display at night:

```
[[rule]]
do = "clock panel --turn 8s"

[[rule]]
file = "/sys/class/thermal/thermal_zone0/temp"
every = "5s"
do = "number panel {} --scale 0.001 --unit °C --turn 3s"

[[rule]]
at = "22:00"
do = "brightness panel 5 --fade 1m"
```

After each edit, run *sudo systemctl reload-or-restart aipled-rules*. That service runs the file with
*ledctl run*. *ledctl run --check* finds mistakes, and *ledctl doctor* says which rules are failing.

# WHEN A RULE FIRES

A rule has at most one trigger. With none it fires at the start.

*every*
	At the start, and then at this interval, such as "5s".

*at*
	At a local time such as "22:00", or at each of a list. *days*, such as ["sat", "sun"], limits it to
	those days. At the start and after a change of the clock, the latest on, off and absolute brightness
	are applied. These rules wait until the system clock is set, unless *trust-clock* = true is above
	the first rule.

*key*
	On a key, by name or number, such as "panel:KEY_UP". *on* lists the events: press (the default),
	release, repeat, long and double.

*timer-ended*
	When the timer in a display's layer ends, such as "panel:tea".

# WHERE ITS VALUE COMES FROM

*file*
	The first line of this file that is not blank, read each time that the rule fires.

*command*
	The same from a shell command. With no trigger the command is kept running, and each of its lines
	fires the rule.

*timeout*
	How long a file, a command with a trigger or a *run* may take; default "30s".

If a source fails or prints nothing, its rule's layers are removed, and it is retried.

# WHAT IT DOES

*do*
	A *ledctl*(1) command that changes a display, or a list of them. Write {} where the value goes in
	text, notify, number, bar, indicator or brightness; it is never read as a flag or by a shell. Each
	line gets a layer of its own unless it has --layer, which clear and the timer's controls need. The
	layers go when the rules stop.

*run*
	A shell command in place of *do*. The value is in $AIPLED_VALUE.

# NOTES

The service's commands run as the user aipled-rules, with the network, a read-only system, no home
folders and no devices. The manual's page rules.md has recipes and the limits.

# SEE ALSO

*ledctl*(1), *aipled.toml*(5), *aipledd*(8)
