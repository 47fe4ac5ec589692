"""ledctl's verbs, against the daemon with simulated chips."""

import json
import os
import signal
import subprocess

import pytest
from harness import BUILD, FIVE, PATIENCE, eventually
from jeepney import DBusAddress, HeaderFields, message_bus, new_signal

LEDCTL = (BUILD / "ledctl", "--user")
CLOCK = """
[display.wall-clock]
chip = "aip1652"
device = "/dev/ttyUSB0"
board = "clock"
indicators = { alarm = { grid = 4, seg = 8 } }
"""


def layers(bus, display):
    return [layer["name"] for layer in bus.json("layers", display)]


def test_text_puts_the_right_bytes_in_all_five_chips(bus, daemon):
    for display, text, ram in [
        ("oven", "1234", "065b4f66"),
        ("panel", "21°C", "5b066339"),
        ("meter", "1.2.345", "86db4f666d"),
        # Four columns of COM0 to COM6: the whole of the first, then only the last.
        ("sign", "L", "0f07" + "0004" * 3),
        ("glow", "L", "".join(row.ljust(32, "0") for row in [""] + ["ff"] * 6 + ["ff" * 4])),
    ]:
        assert bus.ledctl("text", display, text) == ""
        chip = daemon.chip(display)
        assert (chip["ram"].hex(), chip["lit"], chip["breaches"]) == (ram.ljust(288, "0"), True, 0)


def test_values_that_look_like_flags_or_verbs_are_values(bus, daemon):
    for words, frame in [
        (["number", "oven", "-5"], "0000406d"),
        (["number", "--zero-pad", "oven", "-7"], "403f3f07"),
        (["number", "meter", "-.25", "--decimals", "2"], "0040bf5b6d"),
        (["number", "oven", "0x1f", "--hex", "--priority", "-3"], "00000671"),
        (["number", "oven", "-5", "--unit=°C"], "406d6339"),
        (["text", "oven", "-5°C"], "406d6339"),
        (["text", "oven", "----"], "40404040"),
        (["text", "oven", "--", "--"], "40400000"),
        (["text", "oven", "--", "-"], "40000000"),
        (["text", "oven", ""], "00000000"),
    ]:
        bus.ledctl(*words)
        assert daemon.leds(next(word for word in words if word in ("oven", "meter"))) == frame, words
    for text in ["--:--", "++", "on", "[1]", "{}", "-HI-", "--x-"]:
        daemon.show("meter", "Text", "s", text)
        expected = daemon.leds("meter")
        daemon.show("meter", "Text", "s", "")
        bus.ledctl("text", "meter", text)
        assert daemon.leds("meter") == expected, text
    daemon.show("meter", "Number", "d", float("-inf"))
    expected = daemon.leds("meter")
    bus.ledctl("clear", "meter")
    bus.ledctl("number", "meter", "-inf")
    assert daemon.leds("meter") == expected


def test_blanks_may_follow_a_percent_sign(bus, daemon):
    bus.ledctl("brightness", "oven", "30%\r")
    assert daemon.get("oven", "Brightness") == 30
    bus.ledctl("bar", "glow", " 25% ")
    assert daemon.leds("glow") == ("ff" * 4 + "00" * 12) * 9


def test_a_displays_name_may_be_in_any_letter_case(bus, daemon):
    bus.ledctl("text", "OVen", "8")
    assert daemon.leds("oven") == "7f000000"


def test_bytes_that_are_not_text_show_as_a_placeholder(bus, daemon):
    daemon.show("oven", "Text", "s", "1\ufffd2")
    expected = daemon.leds("oven")
    for words, how in [([b"1\xff2"], {}), (["-"], {"input": "1\x002\r\n"})]:
        bus.ledctl("clear", "oven")
        bus.ledctl("text", "oven", *words, **how)
        assert daemon.leds("oven") == expected


