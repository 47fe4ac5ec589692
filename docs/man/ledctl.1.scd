ledctl(1)

# NAME

ledctl, aipledctl - show things on LED displays and read their keys

# SYNOPSIS

*ledctl* [*--user* | *--host* _USER@HOST_] [*--json*] _VERB_ ...

# DESCRIPTION

*ledctl* is the client of *aipledd*(8). A verb that changes a display returns
once the change is on the wire, and the change outlives the command. *list*,
*status*, *doctor* and reading the brightness work for any user; the rest need
the group *aipled*. A display's name may be in any letter case.

*aipledctl* is the same program, for systems where ledmon's *ledctl*(8) comes
first in the path. *ledctl* _VERB_ *--help* describes each flag of a verb.

*--user*
	Use the session bus. AIPLED_BUS=user in the environment does the same.

*--host* _USER@HOST_
	Reach the daemon of another machine through ssh.

*--version*
	Print the version.

*--json*
	Print JSON.

# CONTENT

*text* _DISPLAY TEXT_ [*--align* _SIDE_] [*--scroll* _WHEN_] [*--speed* _N_] [*--repeat* _N_] [*--font* _NAME_] [*--wait*]
	Text, which scrolls if it does not fit. A _TEXT_ of - shows each line of
	standard input as it comes, unless it comes after *--*. With *--wait* it
	returns when the text has scrolled through.

*notify* _DISPLAY TEXT_
	A message that is shown once, after those that are waiting. It takes the
	flags of *text*.

*number* _DISPLAY VALUE_ [*--decimals* _N_] [*--zero-pad*] [*--hex*] [*--unit* _TEXT_] [*--scale* _N_] [*--align* _SIDE_] [*--font* _NAME_]
	A number, aligned to the right. It may be such as 21,5°C, or unavailable for
	dashes. A _VALUE_ of - follows standard input.

*clock* _DISPLAY_ [_FORMAT_] [*--zone* _NAME_] [*--locale* _NAME_] [*--pm* _LED_] [*--blink-colon*] [*--align* _SIDE_] [*--font* _NAME_]
	The time, in a *strftime*(3) format, with the day and month names of a locale
	such as de_DE. _LED_ is lit in the afternoon: dot, or an indicator's name.

*timer* _DISPLAY_ [_DURATION_] [*--up*] [*--wait*] [*--blink-colon*] [*--align* _SIDE_] [*--font* _NAME_]
	A count down or up. A duration is such as 500ms, 90s, 1h30m or 5:00.

*timer* _DISPLAY_ *--pause*|*--resume*|*--toggle*|*--add* _DURATION_
	Work on the timer in the layer.

*bar* _DISPLAY PERCENT_ [*--direction* _WAY_] [*--scale* _N_]
	A level, read as *number* reads its value.

*image* _DISPLAY FILE_ [*--wait*] [*--invert*] [*--dither* auto|on|off] [*--scroll*] [*--speed* _N_] [*--repeat* _N_]
	A PNG, JPEG, GIF, WebP, BMP, ICO or PNM, scaled to fit a matrix. With
	*--scroll* it fits the height, and moves at _N_ pixels a second. On an on/off
	chip, all but pixel art is dithered unless *--dither* says otherwise.

*indicator* _DISPLAY NAME_ on|off|blink
	A named LED.

*raw* _DISPLAY HEX_
	A frame of one byte a digit or pixel. A _HEX_ of - reads binary frames from
	standard input.

# LAYERS

Each of those verbs replaces one layer, and the layer of the highest priority is
on top.

*--layer* _NAME_, *--priority* _N_
	By default main and 0. The default layer of *indicator* is indicator-NAME.

*--ttl* _DURATION_, *--tie*, *--persist*
	The layer goes after this time; goes when *ledctl*, which stays, is ended;
	or comes back when the daemon restarts. *--ttl* without *--layer* replaces
	what was in main.

*--once*
	The layer goes when it has been seen through. Such layers queue.

*--turn* _DURATION_|auto, *--blink*
	It rotates with others of its priority, with auto for one pass; it blinks.

*--x* _N_, *--y* _N_, *--width* _N_, *--height* _N_
	It covers only this region. Not with *indicator*.

*clear* _DISPLAY_ [*--layer* _NAME_ | *--all*]
	Remove a layer, or all.

*layers* [_DISPLAY_]
	List who shows what.

# DISPLAYS AND KEYS

*list*, *status* [_DISPLAY_]
	The displays; their health, speed and counters.

*brightness* _DISPLAY_ [_PERCENT_] [*--fade* _DURATION_]
	Print or set the brightness, 0 to 100. A chip with 8 or 16 steps has the
	same one for several percentages. A fade takes at most a day. +10 and -10
	change it, within 1 to 100.

*on* _DISPLAY_, *off* _DISPLAY_, *toggle* _DISPLAY_
	A display that is off keeps its content.

*keys* [_DISPLAY_] [*--event* _WORD_]... [*--count* _N_]
	Print a line for each key event. With *--event* (press, release, repeat,
	long or double), print and count only those.

*snapshot* [_DISPLAY_] [*--hex*] [*--png* _FILE_], *watch* [_DISPLAY_]...
	Draw the picture once, or live. NO_COLOR in the environment makes it ASCII.

# SET-UP

*run* [_FILE_] [*--check*]
	Keep the displays going by the rules in _FILE_, by default /etc/aipled/rules.toml;
	see *aipled-rules.toml*(5). SIGHUP reads it again. *--check* only looks for mistakes.

*doctor* [*--config* _FILE_] [*--rules* _FILE_]
	Check what usually goes wrong, and say what to do. It works with the daemon
	down.

*identify* _DISPLAY_
	Find out how a board is wired, and print the config keys for it.

*reload*
	Make the daemon read its config again.

*forget* _NAME_
	Drop what is saved for a display that the config no longer has.

# SIMULATION

These need *aipledd --simulate*. *--tile* _N_ picks the chip of a tiled display,
counted from 1.

*sim press* _DISPLAY KEY_ [*--hold* _DURATION_] [*--bounce* _DURATION_]
	Press a key, given by its number or name, or several as in 1+2.

*sim chips* _DISPLAY_
	Print what the chip models hold.

*sim power-cycle*, *sim unplug*, *sim plug*, *sim stuck-low* _DISPLAY_
	Cause or end a fault of the supply or the wires.

*sim flip-bit*, *sim extra-clock*, *sim lost-clock*, *sim crash* _DISPLAY_ [_CLOCKS_]
	Disturb a transfer, this many clocks from now.

*sim slow-line* _DISPLAY MICROSECONDS_, *sim heat* _DISPLAY CELSIUS_
	Slow the rise of an AiP1651's DIO; heat an AiP33092.

# EXIT STATUS

0 on success, 1 on failure and 2 on wrong usage. A value that the daemon refuses
is a failure.

# EXAMPLES

```
ledctl clock meter --blink-colon
ledctl text meter HOT --layer alert --priority 50 --ttl 5s
ledctl keys panel --event press --count 1
```

# SEE ALSO

*aipledd*(8), *aipled.toml*(5), *busctl*(1)
