"""Content and wiring, from the call to the bytes in the chip models."""

import math
import re
import time
from datetime import datetime
from zoneinfo import ZoneInfo

import pytest
from jeepney import DBusErrorResponse

from harness import BUILD, FIVE, eventually, preloading, refusal

SHAPES = dict(zip("0123456789-_,", bytes.fromhex("3f065b4f666d7d077f6f400008")))
TRUSTED = "trust-clock = true\n"
IN_1970 = preloading("libfrozen_clock.so") | {"TZ": "UTC"}


def meter(name, wiring):
    return f'[display.{name}]\nchip = "aip1652"\ndevice = "/dev/tty-{name}"\n{wiring}\n'


BOARDS = FIVE + "".join([
    meter("dots", "digits = 4"),
    meter("six", "digits = 6"),
    meter("colon", 'board = "clock"'),
])


def digits(text):
    """The frame, in hex, that reads as `text`; "_" is a blank digit, and "," the low mark."""
    return bytes(SHAPES[c] | (0x80 if dot else 0) for c, dot in re.findall(r"(.)(\.?)", text)).hex()


def ram(daemon, display, grids=4):
    return daemon.chip(display)["ram"][:grids].hex(" ")


def lit_indicators(daemon, display):
    return daemon.call(display, "Simulator.GetLeds")[1]


def layer_names(daemon, display):
    return [layer["name"][1] for layer in daemon.call(display, "Display.GetLayers")[0]]


@pytest.fixture
def boards(bus):
    return bus.start(TRUSTED + BOARDS)


def test_each_digit_chip_holds_a_padded_negative_number(boards):
    for display in ("oven", "panel", "meter"):
        boards.show(display, "Number", "d", -7, zero_pad=True)
    assert ram(boards, "oven") == "40 3f 3f 07"
    assert ram(boards, "panel") == "40 3f 3f 07"
    assert ram(boards, "meter", 5) == "40 3f 3f 3f 07"


def test_numbers_are_whole_and_rounded_with_and_without_dots(boards):
    for value, options, dotted, dotless in [
        (0, {}, "___0", "___0"),
        (-0.0, {}, "___0", "___0"),
        (-0.3, {}, "_-0.3", "___0"),
        (0.05, {}, "_0.05", "___0"),
        (1.5, {}, "__1.5", "___2"),
        (-2.5, {"decimals": 1}, "_-2.5", "-2,5"),
        (-1.5, {"zero_pad": True}, "-01.5", "-002"),
        (99.996, {"decimals": 2}, "100.0", "_100"),
        (9999.4, {}, "9999", "9999"),
        (-999, {}, "-999", "-999"),
        (9999.5, {}, "----", "----"),
        (12345, {}, "----", "----"),
        (-1000, {}, "----", "----"),
    ]:
        for display, expected in [("dots", dotted), ("oven", dotless), ("panel", dotless),
                                  ("colon", dotless)]:
            boards.show(display, "Number", "d", value, **options)
            assert boards.leds(display) == digits(expected), (display, value)
    boards.show("six", "Number", "d", 1.5)
    assert ram(boards, "six", 6) == "00 00 00 00 00 5b"
    boards.show("panel", "Number", "d", -math.inf)
    assert ram(boards, "panel") == "40 30 54 71"


def test_text_beyond_ascii_takes_one_digit_a_character(bus, boards):
    for text, expected in [("21°C", "5b 06 63 39"), ("21℃", "5b 06 63 39"),
                           ("É–’中", "79 40 20 49"), ("E\u0301", "79 00 00 00")]:
        bus.ledctl("text", "panel", text)
        assert ram(boards, "panel") == expected


def test_dots_fold_into_digits_and_are_never_lost(boards):
    for display, text, expected in [
        ("dots", "1.2.3.", "86 db cf 00"), ("dots", "8.8.8.8.", "ff ff ff ff"),
        ("dots", ".1..", "80 86 80 00"), ("panel", "1.5", "06 08 6d 00"),
        ("colon", "12.5", "06 5b 08 6d"),
    ]:
        boards.show(display, "Text", "s", text)
        assert ram(boards, display) == expected, text


