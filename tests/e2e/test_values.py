"""Values as sensors and commands print them, from ledctl to the chip models."""

import subprocess

import pytest
from harness import BUILD, FIVE, PATIENCE, eventually

LEDCTL = (BUILD / "ledctl", "--user")
DASHES = "4040404040"


@pytest.mark.parametrize("display, words, leds", [
    ("meter", ["21,5"], "00005b866d"),
    ("meter", ["48.3°C"], "66ff4f6339"),
    ("meter", [" 18%"], "0000067f24"),
    ("meter", ["temp=45.6'C"], "66ed7d2039"),
    ("meter", ["temp=45.6'C", "--unit", ""], "000066ed7d"),
    ("meter", ["\u22127"], "0000004007"),
    ("meter", ["48312", "--scale", "0.001", "--decimals", "1"], "000066ff4f"),
    ("meter", ["Unavailable", "--unit", "V"], DASHES),
    ("meter", [""], DASHES),
    ("oven", ["3.3", "--decimals", "1", "--unit", "V"], "4f084f3e"),
])
def test_a_number_is_taken_as_it_comes(bus, daemon, display, words, leds):
    bus.ledctl("number", display, "88")
    bus.ledctl("number", display, *words)
    assert daemon.leds(display) == leds


@pytest.mark.parametrize("verb, flags, line, leds", [
    ("number", [], "21,5\r\n", "00005b866d"),
    ("bar", ["--scale", "100", "--direction", "left"], "0,4\n", "0000003636"),
])
def test_a_pipe_shows_dashes_for_a_line_that_is_no_number_and_says_so_once(bus, daemon, verb, flags, line, leds):
    pipe = bus.spawn(*LEDCTL, verb, "meter", "-", *flags, stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
    for text, expected in [(line, leds), ("1,234\n", DASHES), ("read error\n", DASHES), (line, leds)]:
        pipe.stdin.write(text.encode())
        eventually(lambda: daemon.leds("meter"), expected)
    [warning] = pipe.communicate(timeout=PATIENCE)[1].splitlines()
    assert b"ambiguous" in warning and pipe.returncode == 0


def test_a_gauge_with_no_value_is_dark(bus):
    daemon = bus.start('[display.cell]\nchip = "aip1651"\nclk = 1\ndio = 2\nbars = 7\n')
    bus.ledctl("bar", "cell", "100 %")
    assert daemon.leds("cell") == "7f"
    bus.ledctl("bar", "cell", "unknown")
    assert daemon.leds("cell") == "00"


def test_brightness_changes_by_steps_within_1_to_100_and_power_toggles(bus, daemon):
    for word, percent in [("42,6 %", 43), ("+10", 53), ("\u221220", 33), ("-99", 1), ("+100", 100), ("0.2", 1)]:
        bus.ledctl("brightness", "oven", word)
        assert daemon.get("oven", "Brightness") == percent
    assert daemon.chip("oven")["intensity"] == 1
    for lit in (False, True):
        bus.ledctl("toggle", "oven")
        assert daemon.chip("oven")["lit"] == lit


@pytest.mark.parametrize("written", ["living_room", "living-room"])
def test_an_underscore_in_a_displays_name_is_a_dash(bus, written):
    daemon = bus.start(FIVE.replace("display.oven", f"display.{written}"))
    bus.ledctl("text", "Living_Room", "1")
    assert daemon.leds("living-room") == "06000000" and "living-room" in bus.ledctl("list")
    daemon.config.write_text(FIVE.replace("display.oven", "display.a-b").replace("display.sign", "display.a_b"))
    assert '"a-b" is already on line 1' in bus.ledctl("reload", status=1)
