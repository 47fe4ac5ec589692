"""aipled-mqtt: what it keeps for later, and what it leaves to the broker."""

import pytest
from broker import Broker, layers
from harness import eventually


@pytest.mark.parametrize("padding, count", [(0, 256), (200_000, 5)], ids=["messages", "bytes"])
def test_of_commands_for_displays_to_come_the_newest_are_kept(bus, padding, count):
    broker = Broker(bus)
    heard = broker.listen()
    broker.bridge(online=False)
    eventually(lambda: heard.last("aipled/pi/status"), "offline")
    for display in ("oven", "panel", *(f"other-{number}" for number in range(count - 1))):
        broker.publish(f"aipled/pi/{display}/raw", "01020304" + " " * padding)
    eventually(lambda: broker.publish("aipled/pi/x", "1") or any(error["topic"] == "aipled/pi/x" for error in heard.errors()))
    daemon = bus.start()
    eventually(lambda: daemon.leds("panel"), "01020304")
    assert layers(bus, "oven") == []


def test_the_broker_is_asked_to_drop_what_is_over_8_mib(bus, daemon):
    broker = Broker(bus)
    broker.bridge()
    heard = broker.listen()
    broker.publish("aipled/pi/sign/image", b"\xff" * 8 * 1024 * 1024)
    broker.publish("aipled/pi/sign/nonesuch", "1")
    eventually(lambda: [error["topic"] for error in heard.errors()], ["aipled/pi/sign/nonesuch"])


def test_home_assistants_commands_are_refused_where_it_is_off(bus, daemon):
    broker = Broker(bus)
    heard = broker.listen()
    broker.bridge("home-assistant = false")
    broker.publish("aipled/pi/panel/ha/text/set", "1")
    eventually(lambda: [error["cause"] for error in heard.errors()], ["this board has home-assistant = false"])
    assert layers(bus, "panel") == []
