"""The shipped bus policy, on a private bus that has the system bus's own default rules."""

import os
import shutil
import subprocess
from collections import namedtuple
from contextlib import contextmanager
from xml.etree import ElementTree

import pytest
from broker import BRIDGE, Broker
from harness import BUILD, PATIENCE, ROOT, Client, eventually
from jeepney import (DBusAddress, DBusErrorResponse, HeaderFields, MatchRule, message_bus,
                     new_method_call, new_signal)

AM_ROOT = os.geteuid() == 0
needs_root = pytest.mark.skipif(not AM_ROOT, reason="only root can act as several users")

User = namedtuple("User", "uid gid groups")
GROUP = 61000
ROOT_USER = User(0, 0, [])
SERVICE = User(61001, GROUP, [])
MEMBER = User(61002, 61002, [GROUP])
BRIDGE_USER = User(61004, 61004, [GROUP])
# An ordinary user who runs the tests is the outsider, and owns the name as the user aipled.
OUTSIDER = User(61003, 61003, []) if AM_ROOT else User(os.geteuid(), os.getegid(), [])
DENIED = "org.freedesktop.DBus.Error.AccessDenied"
PROPERTIES = "org.freedesktop.DBus.Properties"

# Display, member, signature and arguments of a call that succeeds for whoever may make it.
GUARDED = [
    (None, "Manager.Reload"),
    (None, "Manager.Forget", "s", "gone"),
    ("oven", "Display.ShowText", "sa{sv}", "8888", {}),
    ("oven", "Display.ShowNumber", "da{sv}", 8.0, {}),
    ("oven", "Display.ShowClock", "sa{sv}", "", {}),
    ("oven", "Display.ShowTimer", "ta{sv}", 60000, {}),
    ("oven", "Display.ControlTimer", "sta{sv}", "pause", 0, {}),
    ("oven", "Display.ShowBar", "da{sv}", 50.0, {}),
    ("oven", "Display.ShowFrame", "aya{sv}", b"1234", {}),
    ("oven", "Display.ShowAnimation", "a(ayt)a{sv}", [(b"1234", 100)], {}),
    ("clock", "Display.ShowIndicator", "ssa{sv}", "colon", "on", {}),
    ("oven", "Display.Clear", "a{sv}", {}),
    ("oven", "Display.FadeBrightness", "ut", 10, 0),
    ("oven", "Display.AdjustBrightness", "i", -3),
    ("oven", "Display.TogglePower"),
    ("oven", "Display.Identify", "ua(uu)", 1, []),
    ("oven", "Display.Sync"),
    ("oven", "Display.GetFrame"),
    ("oven", "Display.GetLitIndicators"),
    ("oven", "Display.GetLayers"),
    ("panel", "Keypad.GetPressed"),
    ("panel", "Keypad.GetAllPressed"),
    ("panel", "Simulator.Press", "sa{sv}", "1", {}),
    ("oven", "Simulator.Inject", "sa{sv}", "plug", {}),
    ("oven", "Simulator.GetLeds"),
    ("oven", "Simulator.GetChips"),
    ("oven", PROPERTIES + ".Set", "ssv", "io.aipled1.Display", "Brightness", ("u", 5)),
    ("oven", PROPERTIES + ".Set", "ssv", "io.aipled1.Display", "Power", ("b", False)),
]

CONFIG = """
display.oven = { chip = "aip1616", clk = 17, din = 27, stb = 22 }
display.panel = { chip = "aip1651", clk = 23, dio = 24 }
display.clock = { chip = "aip1652", device = "/dev/serial0", board = "clock" }
"""


@contextmanager
def acting_as(user):
    if not AM_ROOT:
        yield
        return
    gid, groups = os.getegid(), os.getgroups()
    os.setgroups(user.groups)
    os.setegid(user.gid)
    os.seteuid(user.uid)
    try:
        yield
    finally:
        os.seteuid(0)
        os.setegid(gid)
        os.setgroups(groups)