def test_a_clock_with_an_unpadded_hour_keeps_its_place(bus):
    daemon = bus.start(TRUSTED + BOARDS, env=IN_1970)
    for clock_format in ("%-H:%M", "%k:%M"):
        for display, expected in [("colon", "00 bf 3f 6d"), ("dots", "00 bf 3f 6d"),
                                  ("panel", "00 3f 3f 6d")]:
            daemon.show(display, "Clock", "s", clock_format)
            assert ram(daemon, display) == expected, display
    assert lit_indicators(daemon, "colon") == ["colon"]


def test_a_clock_that_is_not_set_shows_no_time(bus):
    daemon = bus.start(BOARDS, env=IN_1970)
    for clock_format in ("", "%-I:%M", "%Y"):
        daemon.show("panel", "Clock", "s", clock_format, zone="Asia/Tokyo")
        assert ram(daemon, "panel") == "40 40 40 40"


def test_a_zone_that_is_listed_but_not_installed_is_refused(bus):
    (bus.folder / "tzdata.zi").write_text("L America/New_York US/Eastern\n")
    daemon = bus.start(env={"TZDIR": str(bus.folder)})
    error, message = refusal(lambda: daemon.show("oven", "Clock", "s", "", zone="US/Eastern"))
    assert error == "InvalidArgument" and 'the time zone "US/Eastern" is not installed' in message


def test_digits_read_in_order_however_they_are_wired(bus):
    daemon = bus.start(meter("mixed", "digit-order = [3, 2, 1, 6, 5, 4]")
                       + meter("backwards", 'digit-order = [4, 3, 2, 1]\nsegments = "gfedcba."'))
    daemon.show("mixed", "Text", "s", "123456")
    assert ram(daemon, "mixed", 6) == "4f 5b 06 7d 6d 66"
    assert daemon.leds("mixed") == digits("123456")
    daemon.show("backwards", "Text", "s", "1.234")
    assert ram(daemon, "backwards") == "33 79 6d b0"


def test_a_colon_module_reads_right_either_way_up(bus):
    daemon = bus.start(meter("upright", 'board = "clock"')
                       + meter("turned", 'board = "clock"\nrotate = 180'))
    for display, expected in [("upright", "06 db 4f 66"), ("turned", "74 f9 5b 30")]:
        daemon.show(display, "Text", "s", "12:34")
        assert ram(daemon, display) == expected
        assert daemon.leds(display) == "06db4f66"
        assert lit_indicators(daemon, display) == ["colon"]


