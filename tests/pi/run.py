"""run.py WORK PACKAGE REPLAY: runs the checks in the guest, then judges what its pins did."""

import random
import shutil
import subprocess
import sys
import tomllib
from itertools import islice
from pathlib import Path

import machine
from register_trace import read_scenes

HERE = Path(__file__).resolve().parent
FIVE = HERE.parent / "e2e/five.toml"
PATIENCE = 600
PIN_KEYS = ("clk", "din", "stb", "dio", "cs", "wr", "data", "rd", "scl", "sda")
SPI_PINS = {"aip1616": ("clk", "din", "stb"), "aip1632c": ("wr", "data", "cs"),
            "aip33092": ("scl", "sda")}


def matrices(seed):
    noise = random.Random(seed)
    sign = bytes(noise.choice((0, 255)) for _ in range(32 * 8))
    # Address 2x + y/4 holds pixel (x, y) in bit y mod 4.
    sign_ram = bytes(sum(1 << bit for bit in range(4) if sign[(4 * half + bit) * 32 + x])
                     for x in range(32) for half in range(2))
    glow = noise.randbytes(16 * 9)
    return {"sign": (f"raw sign {sign.hex()}", sign_ram.hex()),
            "glow": (f"raw glow {glow.hex()}", glow.hex())}


# For each display, the words for ledctl and the RAM that they must leave.
PICTURES = {
    "first": {"oven": ("text oven 1234", "065b4f66"),
              "panel": ("number panel -56", "00406d7d"),
              "meter": ("text meter 3.1416", "cf0666067d"), **matrices(1)},
    "second": {"oven": ("text oven 80", "7f3f0000"),
               "panel": ("text panel 4321", "664f5b06"),
               "meter": ("number meter 25", "0000005b6d"), **matrices(2)},
    "relatives": {"kitchen": ("text kitchen 12:34", "06db4f66"),
                  "desk": ("text desk 1234567.8", "06005b004f0066006d007d0087007f00")},
}

# For each of the guest's marks, the config that was in use and the picture that was sent last.
SCENES = {
    "gpiod": ("gpiod", "first"),
    "after-kill": ("gpiod", "second"),
    "relatives": ("relatives", "relatives"),
    "gpiomem": ("gpiomem", "first"),
    "spidev": ("spidev", "first"),
}


def write_overlay(overlay, package):
    shutil.rmtree(overlay, ignore_errors=True)
    shutil.copytree(HERE / "guest", overlay)
    test = overlay / "test"
    shutil.copy(package, test / "aipled.deb")
    shutil.copy(HERE.parents[1] / "scripts/checks.sh", test)
    five = FIVE.read_text().replace("/dev/serial0", "/dev/ttyAMA0")
    (test / "gpiod.toml").write_text(five)
    (test / "gpiomem.toml").write_text("\n\n".join(
        table if "device" in table else table + '\nport = "gpiomem"' for table in five.split("\n\n")))
    for name, picture in PICTURES.items():
        (test / f"{name}.picture").write_text("".join(f"{words}\n" for words, _ in picture.values()))


def steps_of(display, scene, commands):
    """What the chip of this display saw, in the words of replay."""
    if display.get("port") == "spidev":
        bus = machine.SPI_BUSES[int(display["device"].removeprefix("/dev/spidev")[0])]
        pins = dict(zip(bus, SPI_PINS[display["chip"]]))
    elif "device" in display:
        return "uart", [f"uart {command.hex(' ')}" for command in commands]
    else:
        pins = {display[key]: key for key in PIN_KEYS if key in display}
    # Only a data line is ever driven by a chip; the others keep their level when they are let go.
    return "pins", [f"{pins[gpio]} {level}" for gpio, level in scene.edges
                    if gpio in pins and (level != "z" or pins[gpio] in ("dio", "data"))]


def clocks_per_command(scene, bus):
    """How often the clock rose in each stretch with the select low."""
    clock, _, select = bus
    counts, selected = [], False
    for gpio, level in scene.edges:
        if gpio == select:
            selected = level == "0"
            counts += [0] * selected
        elif gpio == clock and level == "1" and selected:
            counts[-1] += 1
    return counts


def judge_pictures(work, replay):
    scenes = read_scenes(work / "trace.txt")
    capture = iter((work / "uart0.bin").read_bytes())
    commands = {mark: [bytes(islice(capture, length)) for length in scene.bursts]
                for mark, scene in scenes.items()}
    for mark, (config, picture) in SCENES.items():
        displays = tomllib.loads((work / f"overlay/test/{config}.toml").read_text())["display"]
        for name, display in displays.items():
            port, steps = steps_of(display, scenes[mark], commands[mark])
            held = subprocess.check_output([replay, display["chip"], port], text=True,
                                           input="".join(f"{step}\n" for step in steps)).strip()
            expected = "lit " + PICTURES[picture][name][1].ljust(2 * 144, "0")
            if held != expected:
                yield f"    expected: {expected}\n         got: {held}"
            yield f"{'PASS' if held == expected else 'FAIL'} picture-{mark}-{display['chip']}"
    # The guest is so slow that a refresh may have mended a picture, but not the first command.
    for number in (0, 1):
        counts = clocks_per_command(scenes["spidev"], machine.SPI_BUSES[number])
        whole = any(counts) and all(count % 8 == 0 for count in counts)
        if not whole:
            yield f"    clocks in each command: {counts}"
        yield f"{'PASS' if whole else 'FAIL'} no-stray-clock-on-spi-{number}"


def report(lines):
    failed = False
    for line in lines:
        if not line.startswith("MARK"):
            print(line, flush=True)
        failed |= line.startswith("FAIL")
    return failed


def main(work, package, replay):
    write_overlay(work / "overlay", package)
    failed = report(machine.run(work, work / "overlay", PATIENCE))
    return int(report(judge_pictures(work, replay)) or failed)


if __name__ == "__main__":
    sys.exit(main(*(Path(word).resolve() for word in sys.argv[1:])))
