"""ledctl run: its triggers, its layers, and what it does when the daemon or the file changes."""

import os
import signal
import time
from pathlib import Path

import pytest
from harness import FIVE, PATIENCE, eventually
from rules import Rules, contents, layers, replace, set_clock

NIGHT_AND_DAY = """trust-clock = true
[[rule]]
do = "brightness oven 50"
[[rule]]
at = "22:00"
do = ["brightness oven 5 --fade 1m", "notify oven nite", "brightness panel -10", "off meter"]
[[rule]]
at = "07:00"
do = ["brightness oven 80", "on meter"]
[[rule]]
at = "22:00"
run = "echo >>ran"
"""


def press(bus, key, *flags):
    bus.ledctl("sim", "press", "panel", key, *flags)


def test_each_line_has_a_layer_of_its_own_which_goes_with_the_program(bus, daemon):
    rules = Rules(bus, """[[rule]]\ndo = ["ledctl text Oven '1 ' --width 2", "number oven 23 --x 2"]""")
    eventually(lambda: daemon.leds("oven"), "06005b4f")
    assert [layer["name"] for layer in layers(bus, "oven")] == [f"{rules.file}:2.2", f"{rules.file}:2"]
    rules.stop()
    eventually(lambda: daemon.leds("oven"), "00000000")
    assert rules.log() == ""


def test_a_key_fires_by_number_or_name_on_the_events_that_are_asked_for(bus):
    daemon = bus.start(FIVE.replace("dio = 24", 'dio = 24\nkeys = ["KEY_UP", "x", "2"]'))
    daemon.set("oven", "Brightness", "u", 10)
    rules = Rules(bus, """
[[rule]]
key = "PANEL:key_up"
do = "brightness oven +10"
[[rule]]
key = "panel:2"
do = "brightness oven +1"
[[rule]]
key = "panel:7"
on = "long"
run = "echo long >>ran"
[[rule]]
do = "text oven 1"
""")
    eventually(lambda: contents(bus, "oven"), ["text"])
    for key in ("1", "x", "x", "3", "7"):
        press(bus, key)
    press(bus, "7", "--hold", "1500ms")
    eventually(lambda: rules.lines("ran"), ["long"])
    assert daemon.get("oven", "Brightness") == 21


def test_a_start_at_23_00_comes_up_dimmed_and_replays_nothing_else(bus, daemon):
    before = daemon.get("panel", "Brightness")
    rules = Rules(bus, NIGHT_AND_DAY, set_clock(bus, "2030-01-15T23:00"))
    eventually(lambda: (daemon.get("oven", "Brightness"), daemon.chip("meter")["lit"]), (5, False))
    bus.ledctl("text", "oven", "1")
    # A sixteenth of the time, at once and not after the fade's minute.
    assert daemon.chip("oven")["intensity"] == 1
    assert (contents(bus, "oven"), daemon.get("panel", "Brightness"), rules.lines("ran")) == (["text"], before, [])


def test_a_time_of_day_fires_when_it_comes(bus, daemon):
    rules = Rules(bus, 'trust-clock = true\n[[rule]]\nat = ["21:00", "10:00:03 pm", "22:00:20"]\n'
                  'days = ["Tuesday", "sat"]\nrun = "echo >>ran"', set_clock(bus, "2030-01-15T22:00"))
    eventually(lambda: rules.lines("ran") != [])


@pytest.mark.skipif(Path("/run/systemd/timesync").exists() and not Path("/run/systemd/timesync/synchronized").exists(),
                    reason="this machine's own clock is not set")
def test_times_of_day_wait_for_a_clock_that_is_set_late(bus, daemon):
    text = NIGHT_AND_DAY.replace("trust-clock = true", "")
    rules = Rules(bus, text, set_clock(bus, "1970-01-01T23:00"))
    eventually(lambda: sum("waits for the clock" in problem for problem in rules.problems()), 3)
    eventually(lambda: daemon.get("oven", "Brightness"), 50)
    set_clock(bus, "2030-01-15T12:00")
    eventually(lambda: (daemon.get("oven", "Brightness"), rules.problems()), (80, []))


def test_rules_that_start_before_the_daemon_lose_nothing(bus):
    rules = Rules(bus, NIGHT_AND_DAY + '[[rule]]\ndo = "timer panel 1h"', set_clock(bus, "2030-01-15T23:00"))
    eventually(lambda: "daemon is not running" in rules.log())
    daemon = bus.start()
    eventually(lambda: (daemon.get("oven", "Brightness"), contents(bus, "panel")), (5, ["timer"]))
    assert len(rules.log().splitlines()) == 2