class SystemBus:
    """Its users and groups exist only for the bus, through nss_wrapper."""

    def __init__(self, bus):
        self.bus = bus
        folder = bus.folder
        folder.chmod(0o755)
        self.address = f"unix:path={folder}/system"
        self.env = {"DBUS_SYSTEM_BUS_ADDRESS": self.address}
        defaults = ElementTree.parse("/usr/share/dbus-1/system.conf").findall("policy")
        (folder / "system.conf").write_text(
            f"<busconfig><type>system</type><listen>{self.address}</listen>"
            + "".join(ElementTree.tostring(policy, "unicode") for policy in defaults)
            + f"<include>{ROOT}/dbus/io.aipled1.conf</include>"
            + f"<include>{ROOT}/dbus/io.aipled1.Mqtt.conf</include></busconfig>")
        users = {"root": ROOT_USER, "aipled": SERVICE if AM_ROOT else OUTSIDER,
                 "member": MEMBER, "outsider": OUTSIDER, "aipled-mqtt": BRIDGE_USER}
        (folder / "passwd").write_text(
            "".join(f"{name}:x:{user.uid}:{user.gid}::/:/bin/false\n" for name, user in users.items()))
        (folder / "group").write_text(f"root:x:0:\naipled:x:{GROUP}:member,aipled-mqtt\n")
        accounts = {"LD_PRELOAD": "libnss_wrapper.so", "NSS_WRAPPER_PASSWD": f"{folder}/passwd",
                    "NSS_WRAPPER_GROUP": f"{folder}/group"}
        assert bus.spawn("dbus-daemon", f"--config-file={folder}/system.conf", "--nofork",
                         "--print-address", env=accounts, stdout=subprocess.PIPE).stdout.readline()

    def start_daemon(self):
        config = self.bus.folder / "aipled.toml"
        config.write_text(CONFIG)
        (self.bus.folder / "state.json").write_text(
            '{"version": 1, "displays": {"gone": {"brightness": 5, "power": true, "layers": []}}}')
        with (self.bus.folder / "daemon-system.log").open("w") as log:
            self.bus.spawn(BUILD / "aipledd", "--simulate", "--config", config,
                           "--state-dir", self.bus.folder, env=self.env, stderr=log)
        client = self.connect(OUTSIDER)
        eventually(lambda: client.send(message_bus.NameHasOwner("io.aipled1"))[0])

    def connect(self, user):
        with acting_as(user):
            self.bus.clients.append(Client(self.address))
        return self.bus.clients[-1]

    def ledctl(self, user, *words):
        # The build folder may be where other users cannot reach.
        program = shutil.copy(BUILD / "ledctl", self.bus.folder)
        identity = {"user": user.uid, "group": user.gid, "extra_groups": user.groups}
        return self.bus.run(program, *words, env=self.env, **(identity if AM_ROOT else {}))


@pytest.fixture
def empty_system(bus):
    return SystemBus(bus)


@pytest.fixture
def system(empty_system):
    empty_system.start_daemon()
    return empty_system


def error_of(client, message):
    try:
        client.send(message)
    except DBusErrorResponse as error:
        return error.name
    return None


def test_every_method_is_among_the_guarded_calls():
    methods = {f"{file.name.split('.')[2]}.{method.get('name')}"
               for file in ROOT.glob("dbus/*.xml") for method in ElementTree.parse(file).iter("method")}
    assert methods | {PROPERTIES + ".Set"} == {call[1] for call in GUARDED}


@pytest.mark.parametrize("names_interface", [True, False])
def test_outsider_is_refused_every_guarded_call(system, names_interface):
    outsider = system.connect(OUTSIDER)
    for call in GUARDED:
        message = outsider.message(*call)
        if not names_interface:
            del message.header.fields[HeaderFields.interface]
        assert error_of(outsider, message) == DENIED, call
    assert (outsider.get("oven", "Brightness"), outsider.get("oven", "Power")) == (100, True)


@needs_root
@pytest.mark.parametrize("user", [MEMBER, ROOT_USER])
def test_member_and_root_may_make_every_guarded_call(system, user):
    client = system.connect(user)
    for call in GUARDED:
        assert error_of(client, client.message(*call)) is None, call
    assert (client.get("oven", "Brightness"), client.get("oven", "Power")) == (5, False)


