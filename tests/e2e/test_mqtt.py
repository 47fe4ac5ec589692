"""From mosquitto_pub through aipled-mqtt to the chip models."""

import base64
import io
import json
import re
import signal

import pytest
from broker import BRIDGE, Broker, layers
from harness import FIVE, ROOT, eventually
from PIL import Image

WITH_ALARM = FIVE.replace("stb = 22", 'stb = 22\ndigits = 3\nindicators = { alarm = { grid = 4, seg = 1 } }')


@pytest.fixture
def broker(bus):
    return Broker(bus)


def png(size, colour=1):
    file = io.BytesIO()
    Image.new("1", size, colour).save(file, "PNG")
    return file.getvalue()


def shows(daemon, display, frame):
    eventually(lambda: daemon.leds(display), frame)


def test_each_verb_reaches_the_chips(bus, daemon, broker):
    heard = broker.listen()
    broker.bridge()
    for topic, payload, frame in [
        ("panel/text", "12", "065b0000"),
        ("panel/number", "42\n", "0000665b"),
        ("panel/number/json", {"value": 7000, "scale": 0.001, "zero-pad": True, "hex": False}, "3f3f3f07"),
        ("panel/raw", "01020304", "01020304"),
        ("PANEL/text/json", {"value": "-", "align": "right", "width": 3.0, "font": None}, "00004000"),
        ("panel/text", "--1", "40400600"),
        ("panel/power", "off", "00000000"),
        ("panel/power", "toggle", "40400600"),
        ("panel/power/json", {"value": False}, "00000000"),
        ("panel/power", "ON", "40400600"),
        ("panel/clock", "7777", "07070707"),
        ("panel/clear", "main", "00000000"),
        ("sign/bar", "100", "ff" * 256),
        ("sign/image/json", {"value": base64.b64encode(png((32, 8))).decode(), "invert": True}, "00" * 256),
        ("sign/image", png((32, 8)), "ff" * 256),
        ("sign/clear/json", {}, "00" * 256),
        ("panel/notify", "1111", "06060606"),
    ]:
        broker.publish("aipled/pi/" + topic, payload)
        shows(daemon, topic.split("/")[0].lower(), frame)

    broker.publish("aipled/pi/oven/timer", "90m")
    broker.publish("aipled/pi/oven/timer/json", {"pause": True})
    eventually(lambda: [(layer["content"], layer["paused"]) for layer in bus.json("layers", "oven")], [("timer", True)])
    eventually(lambda: daemon.leds("oven") != "00000000")
    for payload, percent in [("100", 100), ("-99", 1)]:
        broker.publish("aipled/pi/oven/brightness", payload)
        eventually(lambda: daemon.get("oven", "Brightness"), percent)
    eventually(lambda: daemon.chip("oven")["intensity"], 1)
    eventually(lambda: json.loads(heard.last("aipled/pi/oven/state")),
               {"power": True, "brightness": 1, "health": "ok", "health_detail": ""})
    assert heard.errors() == []


def test_the_network_has_only_its_own_layers(bus, broker):
    daemon = bus.start(WITH_ALARM)
    daemon.show("oven", "Text", "s", "1")
    daemon.show("oven", "Text", "s", "2", layer="door")
    bridge = broker.bridge()
    broker.publish("aipled/pi/oven/text", "3")
    broker.publish("aipled/pi/oven/text/json", {"value": "4", "layer": "door"})
    broker.publish("aipled/pi/oven/indicator", "Alarm on")
    eventually(lambda: daemon.call("oven", "Simulator.GetLeds")[1], ["alarm"])
    assert layers(bus, "oven") == ["door", "main", "mqtt", "mqtt-door", "mqtt-indicator-alarm"]
    broker.publish("aipled/pi/oven/clear", "door")
    eventually(lambda: layers(bus, "oven"), ["door", "main", "mqtt", "mqtt-indicator-alarm"])

    bridge.stop()
    broker.bridge()
    broker.publish("aipled/pi/oven/clear/json", '{"all": true}')
    broker.publish("aipled/pi/oven/text/json", {"value": "5", "layer": "after"})
    eventually(lambda: layers(bus, "oven"), ["door", "main", "mqtt-after"])


