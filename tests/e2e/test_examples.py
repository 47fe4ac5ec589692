"""The programs in examples/, and the configs that are installed."""

import re
import subprocess
import sys

import pytest
from harness import BUILD, FIVE, PATIENCE, ROOT, eventually

EXAMPLES = ROOT / "examples"
CONFIGS = ROOT / "packaging/config"
CHIPS = ["aip1616", "aip1651", "aip1652", "aip1632c", "aip33092"]
USER_BUS = {"AIPLED_BUS": "user"}


@pytest.fixture(params=["shell", "python", "c"])
def example(request, tmp_path):
    if request.param == "shell":
        return [EXAMPLES / "wait-for-key.sh"]
    if request.param == "python":
        return [sys.executable, EXAMPLES / "wait_for_key.py"]
    subprocess.run(["cc", "-Wall", "-Wextra", "-Werror", EXAMPLES / "wait_for_key.c",
                    "-o", tmp_path / "example", "-lsystemd"], check=True)
    return [tmp_path / "example"]


def test_example_shows_a_prompt_until_a_key_is_pressed(bus, example):
    daemon = bus.start(FIVE.replace("display.panel", "display.front-panel"))
    program = bus.spawn(*example, "front-panel", env=USER_BUS, stdout=subprocess.PIPE, text=True)
    eventually(lambda: daemon.leds("front-panel"), "733e6d76")
    assert program.poll() is None

    bus.spawn(BUILD / "ledctl", "--user", "sim", "press", "front-panel", "5", "--hold", "10s")
    assert program.communicate(timeout=PATIENCE)[0] == "key 5\n"
    assert program.returncode == 0
    eventually(lambda: daemon.leds("front-panel"), "00000000")


def test_example_fails_for_a_display_that_is_not_there(bus, daemon, example):
    result = bus.run(*example, "nowhere", env=USER_BUS)
    assert result.returncode == 1
    assert "nowhere" in result.stderr


def chips_of(bus):
    return [line.split()[1] for line in bus.ledctl("list").splitlines()[1:]]


def test_default_config_has_no_display_and_says_what_to_edit(bus):
    result = bus.run(BUILD / "aipledd", "--check", "--config", CONFIGS / "aipled.toml")
    assert result.returncode == 0, result.stderr
    daemon = bus.start((CONFIGS / "aipled.toml").read_text())
    assert str(daemon.config) in bus.ledctl("list")


def test_default_config_without_its_hashes_has_every_chip(bus):
    bus.start(re.sub(r"^#(?=\S)", "", (CONFIGS / "aipled.toml").read_text(), flags=re.MULTILINE))
    assert sorted(chips_of(bus)) == sorted(CHIPS)


@pytest.mark.parametrize("chip", [row.stem.removesuffix("_row") for row in sorted(ROOT.glob("lib/chips/*_row.cpp"))])
def test_each_chip_has_an_example_config(bus, chip):
    config = CONFIGS / f"examples/{chip}.toml"
    result = bus.run(BUILD / "aipledd", "--check", "--config", config)
    assert result.returncode == 0, result.stderr
    bus.start(config.read_text())
    assert chips_of(bus) == [chip]
