"""Simulated TM1638 modules."""

import pytest
from harness import eventually
from sigrok import decode, record

MODULE = '[display.d]\nchip = "tm1638"\nclk = 1\ndio = 2\nstb = 3\n'
ON_SPI = '[display.d]\nchip = "aip1638"\nport = "spidev"\ndevice = "/dev/spidev0.0"\n'
LED_AND_KEY = 'board = "led-and-key"\n'


def hold(bus, keys):
    client = bus.client()
    client.connection.send(client.message("d", "Simulator.Press", "sa{sv}", keys, {"hold": ("x", 10000)}))


def test_an_led_and_key_shows_eight_digits_lights_an_led_and_tells_two_keys(bus):
    daemon, listener = bus.start(MODULE + LED_AND_KEY + "repeat-delay-ms = 0\nlong-press-ms = 0"), bus.client()
    listener.subscribe("Key")
    bus.ledctl("text", "d", "12345678")
    bus.ledctl("indicator", "d", "led-3", "on")
    assert daemon.chip("d")["ram"][:16].hex(" ", 2) == "0600 5b00 4f01 6600 6d00 7d00 0700 7f00"
    hold(bus, "5")
    assert listener.next_signal("Key")[:3] == (5, "S5", "press")
    hold(bus, "S2")
    assert listener.next_signal("Key")[:3] == (2, "S2", "press")
    assert daemon.call("d", "Keypad.GetAllPressed") == ([2, 5],)
    assert daemon.call("d", "Keypad.GetPressed") == (2,)

    # A short press is answered while the long ones last.
    bus.ledctl("sim", "press", "d", "8")
    assert daemon.call("d", "Keypad.GetAllPressed")[0][:2] == [2, 5]
    assert daemon.chip("d")["breaches"] == 0
    daemon.inject("d", "unplug")
    eventually(lambda: daemon.call("d", "Keypad.GetAllPressed"), ([],))
    eventually(lambda: daemon.get("d", "Health"), "degraded")


def test_a_qyf_has_a_segment_on_each_grid_as_in_the_datasheets_common_anode_example(bus):
    daemon = bus.start(MODULE + 'board = "qyf"')
    bus.ledctl("text", "d", "0", "--align", "right")
    assert daemon.chip("d")["ram"][:16].hex(" ", 2) == "0100 0100 0100 0100 0100 0100 0000 0000"
    hold(bus, "1+16")
    eventually(lambda: daemon.call("d", "Keypad.GetAllPressed"), ([1, 16],))


@pytest.mark.parametrize("module, mode", [(MODULE, "cpol=1:cpha=1"), (ON_SPI, "cpol=0:cpha=0")], ids=["gpio", "spidev"])
def test_sigrok_reads_it_as_spi_lsb_first(bus, module, mode):
    def act(daemon):
        if module == MODULE:
            hold(bus, "2+5")
            eventually(lambda: daemon.call("d", "Keypad.GetAllPressed"), ([2, 5],))
        daemon.show("d", "Text", "s", "1234")

    trace = record(bus, module + LED_AND_KEY, act)
    transfers = decode(bus, trace, f"spi:clk=d_clk:mosi=d_dio:cs=d_stb:{mode}:bitorder=lsb-first", "spi=mosi-transfer")
    assert transfers[:3] == ["40", "C0" + " 00" * 16, "8F"]
    assert any(transfer.startswith("C0 06 00 5B 00 4F 00 66") for transfer in transfers)
    assert ("42 10 01 00 00" in transfers) == (module == MODULE)
