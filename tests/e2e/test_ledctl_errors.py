"""What ledctl says, and how it exits, when something is wrong."""

import json
import subprocess

import harness
import pytest
from harness import BUILD, FIVE, PATIENCE
from jeepney import MessageType, message_bus, new_error, new_method_return
from standin import Standin


@pytest.mark.parametrize(("line", "message"), [
    ("", "a verb is required"),
    ("txt oven 1", 'unknown verb "txt"; did you mean "text"?'),
    ("help", 'see "ledctl --help"'),
    ("sim help", 'see "ledctl sim --help"'),
    ("sim", 'see "ledctl sim --help"'),
    ("sim pres panel 1", 'did you mean "press"?'),
    ("text oven", "TEXT is required"),
    ("text oven hello world", '"world" is one argument too many'),
    ("text oven 1 --layr x", 'did you mean "--layer"?'),
    ("text oven -x", 'text has no flag "-x"'),
    ("text oven 1 --layer", "--layer needs a value"),
    ("text oven 1 --layer --tie", "--layer needs a value"),
    ("text oven 1 --tie=no", "--tie takes no value"),
    ("--ttl 5s text oven 1", "before the verb"),
    ("text oven 1 --ttl 5", '--ttl: "5" is not a duration'),
    ("text oven 1 --align middle", "one of left, center, right"),
    ("text oven 1 --priority 2147483648", "between -2147483648 and 2147483647"),
    ("number oven one", 'VALUE: "one" is not a number'),
    ("number oven 1,234", 'VALUE: "1,234" is ambiguous'),
    ("bar oven 1/2", "more than one number"),
    ("text oven 1 --wait --repeat 0", "never return"),
    ("text oven - --wait", "pipe"),
    ("notify oven 1 --persist", 'no flag "--persist"'),
    ("timer oven 5m --pause", "no DURATION"),
    ("timer oven --pause --resume", "only with --layer"),
    ("brightness oven +5 --fade 1s", "no + or -"),
    ("brightness oven unknown", "between 0 and 100"),
    ("raw oven 3f0", "two digits a byte"),
    ("brightness oven 101", "between 0 and 100"),
    ("brightness oven --fade 1s", "needs a PERCENT"),
    ("timer oven", "needs a DURATION"),
    ("timer oven --up --wait", "never ends"),
    ("indicator oven colon dim", "one of on, off, blink"),
    ("clear oven --all --layer x", "not both"),
    ("keys --event down --event press", "one of press, release"),
    ("keys --count 0", "1 or more"),
    ("snapshot --png - --hex", "standard output"),
    ("snapshot --png - --json", "standard output"),
    ("sim heat glow -1", "between 0 and"),
])
def test_wrong_usage_exits_2_before_it_needs_a_daemon(bus, line, message):
    assert message in bus.ledctl(*line.split(), status=2)


@pytest.mark.parametrize(("words", "message"), [([""], "needs a value"), (["pi", "--user"], "cannot go with --user")])
def test_a_wrong_host_flag_exits_2(bus, words, message):
    # With no ssh on the path, nothing leaves the machine even if the check fails.
    result = bus.run(BUILD / "ledctl", "list", "--host", *words, env={"PATH": str(bus.folder)})
    assert result.returncode == 2 and message in result.stderr


def test_global_flags_work_anywhere(bus, daemon):
    for words, env in [
        (["sim", "chips", "oven", "--json", "--user"], {}),
        (["--user", "sim", "--json", "chips", "oven", "--user"], {}),
        (["--json", "sim", "chips", "oven"], {"AIPLED_BUS": "user"}),
    ]:
        assert len(json.loads(bus.run(BUILD / "ledctl", *words, env=env).stdout)) == 1


def test_no_daemon_and_no_bus_say_how_to_start_one(bus):
    assert 'start it with "aipledd --user' in bus.ledctl("list", status=1)
    for env, message in [({}, "cannot reach the system bus"),
                         ({"DBUS_SYSTEM_BUS_ADDRESS": bus.address}, "sudo systemctl start aipledd")]:
        result = bus.run(BUILD / "ledctl", "keys", env=env)
        assert result.returncode == 1 and message in result.stderr


