"""Reload, and what a restart keeps."""

import json
import signal
import time

from harness import DISPLAYS, FIVE, eventually, refusal
from sigrok import decode, record

EXTRA = '\n[display.extra]\nchip = "aip33092"\nscl = 5\nsda = 6\naddress = 1\n'


def reload(daemon, config):
    daemon.config.write_text(config)
    daemon.call("", "Manager.Reload")


def test_untouched_displays_keep_their_chips_and_their_content(daemon):
    for display in DISPLAYS:
        daemon.show(display, "Text", "s", "12")
    before = {display: (daemon.leds(display), daemon.chip(display)["clocks"]) for display in DISPLAYS}
    reload(daemon, "# moved down\n" + FIVE.replace("stb = 22", "stb = 4\ndigit-order = [4, 3, 2, 1]"))
    assert daemon.chip("oven")["ram"][:4].hex() == "00005b06"
    for display in DISPLAYS[1:]:
        chip = daemon.chip(display)
        assert daemon.leds(display) == before[display][0]
        assert chip["clocks"] >= before[display][1] and chip["longest-dark-usec"] == 0
        assert daemon.get(display, "Counters")["frames"] == 2


def test_a_neighbour_on_new_shared_lines_is_not_blanked_to_start_again(bus):
    daemon = bus.start('[display.glow]\nchip = "aip33092"\nscl = 5\nsda = 6\nrows = 1\n',
                       "--trace", bus.folder / "pins.vcd")
    reload(daemon, daemon.config.read_text() + EXTRA)
    daemon.stop()
    data = " ".join(decode(bus, bus.folder / "pins.vcd", "spi:clk=glow_scl:mosi=glow_sda", "spi=mosi-data"))
    assert data.count("5A FF 01 5A 09 00 04 04 11") == 1 and "5A FF 11 6A" in data


def test_displays_come_and_go_with_signals_and_come_back_as_they_were(bus, daemon):
    listener = bus.client()
    listener.subscribe("InterfacesAdded")
    listener.subscribe("InterfacesRemoved")
    daemon.config.write_text(FIVE + EXTRA)
    daemon.process.send_signal(signal.SIGHUP)
    assert listener.next_signal("InterfacesAdded")[0] == "/io/aipled1/displays/extra"
    daemon.set("extra", "Brightness", "u", 33)
    reload(daemon, FIVE)
    assert listener.next_signal("InterfacesRemoved")[0] == "/io/aipled1/displays/extra"
    reload(daemon, FIVE + EXTRA)
    assert daemon.get("extra", "Brightness") == 33


def test_a_display_can_become_another_chip(daemon):
    daemon.show("panel", "Text", "s", "12")
    daemon.show("panel", "Frame", "ay", b"abcd", layer="raw")
    reload(daemon, '[display.panel]\nchip = "aip1652"\ndevice = "/dev/ttyUSB0"\n')
    eventually(lambda: daemon.leds("panel"), "065b000000")
    assert '"raw" no longer fits' in daemon.log()


def test_a_bad_file_is_refused_and_the_old_config_runs_on(daemon):
    name, message = refusal(reload, daemon, FIVE.replace("stb = 22", "stb = 23"))
    assert name == "InvalidConfig" and message.startswith(f"{daemon.config}:")
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "the old config stays in use" in daemon.log())
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.leds("oven") == "065b4f66"


def test_brightness_power_and_only_persistent_layers_survive_a_restart(bus):
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    daemon.set("oven", "Brightness", "u", 1)
    daemon.set("sign", "Power", "b", False)
    daemon.show("oven", "Text", "s", "1234", persist=True)
    daemon.show("panel", "Text", "s", "1234")
    daemon.stop()

    # A start without the display must not lose what it had.
    daemon = bus.start(EXTRA, env={"STATE_DIRECTORY": str(bus.folder / "state")})
    daemon.set("extra", "Brightness", "u", 5)
    daemon.stop()

    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    assert (daemon.leds("oven"), daemon.chip("oven")["intensity"]) == ("065b4f66", 1)
    assert daemon.leds("panel") == "00000000" and not daemon.chip("sign")["lit"]


def test_a_change_is_saved_without_a_clean_stop_and_a_stream_of_them_seldom(bus):
    file = bus.folder / "state/state.json"
    daemon = bus.start(FIVE, "--state-dir", file.parent)
    daemon.show("oven", "Text", "s", "not saved")
    time.sleep(0.7)
    assert not file.exists()

    saves = set()
    end = time.monotonic() + 5
    while time.monotonic() < end or not saves:
        daemon.show("oven", "Number", "d", time.monotonic(), persist=True)
        saves |= {file.read_text()} if file.exists() else set()
        time.sleep(0.02)
    assert 1 <= len(saves) <= 5 and all(json.loads(save) for save in saves)


def test_a_damaged_state_file_is_kept_aside_and_reported(bus):
    (bus.folder / "state").mkdir()
    (bus.folder / "state/state.json").write_text('{"version": 1, "disp')
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    daemon.set("oven", "Brightness", "u", 1)
    daemon.stop()
    [kept] = [file for file in (bus.folder / "state").iterdir() if file.name != "state.json"]
    assert kept.read_text() == '{"version": 1, "disp' and kept.name in daemon.log()


def test_a_state_folder_that_cannot_be_written_is_reported_and_harms_nothing(bus):
    (bus.folder / "file").touch()
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "file/state")
    daemon.show("oven", "Text", "s", "1234", persist=True)
    eventually(lambda: "file/state" in daemon.log())
    daemon.stop()


def test_the_config_says_whether_the_picture_stays_when_the_daemon_stops(bus):
    for on_stop, last in [("keep", "8F"), ("blank", "80")]:
        config = f'[display.d]\nchip = "aip1616"\nclk = 1\ndin = 2\nstb = 3\non-stop = "{on_stop}"\n'
        trace = record(bus, config, lambda daemon: None)
        spi = "spi:clk=d_clk:mosi=d_din:cs=d_stb:cpol=1:cpha=1:bitorder=lsb-first"
        assert decode(bus, trace, spi, "spi=mosi-transfer")[-1] == last


def test_a_chip_that_a_reload_leaves_behind_is_blanked_if_the_config_says_so(bus):
    config = '[display.d]\nchip = "aip1616"\nclk = 1\ndin = 2\nstb = 3\non-stop = "blank"\n'
    trace = record(bus, config, lambda daemon: reload(daemon, '[display.d]\nchip = "aip1652"\nsda = 9'))
    spi = "spi:clk=d_clk:mosi=d_din:cs=d_stb:cpol=1:cpha=1:bitorder=lsb-first"
    assert decode(bus, trace, spi, "spi=mosi-transfer")[-1] == "80"


def test_a_reload_does_not_wait_for_a_slow_display_to_finish_its_frame(bus, daemon):
    slow = '[display.slow]\nchip = "aip33092"\nscl = 40\nsda = 41\nspeed-khz = 1\n' + "".join(
        f"[[display.slow.tile]]\nx = {16 * tile}\naddress = {tile}\n" for tile in range(4))
    # Its start takes 10 s, and the old thread has the lines until then.
    reload(daemon, FIVE + slow)
    reload(daemon, FIVE + slow.replace("khz = 1", "khz = 500"))
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.chip("slow")["clocks"] == 0 and daemon.get("slow", "Health") == "ok"
    eventually(lambda: daemon.chip("slow")["lit"])
