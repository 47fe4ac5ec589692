"""Messages that finish, turns, timers and the signal for layers, as ledctl offers them."""

import subprocess
from itertools import groupby

import pytest
from harness import BUILD, FIVE, PATIENCE, eventually, refusal
from sigrok import decode, record

LEDCTL = (BUILD / "ledctl", "--user")
OVEN = FIVE[:FIVE.index("[display.panel]")]


def pictures(bus, act):
    """Each picture that the oven's chip was sent, from the trace of its pins."""
    trace = record(bus, OVEN, act)
    spi = "spi:clk=oven_clk:mosi=oven_din:cs=oven_stb:cpol=1:cpha=1:bitorder=lsb-first"
    ram, seen = bytearray(8), []
    for command in map(bytes.fromhex, decode(bus, trace, spi, "spi=mosi-transfer")):
        if command[0] >= 0xC0:
            ram[command[0] & 7:(command[0] & 7) + len(command) - 1] = command[1:]
            seen.append(ram[::2].hex())
    return seen


def stderr_of(bus, *words):
    result = bus.run(*LEDCTL, *words)
    assert result.returncode == 0, result.stderr
    return result.stderr


@pytest.mark.parametrize("words", [["notify"], ["text", "--layer", "n", "--priority", "5", "--repeat", "1", "--once"]])
def test_a_message_scrolls_once_and_what_was_there_is_back(bus, daemon, words):
    bus.ledctl("text", "oven", "1234")
    bus.ledctl(words[0], "oven", "doorbell", "--speed", "0.1", "--ttl", "1h", *words[1:], "--layer", "n")
    assert daemon.leds("oven") == "5e5c5c50"
    bus.ledctl(words[0], "oven", "doorbell", "--speed", "100", "--wait", *words[1:], "--layer", "n")
    daemon.call("oven", "Display.Sync")
    assert daemon.leds("oven") == "065b4f66" and len(bus.json("layers")) == 1


def test_notifications_that_come_together_are_each_shown_in_order(bus):
    def act(daemon):
        bus.ledctl("text", "oven", "", "--priority", "99", "--layer", "cover")
        bus.ledctl("notify", "oven", "-", "--speed", "50", input="11111\n22222\n")
        bus.ledctl("notify", "oven", "33333", "--speed", "50")
        bus.ledctl("clear", "oven", "--layer", "cover")
        eventually(lambda: bus.json("layers"), [])

    seen = [picture for picture in pictures(bus, act) if picture in ("06" * 4, "5b" * 4, "4f" * 4)]
    assert list(dict.fromkeys(seen)) == ["06" * 4, "5b" * 4, "4f" * 4]


def test_the_queue_of_notifications_has_a_limit(bus, daemon):
    error = bus.ledctl("notify", "oven", "-", "--speed", "0.1", input="doorbell\n" * 33, status=1)
    assert "queue of 32 messages" in error and len(bus.json("layers")) == 32


def test_a_pipe_outlasts_a_full_queue(bus, daemon):
    pipe = bus.spawn(*LEDCTL, "notify", "oven", "-", "--speed", "0.1", stdin=subprocess.PIPE,
                     stderr=subprocess.PIPE, bufsize=0)
    pipe.stdin.write(b"doorbell\n" * 33)
    assert b"lines are left out" in pipe.stderr.readline()
    bus.ledctl("clear", "oven", "--all")
    pipe.communicate(b"again\n", timeout=PATIENCE)
    assert (pipe.returncode, len(bus.json("layers"))) == (1, 1)


def test_waiting_for_the_text_that_shows_already_scrolls_it_again(bus):
    def act(daemon):
        for _ in range(2):
            bus.ledctl("text", "oven", "1234567", "--speed", "15", "--wait")
        eventually(lambda: daemon.leds("oven"), "065b4f66")

    # The beginning is there at first, and after each pass.
    assert [picture for picture, _ in groupby(pictures(bus, act))].count("065b4f66") == 3


