"""What a restart, a power cut and a mistake in the config leave of the saved state."""

import json
import random
import resource
import threading
import time

import pytest
from harness import AS_A_USER, BUILD, FIVE, ROOT, SANITIZED, eventually, refusal, variants
from jeepney import DBusErrorResponse

EXTRA = '\n[display.extra]\nchip = "aip33092"\nscl = 5\nsda = 6\naddress = 1\n'
RIGHT = FIVE + f'[font.big]\nfile = "{ROOT}/tests/fixtures/1.0/block.bdf"\n'
MISTAKES = {
    "font": RIGHT.replace("font.big", "font.bgi"),
    "digits": RIGHT.replace('chip = "aip1616"', 'chip = "aip1616"\ndigits = 3'),
    "name": RIGHT.replace("display.sign", "display.sing"),
    "rows": RIGHT.replace('chip = "aip33092"', 'chip = "aip33092"\nrows = 2'),
    "empty": "",
}
WIDE = "".join(f'[display.w{n}]\nchip = "aip1632c"\nwr = {n * 6}\ndata = {n * 6 + 1}\n' + "".join(
    f"[[display.w{n}.tile]]\nx = {32 * tile}\ncs = {n * 6 + 2 + tile}\n" for tile in range(4)) for n in range(4))


def start(bus, config=RIGHT, **how):
    return bus.start(config, "--state-dir", bus.folder / "state", **how)


def saved(bus):
    file = bus.folder / "state/state.json"
    return json.loads(file.read_text())["displays"] if file.exists() else {}


def show_animation(daemon, display, **options):
    """3.9 MB, and a third more in the file."""
    frames = [(bytes([n % 2 * 255]) * 1024, 1000) for n in range(3800)]
    daemon.call(display, "Display.ShowAnimation", "a(ayt)a{sv}", frames, variants(options))


def test_brightness_power_and_only_persistent_layers_survive_a_restart(bus):
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    daemon.set("oven", "Brightness", "u", 1)
    daemon.set("sign", "Power", "b", False)
    daemon.show("oven", "Text", "s", "1234", persist=True)
    daemon.show("panel", "Text", "s", "1234")
    daemon.stop()

    # A start without the display must not lose what it had.
    daemon = bus.start(EXTRA, env={"STATE_DIRECTORY": str(bus.folder / "state")})
    daemon.set("extra", "Brightness", "u", 5)
    daemon.stop()

    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    assert (daemon.leds("oven"), daemon.chip("oven")["intensity"]) == ("065b4f66", 1)
    assert daemon.leds("panel") == "00000000" and not daemon.chip("sign")["lit"]


def test_a_change_is_saved_without_a_clean_stop_and_a_stream_of_them_seldom(bus):
    file = bus.folder / "state/state.json"
    daemon = bus.start(FIVE, "--state-dir", file.parent)
    daemon.show("oven", "Text", "s", "not saved")
    time.sleep(0.7)
    assert not file.exists()

    saves = set()
    end = time.monotonic() + 5
    while time.monotonic() < end or not saves:
        daemon.show("oven", "Number", "d", time.monotonic(), persist=True)
        saves |= {file.read_text()} if file.exists() else set()
        time.sleep(0.02)
    assert 1 <= len(saves) <= 5 and all(json.loads(save) for save in saves)


def test_a_damaged_state_file_is_kept_aside_and_reported(bus):
    (bus.folder / "state").mkdir()
    (bus.folder / "state/state.json").write_text('{"version": 1, "disp')
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "state")
    daemon.set("oven", "Brightness", "u", 1)
    daemon.stop()
    [kept] = [file for file in (bus.folder / "state").iterdir() if file.name != "state.json"]
    assert kept.read_text() == '{"version": 1, "disp' and kept.name in daemon.log()