def test_a_bad_message_gets_an_error_and_leaves_the_picture(bus, daemon, broker):
    (bus.folder / "white.png").write_bytes(png((32, 8)))
    heard = broker.listen()
    broker.bridge()
    broker.publish("aipled/pi/panel/text", "12")
    for topic in ("panel/text", "panel", "pannel/text"):
        broker.publish("aipled/pi/" + topic, "")
    cases = [
        *[(f"panel/{verb}", "1", "unknown verb") for verb in ("reload", "sim", "identify", "run", "forget", "on")],
        *[("panel/text/json", {"value": "1", flag: True}, "unknown key") for flag in ("wait", "tie", "persist", "host")],
        ("panel", "1", "aipled/NAME/DISPLAY/VERB"),
        ("panel/" + "x" * 300, "1", "at most 256 bytes"),
        ("pannel/text", "1", 'did you mean "panel"'),
        ("panel/number", "%s%n", "VALUE"),
        ("panel/power", "maybe", "toggle"),
        ("panel/indicator", "on", "name and a state"),
        ("panel/raw", "00", "4"),
        ("panel/text/json", "{", "goes wrong at byte"),
        ("panel/text/json", "[" * 100_000, "no list"),
        ("panel/text/json", '{"value": 1e999}', "too large"),
        ("panel/text/json", {"layer": "a"}, 'needs a "value"'),
        ("panel/text/json", {"value": "1", "ttl": 5}, "ttl"),
        ("panel/text/json", {"value": "1", "layer": "\x1b[2J"}, "printable"),
        ("panel/clock/json", {"zone": "/etc/localtime"}, "no time zone"),
        ("panel/clock/json", {"locale": "/usr/lib/locale/C.utf8"}, "locale"),
        ("panel/text", "x" * 20_000, "16 KiB"),
        ("panel/ha/text/set", "x" * 20_000, "16 KiB"),
        ("panel/ha/light/set", {"state": "ON", "brightness": 255}, "0 to 100"),
        ("panel/ha/light/set", {"state": "ON", "brightness": 2**32 + 1}, "0 to 100"),
        ("sign/image", str(bus.folder / "white.png"), "PNG"),
        ("sign/image", b"\xff" * 2_000_000, "256 KiB"),
        ("sign/image", png((1200, 1200)), "pixel"),
    ]
    for count, (topic, payload, cause) in enumerate(cases, 1):
        broker.publish("aipled/pi/" + topic, payload)
        eventually(lambda: len(heard.errors()), count)
        assert heard.errors()[-1]["topic"] == "aipled/pi/" + topic
        assert cause in heard.errors()[-1]["cause"]
    assert (daemon.leds("panel"), layers(bus, "panel"), layers(bus, "sign")) == ("065b0000", ["mqtt"], [])


def test_a_flood_is_merged_and_notifications_stop_at_their_limit(bus, daemon, broker):
    heard = broker.listen()
    broker.bridge()
    daemon.show("oven", "Text", "s", "8888", priority=99)
    watcher = bus.client()
    watcher.subscribe("LayerChanged")
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        broker.publish("aipled/pi/panel/number", "".join(f"{number}\n" for number in range(1112)), "-l")
        broker.publish("aipled/pi/oven/notify", "Hi\n" * 500, "-l")
        eventually(lambda: any("are waiting" in error["cause"] for error in heard.errors()))
        broker.publish("aipled/pi/oven/text/json", {"value": "1", "layer": "behind"})
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    shows(daemon, "panel", "06060606")
    eventually(lambda: len(layers(bus, "oven")), 2 + 32)
    daemon.show("meter", "Text", "s", "1", layer="end")
    assert [change[0] for change in iter(lambda: watcher.next_signal("LayerChanged")[:2], ("end", "shown"))].count("mqtt") <= 3
    eventually(lambda: broker.publish("aipled/pi/oven/nonesuch", "1") or any(error["skipped"] for error in heard.errors()))


def test_a_board_that_boots_later_takes_what_is_retained_but_no_event(bus, broker):
    for topic, payload in [
        ("pi/panel/number", "1"), ("all/panel/text", "2222"), ("all/oven/text", "12"), ("all/oven/brightness", "40"),
        ("all/nonesuch/text", "1"), ("pi/meter/notify", "1"), ("pi/meter/timer", "5m"), ("pi/meter/power", "toggle"),
        ("pi/meter/brightness", "-10"), ("pi/meter/text/json", {"value": "1", "ttl": "1h"}), ("pi/panel/clear", "main"),
        ("pi/meter/bar/json", {"value": "1", "once": True}), ("pi/meter/ha/text/set", "1"),
        ("pi/meter/ha/light/set", {"state": "OFF"}),
    ]:
        broker.retain("aipled/" + topic, payload)
    heard = broker.listen()
    broker.bridge('groups = ["all"]', online=False)
    eventually(lambda: heard.last("aipled/pi/status"), "offline")
    daemon = bus.start()
    shows(daemon, "oven", "065b0000")
    broker.publish("aipled/pi/meter/text/json", {"value": "1", "layer": "last"})
    eventually(lambda: layers(bus, "meter"), ["mqtt-last"])
    shows(daemon, "panel", "00000006")
    assert daemon.get("oven", "Brightness") == 40
    assert (daemon.get("meter", "Power"), daemon.get("meter", "Brightness")) == (True, daemon.get("panel", "Brightness"))