def test_content_and_countdowns_come_back_after_the_daemon_is_killed(bus, daemon):
    rules = Rules(bus, """
[[rule]]
do = ["text oven 12", "notify glow hello", "timer meter 1h", "timer sign 1h --layer gone",
      "timer panel 5m --layer tea", "timer panel --pause --layer tea", "timer panel --add 2m --layer tea"]
""")
    eventually(lambda: [layer["time_left_ms"] > 400_000 for layer in layers(bus, "panel")], [True])
    bus.ledctl("clear", "sign", "--layer", "gone")
    time.sleep(1)
    paused, running = (layers(bus, display)[0]["time_left_ms"] for display in ("panel", "meter"))
    daemon.process.kill()
    daemon = bus.start()
    eventually(lambda: daemon.leds("oven"), "065b0000")
    eventually(lambda: [layer["paused"] for layer in layers(bus, "panel")], [True])
    assert layers(bus, "panel")[0]["time_left_ms"] == pytest.approx(paused, abs=10_000)
    assert running - 1000 * PATIENCE < layers(bus, "meter")[0]["time_left_ms"] < 3_599_500
    assert (contents(bus, "sign"), contents(bus, "glow"), rules.problems()) == ([], [], [])


def test_a_countdown_that_ran_out_while_the_daemon_was_away_still_rings(bus, daemon):
    rules = Rules(bus, '[[rule]]\ndo = "timer oven 3s --layer tea"\n'
                  '[[rule]]\ntimer-ended = "oven:tea"\nrun = "echo >>rang"')
    eventually(lambda: contents(bus, "oven"), ["timer"])
    daemon.process.kill()
    time.sleep(3)
    bus.start()
    eventually(lambda: rules.lines("rang"), [""])


def test_a_display_that_comes_or_comes_back_is_shown_its_content(bus, daemon):
    rules = Rules(bus, '[[rule]]\ndo = "text hob 12"')
    for _ in range(2):
        eventually(lambda: ['"hob"' in problem for problem in rules.problems()], [True])
        daemon.reload(FIVE.replace("oven", "hob"))
        eventually(lambda: daemon.leds("hob"), "065b0000")
        eventually(rules.problems, [])
        daemon.reload(FIVE)


def test_a_reload_refuses_a_bad_file_and_takes_a_good_one(bus, daemon):
    timer = '[[rule]]\nkey = "panel:1"\ndo = "timer panel 5m --layer tea"\n'
    rules = Rules(bus, timer + '[[rule]]\ncommand = "echo 12; exec sleep 600"\ndo = "text oven {}"')
    eventually(lambda: daemon.leds("oven"), "065b0000")
    rules.reload('[[rule]]\ndo = "txet oven 3"')
    eventually(rules.log, 'ledctl: rules.toml:2: unknown verb "txet"; did you mean "text"? (the old rules go on)\n')
    assert rules.problems() == ['rules.toml:2: unknown verb "txet"']
    press(bus, "1")
    eventually(lambda: contents(bus, "panel"), ["timer"])

    good = '[[rule]]\ndo = "text meter 3"\n' + timer
    replace(rules.file, good)
    assert rules.problems() == ["the file has changed since the service read it"]
    rules.reload(good)
    eventually(lambda: (daemon.leds("oven"), daemon.leds("meter"), rules.children()), ("00000000", "4f00000000", []))
    assert (contents(bus, "panel"), rules.problems()) == (["timer"], [])

    rules.reload("# Nothing.")
    assert rules.process.wait(PATIENCE) == 0


def test_doctor_names_the_rules_that_are_failing(bus, daemon):
    os.mkfifo(bus.folder / "pipe")
    rules = Rules(bus, """[[rule]]
key = "panel:KEY_UPP"
do = "off oven"
[[rule]]
do = "text oven 1 --x 9"
[[rule]]
run = "echo one >&2; printf 'no \\\\033luck' >&2; exit 3"
[[rule]]
do = "timer oven --pause --layer none"
[[rule]]
do = "image sign pipe"
""")
    eventually(lambda: [problem.split(":")[1] for problem in rules.problems()], ["1", "4", "6", "10"])
    key, _, command, _ = rules.problems()
    assert 'has no key "KEY_UPP"' in key
    assert command.endswith("failed with status 3: no \\x1bluck")
    assert bus.run(*rules.process.args[:2], "doctor").returncode == 1


def test_it_fails_when_the_bus_goes(bus, daemon):
    rules = Rules(bus, '[[rule]]\ndo = "text oven 1"')
    eventually(lambda: contents(bus, "oven"), ["text"])
    bus.processes[0].send_signal(signal.SIGKILL)
    assert rules.process.wait(PATIENCE) == 1