def test_outsider_may_list_displays_and_read_their_health(system):
    outsider = system.connect(OUTSIDER)
    assert outsider.get("oven", "Health") == "ok"
    assert "ShowText" in outsider.call("oven", "org.freedesktop.DBus.Introspectable.Introspect")[0]
    outsider.call(None, "org.freedesktop.DBus.Peer.Ping")
    for verb in ("list", "status"):
        result = system.ledctl(OUTSIDER, verb)
        assert result.returncode == 0 and "oven" in result.stdout, result.stderr


@pytest.mark.parametrize("words", [("text", "oven", "1"), ("snapshot", "oven"), ("keys",)])
def test_refused_user_is_told_which_group_to_join(system, words):
    result = system.ledctl(OUTSIDER, *words)
    assert result.returncode == 1
    assert 'group "aipled"' in result.stderr


@needs_root
def test_outsider_hears_changed_properties_but_no_key_or_timer(system):
    outsider, listener, member = (system.connect(user) for user in (OUTSIDER, MEMBER, MEMBER))
    for client in (outsider, listener):
        client.send(message_bus.AddMatch(MatchRule(type="signal", path_namespace="/io/aipled1")))

    member.call("oven", "Display.ShowTimer", "ta{sv}", 1, {})
    assert listener.next_signal("TimerEnded") == ("main", member.connection.unique_name)
    member.call("panel", "Simulator.Press", "sa{sv}", "3", {"hold": ("u", 500)})
    assert listener.next_signal("Key")[:3] == (3, "KS3", "press")
    # The bus keeps a sender's order, so nothing earlier can still be on its way after this.
    member.set("oven", "Brightness", "u", 7)
    heard = []
    while not any("Brightness" in body[1] for body in heard):
        message = outsider.connection.receive(timeout=PATIENCE)
        if message.header.fields.get(HeaderFields.sender) != "org.freedesktop.DBus":
            assert message.header.fields[HeaderFields.member] == "PropertiesChanged"
            heard.append(message.body)


@needs_root
@pytest.mark.parametrize("user, error", [(ROOT_USER, None), (SERVICE, None), (MEMBER, DENIED),
                                         (OUTSIDER, DENIED)])
def test_only_the_service_and_root_may_own_the_name(empty_system, user, error):
    assert error_of(empty_system.connect(user), message_bus.RequestName("io.aipled1")) == error


def test_other_programs_keep_their_signals_and_their_protection(system):
    other, outsider = system.connect(OUTSIDER), system.connect(OUTSIDER)
    address = DBusAddress("/other", other.connection.unique_name, PROPERTIES)
    assert error_of(outsider, new_method_call(address, "GetAll", "s", ("",))) == DENIED

    outsider.subscribe("Hello")
    other.connection.send(new_signal(DBusAddress("/other", interface="org.example.Other"), "Hello"))
    assert outsider.next_signal("Hello") == ()


@needs_root
def test_the_bridges_user_shows_text_and_answers_anyones_doctor(bus, system):
    broker = Broker(bus)
    broker.retain("aipled/pi/oven/text", "12")
    config = bus.folder / "mqtt.toml"
    config.write_text(f'broker = "mqtt://127.0.0.1:{broker.port}"\nname = "pi"')
    config.chmod(0o644)
    bus.spawn(shutil.copy(BRIDGE, bus.folder), "--config", config, env=system.env, user=BRIDGE_USER.uid,
              group=BRIDGE_USER.gid, extra_groups=BRIDGE_USER.groups)
    member = system.connect(MEMBER)
    eventually(lambda: member.leds("oven"), "065b0000")
    eventually(lambda: "aipled-mqtt is connected" in system.ledctl(OUTSIDER, "doctor").stdout)
    with pytest.raises(DBusErrorResponse, match=DENIED):
        member.send(message_bus.RequestName("io.aipled1.Mqtt"))
