"""--trace, read by sigrok's own decoders."""

import re

import pytest
from harness import BUILD, FIVE, eventually
from sigrok import decode, record

SPI = 'port = "spidev"\ndevice = "/dev/spidev0.0"\n'


@pytest.mark.parametrize("pins, mode", [("clk = 1\ndin = 2\nstb = 3\n", "cpol=1:cpha=1"), (SPI, "cpol=0:cpha=0")],
                         ids=["gpio-mode-3", "spidev-mode-0"])
def test_the_aip1616_is_spi_lsb_first(bus, pins, mode):
    trace = record(bus, '[display.d]\nchip = "aip1616"\n' + pins, lambda d: d.show("d", "Text", "s", "1234"))
    transfers = decode(bus, trace, f"spi:clk=d_clk:mosi=d_din:cs=d_stb:{mode}:bitorder=lsb-first",
                       "spi=mosi-transfer")
    assert transfers[:4] == ["40", "C0 00 00 00 00 00 00 00", "00", "8F"]
    assert "C0 06 00 5B 00 4F 00 66" in transfers


def test_the_aip1651_is_words_of_nine_bits_with_a_low_ack(bus):
    config = '[display.d]\nchip = "aip1651"\nclk = 1\ndio = 2\nscan-keys = false\n'
    trace = record(bus, config, lambda d: d.show("d", "Text", "s", "1234"))
    words = decode(bus, trace, "spi:clk=d_clk:mosi=d_dio:cpol=1:cpha=1:wordsize=1", "spi=mosi-data")
    bits = "".join(str(int(word, 16)) for word in words)
    # 40, the stop's clock, then C0 06 5B 4F 66.
    assert "00000010 0 0 00000011 0 01100000 0 11011010 0 11110010 0 01100110 0".replace(" ", "") in bits


@pytest.mark.parametrize("pins", ['device = "/dev/serial0"', "sda = 25"], ids=["uart", "gpio"])
def test_the_aip1652_is_a_uart_with_odd_parity(bus, pins):
    def act(daemon):
        eventually(lambda: daemon.chip("d")["lit"])
        daemon.call("d", "Display.ShowText", "sa{sv}", "12345", {})
        eventually(lambda: daemon.leds("d"), "065b4f666d")
        # The count is read after a later picture, so it covers every command before that one.
        daemon.call("d", "Display.ShowText", "sa{sv}", "88888", {})
        eventually(lambda: daemon.leds("d"), "7f7f7f7f7f")
        daemon.call("d", "Display.Sync")
        resends.append(daemon.get("d", "Counters")["resends"])

    def bytes_read(parity):
        """Each with a blank after it, or with "!" if its parity is wrong."""
        notes = decode(bus, trace, f"uart:rx=d_sda:baudrate=19200:parity={parity}", "uart=rx-data:rx-parity-err", 1000)
        return (" ".join(notes) + " ").replace(" Parity error ", "!")

    resends = []
    trace = record(bus, f'[display.d]\nchip = "aip1652"\n{pins}\n', act)
    odd, even = bytes_read("odd"), bytes_read("even")
    for command in ["08 00 00 00 00 00 ", "18 7E ", "08 06 5B 4F 66 6D "]:
        assert command in odd and command.replace(" ", "!") in even
    # A busy machine breaks off bit-banged commands; each 24th in a row is given up, not resent.
    broken_off = resends[0] + resends[0] // 23
    assert broken_off == 0 or "sda" in pins
    # Each spoils its last byte, and a second one if the late edge looks like a start bit.
    counted = odd[:odd.index("08 7F 7F 7F 7F 7F ")] if "sda" in pins else odd
    assert counted.count("!") <= 2 * broken_off


def test_the_aip1632c_writes_one_pixel_in_fourteen_bits(bus):
    config = '[display.d]\nchip = "aip1632c"\ncs = 1\nwr = 2\ndata = 3\n'
    trace = record(bus, config, lambda d: d.show("d", "Frame", "ay", bytes(161) + b"\xff" + bytes(94)))
    transfers = decode(bus, trace, "spi:clk=d_wr:mosi=d_data:cs=d_cs:cpol=1:cpha=1:wordsize=1",
                       "spi=mosi-transfer")
    bits = ["".join(str(int(word, 16)) for word in transfer.split()) for transfer in transfers]
    assert bits[1] == "101" + "0" * 263
    assert any(transfer in ("10100000110100", "101" + "0" * 19 + "0100" + "0" * 240) for transfer in bits)


@pytest.mark.parametrize("pins", ["scl = 1\nsda = 2\n", SPI], ids=["gpio", "spidev"])
def test_the_aip33092_is_spi_mode_0_with_no_select(bus, pins):
    trace = record(bus, '[display.d]\nchip = "aip33092"\nrows = 1\n' + pins,
                   lambda d: d.show("d", "Frame", "ay", bytes(range(16))))
    data = " ".join(decode(bus, trace, "spi:clk=d_scl:mosi=d_sda", "spi=mosi-data"))
    assert "5A FF 01 5A 09 00 0C 04 19" in data
    assert "5A FF 02 5B 00 01 02 03 04 05 06 07 08 09 0A 0B 0C 0D 0E 0F 78 5A FF 04 5D" in data


def test_one_file_has_every_pin_and_times_that_only_rise(bus):
    text = record(bus, FIVE, lambda d: d.call("", "Manager.Reload")).read_text()
    assert "$timescale 1 ns $end" in text
    assert re.findall(r"\$var wire 1 \w+ (\w+)", text) == (
        "oven_clk oven_din oven_stb panel_clk panel_dio meter_sda "
        "sign_wr sign_data sign_cs sign_rd glow_scl glow_sda").split()
    times = [int(time) for time in re.findall(r"^#(\d+)$", text, re.M)]
    assert len(times) > 1000 and times == sorted(set(times))


def test_a_trace_that_cannot_be_written_is_refused_at_the_start(bus):
    (bus.folder / "a.toml").write_text(FIVE)
    result = bus.run(BUILD / "aipledd", "--user", "--simulate", "--config", bus.folder / "a.toml",
                     "--trace", bus.folder / "none/pins.vcd")
    assert result.returncode == 1 and "none/pins.vcd: No such file" in result.stderr
