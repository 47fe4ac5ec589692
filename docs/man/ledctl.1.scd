ledctl(1)

# NAME

ledctl, aipledctl - show things on LED displays and read their keys

# SYNOPSIS

*ledctl* [*--user* | *--host* _USER@HOST_] [*--json*] _VERB_ ...

# DESCRIPTION

Show text, numbers, clocks and pictures on the displays of *aipledd*(8), and read
their keys:

```
ledctl list
ledctl text oven 21°C
ledctl clock meter --blink-colon --persist
ledctl text meter HOT --layer alert --priority 50 --ttl 5s
ledctl keys panel --event press --count 1
```

*ledctl* _VERB_ *--help* has each verb's flags and an example. A verb that changes
a display returns once the change has been sent, and the content stays after it
exits. A display's name may be in any letter case.

Anyone may run *list*, *status* and *doctor*, and read the brightness. The rest
needs the group *aipled*. If ledmon's *ledctl*(8) comes first in the path, use
*aipledctl*, which is the same program.

*--user*
	Use the session bus. AIPLED_BUS=user in the environment does the same.

*--host* _USER@HOST_
	Control another machine through ssh.

*--version*
	Print the version.

*--json*
	Print JSON.

# CONTENT

*text* _DISPLAY TEXT_ [*--align* _SIDE_] [*--scroll* _WHEN_] [*--speed* _N_] [*--repeat* _N_] [*--font* _NAME_] [*--wait*]
	Show text, and scroll it if it is too long. *--wait* waits until it has
	scrolled through. A _TEXT_ of - reads lines from standard input, unless it
	comes after *--*.

*notify* _DISPLAY TEXT_
	Show a message once, then go back to what was there. Messages queue. It
	takes the flags of *text*.

*number* _DISPLAY VALUE_ [*--decimals* _N_] [*--zero-pad*] [*--hex*] [*--unit* _TEXT_] [*--scale* _N_] [*--align* _SIDE_] [*--font* _NAME_]
	Show a number or a reading such as 21,5°C, aligned to the right. The word
	unavailable shows dashes. A _VALUE_ of - reads lines from standard input.

*clock* _DISPLAY_ [_FORMAT_] [*--zone* _NAME_] [*--locale* _NAME_] [*--pm* _LED_] [*--blink-colon*] [*--align* _SIDE_] [*--font* _NAME_]
	Show the time or date, in a *strftime*(3) format and a locale such as de_DE.
	_LED_ means PM, and is dot or an indicator's name.

*timer* _DISPLAY_ [_DURATION_] [*--up*] [*--wait*] [*--blink-colon*] [*--align* _SIDE_] [*--font* _NAME_]
	Show a countdown or a stopwatch. A duration is such as 500ms, 90s, 1h30m or 5:00.

*timer* _DISPLAY_ *--pause*|*--resume*|*--toggle*|*--add* _DURATION_
	Pause, resume or add time to the timer in the layer.

*bar* _DISPLAY PERCENT_ [*--direction* _WAY_] [*--scale* _N_]
	Show a progress bar. It takes the same values as *number*.

*image* _DISPLAY FILE_ [*--wait*] [*--invert*] [*--dither* auto|on|off] [*--scroll*] [*--speed* _N_] [*--repeat* _N_]
	Show a PNG, JPEG, GIF, WebP, BMP, ICO or PNM, scaled to fit a matrix. With
	*--scroll* it fits the height, and moves at _N_ pixels a second. On an on/off
	chip, all but pixel art is dithered by default.

*indicator* _DISPLAY NAME_ on|off|blink
	Switch a single LED that the config names, such as the colon.

*raw* _DISPLAY HEX_
	Set segments or pixels directly, with one byte for each digit or pixel. A
	_HEX_ of - reads binary frames from standard input.

# LAYERS

Layers let an alert cover a clock, or several programs share a display. Each of
the verbs above replaces one layer, and the highest priority is on top.

*--layer* _NAME_, *--priority* _N_
	By default main and 0. The default layer of *indicator* is indicator-NAME.

*--ttl* _DURATION_
	Remove the layer after this time. Give *--layer* too, or what was in main is
	lost.

*--tie*
	Keep running, and remove the layer when this command exits.

*--persist*
	Keep the layer across reboots and restarts of the daemon.

*--once*
	Show it once, then remove the layer. Such layers queue.

*--turn* _DURATION_|auto
	Rotate with other layers of its priority, showing this one for _DURATION_, or
	with auto for one pass.

*--blink*
	Blink once a second.

*--x* _N_, *--y* _N_, *--width* _N_, *--height* _N_
	Use only this part of the display. Not with *indicator*.

*clear* _DISPLAY_ [*--layer* _NAME_ | *--all*]
	Remove a layer, or all.

*layers* [_DISPLAY_]
	List who shows what.

# DISPLAYS AND KEYS

*list*, *status* [_DISPLAY_]
	List the displays; check their health, speed and counters.

*brightness* _DISPLAY_ [_PERCENT_] [*--fade* _DURATION_]
	Print or set the brightness, 0 to 100. +10 and -10 change it, within 1 to
	100. A fade takes at most a day. On a chip with 8 or 16 steps, several
	percentages look the same.

*on* _DISPLAY_, *off* _DISPLAY_, *toggle* _DISPLAY_
	Switch a display. One that is off keeps its content.

*keys* [_DISPLAY_] [*--event* _WORD_]... [*--count* _N_]
	Print a line for each key event. With *--event* (press, release, repeat,
	long or double), print and count only those.

*snapshot* [_DISPLAY_] [*--hex*] [*--png* _FILE_], *watch* [_DISPLAY_]...
	See what the displays show, once or live. NO_COLOR in the environment makes it ASCII.

# SET-UP

*run* [_FILE_] [*--check*]
	Run the rules in _FILE_, by default /etc/aipled/rules.toml; see
	*aipled-rules.toml*(5). SIGHUP reloads it. *--check* checks it and exits.

*doctor* [*--config* _FILE_] [*--rules* _FILE_]
	Find out why something does not work, and how to fix it. It works with the
	daemon down.

*identify* _DISPLAY_
	Fix scrambled digits or pixels: answer questions about what lights, and get
	the settings to paste.

*reload*
	Apply changes to the daemon's config.

*forget* _NAME_
	Delete the saved state of a display that you removed from the config.

# SIMULATION

These need *aipledd --simulate*. *--tile* _N_ picks the chip of a tiled display,
counted from 1.

*sim press* _DISPLAY KEY_ [*--hold* _DURATION_] [*--bounce* _DURATION_]
	Press a key, given by its number or name, or several as in 1+2.

*sim chips* _DISPLAY_
	Print the state of the simulated chips.

*sim power-cycle*, *sim unplug*, *sim plug*, *sim stuck-low* _DISPLAY_
	Cause or end a fault of the supply or the wires.

*sim flip-bit*, *sim extra-clock*, *sim lost-clock*, *sim crash* _DISPLAY_ [_CLOCKS_]
	Disturb a transfer, after this many clock pulses.

*sim slow-line* _DISPLAY MICROSECONDS_, *sim heat* _DISPLAY CELSIUS_
	Slow the rise of an AiP1651's DIO; heat an AiP33092.

# EXIT STATUS

0 on success, 1 on failure and 2 on wrong usage. A value that the daemon refuses
is a failure.

# SEE ALSO

*aipledd*(8), *aipled.toml*(5), *aipled-rules.toml*(5), *aipled-mqtt*(8), *busctl*(1)