@pytest.mark.parametrize("at_boot", [False, True], ids=["reload", "boot"])
@pytest.mark.parametrize("mistake, display, why", [("font", "sign", 'no font "big"'), ("digits", "oven", "needs 3")])
def test_a_saved_layer_that_does_not_fit_lies_dormant_and_comes_back(bus, at_boot, mistake, display, why):
    daemon = start(bus)
    bus.ledctl("text", "sign", "A", "--font", "big", "--persist")
    bus.ledctl("raw", "oven", "01020304", "--persist")
    before = daemon.leds(display)
    if at_boot:
        daemon.stop()
        daemon = start(bus, MISTAKES[mistake])
    daemon.config.write_text(MISTAKES[mistake])
    said = bus.run(BUILD / "ledctl", "--user", "reload")
    assert said.returncode == 0 and why in said.stderr and f"{display}: " in said.stderr
    assert not int(daemon.leds(display), 16)
    [layer] = bus.json("layers", display)
    assert why in layer["dormant"] and layer["persist"] and not layer["visible"]
    assert "dormant,persist" in bus.ledctl("layers") and why in bus.ledctl("layers") and why in daemon.log()
    assert any(why in finding["message"] for finding in bus.findings())

    daemon.set(display, "Brightness", "u", 50)
    if at_boot:
        daemon.stop()
        daemon = start(bus)
    daemon.reload(RIGHT)
    assert daemon.leds(display) == before and bus.json("layers", display)[0]["dormant"] is None


def test_doctor_lists_what_is_kept_for_a_display_that_has_gone_and_forget_drops_it(bus):
    daemon = start(bus)
    bus.ledctl("clock", "sign", "--persist")
    assert '"ledctl clear sign --all"' in bus.ledctl("forget", "sign", status=1)
    daemon.reload(EXTRA)
    [kept] = [f for f in bus.findings() if f["check"] == "state" and f["display"]]
    assert kept["display"] == "sign" and "1 layer " in kept["message"] and "ledctl forget sign" in kept["advice"]
    assert "nothing is saved" in bus.ledctl("forget", "oven", status=1)
    assert bus.ledctl("forget", "Sign") == ""
    daemon.stop()
    start(bus)
    assert bus.json("layers") == []


@pytest.mark.parametrize("seed", range(4))
def test_no_saved_layer_is_lost_to_any_run_of_calls_edits_reloads_and_restarts(bus, seed):
    rng = random.Random(seed)
    daemon, config, expected = start(bus), RIGHT, {}
    contents = [("Text", "s", "A", {"font": "big"}), ("Text", "s", "A", {"font": "bgi"}), ("Clock", "s", "", {}),
                ("Frame", "ay", b"abcd", {}), ("Frame", "ay", bytes(144), {}), ("Timer", "t", 10**7, {"x": 3}),
                ("Bar", "d", 50.0, {"y": 5}), ("Number", "d", 1.0, {"ttl": 10**7}), ("Number", "d", 2.0, {"ttl": 1})]
    for step in range(150):
        display, layer, dice = rng.choice(["oven", "sign", "glow"]), rng.choice("abcd"), rng.random()
        if dice < 0.15:
            config = rng.choice([RIGHT, RIGHT, *MISTAKES.values()])
            daemon.reload(config)
        elif dice < 0.2:
            daemon.stop()
            config = rng.choice([RIGHT, *MISTAKES.values()])
            daemon = start(bus, config)
        else:
            what, signature, body, options = rng.choice(contents)
            persist = rng.random() < 0.85
            try:
                if dice < 0.25:
                    daemon.call(display, "Display.Clear", "a{sv}", variants({"layer": layer}))
                else:
                    daemon.call(display, "Display.Show" + what, signature + "a{sv}", body,
                                variants(options | {"layer": layer, "priority": step, "persist": persist}))
            except DBusErrorResponse as error:
                assert error.name.endswith(("InvalidArgument", "UnknownObject"))
                continue
            expected.pop((display, layer), None)
            if dice >= 0.25 and persist and options.get("ttl") != 1:
                expected[display, layer] = (what.lower(), step, options.get("font") == "bgi")
    daemon.reload(RIGHT)
    assert len(expected) >= 3
    assert {(layer["display"], layer["name"]): (layer["content"], layer["priority"], bool(layer["dormant"]))
            for layer in bus.json("layers") if layer["persist"]} == expected


