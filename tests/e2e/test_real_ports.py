"""The daemon without --simulate, through the real libgpiod and libserialport, on the stand-in."""

import fcntl
import os
import re
import subprocess

import pytest
from harness import BUILD, FIVE, PATIENCE, SANITIZED, eventually
from standin import ON_HEADER, Standin

DIGITS = bytes.fromhex("065b4f66")
# For each display: a frame, and how the chip's RAM then begins. The rest of it is 0.
PICTURES = {
    "oven": (DIGITS, "065b4f66"),
    "panel": (DIGITS, "065b4f66"),
    "meter": (DIGITS + b"\xed", "065b4f66ed"),
    "sign": (b"\xff\xff" + bytes(254), "010001"),
    "glow": (bytes(range(1, 145)), bytes(range(1, 145)).hex()),
}
OVEN = '[display.oven]\nchip = "aip1616"\n'


@pytest.fixture
def machine(bus):
    return Standin(bus.folder / "machine")


@pytest.fixture
def pi(machine):
    machine.plug_header()
    machine.plug_uart()
    return machine


def start(bus, machine, config=FIVE, *flags):
    return bus.start(config, *flags, simulate=False, env=machine.env)


def expect_picture(machine, daemon, name):
    def shown():
        chip = machine.report(daemon.process)["chips"].get(name)
        return chip and (chip["ram"], chip["lit"])

    eventually(shown, (PICTURES[name][1].ljust(288, "0"), True))


def send(daemon, name):
    daemon.call(name, "Display.ShowFrame", "aya{sv}", PICTURES[name][0], {})


def expect_healthy(daemon, name):
    def health():
        # A sanitized stand-in on a slow machine is a slow wire, and the daemon is right to say so.
        if SANITIZED and daemon.get(name, "HealthDetail").startswith("the wire is too slow to "):
            return "ok"
        return daemon.get(name, "Health")

    eventually(health, "ok")


def expect_working(machine, daemon, names=PICTURES):
    for name in names:
        send(daemon, name)
    for name in names:
        expect_picture(machine, daemon, name)
        chip = machine.report(daemon.process)["chips"][name]
        assert chip["breaches"] == 0, chip["last_breach"]
        expect_healthy(daemon, name)


def expect_absent(daemon, name, *words):
    eventually(lambda: daemon.get(name, "Health"), "absent")
    for word in words:
        eventually(lambda: word in daemon.get(name, "HealthDetail"))
        eventually(lambda: word in daemon.log())


def expect_only_absent(machine, daemon, name, *words):
    expect_absent(daemon, name, *words)
    expect_working(machine, daemon, PICTURES.keys() - {name})
    send(daemon, name)


def expect_back(machine, daemon, name):
    expect_picture(machine, daemon, name)
    expect_healthy(daemon, name)


def test_drives_all_five_chips(bus, pi):
    expect_working(pi, start(bus, pi))


@pytest.mark.skipif(SANITIZED, reason="the stand-in traps each store, and is then too slow for healthy displays")
def test_drives_four_chips_through_the_registers(bus, pi):
    pi.plug("gpiomem", "registers")
    config = re.sub(r'(chip = "aip(?!1652).*)', r'\1\nport = "gpiomem"', FIVE)
    daemon = start(bus, pi, config)
    expect_working(pi, daemon)
    assert pi.report(daemon.process)["devices"]["gpiochip0"]["stores"] > 2 * 1192


def test_two_threads_share_the_registers(bus, pi):
    pi.plug("gpiomem", "registers")
    config = FIVE.partition("[display.meter]")[0].replace("dio = 24", "dio = 24\nscan-keys = false")
    daemon = start(bus, pi, config.replace("chip = ", 'port = "gpiomem"\nchip = '))
    expect_working(pi, daemon, ["oven", "panel"])
    assert pi.report(daemon.process)["devices"]["gpiochip0"]["stores"] > 2 * 64


@pytest.mark.parametrize("quirk", ["", "mode-0-neighbour", "mode-3-neighbour", "cuts-short",
                                   "half-duplex"])
def test_drives_three_chips_through_spidev(bus, machine, quirk):
    config = ""
    # The AiP33092 has no select, and so no neighbour.
    names = ["oven", "sign"] if "neighbour" in quirk else ["oven", "sign", "glow"]
    for number, name in enumerate(names):
        chip = ON_HEADER[name]["chip"]
        machine.plug(f"spidev{number}.0", "spidev", chips={name: {"chip": chip}}, quirks=[quirk])
        config += (f'[display.{name}]\nchip = "{chip}"\nport = "spidev"\n'
                   f'device = "/dev/spidev{number}.0"\n')
    expect_working(machine, start(bus, machine, config), names)


