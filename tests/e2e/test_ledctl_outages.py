"""What a ledctl that stays does when the chip, the daemon or its reader goes."""

import signal
import subprocess
import time

import pytest
from harness import BUILD, FIVE, PATIENCE, eventually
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


@pytest.mark.parametrize("item", ["1", "-"])
@pytest.mark.parametrize("leave, cause", [
    (lambda daemon: daemon.stop(), "the daemon has stopped"),
    (lambda daemon: daemon.reload(FIVE.replace("panel", "other")), "no longer in the daemon's config"),
], ids=["stop", "reload"])
def test_a_change_that_goes_with_its_display_is_not_said_to_be_kept(bus, item, leave, cause):
    daemon = bus.start(FIVE, "--debug")
    daemon.inject("panel", "unplug")
    waiting = bus.spawn(*LEDCTL, "text", "panel", item, stdin=subprocess.PIPE, stderr=subprocess.PIPE, bufsize=0)
    if item == "-":
        waiting.stdin.write(b"1\n")
    eventually(lambda: "calls panel.Sync" in daemon.log())
    # So that it hears the answer only afterwards, however long the daemon takes.
    waiting.send_signal(signal.SIGSTOP)
    try:
        leave(daemon)
    finally:
        waiting.send_signal(signal.SIGCONT)
    said = waiting.communicate(timeout=PATIENCE)[1].decode()
    assert waiting.returncode == 1 and cause in said and "kept" not in said


def test_keys_with_a_count_does_not_take_a_lost_reader_for_the_event(bus, daemon):
    keys = bus.spawn(*LEDCTL, "keys", "--count", "1", stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    keys.stdout.close()
    assert keys.wait(PATIENCE) == 1
    assert b"before --count was reached" in keys.stderr.read()