def test_a_persons_change_survives_a_power_cut_beside_a_program_that_never_rests(bus):
    daemon, program, done = start(bus), bus.client(), threading.Event()

    def stream():
        while not done.wait(0.05):
            program.show("meter", "Number", "d", time.monotonic(), persist=True)

    thread = threading.Thread(target=stream)
    thread.start()
    try:
        for percent in range(1, 6):
            daemon.set("oven", "Brightness", "u", percent)
            time.sleep(0.7)
        daemon.show("oven", "Clock", "s", "", persist=True)
        # tests/unit/state has the exact times; a stream alone would be saved after a minute.
        eventually(lambda: [(len(s["layers"]), s.get("brightness")) for n, s in saved(bus).items() if n == "oven"],
                   [(1, 5)])
    finally:
        done.set()
        thread.join()
    daemon.process.kill()
    assert start(bus).get("oven", "Brightness") == 5 and bus.json("layers", "oven")[0]["content"] == "clock"


def test_a_persist_that_the_file_has_no_room_for_is_refused_and_saving_goes_on(bus):
    daemon = start(bus, WIDE)
    for display in ("w0", "w1", "w2"):
        show_animation(daemon, display, persist=True)
    name, message = refusal(lambda: show_animation(daemon, "w3", persist=True))
    assert name == "LimitExceeded" and "16 MiB" in message and bus.json("layers", "w3") == []
    show_animation(daemon, "w0", persist=True, priority=1)
    show_animation(daemon, "w3")
    daemon.show("w3", "Clock", "s", "", persist=True, layer="time")
    daemon.stop()
    assert {name: len(display["layers"]) for name, display in saved(bus).items()} == {f"w{n}": 1 for n in range(4)}


@pytest.mark.skipif(SANITIZED, reason="a sanitizer needs more address space than the cap")
@pytest.mark.parametrize("megabytes", [4, 12, 25])
def test_a_large_state_is_saved_with_little_memory_to_spare(bus, megabytes):
    daemon = start(bus, WIDE)
    for display in ("w0", "w1", "w2"):
        show_animation(daemon, display, persist=True)
    cap = (daemon.status("VmSize") << 10) + (megabytes << 20)
    resource.prlimit(daemon.process.pid, resource.RLIMIT_AS, (cap, cap))
    daemon.set("w3", "Brightness", "u", 7)
    eventually(lambda: saved(bus).get("w3", {}).get("brightness"), 7)
    assert len(saved(bus)) == 4 and daemon.get("", "StateProblem") == ""
    daemon.stop()


def test_a_read_only_state_folder_is_a_problem_to_doctor_and_refuses_only_persist(bus):
    daemon = start(bus, wrapper=AS_A_USER)
    (bus.folder / "state").mkdir(exist_ok=True)
    (bus.folder / "state").chmod(0o500)
    assert ("state", "problem") in [(finding["check"], finding["level"]) for finding in bus.findings()]
    assert "Permission denied" in bus.ledctl("clock", "oven", "--persist", status=1)
    bus.ledctl("text", "oven", "1234")
    bus.ledctl("brightness", "oven", "9")
    eventually(lambda: "Permission denied" in daemon.log())

    (bus.folder / "state").chmod(0o700)
    eventually(lambda: daemon.get("", "StateProblem"), "")
    bus.ledctl("clock", "oven", "--persist")
    assert saved(bus)["oven"]["brightness"] == 9


def test_a_state_folder_that_cannot_be_made_is_reported_and_harms_nothing(bus):
    (bus.folder / "file").touch()
    daemon = bus.start(FIVE, "--state-dir", bus.folder / "file/state")
    assert "file/state" in bus.ledctl("text", "oven", "1234", "--persist", status=1)
    daemon.show("oven", "Text", "s", "1234")
    assert "file/state" in daemon.log()
    daemon.stop()
