"""A clock's day and month names, from locales that the tests generate, and its afternoon mark."""

import shutil
import subprocess

import pytest
from harness import FIVE, preloading, refusal

# The daemon's clock stands at 00:05 UTC on 1970-01-01, which is Wednesday evening in New York.
ZONE = "America/New_York"
CONFIG = "trust-clock = true\n" + FIVE + """
[display.long]
chip = "aip1632c"
mode = "32x8"
wr = 2
data = 3
""" + "".join(f"[[display.long.tile]]\ncs = {7 + n}\nx = {32 * n}\n" for n in range(8)) + """
[display.bedside]
chip = "aip1652"
device = "/dev/tty-bedside"
digits = 4
indicators = { evening = { grid = 5, seg = 1 } }
"""


def localedef(folder, source, charmap, *where):
    """Only LC_TIME, since sorting tables take seconds. For the rest it warns, and exits with 1."""
    (folder / "source").write_text(f'LC_TIME\ncopy "{source}"\nEND LC_TIME\n')
    result = subprocess.run(["localedef", "-c", "--quiet", "-i", folder / "source", "-f", charmap, *where])
    assert result.returncode <= 1


@pytest.fixture
def locales(bus):
    folder = bus.folder / "usr/lib/locale"
    folder.mkdir(parents=True)
    bus.env["LOCPATH"] = str(folder)
    return folder


def start(bus):
    return bus.start(CONFIG, "--state-dir", bus.folder / "state", env=preloading("libfrozen_clock.so"))


def reads(daemon, display, text):
    lit = daemon.leds(display)
    daemon.show(display, "Text", "s", text, align="center", layer="model")
    same = daemon.leds(display) == lit
    daemon.call(display, "Display.Clear", "a{sv}", {"layer": ("s", "model")})
    daemon.call(display, "Display.Sync")
    return same


def test_a_locale_that_is_not_generated_gets_the_command_and_then_works_with_no_restart(bus, locales):
    daemon = start(bus)
    clock = ["clock", "sign", "%a %b", "--zone", ZONE]
    localedef(bus.folder, "fr_FR", "ISO-8859-1", "--prefix", bus.folder, "fr_FR")
    said = bus.ledctl(*clock, "--locale", "de_DE", status=1)
    assert "echo 'de_DE.UTF-8 UTF-8' | sudo tee -a /etc/locale.gen && sudo locale-gen" in said
    # As locale-gen does.
    (locales / "locale-archive").unlink()
    localedef(bus.folder, "de_DE", "UTF-8", "--prefix", bus.folder, "de_DE.UTF-8")
    for name in ("de_DE", "de_DE.UTF-8", "de-de"):
        bus.ledctl(*clock, "--locale", name)
        assert reads(daemon, "sign", "Mi Dez")
    for flags in ([], ["--locale", "C"], ["--locale", "C.UTF-8"]):
        bus.ledctl("clock", "long", *clock[2:], *flags)
        assert reads(daemon, "long", "Wed Dec")


@pytest.mark.parametrize("locale, charmap", [("ru_RU", "UTF-8"), ("fr_FR", "ISO-8859-1"), ("el_GR", "ISO-8859-7"),
                                             ("en_US", "ISO-8859-1")])
def test_names_and_dates_are_those_that_date_writes(bus, locales, locale, charmap):
    localedef(bus.folder, locale, charmap, locales / locale)
    daemon = start(bus)
    for conversions in ("%a %A %b %h", "%-d %B %p", "%x %X", "%c", "%r"):
        date = bus.run("date", "-d", "@300", "+" + conversions, env={"LC_ALL": locale, "TZ": ZONE}, encoding=charmap)
        daemon.show("long", "Clock", "s", conversions, zone=ZONE, locale=locale)
        assert reads(daemon, "long", date.stdout.removesuffix("\n")), date.stdout


def test_flags_and_widths_count_letters_and_not_bytes(bus, locales):
    localedef(bus.folder, "ru_RU", "KOI8-R", locales / "ru_RU.koi8r")
    daemon = start(bus)
    daemon.show("long", "Clock", "s", "%^b|%4a|", zone=ZONE, locale="ru_RU")
    assert reads(daemon, "long", "ДЕК|  Ср|")


def test_a_saved_clock_whose_locale_has_gone_lies_dormant(bus, locales):
    localedef(bus.folder, "de_DE", "ISO-8859-1", locales / "de_DE")
    daemon = start(bus)
    bus.ledctl("clock", "sign", "%a %b", "--zone", ZONE, "--locale", "de_DE", "--persist")
    daemon.stop()
    shutil.move(locales / "de_DE", bus.folder)
    daemon = start(bus)
    assert "is not generated" in bus.ledctl("layers", "sign") and daemon.leds("sign") == "00" * 256
    shutil.move(bus.folder / "de_DE", locales)
    bus.ledctl("reload")
    daemon.call("sign", "Display.Sync")
    assert reads(daemon, "sign", "Mi Dez")


def test_odd_names_and_damaged_locales_are_refused(bus, locales):
    localedef(bus.folder, "de_DE", "ISO-8859-1", "--prefix", bus.folder, "de_DE")
    archive = (locales / "locale-archive").read_bytes()
    daemon = start(bus)
    for name in ("German", "de", "../locale/de_DE", "de_DE'x", "."):
        error, message = refusal(lambda: daemon.show("sign", "Clock", "s", "%a", locale=name))
        assert error == "InvalidArgument" and "such as de_DE" in message and "sudo" not in message
    for damaged in (b"", archive[:20], archive[:len(archive) // 2], archive[:4] + b"\xff" * 100):
        (locales / "locale-archive").write_bytes(damaged)
        assert "not generated" in refusal(lambda: daemon.show("sign", "Clock", "s", "%a", locale="de_DE"))[1]


def test_the_afternoon_lights_the_last_dot_or_an_indicator(bus):
    daemon = start(bus)

    def ram(zone, mark):
        bus.ledctl("clock", "bedside", "%-I:%M", "--zone", zone, "--pm", mark)
        return daemon.chip("bedside")["ram"][:5].hex(" ")

    assert ram("Asia/Bangkok", "dot") == ram("Asia/Bangkok", "evening") == "00 87 3f 6d 00"
    assert ram(ZONE, "dot") == "00 87 3f ed 00"
    assert ram(ZONE, "evening") == "00 87 3f 6d 01"
    assert "has no dot" in bus.ledctl("clock", "oven", "--pm", "dot", status=1)
