"""How ledctl reads a percentage."""


def test_blanks_may_follow_the_percent_sign(bus, daemon):
    bus.ledctl("brightness", "oven", "30%\r")
    assert daemon.get("oven", "Brightness") == 30
    bus.ledctl("bar", "glow", " 25% ")
    assert daemon.leds("glow") == ("ff" * 4 + "00" * 12) * 9
