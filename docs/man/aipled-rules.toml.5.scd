aipled-rules.toml(5)

# NAME

aipled-rules.toml - rules that say what LED displays show, and when

# SYNOPSIS

/etc/aipled/rules.toml

# DESCRIPTION

The service aipled-rules runs this file with *ledctl run*. After a change, run *sudo systemctl
reload-or-restart aipled-rules*. *ledctl run --check* finds mistakes, and *ledctl doctor* says which
rules are failing.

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

# WHEN A RULE FIRES

A rule has at most one trigger. With none it fires at the start.

*every*
	At the start, and then on this period, such as "5s".

*at*
	At a local time such as "22:00", or at each of a list. *days*, such as ["sat", "sun"], narrows it.
	At the start and after a step of the clock, the latest absolute brightness, on and off are caught
	up. These rules wait for the clock to be set, unless *trust-clock* = true stands above the first
	rule.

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

A source that fails or prints nothing takes its rule's layers away, and is tried again.

# WHAT IT DOES

*do*
	A line of *ledctl*(1) that changes a display, or a list of them. {} stands for the value within the
	operand of text, notify, number, bar, indicator and brightness, and is never read as a flag or by
	a shell. Content goes into a layer of its own unless the line names one, and goes when *ledctl run*
	does. clear and the timer's controls must name their layer.

*run*
	A shell command in place of *do*. The value is in $AIPLED_VALUE.

# NOTES

The service's commands run as the user aipled-rules, with the network, a read-only system, no home
folders and no devices. The manual's page rules.md has recipes and the limits.

# SEE ALSO

*ledctl*(1), *aipled.toml*(5), *aipledd*(8)