@pytest.mark.parametrize("blocks, seg, com", [
    ("", 9, 2), ("flip-x = true", 14, 2), ("flip-y = true", 9, 5), ("transpose = true", 10, 1),
    ("order = [4, 3, 2, 1]", 17, 2),
])
def test_reversed_or_transposed_blocks_are_a_setting(bus, blocks, seg, com):
    wiring = f"\nblocks = {{ {blocks} }}" if blocks else ""
    daemon = bus.start(FIVE.replace("[display.sign]", "[display.sign]" + wiring))
    daemon.show("sign", "Frame", "ay", b"\xff", x=9, y=2, width=1, height=1)
    lit = {address: bits for address, bits in enumerate(daemon.chip("sign")["ram"]) if bits}
    assert lit == {2 * seg + com // 4: 1 << com % 4}


def test_a_bar_fills_a_gauge_from_its_own_end(bus):
    daemon = bus.start(meter("seven", 'board = "battery-7"')
                       + meter("five", 'board = "battery-5-reversed"'))
    for percent, seven, five in [(0, "00", "00"), (40, "07", "18"), (100, "7f", "1f")]:
        for display, expected in [("seven", seven), ("five", five)]:
            daemon.show(display, "Bar", "d", percent)
            assert ram(daemon, display, 1) == expected


def test_a_display_that_is_off_stays_dark_while_its_clock_ticks(boards):
    displays = ("oven", "panel", "meter", "sign", "glow")
    for display in displays:
        boards.set(display, "Power", "b", False)
        boards.show(display, "Clock", "s", "%S")
    seen = set()

    def ticks():
        assert not any(boards.chip(display)["lit"] for display in displays)
        seen.add(boards.call("oven", "Display.GetFrame")[0])
        return len(seen) >= 3

    eventually(ticks)


def test_a_clock_is_back_and_right_after_an_alert(bus, boards):
    def shows_the_time():
        now = datetime.now(ZoneInfo("Asia/Kathmandu"))
        return boards.leds("oven") == digits(now.strftime("%M%S"))

    bus.ledctl("clock", "oven", "%M:%S", "--zone", "Asia/Kathmandu")
    eventually(shows_the_time)
    began = time.monotonic()
    bus.ledctl("text", "oven", "HOt", "--layer", "alert", "--priority", "50", "--ttl", "2s")
    assert boards.leds("oven") == "763f7800" or time.monotonic() - began >= 2
    eventually(shows_the_time)
    assert time.monotonic() - began >= 2
    assert layer_names(boards, "oven") == ["main"]


def test_a_tied_layer_goes_when_its_program_is_killed(bus, boards):
    bus.ledctl("text", "panel", "1")
    program = bus.spawn(BUILD / "ledctl", "--user", "text", "panel", "2", "--layer", "mine", "--tie")
    eventually(lambda: ram(boards, "panel"), "5b 00 00 00")
    program.kill()
    eventually(lambda: ram(boards, "panel"), "06 00 00 00")


def test_a_hidden_timer_signals_its_end_once(bus, boards):
    listener = bus.client()
    listener.subscribe("TimerEnded")
    boards.show("panel", "Text", "s", "1", layer="cover", priority=1)
    boards.show("panel", "Timer", "t", 50, layer="tea")
    assert listener.next_signal("TimerEnded") == ("tea", boards.connection.unique_name)
    boards.show("panel", "Timer", "t", 50, layer="cover")
    assert listener.next_signal("TimerEnded") == ("cover", boards.connection.unique_name)
    eventually(lambda: ram(boards, "panel"), "3f 3f 3f 3f")


def test_the_daemon_scrolls_plays_and_blinks_by_itself(boards):
    boards.show("panel", "Text", "s", "111112222", speed=5)
    boards.show("glow", "Animation", "a(ayt)", [(b"\x01" * 144, 30), (b"\x40" * 144, 30)], repeat=1)
    boards.show("colon", "Indicator", "ss", "colon", "blink")
    eventually(lambda: "5b" in ram(boards, "panel"))
    eventually(lambda: boards.chip("glow")["ram"], b"\x40" * 144)
    for lit in (["colon"], [], ["colon"]):
        eventually(lambda: lit_indicators(boards, "colon"), lit)


def test_chinese_scrolls_across_24_by_16(bus):
    font = '[font.unifont]\nfile = "/usr/share/fonts/X11/misc/unifont.pcf.gz"\n'
    daemon = bus.start(FIVE.replace("32x8", "24x16") + font)

    def row_7():
        return "".join("#" if bits & 8 else "." for bits in daemon.chip("sign")["ram"][1:96:4])

    daemon.show("sign", "Text", "s", "一中", font="unifont", scroll="never")
    assert row_7() == "###############...#....#"
    daemon.show("sign", "Text", "s", "一中", font="unifont")
    eventually(lambda: ".#....#....#." in row_7())


def test_a_refused_call_is_named_and_leaves_the_picture(boards):
    boards.show("panel", "Text", "s", "1234")
    for error, call, options in [
        ("UnknownOption", ("Text", "s", "5"), {"prioirty": 1}),
        ("InvalidArgument", ("Text", "s", "5"), {"x": 4}),
        ("InvalidArgument", ("Text", "s", "5"), {"font": "/etc/hostname"}),
        ("InvalidArgument", ("Clock", "s", "%999999999Y"), {}),
        ("InvalidArgument", ("Clock", "s", ""), {"zone": "../zoneinfo/UTC"}),
        ("InvalidArgument", ("Frame", "ay", b"123"), {}),
        ("InvalidArgument", ("Bar", "d", math.nan), {}),
        ("InvalidArgument", ("Indicator", "ss", "colon", "on"), {}),
        ("LimitExceeded", ("Text", "s", "5" * 16385), {}),
        ("LimitExceeded", ("Timer", "t", 2**64 - 1), {}),
        ("InvalidArgument", ("Animation", "a(ayt)", [(b"1234", 2**64 - 1)]), {}),
        ("LimitExceeded", ("Animation", "a(ayt)", [(b"1234", 10)] * 4097), {}),
    ]:
        with pytest.raises(DBusErrorResponse) as refusal:
            boards.show("panel", *call, **options)
        assert refusal.value.name == "io.aipled1.Error." + error, call[0]
        boards.call("panel", "Display.Sync")
        assert ram(boards, "panel") == "06 5b 4f 66"
