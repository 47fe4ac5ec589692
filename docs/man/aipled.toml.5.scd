aipled.toml(5)

# NAME

aipled.toml - the displays that aipledd drives

# DESCRIPTION

Tell *aipledd*(8) which displays you have in _/etc/aipled/aipled.toml_. Each one
gets a name of your choice, its chip and its pins:

```
[display.oven]
chip = "aip1616"
clk = 17
din = 27
stb = 22
```

Then run *ledctl reload*, and try *ledctl text oven 1234*. To check the file
first, run *aipledd --check*.

Pins are GPIO (BCM) numbers, not header pins. 5 V damages a Raspberry Pi's pins:
power the module from 3.3 V, or use a level shifter.

A name begins with a letter and has up to 32 of a-z, 0-9 and "-". Letter case
does not matter in settings and fixed words. An unknown setting is a mistake.

This page lists the settings. _config.md_ in _/usr/share/doc/aipled_ has the
presets and the limits, and _/usr/share/aipled/examples_ a file for each chip.

# CHIPS AND PINS

Give a pin by its line's offset on the GPIO controller, or by its name.

*chip* = "aip1616" or "tm1616"
	Pins *clk*, *din* and *stb*.

*chip* = "aip1651" or "tm1651"
	Pins *clk* and *dio*.

*chip* = "aip1652" or "tm1652"
	A UART in *device*, or the pin *sda*.

*chip* = "aip1632c" or "ht1632c"
	Pins *cs*, *wr* and *data*, and *rd* to read the picture back.

*chip* = "aip33092"
	Pins *scl* and *sda*.

*chip* = "tm1637"
	Pins *clk* and *dio*. Boards: clock, six-digit.

*chip* = "tm1638" or "aip1638"
	Pins *clk*, *dio* and *stb*. Boards: led-and-key, qyf.

*chip* = "tm1640" or "aip1640"
	Pins *clk* and *din*. Boards: matrix-8x8, matrix-16x8.

*chip* = "aip650" or "tm1650"
	Pins *clk* and *dat*.

*port*
	gpiod, gpiomem, serial or spidev. The last two take a *device* and no pins.
	The default is serial where there is a device, else gpiod.

*gpiochip*
	The controller's label, name or path. The default is the Pi header's.
	A pin on another controller is a table, as in
	stb = { gpiochip = "gpiochip1", line = 4 }.

*speed-khz*
	The clock's ceiling, 1 to 1000 (500 on the TM1637). The default is 500, but
	250 on the AiP1651 and TM1637, and 100 on the AiP650.

# DISPLAYS

*brightness*
	0 to 100, for the first start. After that the saved brightness counts.

*on-stop*
	Whether to keep (the default) or blank the picture when the daemon stops.

*font*
	On a matrix, the name of a [font._NAME_] table, which has a *file* and may
	have a *size* in pixels.

*mode*, *com*, *role*
	AiP1632C: 32x8 or 24x16; nmos or pmos; master, slave or external-clock.
	The first of each is the default.

*address*, *rows*, *current-ma*, *read-back*
	AiP33092: its CS1:CS0 pins (0); the rows that it scans (9); the LED current
	at brightness 100 (10); whether to read its flags (false).

*rext-ohms*, *frame-rate-hz*, *dead-time*
	AiP33092: the resistor on REXT, 2000 or more, which sets the range of
	*current-ma* (the internal one); 400, 800, 1600 or 3200 (400); 4, 8, 16 or
	24 system clocks between rows, against ghosting (4).

# KEYPADS

*keys*
	A name for each key, such as ["KEY_UP", "KEY_DOWN"].

*key-order*
	The keys that are fitted, by their numbers on the chip, in the order that
	they are to count.

*scan-keys*, *input-device*
	Whether to read keys (true on an AiP1651, and where *keys*, *key-order* or
	the board asks), and to offer them as a Linux input device too
	(false).

*debounce-ms*, *repeat-delay-ms*, *repeat-interval-ms*, *long-press-ms*, *double-press-ms*
	By default 10, 500, 100, 1000 and 300. For the last four, 0 turns the event
	off.

# BOARDS

If the picture is scrambled, *ledctl identify* prints the settings to paste.

*board*
	A preset for the settings below, such as clock or sure-32x8.

*kind*
	On the TM1637, TM1638, TM1640 and AiP650: segment (the default) or matrix.

*digits*, *digit-order*, *segments*, *bars*
	How many digits are fitted; the GRID of each from the left; what SEG1, SEG2
	and so on light ("abcdefg."); the bars of a gauge.

*width*, *height*, *blocks*
	The fitted part of a matrix, and how its 8x8 blocks differ from the plain
	wiring: *flip-x*, *flip-y*, *transpose* and *order*.

*indicators*
	Named LEDs, such as { colon = { grid = 2, seg = 8 } }.

*leds*
	Every LED as [GRID, SEG], for any other board.

*rotate*, *mirror*
	0, 90, 180 or 270 degrees clockwise; a flip from left to right.

\[[display._NAME_.*tile*]]
	One of several chips that make one display. It has its place in *x* and
	*y*, and its own value for any setting that differs.

# THE CLOCK

*trust-clock*
	Above the first table: show the time even though nothing says that the
	system clock has been set.

# SEE ALSO

*aipledd*(8), *ledctl*(1)
