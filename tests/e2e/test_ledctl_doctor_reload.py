"""doctor, on a config that was edited while the daemon ran."""

import json

import pytest
from harness import BUILD, FIVE


def stale(bus, *words):
    result = bus.run(BUILD / "ledctl", "--user", "--json", "doctor", *words)
    found = [finding for finding in json.loads(result.stdout)["findings"] if finding["level"] == "problem"]
    assert result.returncode == (1 if found else 0)
    return [finding["display"] for finding in found
            if (finding["check"], finding["advice"]) == ("config", 'run "ledctl reload"')]


@pytest.mark.parametrize(("old", "new", "displays"), [
    ("display.oven", "display.stove", ["stove", "oven"]),
    ('"aip1616"\nclk = 17\ndin = 27\nstb = 22', '"aip1651"\nclk = 17\ndio = 27', ["oven"]),
    ('device = "/dev/serial0"', "sda = 25", ["meter"]),
    ("digits = 5", "digits = 4", ["meter"]),
    ("address = 0", "rows = 7", ["glow"]),
    ('"aip1616"', '"tm1616"  # the same chip', []),
], ids=["name", "chip", "port", "width", "height", "alias"])
def test_it_names_the_displays_that_wait_for_a_reload(bus, daemon, old, new, displays):
    daemon.config.write_text(FIVE.replace(old, new))
    assert stale(bus) == displays
    bus.ledctl("reload")
    assert stale(bus) == []


def test_it_asks_for_no_reload_of_another_file_or_a_broken_one(bus, daemon):
    other = bus.folder / "other.toml"
    other.write_text(FIVE.replace("oven", "stove"))
    assert stale(bus, "--config", other) == []
    daemon.config.write_text("[display.oven")
    assert stale(bus) == []
