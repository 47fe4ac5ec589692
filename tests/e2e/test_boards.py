"""What real boards do differently: their time services, kernels, device trees and systems."""

import json
import os
import re
import struct
import time

import pytest
from harness import BUILD, FIVE, PATIENCE, ROOT, eventually
from jeepney import HeaderFields, MessageType, message_bus, new_error, new_method_return
from standin import Standin

DASHES = "40404040"


class Board:
    """The files that libboard.so shows to a process, and the stand-in's devices."""

    def __init__(self, bus):
        self.folder = bus.folder / "board"
        self.machine = Standin(bus.folder / "machine")
        self.env = self.machine.env | {"AIPLED_BOARD": str(self.folder)}
        self.env["LD_PRELOAD"] += f" {BUILD / 'tests/standin/libboard.so'}"

    def put(self, path, content=b""):
        file = self.folder / path
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(content)

    def node(self, path, properties):
        """A node of the device tree. Each property is a list of strings or of cells."""
        for name, values in properties.items():
            self.put(f"proc/device-tree/{path}/{name}", b"".join(
                value.encode() + b"\0" if isinstance(value, str) else struct.pack(">I", value)
                for value in values))

    def enable(self, unit):
        self.put(f"etc/systemd/system/multi-user.target.wants/{unit}.service")


@pytest.fixture
def board(bus):
    return Board(bus)


class Timedated:
    def __init__(self, bus):
        self.client = bus.client()
        self.client.send(message_bus.RequestName("org.freedesktop.timedate1"))

    def question(self, timeout=PATIENCE):
        while True:
            call = self.client.connection.receive(timeout=timeout)
            if call.header.message_type == MessageType.method_call:
                assert call.header.fields[HeaderFields.path] == "/org/freedesktop/timedate1"
                assert call.header.fields[HeaderFields.member] == "Get"
                assert call.body == ("org.freedesktop.timedate1", "NTPSynchronized")
                return call

    def answer(self, synchronized):
        self.client.connection.send(new_method_return(self.question(), "v", (("b", synchronized),)))

    def expect_silence(self, seconds):
        with pytest.raises(TimeoutError):
            self.question(seconds)


def start_clock(bus, board, config=FIVE):
    daemon = bus.start(config, env=board.env | {"DBUS_SYSTEM_BUS_ADDRESS": bus.address})
    daemon.show("panel", "Clock", "s", "")
    return daemon


@pytest.mark.parametrize("unit", ["chrony", "ntpsec"])
def test_the_clock_waits_until_timedated_says_that_it_is_synchronized(bus, board, unit):
    board.enable(unit)
    timedated = Timedated(bus)
    daemon = start_clock(bus, board)
    assert daemon.leds("panel") == DASHES
    timedated.answer(False)
    second = timedated.question()
    assert daemon.leds("panel") == DASHES
    timedated.client.connection.send(new_method_return(second, "v", (("b", True),)))
    eventually(lambda: daemon.leds("panel") != DASHES)
    daemon.stop()


def test_a_timedated_that_is_slow_holds_nothing_up_and_is_asked_ever_more_rarely(bus, board):
    board.enable("chrony")
    timedated = Timedated(bus)
    began = time.monotonic()
    daemon = start_clock(bus, board)
    timedated.client.connection.send(new_error(timedated.question(), "org.freedesktop.DBus.Error.TimedOut"))
    for _ in range(4):
        timedated.question()
    assert time.monotonic() - began >= 1 + 2 + 4 + 8
    assert daemon.leds("panel") == DASHES
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.leds("oven") == "065b4f66"
    daemon.stop()


@pytest.mark.parametrize("reason", ["no time service", "masked", "hardware clock", "trust-clock"])
def test_timedated_is_left_asleep_where_there_is_nothing_to_wait_for(bus, board, reason):
    if reason != "no time service":
        board.enable("chrony")
    if reason == "masked":
        (board.folder / "etc/systemd/system/chrony.service").symlink_to("/dev/null")
    if reason == "hardware clock":
        board.put("sys/class/rtc/rtc0/since_epoch", b"%d\n" % time.time())
    timedated = Timedated(bus)
    daemon = start_clock(bus, board, "trust-clock = true\n" * (reason == "trust-clock") + FIVE)
    assert daemon.leds("panel") != DASHES
    timedated.expect_silence(0.3)


@pytest.mark.parametrize("has_system_bus", [True, False])
def test_with_no_timedated_to_ask_the_clock_is_believed(bus, board, has_system_bus):
    board.enable("chrony")
    daemon = bus.start(env=board.env | ({"DBUS_SYSTEM_BUS_ADDRESS": bus.address} if has_system_bus else {}))
    daemon.show("panel", "Clock", "s", "")
    eventually(lambda: daemon.leds("panel") != DASHES)


def be_pi_4(board):
    board.machine.plug_header(chips={})
    board.node("", {"compatible": ["raspberrypi,4-model-b", "brcm,bcm2711"]})
    board.node("aliases", {"serial0": ["/soc/serial@7e215040"]})
    board.node("soc/gpio@7e200000", {"compatible": ["brcm,bcm2711-gpio"]})
    for phandle, (device, status, pins) in enumerate([
        ("serial@7e215040", "okay", []), ("spi@7e204000", "okay", [9, 10, 11]),
        ("i2c@7e804000", "okay", [2, 3]), ("spi@7e215080", "disabled", [19, 20, 21]),
    ], 300):
        board.node(f"soc/gpio@7e200000/pins{phandle}", {"phandle": [phandle], "brcm,pins": pins})
        board.node(f"soc/{device}", {"status": [status], "pinctrl-0": [phandle]})