@pytest.mark.skipif(SANITIZED, reason="a sanitized stand-in cannot keep an edge within 5 us")
def test_drives_an_aip1652_on_any_line(bus, machine):
    machine.plug_header(chips={"meter": {"chip": "aip1652", "sda": 25}})
    daemon = start(bus, machine, '[display.meter]\nchip = "aip1652"\nsda = 25\n')
    send(daemon, "meter")
    expect_picture(machine, daemon, "meter")


def test_hears_a_key(bus, pi):
    daemon = start(bus, pi)
    expect_working(pi, daemon, ["panel"])
    listener = bus.client()
    listener.subscribe("Key")
    pi.report(daemon.process, press="panel", key=3)
    assert listener.next_signal("Key")[:3] == (3, "KS3", "press")


def test_lines_are_idle_when_taken_and_when_given_back(bus, pi):
    daemon = start(bus, pi)
    expect_working(pi, daemon)
    daemon.stop()
    report = pi.report(daemon.process)
    lines = report["devices"]["gpiochip0"]["lines"]
    assert len(lines) == 11
    for offset, line in lines.items():
        high = offset not in ("5", "6")
        assert (line["requests"], line["requested_level"]) == (1, high), offset
        assert (line["consumer"], line["level"]) == ("", high), offset
        assert line["pull"] == ("up" if high else "down"), offset
    assert [chip["breaches"] for chip in report["chips"].values()] == [0] * 5


@pytest.mark.parametrize("header, other", [("gpiochip0", "gpiochip4"), ("gpiochip4", "gpiochip0")])
def test_one_config_finds_a_pi_5s_header_at_either_number(bus, machine, header, other):
    machine.plug_header(header, label="pinctrl-rp1")
    machine.plug(other, "gpiochip", label="gpio-brcmstb@107d508500")
    machine.plug_uart()
    daemon = start(bus, machine)
    expect_working(machine, daemon)
    assert machine.report(daemon.process)["devices"][other]["lines"] == {}


def test_a_pi_5s_bunched_writes_break_no_rule(bus, machine):
    machine.plug_header(label="pinctrl-rp1", quirks=["posted-writes"])
    machine.plug_uart()
    expect_working(machine, start(bus, machine))


def test_one_chips_pins_may_be_on_several_controllers(bus, machine):
    machine.plug("gpiochip0", "gpiochip", label="bank-a")
    machine.plug("gpiochip1", "gpiochip", label="bank-b")
    daemon = start(bus, machine, OVEN + 'gpiochip = "bank-a"\nclk = 3\ndin = 4\n'
                                        'stb = { gpiochip = "bank-b", line = 3 }\n')
    daemon.show("oven", "Text", "s", "1234")
    devices = machine.report(daemon.process)["devices"]
    first, second = devices["gpiochip0"]["lines"], devices["gpiochip1"]["lines"]
    assert (set(first), set(second)) == ({"3", "4"}, {"3"})
    # A command has at least eight clocks under its strobe.
    assert first["3"]["edges"] >= 8 * second["3"]["edges"] > 0


def test_finds_lines_by_name(bus, machine):
    machine.plug_header(label="other-board", names=["", "GPIO17", "PA7", "SPI_MOSI"],
                        chips={"oven": {"chip": "aip1616", "clk": 1, "din": 3, "stb": 2}})
    daemon = start(bus, machine, OVEN + 'clk = "GPIO17"\ndin = "SPI_MOSI"\nstb = "PA7"\n')
    expect_working(machine, daemon, ["oven"])


def test_a_busy_line_is_named_with_its_holder_and_taken_when_free(bus, pi):
    pi.put("busy/gpiochip0.23", "w1-gpio")
    daemon = start(bus, pi)
    expect_only_absent(pi, daemon, "panel", "GPIO23", '"w1-gpio"')
    assert "24" not in pi.report(daemon.process)["devices"]["gpiochip0"]["lines"]
    pi.remove("busy/gpiochip0.23")
    expect_back(pi, daemon, "panel")


def test_a_locked_uart_is_named_with_its_holder_and_taken_when_free(bus, pi):
    with open(pi.folder / "dev/ttyAMA0") as port:
        fcntl.flock(port, fcntl.LOCK_EX)
        daemon = start(bus, pi)
        expect_only_absent(pi, daemon, "meter", "/dev/serial0 is in use", f"process {os.getpid()}")
    expect_back(pi, daemon, "meter")