def test_one_publish_reaches_each_board_of_a_group(bus, daemon, broker):
    (bus.folder / "other").mkdir()
    other_bus = type(bus)(bus.folder / "other")
    try:
        other = other_bus.start()
        heard = broker.listen()
        broker.bridge('groups = ["all"]')
        broker.bus = other_bus
        broker.bridge('groups = ["all", "lobby"]', name="two")
        broker.publish("aipled/all/nonesuch/text", "1")
        broker.publish("aipled/lobby/oven/text", "1")
        broker.publish("aipled/all/panel/text", "12")
        shows(daemon, "panel", "065b0000")
        shows(other, "panel", "065b0000")
        shows(other, "oven", "06000000")
        heard.catch_up()
        assert layers(bus, "oven") == heard.errors() == heard.errors("two") == []
        assert len([topic for topic, _ in heard.heard if topic.startswith(("aipled/all", "aipled/lobby"))]) == 3
    finally:
        other_bus.close()


@pytest.mark.parametrize("allowed", [False, True])
def test_keys_leave_the_board_only_if_it_is_set(bus, daemon, broker, allowed):
    heard = broker.listen()
    broker.bridge("publish-keys = true" * allowed)
    bus.ledctl("sim", "press", "panel", "3")
    bus.ledctl("off", "panel")
    eventually(lambda: '"power":false' in (heard.last("aipled/pi/panel/state") or ""))
    if allowed:
        first = json.loads(heard.all("aipled/pi/panel/key")[0])
        assert first | {"monotonic_usec": 0} == {"display": "panel", "key": 3, "name": "KS3", "event": "press", "monotonic_usec": 0}
        assert not [topic for topic in broker.retained() if "key" in topic]
    else:
        assert not [topic for topic, payload in heard.heard if "key" in topic + payload]


@pytest.mark.parametrize("config, message", [
    ('broker = "mqtt://me:hunter2@localhost"', "1: broker takes no user or password"),
    ('password = "hunter2"', "1: anyone may read this file"),
    ('broker = "http://localhost"', "1: broker must be"),
    ('broker = "mqtt://localhost:65536"', "1: broker must be"),
    ('\nname = "a/#"', "2: name must be"),
    ('name = "a"\ngroups = ["a"]', "this board's name"),
    ('discovery-prefix = "+"', "no + or #"),
    ('discovery-prefix = "aipled"', "outside aipled/"),
    (f'name = "{"a" * 65}"', "up to 64 letters"),
    (f"groups = {[str(number) for number in range(33)]}", "the limit is 32"),
    ('publish-key = true', 'did you mean "publish-keys"'),
    ('broker = "mqtt://localhost"\nca-file = "ca"', "2: ca-file is for TLS"),
    ('cert-file = "c"', "needs key-file"),
    ('username = "a"\npassword-file = "nonesuch"', "nonesuch: cannot read the password-file"),
])
def test_check_names_a_mistake_and_no_password(bus, config, message):
    (bus.folder / "mqtt.toml").write_text(config)
    result = bus.run(BRIDGE, "--check", "--config", bus.folder / "mqtt.toml")
    assert result.returncode == 1 and message in result.stderr and "hunter2" not in result.stderr


@pytest.mark.parametrize("password", ["", "hunter2\nhunter2", "hunter2\0hunter2"], ids=range(3))
def test_a_password_is_one_line(bus, password):
    (bus.folder / "password").write_text(password)
    (bus.folder / "mqtt.toml").write_text('username = "a"\npassword-file = "password"')
    result = bus.run(BRIDGE, "--check", "--config", bus.folder / "mqtt.toml")
    assert result.returncode == 1 and "must hold one line" in result.stderr and "hunter2" not in result.stderr


def test_with_no_broker_it_has_nothing_to_do(bus):
    (bus.folder / "mqtt.toml").write_bytes("# Nothing yet.\r\n".encode("utf-16"))
    result = bus.run(BRIDGE, "--user", f"--config={bus.folder}/mqtt.toml")
    assert result.returncode == 0 and "names no broker" in result.stderr


def test_the_shipped_config_is_valid_with_each_setting_in_use(bus):
    (bus.folder / "mqtt-secrets").mkdir()
    (bus.folder / "mqtt-secrets/password").write_text("hunter2\n")
    shipped = re.sub(r"^# (?=[a-z-]+ =)", "", (ROOT / "packaging/config/mqtt.toml").read_text(), flags=re.M)
    (bus.folder / "mqtt.toml").write_text(shipped)
    result = bus.run(BRIDGE, "--check", "--config", bus.folder / "mqtt.toml")
    assert (result.returncode, result.stderr) == (0, "")


def test_the_man_page_and_the_manual_have_every_key(bus):
    (bus.folder / "mqtt.toml").write_text("nonesuch = 1")
    refusal = bus.run(BRIDGE, "--check", "--config", bus.folder / "mqtt.toml").stderr
    keys = re.split(", | and ", re.search(r"can be (.*)\)", refusal)[1])
    flags = re.findall(r"--[a-z]+", bus.run(BRIDGE, "--help").stdout)
    assert "publish-keys" in keys and "--user" in flags
    assert [word for word in keys + flags if f"*{word}*" not in (ROOT / "docs/man/aipled-mqtt.8.scd").read_text()] == []
    assert [key for key in keys if f"`{key}`" not in (ROOT / "docs/mqtt.md").read_text()] == []
