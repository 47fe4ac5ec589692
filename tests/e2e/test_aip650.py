"""A simulated AiP650."""

from harness import eventually
from sigrok import decode, record

MODULE = '[display.d]\nchip = "tm1650"\nclk = 1\ndat = 2\nscan-keys = true\n'


def hold(bus, keys):
    client = bus.client()
    client.connection.send(client.message("d", "Simulator.Press", "sa{sv}", keys, {"hold": ("x", 10000)}))


def test_sigrok_reads_it_as_i2c(bus):
    def act(daemon):
        daemon.show("d", "Text", "s", "1.234")
        hold(bus, "DIG2-KI5")
        eventually(lambda: daemon.call("d", "Keypad.GetPressed"), (12,))
        assert daemon.chip("d")["breaches"] == 0

    notes = decode(bus, record(bus, MODULE, act), "i2c:scl=d_clk:sda=d_dat:address_format=unshifted",
                   "i2c=address-write:address-read:data-write:data-read:ack:nack:stop")
    wire = " ".join(note.rpartition(": ")[2] for note in notes if note not in ("Write", "Read"))
    assert "48 ACK 01 ACK Stop" in wire
    assert "68 ACK 86 ACK Stop 6A ACK 5B ACK Stop 6C ACK 4F ACK Stop 6E ACK 66 ACK Stop" in wire
    assert "4F ACK 65 NACK Stop" in wire


def test_its_one_pair_of_keys_is_heard_while_the_display_is_off(bus):
    daemon = bus.start(MODULE)
    bus.ledctl("text", "d", "8888")
    bus.ledctl("off", "d")
    assert daemon.leds("d") == "00000000"
    hold(bus, "22+23")
    eventually(lambda: daemon.call("d", "Keypad.GetAllPressed"), ([22, 23],))
