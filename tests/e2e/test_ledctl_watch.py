"""What ledctl snapshot and ledctl watch draw."""

import io
import os
import pty
import re
import select
import signal
import termios

import pytest
from harness import BUILD, FIVE, PATIENCE, eventually
from PIL import Image

CLOCK = """
[display.x]
chip = "aip1652"
device = "/dev/ttyUSB0"
board = "clock"
indicators.alarm = {grid = 4, seg = 8}
"""


def test_plain_digits_have_dots_a_colon_and_indicators(bus):
    bus.start(FIVE + CLOCK)
    bus.ledctl("text", "meter", "5.67.8")
    bus.ledctl("text", "x", "12:34")
    bus.ledctl("indicator", "x", "alarm", "on")
    assert bus.ledctl("snapshot", "meter").splitlines() == [
        "meter (aip1652)",
        " _   _   _   _",
        "|_  |_    | |_|",
        " _|.|_|   |.|_|",
    ]
    assert bus.ledctl("snapshot", "x").splitlines() == [
        "x (aip1652)",
        "     _     _",
        "  |  _| o  _| |_|",
        "  | |_  o  _|   |",
        "[#] alarm",
    ]


def test_plain_dots_show_grey_levels(bus, daemon):
    bus.ledctl("raw", "glow", "00011040ff", "--width", "5", "--height", "1")
    assert bus.ledctl("snapshot", "glow").splitlines()[1] == ". : - * #" + " ." * 11


def test_with_no_terminal_watch_prints_each_display_once(bus, daemon):
    assert sorted(re.findall(r"(\w+) \(aip", bus.ledctl("watch"))) == ["glow", "meter", "oven", "panel", "sign"]
    assert [shot["display"] for shot in bus.json("watch", "sign", "oven")] == ["sign", "oven"]
    assert "\noven 00000000\n" in bus.ledctl("snapshot", "--hex")


def test_a_png_lights_what_the_display_does(bus, daemon):
    def drawn(*display):
        return Image.open(io.BytesIO(bus.ledctl("snapshot", *display, "--png", "-", text=False)))

    def lit_box(display):
        return drawn(display).getchannel("R").point(lambda red: red > 200).getbbox()

    assert lit_box("sign") is None and lit_box("oven") is None
    bus.ledctl("raw", "sign", "ff", "--x", "31", "--width", "1", "--height", "1")
    left, top, right, bottom = lit_box("sign")
    assert left > 0.85 * drawn("sign").width and bottom < 0.3 * drawn("sign").height
    bus.ledctl("raw", "oven", "08000000")
    left, top, right, bottom = lit_box("oven")
    assert right - left > 2 * (bottom - top) and top > drawn("oven").height / 2
    assert drawn().width > drawn("sign").width and drawn().height > drawn("sign").height
    assert "cannot write" in bus.ledctl("snapshot", "--png", bus.folder, status=1)


class Terminal:
    """ledctl watch on a terminal of 80x24."""

    def __init__(self, bus, **env):
        self.outside, self.inside = pty.openpty()
        termios.tcsetwinsize(self.inside, (24, 80))
        self.mode = termios.tcgetattr(self.inside)
        self.output = b""
        self.process = bus.spawn(BUILD / "ledctl", "--user", "watch", stdin=self.inside, stdout=self.inside,
                                 env={"TERM": "xterm", "NO_COLOR": ""} | env, cwd=bus.folder)
        self.expect("q quits")

    def read(self):
        while select.select([self.outside], [], [], 0)[0]:
            self.output += os.read(self.outside, 65536)
        return self.output

    def expect(self, text):
        eventually(lambda: text.encode() in self.read())

    def is_restored(self):
        return termios.tcgetattr(self.inside) == self.mode and self.read().endswith(b"\x1b[?7h\x1b[?25h")

    def __enter__(self):
        return self

    def __exit__(self, *_):
        os.close(self.outside)
        os.close(self.inside)


@pytest.mark.parametrize("no_color", ["", "1"])
def test_five_displays_fit_below_other_text(bus, daemon, no_color):
    with Terminal(bus, NO_COLOR=no_color) as terminal:
        first = terminal.output[:terminal.output.index(b"q quits")].decode()
    lines = re.sub(r"\x1b\[[\d;?]*\w|\r", "", first).split("\n")
    assert len(lines) <= 19 and max(map(len, lines)) <= 80 and "".join(lines).count("(aip") == 5
    assert ("8;5;" in first) != bool(no_color)
    assert not re.search(r"\x1b\[(2J|H|\?1049h)", first)


def test_watch_follows_the_leds_presses_keys_and_quits(bus, daemon):
    with Terminal(bus, NO_COLOR="1") as terminal:
        bus.ledctl("text", "oven", "8")
        terminal.expect("|_|")
        assert not terminal.is_restored()
        # A loaded machine can miss one short press.
        eventually(lambda: os.write(terminal.outside, b"3") and b"KS3 release" in terminal.read())
        daemon.stop()
        terminal.expect("not running")
        os.write(terminal.outside, b"q")
        eventually(terminal.is_restored)
        assert terminal.process.wait(PATIENCE) == 0


def test_watch_presses_the_keys_after_the_ninth_with_letters(bus):
    bus.start('[display.pad]\nchip = "tm1638"\nboard = "qyf"\nclk = 1\ndio = 2\nstb = 3\n')
    with Terminal(bus, NO_COLOR="1") as terminal:
        terminal.expect("1 to 9 and a to g press the keys of pad")
        eventually(lambda: os.write(terminal.outside, b"g") and b"S16 release" in terminal.read())


def test_watch_ends_when_the_bus_does(bus, daemon):
    with Terminal(bus) as terminal:
        bus.processes[0].kill()
        eventually(lambda: terminal.read() and terminal.process.poll(), 1)
        assert terminal.is_restored()


@pytest.mark.parametrize(("ending", "status"), [(signal.SIGTERM, 0), (signal.SIGUSR1, -signal.SIGUSR1)])
def test_a_signal_gives_the_terminal_back(bus, daemon, ending, status):
    with Terminal(bus) as terminal:
        terminal.process.send_signal(signal.SIGTSTP)
        eventually(terminal.is_restored)
        eventually(lambda: terminal.process.send_signal(signal.SIGCONT) or not terminal.is_restored())
        terminal.process.send_signal(ending)
        eventually(terminal.is_restored)
        assert terminal.process.wait(PATIENCE) == status
