"""Home Assistant's side is played from the discovery messages alone."""

import json

import jsonschema
import pytest
from broker import Broker, layers
from harness import DISPLAYS, FIVE, eventually
from home_assistant import HomeAssistant, check

LIGHT, TEXT, PROBLEM = "pi panel/", "pi panel/Text", "pi panel/Problem"


@pytest.fixture
def home(bus):
    return HomeAssistant(Broker(bus))


def becomes(home, entity, state):
    eventually(lambda: home.state(entity), state)


def devices(home):
    return {name.partition("/")[0].removeprefix("pi ") for name in home.entities()}


def test_the_checker_refuses_what_home_assistant_would_refuse_or_drop(daemon, home):
    home.broker.bridge()
    topic = "homeassistant/device/pi/panel/config"
    eventually(lambda: bool(home.heard.last(topic)))
    good = home.heard.last(topic)
    check(topic, good)
    for right, wrong in [('"origin"', '"~":"a","origin"'), ('"identifiers"', '"identifier"'), ('"flash"', '"flesh"'),
                         ('"unique_id"', '"json_attributes_template"'), ('"notify",', '"notice",'), ("/set", "/#")]:
        with pytest.raises(jsonschema.ValidationError):
            check(topic, good.replace(right, wrong))


def test_the_light_obeys_and_follows_everyone(bus, daemon, home):
    def daemons():
        return daemon.get("panel", "Power"), daemon.get("panel", "Brightness")

    home.broker.bridge()
    bus.ledctl("brightness", "panel", "70")
    becomes(home, LIGHT, 70)
    for command, state, reached in [
        ({"state": "ON", "brightness": 30}, 30, (True, 30)),
        ({"state": "OFF"}, "OFF", (False, 30)),
        ({"state": "ON", "transition": 0.1}, 30, (True, 30)),
        ({"state": "OFF", "transition": 0.1}, "OFF", (False, 30)),
        ({"state": "ON", "brightness": 100}, 100, (True, 100)),
        ({"state": "OFF", "transition": 3600}, "OFF", (True, 0)),
    ]:
        home.command(LIGHT, command)
        eventually(daemons, reached)
        becomes(home, LIGHT, state)
    daemon.show("panel", "Text", "s", "12")
    assert daemon.leds("panel") == "065b0000"
    home.command(LIGHT, {"state": "ON"})
    becomes(home, LIGHT, 100)
    bus.ledctl("brightness", "panel", "0")
    becomes(home, LIGHT, "OFF")
    home.command(LIGHT, {"state": "ON"})
    becomes(home, LIGHT, 100)
    assert home.heard.errors() == []


def test_text_messages_and_problems(bus, daemon, home):
    bridge = home.broker.bridge()
    becomes(home, TEXT, "")
    for text in ('"{{ é }}"' + "é" * 300, "12"):
        home.command(TEXT, text)
        becomes(home, TEXT, text[:255])
    bridge.stop()
    becomes(home, TEXT, "unavailable")
    daemon.stop()
    daemon = bus.start()
    home.broker.bridge()
    eventually(lambda: daemon.leds("panel"), "065b0000")
    becomes(home, TEXT, "12")
    bus.ledctl("clear", "panel", "--all")
    becomes(home, TEXT, "")
    home.command(TEXT, "1")
    becomes(home, TEXT, "1")
    home.command(TEXT, "")
    eventually(lambda: layers(bus, "panel"), [])
    becomes(home, TEXT, "")
    home.command("pi panel/Message", "1111")
    eventually(lambda: daemon.leds("panel"), "06060606")

    becomes(home, PROBLEM, "OFF")
    daemon.inject("panel", "unplug")
    becomes(home, PROBLEM, "ON")
    assert "ACK" in home.attributes(PROBLEM)["detail"]


def test_each_key_is_an_event_until_keys_are_no_longer_published(bus, home):
    bus.start(FIVE.replace("dio = 24", "dio = 24\nlong-press-ms = 300"))
    bridge = home.broker.bridge("publish-keys = true")
    becomes(home, "pi panel/KS7", [])
    bus.ledctl("sim", "press", "panel", "7", "--hold", "1s")
    becomes(home, "pi panel/KS7", ["press_start", "long_press_start", "long_press_end"])
    assert len(home.entities()) == 5 * 4 + 7
    bridge.stop()
    bridge = home.broker.bridge()
    eventually(lambda: len(home.entities()), 5 * 4)
    eventually(lambda: len(json.loads(home.broker.retained()["homeassistant/device/pi/panel/config"])["components"]), 4)
    bridge.stop()
    home.broker.bridge("home-assistant = false")
    eventually(home.entities, {})
    eventually(lambda: [topic for topic in home.broker.retained() if "/ha/" in topic], [])


def test_a_display_leaves_with_its_config_but_not_with_its_pins(bus, daemon, home):
    bridge = home.broker.bridge()
    becomes(home, TEXT, "")
    home.command(TEXT, "12")
    becomes(home, TEXT, "12")
    home.broker.retain("aipled/pi/new/text", "1")
    four = FIVE.replace("dio = 24", "dio = 25").partition("[display.glow]")[0]
    daemon.reload(four)
    eventually(lambda: devices(home), set(DISPLAYS) - {"glow"})
    eventually(lambda: daemon.leds("panel"), "065b0000")
    assert home.state(TEXT) == "12" and len(home.heard.all("homeassistant/device/pi/panel/config")) == 1

    bridge.stop()
    daemon.reload(four.partition("[display.sign]")[0])
    home.broker.bridge()
    eventually(lambda: devices(home), {"oven", "panel", "meter"})
    eventually(lambda: [topic for topic in home.broker.retained() if "sign" in topic or "glow" in topic], [])
    daemon.reload(four.replace("display.oven", "display.new"))
    eventually(lambda: daemon.leds("new"), "06000000")
