"""Keys on the bus."""

import os
import time

from harness import eventually, refusal, variants

PANEL = '[display.panel]\nchip = "aip1651"\nclk = 1\ndio = 2\nkeys = ["KEY_UP", "KEY_DOWN"]\n'


def start_press(client, key, **options):
    client.connection.send(client.message("panel", "Simulator.Press", "sa{sv}", key, variants(options)))


def listen(bus):
    listener = bus.client()
    listener.subscribe("Key")
    return listener


def events_until(listener, last):
    events = [listener.next_signal("Key")[2]]
    while events[-1] != last:
        events.append(listener.next_signal("Key")[2])
    return events


def test_a_key_has_its_number_its_name_and_a_monotonic_time(bus):
    daemon, listener = bus.start(PANEL), listen(bus)
    before = time.monotonic()
    for key, number, name in [("key_down", 2, "KEY_DOWN"), ("7", 7, "KS7"), ("KS1", 1, "KEY_UP")]:
        start_press(daemon, key, hold=250)
        press, release = listener.next_signal("Key"), listener.next_signal("Key")
        assert (press[:3], release[:3]) == ((number, name, "press"), (number, name, "release"))
        assert before < press[3] / 1e6 < release[3] / 1e6 < time.monotonic()
    assert "1 to 7" in refusal(daemon.call, "panel", "Simulator.Press", "sa{sv}", "8", {})[1]


def test_the_times_in_the_config_make_repeat_long_and_double(bus):
    times = "repeat-delay-ms = 50\nrepeat-interval-ms = 50\nlong-press-ms = 120\ndouble-press-ms = 5000\n"
    daemon, listener = bus.start(PANEL + times), listen(bus)
    start_press(daemon, "1", hold=450)
    start_press(daemon, "1", hold=250)
    first = events_until(listener, "release")
    assert first[0] == "press" and first.count("long") == 1 and first.count("repeat") >= 2
    assert events_until(listener, "release")[:2] == ["press", "double"]


def test_a_held_key_is_released_when_its_module_or_its_port_goes(bus):
    daemon, listener = bus.start(PANEL + "repeat-delay-ms = 0\nlong-press-ms = 0\ndouble-press-ms = 0"), listen(bus)
    start_press(bus.client(), "3", hold=10000)
    eventually(lambda: daemon.call("panel", "Keypad.GetPressed"), (3,))
    daemon.inject("panel", "crash")
    assert events_until(listener, "release") == ["press", "release"]
    eventually(lambda: daemon.call("panel", "Keypad.GetPressed"), (3,))
    daemon.inject("panel", "unplug")
    assert events_until(listener, "release") == ["press", "release"]
    assert daemon.call("panel", "Keypad.GetPressed") == (0,)


def test_a_held_key_is_released_when_the_daemon_stops(bus):
    daemon, listener = bus.start(PANEL), listen(bus)
    start_press(bus.client(), "3", hold=10000)
    assert listener.next_signal("Key")[2] == "press"
    daemon.stop()
    assert "press" not in events_until(listener, "release")


def test_too_many_waiting_presses_are_refused(bus):
    daemon = bus.start(PANEL)
    for _ in range(64):
        start_press(daemon, "1", hold=10000)
    assert refusal(daemon.call, "panel", "Simulator.Press", "sa{sv}", "1", {})[0] == "LimitExceeded"


def test_each_bouncy_press_is_one_press_and_one_release(bus):
    count = int(os.environ.get("AIPLED_PRESSES", 7))
    daemon, listener = bus.start(PANEL), listen(bus)
    for press in range(count):
        key = 1 + press % 7
        daemon.call("panel", "Simulator.Press", "sa{sv}", str(key), variants({"hold": 150, "bounce": 8}))
        events = [listener.next_signal("Key") for _ in range(2)]
        assert [(event[0], event[2]) for event in events] == [(key, "press"), (key, "release")]


def test_keys_count_on_through_the_tiles_and_each_tile_holds_its_own(bus):
    tiles = '[[display.panel.tile]]\n[[display.panel.tile]]\nx = 4\ndio = 3\nkey-order = [5, 1]\nkeys = ["go"]\n'
    daemon, listener = bus.start(PANEL + tiles), listen(bus)
    names = daemon.call("panel", "org.freedesktop.DBus.Properties.Get", "ss", "io.aipled1.Keypad", "Names")[0][1]
    assert names[6:] == ["KS7", "go", "KS1-2"]
    assert daemon.call("panel", "Keypad.GetAllPressed") == ([],)
    start_press(bus.client(), "go+2", hold=10000)
    assert {listener.next_signal("Key")[:3] for _ in range(2)} == {(2, "KEY_DOWN", "press"), (8, "go", "press")}
    assert daemon.call("panel", "Keypad.GetAllPressed") == ([2, 8],)
    assert daemon.call("panel", "Keypad.GetPressed") == (2,)
    assert "one key at a time" in bus.ledctl("sim", "press", "panel", "1+2", status=1)
    assert "1 to 9" in bus.ledctl("sim", "press", "panel", "1+", status=1)
