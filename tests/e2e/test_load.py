"""Callers that flood, stall or die, and what an idle daemon does."""

import ctypes
import os
import signal
import socket
import time
from pathlib import Path

import pytest
from harness import DISPLAYS, FIVE, PATIENCE, SANITIZED, eventually, refusal, variants
from jeepney import MessageFlag, MessageType, message_bus


def test_a_flood_from_twenty_clients_is_coalesced_and_leaves_memory_flat(bus, daemon):
    """scripts/soak makes 100,000 calls."""
    calls = int(os.environ.get("AIPLED_CALLS", 4000))
    clients = [bus.client() for _ in range(20)]
    resident = []
    for batch in range(calls // 200):
        for number, client in enumerate(clients):
            for call in range(10):
                options = variants({"layer": f"layer{number}", "tie": number % 2 == 0})
                client.connection.send(client.message(
                    DISPLAYS[number % 5], "Display.ShowNumber", "da{sv}", (batch * 10 + call) % 100, options))
        for number, client in enumerate(clients):
            client.call(DISPLAYS[number % 5], "Display.GetFrame")
        if batch + 1 in (calls // 2000, calls // 200):
            resident.append(daemon.status("VmRSS"))
    print(f"\n{calls} calls: {resident[0]} kB resident after a tenth, {resident[1]} kB after all")
    # A sanitizer holds on to freed memory.
    assert SANITIZED or resident[1] - resident[0] <= 1024
    daemon.show("oven", "Text", "s", "1234", priority=1)
    assert daemon.leds("oven") == "065b4f66"
    assert daemon.get("meter", "Counters")["frames"] < calls / 5


def test_a_client_that_stops_reading_or_dies_in_mid_call_harms_no_other(bus, daemon):
    deaf, dying = bus.client(), bus.client()
    for _ in range(2000):
        deaf.connection.send(deaf.message("sign", "Display.GetFrame"))
    daemon.inject("panel", "unplug")
    dying.call("panel", "Display.ShowText", "sa{sv}", "1", variants({"tie": True}))
    dying.connection.send(dying.message("panel", "Display.Sync"))
    dying.connection.sock.send(dying.message("oven", "Display.GetFrame").serialise(serial=99)[:40])
    dying.close()
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.leds("oven") == "065b4f66"
    eventually(lambda: daemon.call("panel", "Display.GetLayers"), ([],))
    daemon.stop()


# Either takes its build some 10 ms.
SLOW_TEXT = "".join(chr(0x100 + n % 0x480) for n in range(512 if SANITIZED else 8192))
WITH_FONT = FIVE + '[font.big]\nfile = "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"\n'


def send_slow_texts(client, count, **options):
    """Does not wait for the answers. Each has its number as its priority, and the heights differ so that
    no cache holds the letters' widths."""
    for number in range(count):
        client.connection.send(client.message("glow", "Display.ShowText", "sa{sv}", SLOW_TEXT,
                                              variants({"font": "big", "priority": number,
                                                        "height": 1 + number % 9} | options)))


def test_a_caller_is_served_before_the_slow_calls_that_another_has_piled_up(bus):
    daemon = bus.start(WITH_FONT)
    greedy = bus.client()
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        send_slow_texts(greedy, 100, tie=True)
        greedy.send(message_bus.GetId())
        greedy.close()
        daemon.connection.send(daemon.message("glow", "Display.GetLayers"))
        bus.client().send(message_bus.GetId())
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    while (answer := daemon.connection.receive(timeout=PATIENCE)).header.message_type != MessageType.method_return:
        pass
    assert answer.body[0][0]["priority"][1] < 90
    # That it has left counts only after the last of its calls.
    eventually(lambda: daemon.call("glow", "Display.GetLayers"), ([],))
    time.sleep(0.2)
    assert daemon.call("glow", "Display.GetLayers") == ([],)


def test_calls_that_pile_up_past_the_limit_are_refused_and_others_still_served(bus):
    daemon = bus.start(WITH_FONT)
    greedy = bus.client()
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        send_slow_texts(greedy, 200)
        for _ in range(3):
            greedy.connection.send(greedy.message("sign", "Display.ShowFrame", "aya{sv}", bytes(17 << 20), {}))
        send_slow_texts(greedy, 1)
        greedy.send(message_bus.GetId())
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    daemon.show("oven", "Text", "s", "1234")
    answers = [greedy.connection.receive(timeout=PATIENCE).body for _ in range(204)]
    assert any("32 MiB of calls" in body[0] for body in answers if body) and answers.count(()) == 201


def test_the_content_of_all_displays_together_has_a_limit(bus):
    daemon = bus.start("".join(f'[display.d{n}]\nchip = "aip1651"\nclk = {2 * n}\ndio = {2 * n + 1}\nscan-keys = false\n'
                               for n in range(5)))

    def show(number):
        options = variants({"layer": f"{number % 64}", "scroll": "never"})
        daemon.call(f"d{number // 64}", "Display.ShowText", "sa{sv}", "\u200b" * 5461 + "8", options)

    for number in range(256):
        show(number)
    name, message = refusal(show, 256)
    assert name == "LimitExceeded" and "all displays" in message and "64 MiB" in message
    show(0)
    daemon.call("d1", "Display.Clear", "a{sv}", variants({"layer": "5"}))
    show(256)


def test_a_call_that_wants_no_reply_is_still_carried_out(daemon):
    message = daemon.message("oven", "Display.ShowText", "sa{sv}", "1234", {})
    message.header.flags |= MessageFlag.no_reply_expected
    daemon.connection.send(message)
    eventually(lambda: daemon.leds("oven"), "065b4f66")


@pytest.mark.skipif(SANITIZED, reason="a sanitizer needs more address space than the cap")
def test_oversized_text_frames_and_configs_are_refused_under_a_256_mb_cap(bus):
    daemon = bus.start(wrapper=["prlimit", f"--as={256 << 20}"])
    for member, signature, content in [("Text", "s", "x" * (30 << 20)), ("Frame", "ay", bytes(30 << 20))]:
        start = time.monotonic()
        assert refusal(daemon.show, "sign", member, signature, content)[0] == "LimitExceeded"
        print(f"\n30 MB of {member}: {time.monotonic() - start:.2f} s")
    os.truncate(daemon.config, 1 << 30)
    start = time.monotonic()
    assert "limit" in refusal(daemon.call, "", "Manager.Reload")[1]
    print(f"1 GB of config: {time.monotonic() - start:.2f} s")
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.leds("oven") == "065b4f66"


def test_a_still_picture_does_not_wake_the_main_thread_and_a_clock_only_when_it_changes(daemon):
    def wakes_in(seconds):
        time.sleep(0.3)
        before = daemon.status("voluntary_ctxt_switches")
        time.sleep(seconds)
        return daemon.status("voluntary_ctxt_switches") - before

    daemon.show("sign", "Text", "s", "Hi")
    daemon.show("oven", "Clock", "s", "%Y")
    assert wakes_in(1.7) == 0
    daemon.show("oven", "Clock", "s", "%S")
    # Once for the tick, and once to hear that it has gone out.
    assert 1 <= wakes_in(2) <= 8


def test_the_watchdog_is_fed_only_while_every_wire_thread_makes_progress(bus):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(bus.folder / "notify"))
        daemon = bus.start(FIVE, env={"NOTIFY_SOCKET": str(bus.folder / "notify"), "WATCHDOG_USEC": "200000"})

        def is_fed(seconds):
            systemd.settimeout(seconds)
            try:
                while systemd.recv(100) != b"WATCHDOG=1":
                    pass
            except TimeoutError:
                return False
            return True

        assert is_fed(30)
        tasks = Path(f"/proc/{daemon.process.pid}/task").iterdir()
        [thread] = [int(task.name) for task in tasks if (task / "comm").read_text() == "oven\n"]
        ptrace, seize, interrupt, detach = ctypes.CDLL(None).ptrace, 0x4206, 0x4207, 17
        if ptrace(seize, thread, None, None) != 0:
            pytest.skip("a thread cannot be stopped without ptrace")
        try:
            ptrace(interrupt, thread, None, None)
            os.waitpid(thread, 0x40000000)  # __WALL
            eventually(lambda: is_fed(0.5), False)
        finally:
            ptrace(detach, thread, None, None)
        assert is_fed(30)