def test_the_other_content_verbs_reach_the_leds(bus):
    daemon = bus.start("trust-clock = true\n" + FIVE + CLOCK)
    for words, frame in [
        (["raw", "oven", "3f065b4f"], "3f065b4f"),
        (["raw", "oven", "7f", "--x", "2", "--width", "1", "--layer", "top"], "3f067f4f"),
        (["clear", "oven", "--layer", "top"], "3f065b4f"),
        (["clock", "oven", "%C", "--align", "right"], "00005b3f"),
        (["text", "oven", "1", "--align", "RIGHT"], "00000006"),
        (["clear", "oven", "--all"], "00000000"),
        (["bar", "glow", "25%", "--direction", "left"], ("00" * 12 + "ff" * 4) * 9),
        (["timer", "oven", "0"], "3f3f3f3f"),
    ]:
        assert bus.ledctl(*words) == ""
        assert daemon.leds(words[1]) == frame, words
    bus.ledctl("clock", "meter", "%z", "--zone", "Asia/Tokyo")
    assert daemon.leds("meter").endswith("3f6f3f3f")
    bus.ledctl("indicator", "wall-clock", "alarm", "on")
    assert bus.json("snapshot", "wall-clock")["lit_indicators"] == ["alarm"]


def test_layer_flags_arrive_as_options(bus, daemon):
    bus.ledctl("text", "sign", "A", "--layer", "my alert", "--priority", "-7", "--ttl", "1h30m", "--persist",
               "--x", "8", "--y", "1", "--width", "9", "--height", "7", "--turn", "2s", "--blink")
    [layer] = bus.json("layers")
    assert 5_300_000 < layer.pop("ttl_ms") <= 5_400_000
    assert layer | {"owner": "", "visible": True} == {
        "display": "sign", "name": "my alert", "content": "text", "priority": -7, "x": 8, "y": 1,
        "width": 9, "height": 7, "tie": False, "persist": True, "owner": "", "visible": True, "dormant": None,
        "once": False, "paused": False, "time_left_ms": None}
    assert "9x7+8+1" in bus.ledctl("layers", "sign")


def test_brightness_and_power_are_on_the_wire_when_the_command_returns(bus, daemon):
    bus.ledctl("text", "oven", "8")
    bus.ledctl("brightness", "oven", "1")
    assert (daemon.chip("oven")["intensity"], bus.ledctl("brightness", "oven")) == (1, "1\n")
    bus.ledctl("off", "oven")
    assert not daemon.chip("oven")["lit"]
    bus.ledctl("on", "oven")
    assert daemon.chip("oven")["lit"]
    bus.ledctl("brightness", "oven", "100%", "--fade", "1h")
    assert (daemon.chip("oven")["intensity"], daemon.get("oven", "Brightness")) == (1, 100)


def test_a_tied_command_stays_until_interrupted(bus, daemon):
    process = bus.spawn(*LEDCTL, "text", "oven", "8", "--tie")
    eventually(lambda: daemon.leds("oven"), "7f000000")
    assert process.poll() is None
    process.terminate()
    assert process.wait(PATIENCE) == 0
    eventually(lambda: layers(bus, "oven"), [])


def test_a_tied_command_fails_when_the_daemon_takes_its_layer_away(bus, daemon):
    process = bus.spawn(*LEDCTL, "text", "oven", "8", "--tie", stderr=subprocess.PIPE)
    eventually(lambda: layers(bus, "oven"), ["main"])
    daemon.stop()
    assert b"daemon has stopped" in process.communicate(timeout=PATIENCE)[1]
    assert process.returncode == 1