def be_pi_5(board):
    board.machine.plug_header(chips={}, label="pinctrl-rp1")
    board.node("", {"compatible": ["raspberrypi,5-model-b", "brcm,bcm2712"]})
    gpio = "axi/rp1/gpio@d0000"
    board.node(gpio, {"compatible": ["raspberrypi,rp1-gpio"]})
    board.node(f"{gpio}/uart0", {"phandle": [1]})
    board.node(f"{gpio}/uart0/pin_txd", {"pins": ["gpio14"]})
    board.node(f"{gpio}/spi0", {"phandle": [2], "pins": ["gpio9", "gpio10", "gpio11"]})
    board.node(f"{gpio}/i2c1", {"phandle": [3], "pins": ["gpio2", "gpio3"]})
    for phandle, device in enumerate(["serial@30000", "spi@50000", "i2c@74000"], 1):
        board.node(f"axi/rp1/{device}", {"status": ["okay"], "pinctrl-0": [phandle]})
    # This GPIO20 is another controller's.
    board.node("soc/pinctrl@7d504100", {"compatible": ["brcm,bcm2712-pinctrl"]})
    board.node("soc/pinctrl@7d504100/spi10", {"phandle": [4], "pins": ["gpio20"]})
    board.node("soc/spi@7d004000", {"pinctrl-0": [4]})


def doctor(bus, board, check):
    result = bus.run(BUILD / "ledctl", "--user", "--json", "doctor", env=board.env)
    return [(finding["level"], finding["message"], finding["advice"])
            for finding in json.loads(result.stdout)["findings"] if finding["check"] == check and finding["level"] != "ok"]


@pytest.mark.parametrize("be", [be_pi_4, be_pi_5])
def test_pins_of_a_bus_that_is_on_are_warned_of_and_still_work(bus, board, be):
    be(board)
    board.machine.plug("gpiochip2", "gpiochip", label="mcp23017")
    daemon = bus.start('[display.a]\nchip = "aip1616"\nclk = 14\ndin = 10\nstb = 20\n'
                       '[display.c]\nchip = "aip33092"\ngpiochip = "mcp23017"\nscl = 2\nsda = 9\n'
                       '[display.b]\nchip = "aip33092"\nscl = 3\nsda = 6\n', simulate=False, env=board.env)
    daemon.show("a", "Text", "s", "1234")
    assert daemon.get("a", "Health") == "ok"
    expected = ["GPIO10 belongs to SPI", "GPIO14 belongs to a UART", "GPIO3 belongs to I2C"]
    assert sorted(re.findall(r"(GPIO\d+ belongs to .*?);", daemon.log())) == expected
    assert sorted(found[:2] for found in doctor(bus, board, "line")) == [("note", text) for text in expected]


@pytest.mark.parametrize("be, health", [(be_pi_4, "ok"), (be_pi_5, "absent")])
def test_a_pi_5s_boot_eeprom_is_refused_by_any_name(bus, board, be, health):
    be(board)
    for node in ("spidev0.0", "spidev10.0"):
        board.machine.plug(node, "spidev")
    (board.machine.folder / "dev/panel").symlink_to("spidev10.0")
    daemon = bus.start("".join(
        f'[display.{name}]\nchip = "aip1616"\nport = "spidev"\ndevice = "/dev/{node}"\n'
        for name, node in (("a", "spidev0.0"), ("b", "panel"))), simulate=False, env=board.env)
    eventually(lambda: (daemon.get("a", "Health"), daemon.get("b", "Health")), ("ok", health))
    assert ("boot EEPROM" in daemon.get("b", "HealthDetail")) == (health == "absent")
    assert any("boot EEPROM" in found[1] for found in doctor(bus, board, "device")) == (health == "absent")


def test_a_kernel_that_denies_real_time_is_named(bus, board):
    daemon = bus.start(env=board.env | {"AIPLED_RT_GROUP_SCHED": "y"})
    assert not daemon.get("", "Realtime")
    assert "CONFIG_RT_GROUP_SCHED" in daemon.log() and "ulimit" not in daemon.log()


@pytest.mark.parametrize("apt, is_too_old", [("1.8.2.3", True), ("2.2.4", True), ("2.6.1", False), ("3.0.3", False)])
def test_the_installer_says_at_once_that_a_system_is_too_old(bus, apt, is_too_old):
    # A copy, whose build ends the install before it can touch this machine.
    scripts = bus.folder / "scripts"
    scripts.mkdir()
    for name, text in {"install": (ROOT / "scripts/install").read_text(), "packages.sh": "",
                       "build-package": "#!/bin/sh\nexit 77", "dpkg-query": f"#!/bin/sh\necho {apt}"}.items():
        (scripts / name).write_text(text)
        (scripts / name).chmod(0o755)
    result = bus.run(scripts / "install", env={"PATH": f"{scripts}:{os.environ['PATH']}"})
    assert (result.returncode, "too old" in result.stderr) == ((1, True) if is_too_old else (77, False))
