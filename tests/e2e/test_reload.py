"""Reload, and how displays are left at the stop."""

import signal

from harness import DISPLAYS, FIVE, PATIENCE, eventually, preloading, refusal
from sigrok import decode, record

EXTRA = '\n[display.extra]\nchip = "aip33092"\nscl = 5\nsda = 6\naddress = 1\n'


def test_untouched_displays_keep_their_chips_and_their_content(daemon):
    for display in DISPLAYS:
        daemon.show(display, "Text", "s", "12")
    before = {display: (daemon.leds(display), daemon.chip(display)["clocks"]) for display in DISPLAYS}
    daemon.reload("# moved down\n" + FIVE.replace("stb = 22", "stb = 4\ndigit-order = [4, 3, 2, 1]"))
    assert daemon.chip("oven")["ram"][:4].hex() == "00005b06"
    for display in DISPLAYS[1:]:
        chip = daemon.chip(display)
        assert daemon.leds(display) == before[display][0]
        assert chip["clocks"] >= before[display][1] and chip["longest-dark-usec"] == 0
        assert daemon.get(display, "Counters")["frames"] == 2


def test_a_neighbour_on_new_shared_lines_is_not_blanked_to_start_again(bus):
    daemon = bus.start('[display.glow]\nchip = "aip33092"\nscl = 5\nsda = 6\nrows = 1\n',
                       "--trace", bus.folder / "pins.vcd")
    daemon.reload(daemon.config.read_text() + EXTRA)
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
    daemon.reload(FIVE)
    assert listener.next_signal("InterfacesRemoved")[0] == "/io/aipled1/displays/extra"
    daemon.reload(FIVE + EXTRA)
    assert daemon.get("extra", "Brightness") == 33


def test_a_display_can_become_another_chip(daemon):
    daemon.show("panel", "Text", "s", "12")
    daemon.show("panel", "Frame", "ay", b"abcd", layer="raw")
    daemon.reload('[display.panel]\nchip = "aip1652"\ndevice = "/dev/ttyUSB0"\n')
    eventually(lambda: daemon.leds("panel"), "065b000000")
    assert '"raw" no longer fits' in daemon.log()


def test_a_bad_file_is_refused_and_the_old_config_runs_on(daemon):
    name, message = refusal(daemon.reload, FIVE.replace("stb = 22", "stb = 23"))
    assert name == "InvalidConfig" and message.startswith(f"{daemon.config}:")
    daemon.process.send_signal(signal.SIGHUP)
    eventually(lambda: "the old config stays in use" in daemon.log())
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.leds("oven") == "065b4f66"


def test_the_config_says_whether_the_picture_stays_when_the_daemon_stops(bus):
    for on_stop, last in [("keep", "8F"), ("blank", "80")]:
        config = f'[display.d]\nchip = "aip1616"\nclk = 1\ndin = 2\nstb = 3\non-stop = "{on_stop}"\n'
        trace = record(bus, config, lambda daemon: None)
        spi = "spi:clk=d_clk:mosi=d_din:cs=d_stb:cpol=1:cpha=1:bitorder=lsb-first"
        assert decode(bus, trace, spi, "spi=mosi-transfer")[-1] == last


def test_a_chip_that_a_reload_leaves_behind_is_blanked_if_the_config_says_so(bus):
    config = '[display.d]\nchip = "aip1616"\nclk = 1\ndin = 2\nstb = 3\non-stop = "blank"\n'
    trace = record(bus, config, lambda daemon: daemon.reload('[display.d]\nchip = "aip1652"\nsda = 9'))
    spi = "spi:clk=d_clk:mosi=d_din:cs=d_stb:cpol=1:cpha=1:bitorder=lsb-first"
    assert decode(bus, trace, spi, "spi=mosi-transfer")[-1] == "80"


def test_a_reload_does_not_wait_for_a_slow_display_to_finish_its_frame(bus, daemon):
    slow = '[display.slow]\nchip = "aip33092"\nscl = 40\nsda = 41\nspeed-khz = 1\n' + "".join(
        f"[[display.slow.tile]]\nx = {16 * tile}\naddress = {tile}\n" for tile in range(4))
    # Its start takes 10 s, and the old thread has the lines until then.
    daemon.reload(FIVE + slow)
    daemon.reload(FIVE + slow.replace("khz = 1", "khz = 500"))
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.chip("slow")["clocks"] == 0 and daemon.get("slow", "Health") == "ok"
    eventually(lambda: daemon.chip("slow")["lit"])


def test_a_saved_layer_that_a_reload_has_no_memory_for_lies_dormant(bus):
    shortage = bus.folder / "shortage"
    daemon = bus.start(env=preloading("libfailing_text.so") | {"FAIL_WHILE": str(shortage)})
    daemon.show("oven", "Text", "s", "1234", persist=True)
    shortage.touch()
    daemon.reload(EXTRA + FIVE.replace("stb = 22", "stb = 4"))
    assert "too little memory" in bus.json("layers", "oven")[0]["dormant"]
    assert refusal(daemon.show, "extra", "Text", "s", "1")[0] == "LimitExceeded"
    shortage.unlink()
    daemon.reload(FIVE)
    assert daemon.leds("oven") == "065b4f66"


def test_a_reload_that_fails_half_way_saves_the_state_and_ends_the_daemon(bus):
    state = ("--state-dir", bus.folder / "state")
    daemon = bus.start(FIVE, *state, env=preloading("libfailing_keypad.so"))
    for text in ("1", "12", "1234"):
        daemon.show("oven", "Text", "s", text, persist=True)
    daemon.config.write_text(EXTRA + FIVE.replace("dio = 24", 'dio = 24\nkeys = ["KEY_UP"]\ninput-device = true'))
    daemon.process.send_signal(signal.SIGHUP)
    assert daemon.process.wait(PATIENCE) == 1 and "the reload failed half way" in daemon.log()
    assert bus.start(FIVE, *state).leds("oven") == "065b4f66"
