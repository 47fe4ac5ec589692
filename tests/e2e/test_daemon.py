"""The main job over D-Bus, and the daemon as a process."""

import gzip
import os
import signal
import socket
import xml.etree.ElementTree as ET

import pytest
from harness import AS_A_USER, BUILD, DISPLAYS, FIVE, ROOT, eventually, refusal, variants
from jeepney import DBusAddress, HeaderFields, new_signal
from releases import each_release_with

FAST = FIVE.replace('chip = "aip1652"', "chip='aip1652'").replace('chip = "', 'speed-khz = 1000\nchip = "')


@pytest.mark.parametrize("config", [FIVE, FAST], ids=["default", "1000kHz"])
def test_all_five_chips_get_their_pictures_with_no_breach(bus, config):
    daemon = bus.start(config)
    for display in DISPLAYS[:3]:
        daemon.show(display, "Text", "s", "1234")
        assert daemon.chip(display)["ram"][:5].hex() == "065b4f6600"
    # The pixel at x = 1, y = 5: address 2·SEG + COM/4, bit COM mod 4.
    daemon.show("sign", "Frame", "ay", bytes(161) + b"\xff" + bytes(94))
    assert daemon.chip("sign")["ram"] == bytes([0, 0, 0, 2]) + bytes(140)
    daemon.show("glow", "Frame", "ay", bytes(range(144)))
    assert daemon.chip("glow")["ram"] == bytes(range(144))

    eventually(lambda: daemon.get("glow", "Counters")["refreshes"] >= 2)
    for display in DISPLAYS:
        chip = daemon.chip(display)
        assert (chip["lit"], chip["breaches"], chip["last-breach"]) == (True, 0, "")
        assert daemon.get(display, "Health") == "ok"
        assert 0 < daemon.get(display, "SpeedKhz") <= daemon.get(display, "MaxSpeedKhz")


def test_busctl_shows_text(bus, daemon):
    target = ["busctl", "--user", "call", "io.aipled1", "/io/aipled1/displays/oven", "io.aipled1.Display"]
    assert bus.run(*target, "ShowText", "sa{sv}", "HELP", "1", "priority", "y", "3").returncode == 0
    assert bus.run(*target, "Sync").returncode == 0
    assert daemon.leds("oven") == "76793873"


def test_displays_are_on_and_blank_by_the_time_that_the_name_is_taken(daemon):
    for display in DISPLAYS:
        chip = daemon.chip(display)
        assert chip["lit"] and not any(chip["ram"])


def described(element):
    """Without comments, layout, and the annotations that only gdbus-codegen reads."""
    return (element.tag, *sorted(element.attrib.items()),
            *(described(part) for part in element if not part.get("name", "").startswith("org.gtk.GDBus.")))


def members(interface):
    return {described(member) for member in interface}


def live_interfaces(daemon):
    pages = [daemon.call(name, "org.freedesktop.DBus.Introspectable.Introspect")[0] for name in ("", "panel")]
    return {
        interface.get("name"): members(interface)
        for page in pages for interface in ET.fromstring(page).findall("interface")
        if interface.get("name").startswith("io.aipled1.")
    }


def test_the_interface_files_say_what_the_daemon_offers(daemon):
    files = [ET.parse(file).find("interface") for file in (ROOT / "dbus").glob("io.aipled1.*.xml")]
    assert {interface.get("name"): members(interface) for interface in files} == live_interfaces(daemon)


@each_release_with("introspection.xml")
def test_every_member_of_a_release_is_still_there(daemon, release):
    live = live_interfaces(daemon)
    promised = ET.parse(release).findall("interface")
    assert len(promised) == 4
    for interface in promised:
        assert members(interface) <= live[interface.get("name")]


def test_only_the_aip1651_has_a_keypad_and_a_dash_in_a_name_is_an_underscore(bus):
    daemon = bus.start(FIVE.replace("display.panel", "display.front-panel"))
    objects = daemon.call("", "org.freedesktop.DBus.ObjectManager.GetManagedObjects")[0]
    assert len(objects) == 5
    assert [path for path in objects if "io.aipled1.Keypad" in objects[path]] == [
        "/io/aipled1/displays/front_panel"]


