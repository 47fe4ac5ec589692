"""What a ledctl that stays does when the chip, the daemon or its reader goes."""

import subprocess
import time

import pytest
from harness import BUILD, PATIENCE, eventually
from jeepney import message_bus

LEDCTL = (BUILD / "ledctl", "--user")


def start_pipe(bus, *words):
    pipe = bus.spawn(*LEDCTL, "text", *words, stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
    pipe.stdin.write(b"1\n")
    return pipe


def test_a_restart_does_not_renew_the_ttl_of_a_pipes_last_line(bus, daemon):
    start_pipe(bus, "oven", "-", "--ttl", "1h")
    eventually(lambda: daemon.leds("oven"), "06000000")
    shown = time.monotonic()
    time.sleep(1)
    daemon.stop()
    age_ms = 1000 * (time.monotonic() - shown)
    daemon = bus.start()
    eventually(lambda: daemon.leds("oven"), "06000000")
    assert 3_500_000 < bus.json("layers", "oven")[0]["ttl_ms"] <= 3_600_001 - age_ms


def test_a_restart_does_not_bring_back_a_pipes_expired_line(bus, daemon):
    pipe = start_pipe(bus, "oven", "-", "--ttl", "2s")
    eventually(lambda: daemon.leds("oven"), "06000000")
    eventually(lambda: daemon.leds("oven"), "00000000")
    daemon.stop()
    successor = bus.client()
    successor.connection.send(message_bus.RequestName("io.aipled1"))
    with pytest.raises(TimeoutError):
        successor.next_signal("ShowText", timeout=1)
    pipe.stdin.close()
    assert pipe.wait(PATIENCE) == 0


def test_a_pipe_ends_at_a_refusal_that_waiting_cannot_cure(bus, daemon):
    pipe = start_pipe(bus, "sign", "-", "--font", "nonesuch")
    assert pipe.wait(PATIENCE) == 1 and b"nonesuch" in pipe.stderr.read()


def test_a_pipe_fails_only_if_the_chip_is_still_absent_at_its_end(bus, daemon):
    daemon.inject("panel", "unplug")
    assert bus.ledctl("text", "panel", "-", input="8\n", status=1).count("no ACK") == 1
    pipe = start_pipe(bus, "panel", "-")
    assert b"no ACK" in pipe.stderr.readline()
    daemon.inject("panel", "plug")
    eventually(lambda: (daemon.leds("panel"), daemon.get("panel", "Health")), ("06000000", "ok"))
    pipe.stdin.close()
    assert pipe.wait(PATIENCE) == 0


def test_keys_with_a_count_does_not_take_a_lost_reader_for_the_event(bus, daemon):
    keys = bus.spawn(*LEDCTL, "keys", "--count", "1", stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    keys.stdout.close()
    assert keys.wait(PATIENCE) == 1
    assert b"before --count was reached" in keys.stderr.read()
