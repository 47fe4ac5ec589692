"""Faults, injected through io.aipled1.Simulator."""

import os
import random
import time

from harness import PATIENCE, eventually, refusal

FAULTS = ["power-cycle", "flip-bit", "extra-clock", "lost-clock", "unplug", "crash"]

# For each chip: the frame's size, the bits that it can show, and ways to connect it.
CHIPS = {
    "aip1616": (4, 0x7F, ["clk = {0}\ndin = {1}\nstb = {2}", 'port = "spidev"\ndevice = "/dev/spidev{0}.0"']),
    "aip1651": (4, 0x7F, ["clk = {0}\ndio = {1}", "clk = {0}\ndio = {1}\nscan-keys = false"]),
    "aip1652": (5, 0xFF, ['device = "/dev/ttyUSB{0}"', "sda = {0}"]),
    "aip1632c": (256, 0x80, ["cs = {0}\nwr = {1}\ndata = {2}", "cs = {0}\nwr = {1}\ndata = {2}\nrd = {3}"]),
    # Levels under 128 cannot spell a header, so they arrive exactly.
    "aip33092": (144, 0x7F, ["scl = {0}\nsda = {1}", "scl = {0}\nsda = {1}\nread-back = true"]),
    "tm1637": (4, 0xFF, ["clk = {0}\ndio = {1}", "clk = {0}\ndio = {1}\nscan-keys = true"]),
    "tm1638": (8, 0xFF, ['clk = {0}\ndio = {1}\nstb = {2}\nboard = "qyf"', 'port = "spidev"\ndevice = "/dev/spidev{0}.0"']),
    "tm1640": (16, 0xFF, ["clk = {0}\ndin = {1}", "clk = {0}\ndin = {1}\nspeed-khz = 1000"]),
    "aip650": (4, 0xFF, ["clk = {0}\ndat = {1}", "clk = {0}\ndat = {1}\nscan-keys = true"]),
}
COPIES = 6


class Victim:
    def __init__(self, chip, number):
        self.chip, self.name = chip, f"{chip}-{number}"
        self.size, self.mask, ways = CHIPS[chip]
        pins = ways[number % 2].format(*range(4 * number, 4 * number + 4))
        self.config = f'[display.{self.name}]\nchip = "{chip}"\nbrightness = 80\n{pins}\n'

    def show(self, daemon, rng):
        frame = bytes(rng.randrange(256) & self.mask for _ in range(self.size))
        self.frame = frame.replace(b"\x80", b"\xff") if self.mask == 0x80 else frame
        daemon.call(self.name, "Display.ShowFrame", "aya{sv}", self.frame, {})

    def look(self, daemon):
        chip = daemon.chip(self.name)
        return daemon.leds(self.name), chip["intensity"], chip["blinking"]

    def strike(self, daemon, rng, fault, meanwhile):
        """Returns once the fault has happened, in the middle of a frame if it takes one."""
        delay = rng.randrange({"aip1632c": 266, "aip33092": 1224}.get(self.chip, 55))
        self.struck = time.monotonic()
        if fault in ("power-cycle", "unplug"):
            daemon.inject(self.name, fault)
            self.show(daemon, rng)
            if fault == "unplug":
                self.struck = time.monotonic()
                daemon.inject(self.name, "plug")
            return
        daemon.inject(self.name, fault, amount=delay)
        clocks = daemon.chip(self.name)["clocks"]
        while True:
            assert time.monotonic() < self.struck + PATIENCE
            self.show(daemon, rng)
            time.sleep(0.012)
            meanwhile()
            if daemon.chip(self.name)["clocks"] >= clocks + delay:
                return