@pytest.mark.parametrize("member, signature, body, error, words", [
    ("Display.ShowFrame", "aya{sv}", (b"abc", {}), "InvalidArgument", "3"),
    ("Display.ShowText", "sa{sv}", ("x", variants({"prority": 1})), "UnknownOption", "priority"),
    ("Display.ShowText", "sa{sv}", ("x", {"layer": ("as", ["a"])}), "InvalidArgument", "type"),
    ("Display.ShowText", "sa{sv}", ("x" * 16385, {}), "LimitExceeded", "16384"),
    ("Display.ShowText", "sa{sv}", ("x", variants({f"o{n}": 1 for n in range(33)})), "LimitExceeded", "32"),
    ("Display.ShowAnimation", "a(ayt)a{sv}", ([(b"abcd", 50)] * 4097, {}), "LimitExceeded", "4096"),
    ("Display.ShowText", "sa{sv}", ("x", variants({"layer": 5})), "InvalidArgument", "a string"),
    ("Display.ShowText", "sa{sv}", ("x", variants({"layer": "x" * 16385})), "LimitExceeded", "bytes of text"),
    ("Display.ShowText", "sa{sv}", ("x", variants({f"o{n}": 1 for n in range(33)}) | {"last": ("as", [])}),
     "LimitExceeded", "32"),
    ("Display.ShowClock", "sa{sv}", ("%%" * 129, {}), "LimitExceeded", "258 bytes"),
    ("Display.ShowAnimation", "a(ayt)a{sv}", ([(bytes(3 << 20), 50)] * 2, variants({"x": 9})),
     "LimitExceeded", "bytes of frames"),
    ("Display.ShowAnimation", "a(ayt)a{sv}", ([(b"abcd", 50)] * 4097, {"x": ("as", [])}), "LimitExceeded", "4096"),
    ("Display.ShowFrame", "aya{sv}", (bytes(5 << 20), {}), "LimitExceeded", "bytes of frames"),
    ("Display.ShowTimer", "ta{sv}", (2**64 - 1, {}), "", ""),
    ("Display.FadeBrightness", "ut", (101, 10), "InvalidArgument", "101"),
    ("Display.FadeBrightness", "ut", (1, 86_400_001), "LimitExceeded", "a day"),
    ("Display.FadeBrightness", "ut", (1, 2**64 - 1), "LimitExceeded", "a day"),
    ("Display.Identify", "ua(uu)", (2, [(1, 1)]), "InvalidArgument", "no tile 2"),
    ("Display.Identify", "ua(uu)", (0, []), "InvalidArgument", "no tile 0"),
    ("Display.Identify", "ua(uu)", (1, [(5, 1)]), "InvalidArgument", "GRID"),
    ("Display.Identify", "ua(uu)", (1, [(1, 0)]), "InvalidArgument", "SEG"),
    ("Display.Identify", "ua(uu)", (1, [(1, 1)] * 1025), "LimitExceeded", "1024"),
    ("Simulator.Press", "sa{sv}", ("1", {}), "InvalidArgument", "AiP1651"),
    ("Simulator.Inject", "sa{sv}", ("unplg", {}), "InvalidArgument", "unplug"),
    ("Simulator.Inject", "sa{sv}", ("unplug", variants({"tile": 0})), "InvalidArgument", "tile"),
], ids=lambda value: value if isinstance(value, str) else "")
def test_a_bad_call_gets_a_named_error_and_leaves_the_picture(daemon, member, signature, body, error, words):
    daemon.show("oven", "Text", "s", "1234")
    name, message = refusal(daemon.call, "oven", member, signature, *body)
    assert name in ([error] if error else ["InvalidArgument", "LimitExceeded"]) and words in message
    daemon.call("oven", "Display.Sync")
    assert daemon.leds("oven") == "065b4f66"


def test_an_option_that_is_given_twice_is_refused(bus, daemon):
    result = bus.run("busctl", "--user", "call", "io.aipled1", "/io/aipled1/displays/oven", "io.aipled1.Display",
                     "ShowText", "sa{sv}", "1", "2", "x", "u", "1", "x", "u", "2")
    assert result.returncode != 0 and "twice" in result.stderr


def test_only_the_bus_can_say_that_a_caller_has_left(bus, daemon):
    daemon.show("oven", "Text", "s", "1234", tie=True)
    other = bus.client()
    news = new_signal(DBusAddress("/org/freedesktop/DBus", interface="org.freedesktop.DBus"),
                      "NameOwnerChanged", "sss", (daemon.connection.unique_name, "", ""))
    news.header.fields[HeaderFields.destination] = "io.aipled1"
    other.connection.send(news)
    assert other.call("oven", "Display.GetFrame")[0].hex() == "065b4f66"