@pytest.mark.parametrize("act, why", [
    (lambda bus, daemon: bus.ledctl("text", "oven", "1"), "replaced or removed"),
    (lambda bus, daemon: bus.ledctl("clear", "oven"), "replaced or removed"),
    (lambda bus, daemon: daemon.reload(""), "no longer in the daemon's config"),
    (lambda bus, daemon: daemon.stop(), "daemon has stopped"),
], ids=["replaced", "cleared", "display gone", "daemon gone"])
def test_wait_fails_when_the_layer_goes_first(bus, daemon, act, why):
    waiting = bus.spawn(*LEDCTL, "text", "oven", "doorbell", "--speed", "0.1", "--wait", stderr=subprocess.PIPE, text=True)
    eventually(lambda: len(bus.json("layers")), 1)
    bus.ledctl("text", "panel", "doorbell", "--speed", "100", "--wait")
    act(bus, daemon)
    assert why in waiting.communicate(timeout=PATIENCE)[1] and waiting.returncode == 1


def test_wait_returns_at_once_for_text_that_is_still_and_fails_at_a_ttl(bus, daemon):
    bus.ledctl("text", "oven", "1234", "--wait")
    assert daemon.leds("oven") == "065b4f66"
    assert "--ttl ran out" in bus.ledctl("notify", "oven", "1", "--wait", "--ttl", "50ms", status=1)


def test_an_automatic_turn_begins_at_the_beginning_and_a_short_one_suggests_it(bus, daemon):
    address = ("text", "meter", "192.168.178.23", "--layer", "address")
    assert "--turn auto" in stderr_of(bus, *address, "--turn", "3s")
    assert stderr_of(bus, "text", "meter", "8", "--turn", "300ms") == ""
    assert stderr_of(bus, *address, "--turn", "Auto", "--speed", "30") == ""
    for _ in range(2):
        eventually(lambda: daemon.leds("meter"), "7f00000000")
        eventually(lambda: daemon.leds("meter") != "7f00000000")
        eventually(lambda: daemon.leds("meter"), "066fdb067d")


def test_ledctl_says_when_a_turn_hides_a_plain_layer(bus, daemon):
    bus.ledctl("clock", "oven")
    assert '"outside" hides "main"' in stderr_of(bus, "number", "oven", "5", "--layer", "outside", "--turn", "2s")


def test_endless_text_whose_numbers_keep_changing_gets_to_show_them(bus, daemon):
    counts = iter(range(1231, 9999))
    eventually(lambda: bus.ledctl("text", "oven", f"POUEr {next(counts)} A", "--speed", "8") or "77" in daemon.leds("oven"))


def test_layer_changed_tells_what_becomes_of_each_layer(bus, daemon):
    listener, caller = bus.client(), bus.client()
    listener.subscribe("LayerChanged")
    me = caller.connection.unique_name
    caller.show("oven", "Timer", "t", 1, once=True, layer="a")
    assert [listener.next_signal("LayerChanged") for _ in range(2)] == [("a", "shown", me), ("a", "finished", me)]
    caller.show("oven", "Text", "s", "1", ttl=1)
    assert [listener.next_signal("LayerChanged")[1] for _ in range(2)] == ["shown", "expired"]
    caller.show("oven", "Text", "s", "1", tie=True)
    caller.close()
    assert [listener.next_signal("LayerChanged")[1:] for _ in range(2)] == [("shown", me), ("removed", me)]


def test_a_timer_pauses_takes_more_time_and_is_saved_so(bus):
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    assert 'layer "tea" holds no timer' in bus.ledctl("timer", "panel", "--pause", "--layer", "tea", status=1)
    bus.ledctl("timer", "panel", "5:00", "--layer", "tea", "--persist")
    bus.ledctl("timer", "panel", "--toggle", "--layer", "tea")
    [paused] = bus.json("layers")
    assert paused["paused"] and 270_000 < paused["time_left_ms"] <= 300_000
    bus.ledctl("timer", "panel", "--add", "10m", "--layer", "tea")
    shown = daemon.leds("panel")
    daemon.stop()

    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    assert bus.json("layers")[0]["time_left_ms"] == paused["time_left_ms"] + 600_000
    assert daemon.leds("panel") == shown and shown[:2] == "06" and "paused" in bus.ledctl("layers")
    bus.ledctl("timer", "panel", "--resume", "--layer", "tea")
    eventually(lambda: daemon.leds("panel") != shown)
    assert "not \"stop\"" in refusal(daemon.call, "panel", "Display.ControlTimer", "sta{sv}", "stop", 0, {})[1]