@pytest.mark.parametrize("text", ["8", "-"])
def test_a_tied_command_outlasts_new_pins_and_fails_when_its_display_leaves_the_config(bus, daemon, text):
    process = bus.spawn(*LEDCTL, "text", "oven", text, "--tie", stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
    process.stdin.write(b"8\n")
    eventually(lambda: layers(bus, "oven"), ["main"])
    daemon.reload(FIVE.replace("stb = 22", "stb = 4").replace("display.sign", "display.other"))
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(0.3)
    assert layers(bus, "oven") == ["main"]
    daemon.reload(FIVE.replace("display.oven", "display.other"))
    assert process.wait(PATIENCE) == 1 and b"no longer in the daemon's config" in process.stderr.read()


def test_timer_wait_ends_only_with_its_own_timer(bus, daemon):
    waiting = bus.spawn(*LEDCTL, "timer", "oven", "1h", "--wait", stderr=subprocess.PIPE)
    eventually(lambda: layers(bus, "oven"), ["main"])
    bus.ledctl("timer", "oven", "100ms", "--wait", "--layer", "egg")
    bus.ledctl("timer", "panel", "100ms", "--wait", "--up")
    assert waiting.poll() is None
    bus.ledctl("text", "oven", "8")
    assert b"replaced or removed" in waiting.communicate(timeout=PATIENCE)[1]
    assert waiting.returncode == 1


def test_timer_wait_fails_when_anothers_timer_ends_in_its_layer(bus, daemon):
    waiting = bus.spawn(*LEDCTL, "timer", "oven", "1h", "--wait", stderr=subprocess.PIPE)
    eventually(lambda: layers(bus, "oven"), ["main"])
    bus.ledctl("timer", "oven", "1ms", "--wait")
    assert b"replaced or removed" in waiting.communicate(timeout=PATIENCE)[1]
    assert waiting.returncode == 1


def test_timer_wait_says_when_its_own_ttl_ended_it(bus, daemon):
    assert "--ttl ran out" in bus.ledctl("timer", "oven", "1h", "--wait", "--ttl", "50ms", status=1)


def test_a_silent_pipe_shows_its_last_item_again_after_a_restart(bus, daemon):
    for words, data in [(["text", "oven", "-"], b"1\n2\n3"), (["raw", "panel", "-", "--tie"], b"\1\2\3\4")]:
        bus.spawn(*LEDCTL, *words, stdin=subprocess.PIPE, bufsize=0).stdin.write(data)
    eventually(lambda: (daemon.leds("oven"), daemon.leds("panel")), ("5b000000", "01020304"))
    daemon.stop()
    daemon = bus.start()
    eventually(lambda: (daemon.leds("oven"), daemon.leds("panel")), ("5b000000", "01020304"))


def test_text_follows_a_pipe_across_a_restart_of_the_daemon(bus, daemon):
    process = bus.spawn(*LEDCTL, "text", "oven", "-", stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
    process.stdin.write(b"12\r\n")
    eventually(lambda: daemon.leds("oven"), "065b0000")
    daemon.stop()
    process.stdin.write(b"3\n")
    assert b"daemon" in process.stderr.readline()
    daemon = bus.start()
    process.communicate(b"4", timeout=PATIENCE)
    assert (process.returncode, daemon.leds("oven")) == (0, "66000000")


def test_a_flood_of_lines_ends_on_the_last(bus, daemon):
    bus.ledctl("text", "meter", "-", input="8" * 1_000_000 + "\n1\n" * 200_000 + "2\n")
    assert daemon.leds("meter") == "5b00000000"


def test_raw_reads_binary_frames_for_its_region(bus, daemon):
    frames = bytes(144) + bytes(range(144))
    bus.ledctl("raw", "glow", "-", input=frames, text=False)
    assert daemon.leds("glow") == frames[144:].hex()
    error = bus.ledctl("raw", "oven", "-", "--x", "1", input=b"\n\r\x00\x01\x02", text=False, status=1)
    assert b"ended 2 bytes into a frame" in error
    assert daemon.leds("oven") == "000a0d00"


def start_keys(bus, *words):
    """Returns once the bus has the command's match rule."""
    stats = bus.client()
    ask = stats.message(None, "org.freedesktop.DBus.Debug.Stats.GetAllMatchRules")
    ask.header.fields.update({1: "/org/freedesktop/DBus", 6: "org.freedesktop.DBus"})

    def listeners():
        return {name for name, rules in stats.send(ask)[0].items() if "member='Key'" in "".join(rules)}

    before = listeners()
    process = bus.spawn(*LEDCTL, "keys", *words, stdout=subprocess.PIPE, text=True)
    eventually(lambda: bool(listeners() - before))
    return process


# Only press and release, however late a loaded machine runs the key scan.
PLAIN_KEYS = FIVE.replace("dio = 24", """dio = 24
keys = ["KEY_UP"]
repeat-delay-ms = 0
long-press-ms = 0
double-press-ms = 0""")


def test_keys_prints_what_sim_press_pressed(bus):
    bus.start(PLAIN_KEYS)
    keys = start_keys(bus, "panel", "--json", "--count", "14")
    for key in range(1, 8):
        bus.ledctl("sim", "press", "panel", str(key), "--hold", "300ms", "--bounce", "3ms")
    events = [json.loads(line) for line in keys.communicate(timeout=PATIENCE)[0].splitlines()]
    assert keys.returncode == 0
    assert all(event.pop("monotonic_usec") > 0 for event in events)
    assert events == [
        {"display": "panel", "key": key, "name": f"KS{key}" if key > 1 else "KEY_UP", "event": event}
        for key in range(1, 8) for event in ("press", "release")]


def test_keys_prints_and_counts_only_the_events_asked_for(bus):
    bus.start(PLAIN_KEYS)
    presses = start_keys(bus, "--event", "press", "--count", "2")
    both = start_keys(bus, "--event", "release", "--event", "press", "--count", "2")
    for key in "23":
        bus.ledctl("sim", "press", "panel", key, "--hold", "300ms")
    assert presses.communicate(timeout=PATIENCE)[0] == "panel press 2 KS2\npanel press 3 KS3\n"
    assert both.communicate(timeout=PATIENCE)[0] == "panel press 2 KS2\npanel release 2 KS2\n"


def test_keys_takes_events_from_the_daemon_alone(bus):
    bus.start(PLAIN_KEYS)
    keys = start_keys(bus, "--count", "1")
    other = bus.client()
    keypad = DBusAddress("/io/aipled1/displays/panel", interface="io.aipled1.Keypad")
    event = new_signal(keypad, "Key", "usst", (7, "KS7", "press", 1))
    # The bus numbers its connections in order.
    listener = f":1.{int(other.connection.unique_name.removeprefix(':1.')) - 1}"
    assert other.send(message_bus.GetConnectionUnixProcessID(listener))[0] == keys.pid
    event.header.fields[HeaderFields.destination] = listener
    other.connection.send(event)
    bus.ledctl("sim", "press", "panel", "2", "--hold", "300ms")
    assert keys.communicate(timeout=PATIENCE)[0] == "panel press 2 KS2\n"


def test_keys_that_are_not_scanned_are_refused_by_name_and_otherwise_skipped(bus):
    bus.start(PLAIN_KEYS + '[display.deaf]\nchip = "aip1651"\nclk = 2\ndio = 3\nscan-keys = false\n')
    for line in ("keys deaf", "sim press deaf 1"):
        assert '"deaf" has scan-keys = false' in bus.ledctl(*line.split(), status=1)
    keys = start_keys(bus, "--count", "1")
    bus.ledctl("sim", "press", "panel", "2", "--hold", "300ms")
    assert keys.communicate(timeout=PATIENCE)[0] == "panel press 2 KS2\n"


def test_keys_flushes_each_line_and_outlives_the_daemon(bus):
    daemon = bus.start(PLAIN_KEYS)
    keys = start_keys(bus)
    daemon.stop()
    bus.start(PLAIN_KEYS)
    bus.ledctl("sim", "press", "panel", "key_up", "--hold", "300ms")
    assert keys.stdout.readline() == "panel press 1 KEY_UP\n"
    keys.terminate()
    assert keys.wait(PATIENCE) == 0


def test_keys_ends_with_its_reader_but_not_well_before_its_count(bus, daemon):
    keys = start_keys(bus)
    keys.stdout.close()
    assert keys.wait(PATIENCE) == 0
    keys = start_keys(bus, "--count", "1")
    keys.terminate()
    assert keys.wait(PATIENCE) == -signal.SIGTERM


def test_a_change_to_an_absent_chip_fails_and_is_kept(bus, daemon):
    bus.ledctl("sim", "unplug", "panel")
    assert "no ACK" in bus.ledctl("text", "panel", "8", status=1)
    eventually(lambda: bus.json("status", "panel")["health"], "absent")
    assert "absent: no ACK" in bus.ledctl("status")
    bus.ledctl("sim", "plug", "panel")
    eventually(lambda: daemon.leds("panel"), "7f000000")


def test_every_fault_is_known_to_the_daemon(bus, daemon):
    for fault, *amount in [["power-cycle"], ["stuck-low"], ["unplug"], ["plug"], ["flip-bit", "3"],
                           ["extra-clock"], ["lost-clock"], ["crash", "9"], ["slow-line", "0"]]:
        assert bus.ledctl("sim", fault, "panel", *amount, "--tile", "1") == ""
    assert "tile" in bus.ledctl("sim", "plug", "panel", "--tile", "2", status=1)
    bus.ledctl("raw", "oven", "01020304")
    assert bus.json("sim", "chips", "oven")[0]["ram"] == "01020304".ljust(288, "0")
    assert "tile 1\n  ram           01020304, then zeros\n" in bus.ledctl("sim", "chips", "oven")


def test_a_faults_amount_reaches_the_chip(bus):
    bus.start(FIVE + "read-back = true\n")
    bus.ledctl("sim", "heat", "glow", "130")
    eventually(lambda: "125 °C" in bus.json("status", "glow")["health_detail"])


def test_list_and_status_describe_each_display(bus, daemon):
    assert bus.ledctl("list").splitlines()[:3] == [
        "NAME   CHIP      SIZE      POWER  BRIGHTNESS  HEALTH",
        "glow   aip33092  16x9      on     100         ok",
        "meter  aip1652   5 digits  on     100         ok",
    ]
    assert [display["name"] for display in bus.json("list") if display["has_keys"]] == ["panel"]
    bus.ledctl("text", "oven", "8")
    status = bus.json("status", "oven")
    assert status["counters"]["frames"] > 0 and 0 < status["speed_khz"] <= status["max_speed_khz"] == 500
    assert bus.json("status")["config_file"] == str(daemon.config)


def test_reload_brings_new_displays_and_reports_a_bad_file(bus, daemon):
    daemon.config.write_text("[display.x]\nchip = 'aip9'\n")
    assert f"{daemon.config}:2: " in bus.ledctl("reload", status=1)
    daemon.config.write_text(CLOCK)
    assert bus.ledctl("reload") == ""
    assert [display["name"] for display in bus.json("list")] == ["wall-clock"]


def test_host_goes_through_ssh(bus, daemon):
    ssh = bus.folder / "ssh"
    ssh.write_text(f'#!/bin/sh\necho "$@" >{bus.folder}/asked\nexec systemd-stdio-bridge --bus-path={bus.address}\n')
    ssh.chmod(0o755)
    env = {"PATH": f"{bus.folder}:{os.environ['PATH']}", "AIPLED_BUS": "user"}

    def remote(*words):
        return bus.run(BUILD / "ledctl", *words, "--host", "pi@board.invalid", env=env)

    assert remote("text", "oven", "1234").returncode == 0
    assert daemon.leds("oven") == "065b4f66"
    assert "-- pi@board.invalid systemd-stdio-bridge" in (bus.folder / "asked").read_text()
    assert remote("timer", "oven", "100ms", "--wait").returncode == 0
    assert "config" not in {finding["check"] for finding in json.loads(remote("doctor", "--json").stdout)["findings"]}
    ssh.write_text("#!/bin/sh\nexit 255\n")
    result = remote("list")
    assert result.returncode == 1 and 'cannot reach the system bus of "pi@board.invalid"' in result.stderr