def test_a_uart_may_come_late_be_pulled_and_come_back_by_another_name(bus, machine):
    machine.plug_header()
    daemon = start(bus, machine)
    expect_only_absent(machine, daemon, "meter", "/dev/serial0 does not exist")
    machine.plug_uart("ttyUSB0")
    expect_back(machine, daemon, "meter")
    machine.remove("dev/ttyUSB0")
    expect_only_absent(machine, daemon, "meter", "/dev/serial0")
    machine.plug_uart("ttyUSB1")
    expect_back(machine, daemon, "meter")


def test_a_gpio_adapter_may_come_late_be_pulled_and_come_back(bus, pi):
    config = FIVE.replace(OVEN, OVEN + 'gpiochip = "cp210x"\n')
    pi.plug_header(chips={name: chip for name, chip in ON_HEADER.items() if name != "oven"})
    daemon = start(bus, pi, config)
    for name in ("gpiochip1", "gpiochip2"):
        expect_only_absent(pi, daemon, "oven", '"cp210x"')
        pi.plug(name, "gpiochip", label="cp210x", chips={"oven": ON_HEADER["oven"]})
        expect_back(pi, daemon, "oven")
        pi.remove(f"dev/{name}")


def test_the_mini_uart_is_refused_with_both_ways_out(bus, machine):
    machine.plug_header()
    machine.plug_uart("ttyS0", quirks=["no-parity"])
    expect_only_absent(machine, start(bus, machine), "meter", "parity", "mini UART", "PL011", "sda")


def test_an_aip1651_that_is_not_there_gives_no_ack(bus, pi):
    pi.plug_header(chips={})
    daemon = start(bus, pi)
    eventually(lambda: "ACK" in daemon.get("panel", "HealthDetail"))
    assert daemon.get("panel", "Health") != "ok"


def test_simulate_opens_no_device(bus, pi):
    daemon = bus.start(env=pi.env)
    for name, (frame, _) in PICTURES.items():
        daemon.show(name, "Frame", "ay", frame)
    daemon.stop()
    assert pi.report(daemon.process)["opened"] == []


def test_check_opens_no_device(bus, pi):
    config = bus.folder / "five.toml"
    config.write_text(FIVE)
    check = bus.spawn(BUILD / "aipledd", "--check", "--config", config, env=pi.env)
    assert check.wait(PATIENCE) == 0
    assert pi.report(check)["opened"] == []


def test_a_trace_of_real_ports_holds_what_was_sent(bus, pi):
    trace = bus.folder / "pins.vcd"
    daemon = start(bus, pi, FIVE, "--trace", trace)
    expect_working(pi, daemon, ["oven", "meter"])
    daemon.stop()

    def decode(decoder, row):
        command = ["sigrok-cli", "-I", "vcd:downsample=100:compress=20000", "-i", trace,
                   "-P", decoder, "-A", row]
        text = subprocess.run(command, check=True, capture_output=True, text=True).stdout
        return " ".join(line.split()[-1] for line in text.splitlines())

    spi = "spi:clk=oven_clk:mosi=oven_din:cs=oven_stb:cpol=1:cpha=1:bitorder=lsb-first"
    assert "06 00 5B 00 4F 00 66" in decode(spi, "spi=mosi-data")
    uart = "uart:rx=meter_sda:baudrate=19200:parity=odd"
    assert "08 06 5B 4F 66 ED" in decode(uart, "uart=rx-data")


@pytest.mark.parametrize("wiring, keys, ram", [
    ({"chip": "tm1637", "clk": 17, "dio": 27}, "scan-keys = true", "065b4f66"),
    ({"chip": "tm1638", "clk": 17, "dio": 27, "stb": 22}, "scan-keys = true", "06005b004f0066"),
    ({"chip": "tm1640", "clk": 17, "din": 27}, "", "065b4f66"),
    ({"chip": "aip650", "clk": 17, "dat": 27}, "scan-keys = true", "065b4f66"),
], ids=lambda value: value["chip"] if isinstance(value, dict) else "")
def test_each_relative_works_through_libgpiod(bus, machine, wiring, keys, ram):
    machine.plug_header(chips={"d": wiring})
    daemon = start(bus, machine, "[display.d]\n" + "".join(f"{key} = {value!r}\n" for key, value in wiring.items()) + keys)
    daemon.show("d", "Text", "s", "1234")
    chip = machine.report(daemon.process)["chips"]["d"]
    assert (chip["ram"], chip["lit"], chip["last_breach"]) == (ram.ljust(288, "0"), True, "")
    if keys:
        eventually(lambda: machine.report(daemon.process, press="d", key=12) and daemon.call("d", "Keypad.GetPressed"), (12,))