@pytest.mark.parametrize("signature", "ynqiuxtd")
def test_a_number_option_takes_any_numeric_type(daemon, signature):
    daemon.show("oven", "Text", "s", "1", priority=(signature, 7))
    assert daemon.call("oven", "Display.GetLayers")[0][0]["priority"] == ("i", 7)


def test_brightness_reaches_the_dimmest_the_brightest_and_dark(daemon):
    seen = []
    for percent in (1, 100, 0):
        daemon.set("oven", "Brightness", "u", percent)
        daemon.call("oven", "Display.Sync")
        chip = daemon.chip("oven")
        seen.append(chip["lit"] and chip["intensity"])
    assert seen == [1, 14, False]
    assert refusal(daemon.set, "oven", "Brightness", "u", 101)[0] == "InvalidArgument"


def test_a_fade_passes_through_the_steps_between(daemon):
    daemon.call("sign", "Display.FadeBrightness", "ut", 1, 1500)
    assert daemon.get("sign", "Brightness") == 1
    seen = []
    eventually(lambda: seen.append(daemon.chip("sign")["intensity"]) or seen[-1], 1)
    assert seen == sorted(seen, reverse=True) and len(set(seen)) > 2


def test_a_display_that_is_off_stays_dark_through_content_brightness_and_refreshes(daemon):
    for display in DISPLAYS:
        daemon.set(display, "Power", "b", False)
        daemon.set(display, "Brightness", "u", 40)
        daemon.show(display, "Clock", "s", "%S")
    for display in DISPLAYS:
        eventually(lambda: daemon.get(display, "Counters")["refreshes"] >= 2)
    for display in DISPLAYS:
        assert not daemon.chip(display)["lit"]
        daemon.set(display, "Power", "b", True)
        daemon.call(display, "Display.Sync")
        assert daemon.chip(display)["lit"]


def test_changes_of_brightness_and_power_are_signalled(bus, daemon):
    listener = bus.client()
    listener.subscribe("PropertiesChanged")
    daemon.set("oven", "Brightness", "u", 30)
    daemon.set("oven", "Power", "b", False)
    assert listener.next_signal("PropertiesChanged")[1] == {"Brightness": ("u", 30)}
    assert listener.next_signal("PropertiesChanged")[1] == {"Power": ("b", False)}


def test_identify_ends_when_its_caller_leaves(bus, daemon):
    daemon.show("oven", "Text", "s", "1234")
    caller = bus.client()
    caller.call("oven", "Display.Identify", "ua(uu)", 1, [(2, 3)])
    caller.call("oven", "Display.Sync")
    assert daemon.leds("oven") == "00040000"
    caller.close()
    eventually(lambda: daemon.leds("oven"), "065b4f66")


def test_a_slow_display_holds_up_neither_another_nor_the_bus(bus):
    daemon = bus.start(FIVE.replace("scl = 5", "scl = 5\nspeed-khz = 1"))
    # Starting the AiP33092 at 1 kHz takes 2.5 s, and a frame 1.2 s more.
    daemon.call("glow", "Display.ShowFrame", "aya{sv}", b"\x10" * 144, {})
    daemon.show("oven", "Text", "s", "1234")
    assert (daemon.leds("oven"), daemon.leds("glow")) == ("065b4f66", "00" * 144)
    eventually(lambda: daemon.leds("glow"), "10" * 144)


def test_a_config_mistake_is_file_line_cause_and_exit_1(bus):
    config = bus.folder / "bad.toml"
    for text, start in [
        (FIVE.replace('"aip1616"', "1616"), f"{config}:2: display \"oven\": chip must be"),
        (FIVE.replace("stb = 22", "stb = 22\ngpiochip = []"), f"{config}:6: display \"oven\": gpiochip must be text"),
        (FIVE.replace("dio = 24", f"dio = 24\nkeys = ['{'k' * 33}']"), f"{config}:11: "),
        (FIVE.replace("stb = 22", "stbb = 22"), f"{config}:5: "),
        ('[font.x]\nsize = 8\n', f"{config}:1: "),
    ]:
        config.write_text(text)
        for flags in (["--check"], ["--user", "--simulate"]):
            result = bus.run(BUILD / "aipledd", "--config", config, *flags)
            assert result.returncode == 1 and result.stderr.startswith(start), result.stderr


def test_another_part_number_is_not_taken_for_a_typo(bus):
    config = bus.folder / "bad.toml"
    config.write_text('[display.x]\nchip = "tm1628"\n')
    error = bus.run(BUILD / "aipledd", "--check", "--config", config).stderr
    assert "it can be aip1616, " in error and "did you mean" not in error


