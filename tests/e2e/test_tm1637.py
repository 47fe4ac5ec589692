"""Simulated TM1637 modules."""

from harness import eventually

MODULE = '[display.d]\nchip = "tm1637"\nclk = 1\ndio = 2\n'


def test_a_clock_module_shows_the_time_with_a_blinking_colon(bus):
    daemon = bus.start("trust-clock = true\n" + MODULE + 'board = "clock"')
    bus.ledctl("text", "d", "12:34")
    assert daemon.chip("d")["ram"][:6].hex() == "06db4f660000"
    bus.ledctl("clock", "d", "12:34", "--blink-colon")
    for ram in ("065b4f66", "06db4f66", "065b4f66"):
        eventually(lambda: daemon.chip("d")["ram"][:4].hex(), ram)
    assert daemon.chip("d")["breaches"] == 0


def test_a_six_digit_module_reads_from_the_left(bus):
    daemon = bus.start(MODULE + 'board = "six-digit"')
    bus.ledctl("text", "d", "123456")
    assert daemon.chip("d")["ram"][:6].hex() == "4f5b067d6d66"


def test_with_no_board_it_is_four_digits_with_dots_and_no_keys_until_they_are_asked_for(bus):
    daemon = bus.start(MODULE)
    bus.ledctl("text", "d", "12.34")
    assert daemon.leds("d") == "06db4f66"
    assert not bus.json("list")[0]["has_keys"]
    assert "scan-keys = true" in bus.ledctl("keys", "d", status=1)
    daemon.reload(MODULE + "scan-keys = true")
    assert bus.json("list")[0]["has_keys"]
    bus.client().connection.send(daemon.message("d", "Simulator.Press", "sa{sv}", "K2-KS8", {"hold": ("x", 10000)}))
    eventually(lambda: daemon.call("d", "Keypad.GetAllPressed"), ([16],))
