"""Font files that change or go, and a picture that cannot be drawn."""

import gzip
import shutil
from pathlib import Path

import pytest
from harness import BUILD, FIVE, eventually, preloading, refusal

DEJAVU = Path("/usr/share/fonts/truetype/dejavu")
WITH_FONT = FIVE.replace('chip = "aip33092"', 'chip = "aip33092"\nfont = "mine"') + '[font.mine]\nfile = "my.ttf"\n'


def test_a_font_in_use_may_be_written_over(bus):
    shutil.copyfile(DEJAVU / "DejaVuSans.ttf", bus.folder / "my.ttf")
    daemon = bus.start(WITH_FONT)
    daemon.show("glow", "Text", "s", "Ж")
    before = daemon.leds("glow")
    (bus.folder / "my.ttf").write_bytes(b"x")
    daemon.show("glow", "Text", "s", "Ж€ŵ", scroll="never", font="mine")
    daemon.show("glow", "Text", "s", "Ж")
    assert daemon.leds("glow") == before != "00" * 144


@pytest.mark.parametrize("damage", [Path.unlink, lambda file: file.write_text("junk")], ids=["gone", "damaged"])
def test_a_bad_font_at_the_start_costs_only_that_font(bus, damage):
    font = shutil.copyfile(DEJAVU / "DejaVuSans.ttf", bus.folder / "my.ttf")
    daemon = bus.start(WITH_FONT, "--state-dir", bus.folder / "state")
    daemon.show("glow", "Text", "s", "Hi", font="")
    built_in = daemon.leds("glow")
    daemon.show("glow", "Text", "s", "Hi", font="mine", persist=True)
    mine = daemon.leds("glow")
    daemon.stop()

    damage(font)
    daemon = bus.start(WITH_FONT, "--state-dir", bus.folder / "state")
    assert daemon.leds("glow") == built_in != mine
    place = f"{daemon.config}:{WITH_FONT.count(chr(10))}: "
    assert place in daemon.log()
    assert place in next(f["message"] for f in bus.findings() if (f["check"], f["level"]) == ("font", "problem"))
    check = bus.run(BUILD / "aipledd", "--check", "--config", daemon.config)
    assert check.returncode == 1 and check.stderr.startswith(place)
    assert refusal(daemon.call, "", "Manager.Reload")[0] == "InvalidConfig"

    shutil.copyfile(DEJAVU / "DejaVuSans.ttf", font)
    bus.ledctl("reload")
    assert (daemon.leds("glow"), daemon.get("", "FontProblem")) == (mine, "")


def test_a_clock_that_cannot_be_drawn_says_so_and_runs_on_afterwards(bus):
    shortage = bus.folder / "shortage"
    daemon = bus.start(env=preloading("libfailing_text.so") | {"FAIL_WHILE": str(shortage)})
    daemon.show("oven", "Timer", "t", 0, up=True)
    shortage.touch()
    eventually(lambda: daemon.get("oven", "Health"), "degraded")
    assert "cannot be drawn" in refusal(daemon.call, "oven", "Display.Sync")[1]
    frozen = daemon.leds("oven")
    shortage.unlink()
    eventually(lambda: daemon.leds("oven") != frozen)
    assert daemon.get("oven", "Health") == "ok" and daemon.log().count("cannot draw") == 1


def test_a_font_that_unpacks_to_over_64_mib_is_refused(bus):
    (bus.folder / "my.ttf").write_bytes(gzip.compress(bytes(1024 * 1024)) * 65)
    (bus.folder / "aipled.toml").write_text(WITH_FONT)
    check = bus.run(BUILD / "aipledd", "--check", "--config", bus.folder / "aipled.toml")
    assert check.returncode == 1 and "it unpacks to more than 64 MiB" in check.stderr