def answered_by(bus, answer, *words):
    """What ledctl says when a stand-in for the daemon answers its first call."""
    stand_in = bus.client()
    stand_in.send(message_bus.RequestName("io.aipled1"))
    ledctl = bus.spawn(BUILD / "ledctl", "--user", *words, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    while (call := stand_in.connection.receive(timeout=PATIENCE)).header.message_type != MessageType.method_call:
        pass
    stand_in.connection.send(answer(call))
    said = ledctl.communicate(timeout=PATIENCE)[1]
    assert ledctl.returncode == 1
    return said


@pytest.mark.parametrize(("error", "message"), [
    ("DBus.Error.Spawn.ChildExited", "did not start (the cause)"),
    ("DBus.Error.TimedOut", "did not start (the cause)"),
    ("systemd1.UnitMasked", "did not start (the cause)"),
    ("DBus.Error.NoReply", "did not answer"),
    ("DBus.Error.UnknownObject", "no longer in the daemon's config"),
    ("DBus.Error.Disconnected", "cannot reach the session bus"),
])
def test_an_error_of_the_bus_is_put_into_plain_words(bus, error, message):
    assert message in answered_by(bus, lambda call: new_error(call, "org.freedesktop." + error, "s", ("the cause",)),
                                  "list")


def test_identify_starts_on_a_chip_that_only_a_later_daemon_knows(bus, daemon):
    objects = daemon.call("", "org.freedesktop.DBus.ObjectManager.GetManagedObjects")[0]
    objects["/io/aipled1/displays/oven"]["io.aipled1.Display"]["Chip"] = ("s", "aip9999")
    daemon.stop()
    said = answered_by(bus, lambda call: new_method_return(call, "a{oa{sa{sv}}}", (objects,)), "identify", "oven")
    assert said.startswith("Look at the display") and "aip9999" not in said


def test_a_session_bus_with_no_address_is_named_as_such(bus):
    del bus.env["DBUS_SESSION_BUS_ADDRESS"]
    bus.env.pop("XDG_RUNTIME_DIR", None)
    assert "(it has no address)" in bus.ledctl("list", status=1)


def test_a_refused_call_says_why_and_leaves_the_picture(bus, daemon):
    bus.ledctl("text", "oven", "8")
    for words, message in [
        (["text", "ovn", "1"], 'the displays are glow, meter, oven, panel, sign; did you mean "oven"?'),
        (["text", "../\x1b[2J{}%n", "1"], "[2J{}%n"),
        (["raw", "oven", "00"], "4"),
        (["raw", "oven", "-", "--x", "4"], "within the display's width of 4"),
        (["raw", "oven", "-", "--x", "-1"], "within the display's width of 4"),
        (["raw", "oven", "-", "--width", "5"], "within the display's width of 4"),
        (["text", "oven", "1" * 20_000], "limit"),
        (["brightness", "oven", "1", "--fade", "50d"], "at most a day"),
        (["keys", "oven"], "has no keys"),
        (["image", "oven", "x.png"], "needs a matrix"),
    ]:
        error = bus.ledctl(*words, status=1)
        assert message in error and "\x1b" not in error and error.count("\n") == 1
    assert daemon.leds("oven") == "7f000000"


def test_with_no_display_it_names_the_file_to_edit(bus):
    daemon = bus.start("")
    assert f"edit {daemon.config}" in bus.ledctl("list")
    assert f"edit {daemon.config}" in bus.ledctl("text", "oven", "1", status=1)
    assert bus.json("list") == []


def test_output_that_is_lost_is_a_failure_unless_nobody_wants_it(bus, daemon):
    with open("/dev/full", "w") as full:
        assert bus.spawn(BUILD / "ledctl", "--user", "list", stdout=full).wait(PATIENCE) == 1
    process = bus.spawn(BUILD / "ledctl", "--user", "snapshot", stdout=subprocess.PIPE)
    process.stdout.close()
    assert process.wait(PATIENCE) == 0


@pytest.fixture
def outsider(monkeypatch):
    """Makes the bus refuse what the system bus refuses a user outside the group."""
    rules = "".join(f'<deny send_destination="io.aipled1" send_interface="io.aipled1.{name}"/>'
                    for name in ("Manager", "Display", "Keypad", "Simulator"))
    rules += '<deny send_interface="org.freedesktop.DBus.Properties" send_member="Set"/>'
    monkeypatch.setattr(harness, "BUS_CONFIG", harness.BUS_CONFIG.replace("</policy>", rules + "</policy>"))


def test_a_user_outside_the_group_may_list_and_is_told_what_to_join(outsider, bus, daemon):
    assert "oven" in bus.ledctl("list") and "oven" in bus.ledctl("status")
    for line in ["text oven 1", "keys", "off oven", "snapshot", "layers", "reload"]:
        error = bus.ledctl(*line.split(), status=1)
        assert 'group "aipled"' in error and "log in again" in error
    assert set(problems(bus)) == {"group"}


@pytest.fixture
def no_sync(monkeypatch):
    rule = '<deny send_interface="io.aipled1.Display" send_member="Sync"/>'
    monkeypatch.setattr(harness, "BUS_CONFIG", harness.BUS_CONFIG.replace("</policy>", rule + "</policy>"))


def test_only_an_absent_chip_gets_the_promise_that_a_change_shows_later(no_sync, bus, daemon):
    assert "when the chip is back" not in bus.ledctl("text", "oven", "1", status=1)


def problems(bus, *words, **how):
    result = bus.run(BUILD / "ledctl", "--user", "--json", "doctor", *words, **how)
    found = {finding["check"]: finding for finding in json.loads(result.stdout)["findings"]
             if finding["level"] == "problem"}
    assert result.returncode == (1 if found else 0)
    return found


def test_doctor_passes_a_simulation_and_reports_a_missing_ack(bus, daemon):
    assert "problem" not in bus.ledctl("doctor")
    daemon.inject("panel", "unplug")
    harness.eventually(lambda: daemon.get("panel", "Health"), "absent")
    finding = problems(bus)["health"]
    assert finding["display"] == "panel" and "no ACK" in finding["message"] and "wires" in finding["advice"]


def test_doctor_notes_a_missing_state_folder_and_follows_failing_saves(bus):
    def levels():
        report = json.loads(bus.run(BUILD / "ledctl", "--user", "--json", "doctor").stdout)
        return [finding["level"] for finding in report["findings"] if finding["check"] == "state"]

    daemon = bus.start()
    assert "no state folder" in daemon.get("", "StateProblem") and levels() == ["note"]
    daemon.stop()
    folder = bus.folder / "state"
    daemon = bus.start(FIVE, "--state-dir", folder)
    assert (daemon.get("", "StateProblem"), levels()) == ("", ["ok"])
    folder.write_text("in the way")
    bus.ledctl("off", "oven")
    harness.eventually(lambda: f"cannot save {folder}" in daemon.get("", "StateProblem"))
    assert levels() == ["problem"]
    folder.unlink()
    harness.eventually(lambda: daemon.get("", "StateProblem"), "", patience=90)


def test_doctor_reads_the_config_and_the_lines_with_the_daemon_down(bus):
    machine = Standin(bus.folder / "machine")
    machine.plug_header()
    machine.put("busy/gpiochip0.23", "w1-gpio")
    config = bus.folder / "mine.toml"
    config.write_text(FIVE.replace('device = "/dev/serial0"', "sda = 25"))
    found = problems(bus, "--config", config, env=machine.env)
    assert set(found) == {"daemon", "line"}
    assert found["line"]["message"] == 'GPIO23 is in use by "w1-gpio"'
    config.write_text("[display.x]\nchip = 'aip1616'\nclck = 1\n")
    assert problems(bus, "--config", config)["config"]["message"].startswith(f"{config}:3: ")


def test_without_simulation_sim_is_refused_and_a_snapshot_follows_power(bus):
    machine = Standin(bus.folder / "machine")
    machine.plug_header()
    bus.start(FIVE.split("\n\n")[0], simulate=False, env=machine.env)
    assert "--simulate" in bus.ledctl("sim", "unplug", "oven", status=1)
    for line, frame in [("text oven 1234", "065b4f66"), ("off oven", "00000000"),
                        ("on oven", "065b4f66"), ("brightness oven 0", "00000000")]:
        bus.ledctl(*line.split())
        assert bus.ledctl("snapshot", "oven", "--hex") == frame + "\n"