def test_a_campaign_of_faults_always_ends_with_the_right_picture(bus):
    """scripts/soak runs 1,000 faults a chip, and holds each to 2 s."""
    rounds = -(-int(os.environ.get("AIPLED_FAULTS", 12)) // COPIES)
    limit = float(os.environ.get("AIPLED_HEALING_SECONDS", PATIENCE))
    victims = [Victim(chip, COPIES * kind + copy) for kind, chip in enumerate(CHIPS) for copy in range(COPIES)]
    daemon = bus.start("".join(victim.config for victim in victims))
    for victim in victims:
        eventually(lambda: daemon.chip(victim.name)["lit"])
    intensity = {victim: daemon.chip(victim.name)["intensity"] for victim in victims}
    rng = random.Random(5)
    slowest = dict.fromkeys(CHIPS, 0.0)
    wrong = []

    def check_on_the_struck():
        for victim in list(wrong):
            right = victim.look(daemon) == (victim.frame.hex(), intensity[victim], False)
            slowest[victim.chip] = max(slowest[victim.chip], time.monotonic() - victim.struck)
            assert slowest[victim.chip] <= limit, victim.name
            if right:
                wrong.remove(victim)

    for _ in range(rounds):
        for victim in victims:
            victim.strike(daemon, rng, rng.choice(FAULTS), check_on_the_struck)
            wrong.append(victim)
            check_on_the_struck()
        while wrong:
            time.sleep(0.01)
            check_on_the_struck()
    print(f"\n{rounds * COPIES} faults a chip; slowest recovery:",
          ", ".join(f"{chip} {seconds:.2f} s" for chip, seconds in slowest.items()))


def test_an_unplugged_module_fails_sync_and_shows_the_kept_content_when_it_is_back(bus, daemon):
    listener = bus.client()
    listener.subscribe("PropertiesChanged")
    daemon.inject("panel", "unplug")
    assert listener.next_signal("PropertiesChanged")[1]["Health"][1] in ("degraded", "absent")
    eventually(lambda: daemon.get("panel", "Health"), "absent")
    name, message = refusal(daemon.show, "panel", "Text", "s", "1234")
    assert name == "Unavailable" and "no ACK" in message
    daemon.show("oven", "Text", "s", "1234")

    daemon.inject("panel", "plug")
    daemon.call("panel", "Display.Sync")
    assert daemon.leds("panel") == "065b4f66"
    eventually(lambda: daemon.get("panel", "Health"), "ok")
    assert daemon.get("panel", "Counters")["outages"] == 1


def test_bad_key_reads_degrade_health_but_do_not_fail_sync(daemon):
    daemon.inject("panel", "stuck-low")
    eventually(lambda: daemon.get("panel", "Health"), "degraded")
    daemon.show("panel", "Text", "s", "1234")
    assert daemon.get("panel", "Counters")["bad-key-reads"] > 0
    assert daemon.call("panel", "Keypad.GetPressed") == (0,)


def test_a_slow_line_works_and_its_speed_shows_and_recovers(daemon):
    daemon.inject("panel", "slow-line", amount=100)
    daemon.show("panel", "Text", "s", "1234")
    eventually(lambda: daemon.leds("panel"), "065b4f66")
    eventually(lambda: daemon.get("panel", "SpeedKhz") < 10)
    daemon.inject("panel", "slow-line", amount=0)
    eventually(lambda: daemon.show("panel", "Number", "d", random.random() * 9999)
               or daemon.get("panel", "SpeedKhz") > 20)


def test_heat_is_reported_where_the_flags_are_read(bus):
    daemon = bus.start('[display.d]\nchip = "aip33092"\nscl = 1\nsda = 2\nread-back = true\n')
    daemon.inject("d", "heat", amount=130)
    eventually(lambda: "125 °C" in daemon.get("d", "HealthDetail"))
    assert daemon.get("d", "Health") == "degraded"


def test_a_module_that_flaps_does_not_flood_the_log(daemon):
    for _ in range(12):
        daemon.inject("panel", "unplug")
        eventually(lambda: daemon.get("panel", "Health"), "absent")
        daemon.inject("panel", "plug")
        eventually(lambda: daemon.get("panel", "Health"), "ok")
    assert 2 <= daemon.log().count('display "panel"') <= 8


def test_a_wire_too_slow_to_heal_in_time_is_degraded_and_says_why(bus):
    daemon = bus.start('[display.d]\nchip = "aip33092"\nscl = 1\nsda = 2\nspeed-khz = 1\n')
    eventually(lambda: daemon.get("d", "Health"), "degraded")
    assert daemon.get("d", "HealthDetail").startswith("the wire is too slow to refresh all chips within 2 s")