def test_a_font_that_unpacks_to_more_than_the_limit_is_refused(bus):
    (bus.folder / "big.pcf.gz").write_bytes(gzip.compress(bytes(65 << 20), 1))
    (bus.folder / "a.toml").write_text('[font.big]\nfile = "big.pcf.gz"\n')
    assert "64 MiB" in bus.run(BUILD / "aipledd", "--check", "--config", bus.folder / "a.toml").stderr


def test_a_font_that_may_not_be_read_is_not_called_damaged(bus):
    (bus.folder / "private.bdf").touch(0)
    (bus.folder / "a.toml").write_text('[font.mine]\nfile = "private.bdf"\n')
    result = bus.run(*AS_A_USER, BUILD / "aipledd", "--check", "--config", bus.folder / "a.toml")
    assert result.returncode == 1 and "Permission denied" in result.stderr


@pytest.mark.parametrize("words", [["--frob"], ["--config"], ["extra"], ["-x"], ["--sim"], ["--conf=x"]])
def test_wrong_usage_names_the_word_and_exits_2(bus, words):
    result = bus.run(BUILD / "aipledd", *words)
    assert result.returncode == 2 and f'"{words[0]}"' in result.stderr


def test_a_flags_value_may_follow_an_equals_sign(bus):
    (bus.folder / "a=b.toml").write_text(FIVE)
    assert bus.run(BUILD / "aipledd", "--check", f"--config={bus.folder}/a=b.toml").returncode == 0


def test_a_second_daemon_says_that_the_name_is_taken(bus, daemon):
    result = bus.run(BUILD / "aipledd", "--user", "--simulate", "--config", daemon.config)
    assert result.returncode == 1 and "another aipledd" in result.stderr


def test_the_daemon_fails_when_its_bus_goes(bus, daemon):
    bus.processes[0].terminate()
    assert daemon.process.wait(30) == 1 and "the bus has gone" in daemon.log()


def test_wire_threads_are_realtime_exactly_when_the_daemon_says_so(daemon):
    policies = [os.sched_getscheduler(int(task)) for task in os.listdir(f"/proc/{daemon.process.pid}/task")]
    assert policies.count(os.SCHED_FIFO) == (5 if daemon.get("", "Realtime") else 0)


def test_without_the_right_to_realtime_it_warns_once_and_works(bus):
    wrapper = ["prlimit", "--rtprio=0"]
    if os.geteuid() == 0:
        wrapper += ["setpriv", "--bounding-set=-sys_nice", "--inh-caps=-sys_nice"]
    daemon = bus.start(wrapper=wrapper)
    daemon.show("oven", "Text", "s", "1234")
    assert daemon.leds("oven") == "065b4f66" and not daemon.get("", "Realtime")
    assert daemon.log().count("real-time priority") == 1


def test_systemd_hears_of_start_reload_stop_and_which_display_is_absent(bus):
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as systemd:
        systemd.bind(str(bus.folder / "notify"))
        systemd.settimeout(30)
        statuses = []

        def next_state():
            while (news := systemd.recv(200)).startswith(b"STATUS="):
                statuses.append(news)
            return news

        daemon = bus.start(env={"NOTIFY_SOCKET": str(bus.folder / "notify")})
        assert next_state() == b"READY=1"
        daemon.process.send_signal(signal.SIGHUP)
        assert next_state().startswith(b"RELOADING=1\nMONOTONIC_USEC=")
        assert next_state() == b"READY=1"
        assert statuses[0] == b"STATUS=5 displays; no fault is reported"
        daemon.inject("panel", "unplug")
        eventually(lambda: systemd.recv(200), b"STATUS=5 displays; panel is absent")
        daemon.stop()
        assert next_state() == b"STOPPING=1"


def test_with_debug_the_log_says_who_asked_for_what(bus):
    daemon = bus.start(FIVE, "--debug")
    daemon.show("oven", "Text", "s", "12\x1b", layer="mine", priority=-3)
    daemon.show("glow", "Frame", "ay", bytes(144), ttl=2.5)
    caller = f"{daemon.connection.unique_name} (process {os.getpid()} of user {os.geteuid()}) calls "
    assert caller + r'oven.ShowText "12\x1b" "layer" "mine" "priority" -3' in daemon.log()
    assert caller + 'glow.ShowFrame ... "ttl" 2.5' in daemon.log()
