"""The recipes in examples/rules, with stand-ins for their sources, checked in the chips' models."""

import os
import shutil

import pytest
from harness import FIVE, ROOT, eventually
from rules import Rules, contents, layers, replace, set_clock
from test_clock_locale import localedef

RECIPES = ROOT / "examples/rules"


def start(bus, name, env=None, **programs):
    """With a folder of the test's in place of /sys, and shell scripts in place of programs."""
    for program, script in programs.items():
        replace(bus.folder / program, f"#!/bin/sh\n{script}\n")
        (bus.folder / program).chmod(0o755)
    text = (RECIPES / f"{name}.toml").read_text().replace("/sys/", f"{bus.folder}/sys/")
    return Rules(bus, "trust-clock = true\n" + text, {"PATH": f"{bus.folder}:{bus.env['PATH']}"} | (env or {}))


def sensor(bus, path, text):
    (bus.folder / "sys" / path).parent.mkdir(parents=True)
    replace(bus.folder / "sys" / path, text)


def picture_of(bus, daemon, *words):
    bus.ledctl("text", "sign", *words)
    leds = daemon.leds("sign")
    bus.ledctl("clear", "sign")
    return leds


@pytest.mark.parametrize("recipe", sorted(RECIPES.glob("*.toml")), ids=lambda path: path.stem)
def test_the_manual_has_each_recipe_as_it_is(recipe):
    assert f"```toml\n{recipe.read_text()}```" in (ROOT / "docs/rules.md").read_text()


def test_bedside_clock(bus):
    localedef(bus.folder, "de_DE", "UTF-8", bus.folder / "de_DE.UTF-8")
    night = set_clock(bus, "2030-01-15T23:00")
    daemon = bus.start("trust-clock = true\n" + FIVE, env=night | {"LOCPATH": str(bus.folder)})
    time, date = (picture_of(bus, daemon, text, "--align", "center") for text in ("23:00", "Di 15."))
    rules = start(bus, "bedside-clock", night)
    eventually(lambda: daemon.leds("sign"), time)
    eventually(lambda: daemon.leds("sign"), date)
    eventually(lambda: daemon.get("sign", "Brightness"), 5)
    daemon.call("sign", "Display.Sync")
    assert daemon.chip("sign")["intensity"] == 1
    rules.stop()
    start(bus, "bedside-clock", set_clock(bus, "2030-01-16T07:30"))
    eventually(lambda: daemon.chip("sign")["intensity"] > 8)


def test_server_panel(bus, daemon):
    sensor(bus, "class/thermal/thermal_zone0/temp", "47236\n")
    rules = start(bus, "server-panel", hostname="echo '10.0.0.7 fd00::7 '", df=r"printf 'Use%%\n 81%%\n'")
    unseen = {"06bfbfbf07", "0066076339", "5e007f0600"}
    eventually(lambda: unseen.discard(daemon.leds("meter")) or unseen, set())
    assert rules.log() == ""


def test_kitchen_timer(bus):
    noon = set_clock(bus, "2030-01-15T12:34")
    daemon = bus.start("trust-clock = true\n" + FIVE, env=noon)
    rules = start(bus, "kitchen-timer", mpc='echo "$@" >>played')
    eventually(lambda: daemon.leds("panel"), "065b4f66")
    for key in "132":
        bus.ledctl("sim", "press", "panel", key)
    eventually(lambda: layers(bus, "panel")[0].get("time_left_ms", 0) > 300_000)
    assert layers(bus, "panel")[0]["paused"]
    eventually(lambda: daemon.leds("panel")[:4] in ("3f7d", "3f6d"))
    bus.ledctl("sim", "press", "panel", "3")
    eventually(lambda: layers(bus, "panel")[0]["paused"], False)

    # In place of the six minutes.
    bus.ledctl("timer", "panel", "10ms", "--layer", "tea", "--once")
    eventually(lambda: (daemon.leds("panel"), rules.lines("played")), ("79545e00", ["play"]))
    bus.ledctl("sim", "press", "panel", "4")
    eventually(lambda: contents(bus, "panel"), ["clock"])
    assert rules.log() == ""


def test_now_playing(bus, daemon):
    shutil.copy(RECIPES / "note.png", bus.folder)
    title = bytes.fromhex(picture_of(bus, daemon, "Help", "--x", "8"))
    note = ["...#....", "...##...", "...#.#..", "...#.#..", "...#....", ".###....", "####....", ".##....."]
    expected = b"".join(bytes(255 * (dot == "#") for dot in row) + title[32 * y + 8:32 * y + 32]
                        for y, row in enumerate(note))
    os.mkfifo(bus.folder / "changes")
    replace(bus.folder / "song", "Help\n")
    start(bus, "now-playing", mpc='if [ "$1" = current ]; then cat song; else cat changes; fi')
    eventually(lambda: daemon.leds("sign"), expected.hex())
    # mpc prints nothing, not even a blank line, while the music is stopped.
    replace(bus.folder / "song", "")
    (bus.folder / "changes").write_text("player\n")
    eventually(lambda: contents(bus, "sign"), ["clock"])


def test_thermometer(bus, daemon):
    rules = start(bus, "thermometer")
    eventually(lambda: (daemon.leds("meter"), len(rules.problems())), ("4040404000", 1))
    sensor(bus, "bus/w1/devices/28-0316a279b3ff/temperature", "-5312\n")
    eventually(lambda: daemon.leds("meter"), "40ed4f6339")
