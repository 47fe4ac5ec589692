"""Starts the real daemon on a private bus, and talks to it as ledctl and as a D-Bus client."""

import json
import os
import re
import signal
import subprocess
import time
from pathlib import Path

import pytest
from jeepney import DBusAddress, DBusErrorResponse, MatchRule, message_bus, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("AIPLED_BUILD", ROOT / "build")).resolve()
FIVE = (ROOT / "tests/e2e/five.toml").read_text()
DISPLAYS = ["oven", "panel", "meter", "sign", "glow"]
SANITIZED = b"san_" in (BUILD / "aipledd").read_bytes()
# Seconds until a wait counts as a hang. A sanitizer makes the same work at least four times as long.
PATIENCE = 120 if SANITIZED else 30
# Makes root respect a file's permissions.
OVERRIDES = "-dac_override,-dac_read_search"
AS_A_USER = ["setpriv", f"--bounding-set={OVERRIDES}", f"--inh-caps={OVERRIDES}"] if os.geteuid() == 0 else []

BUS_CONFIG = """<busconfig>
  <type>session</type>
  <listen>unix:path={socket}</listen>
  <policy context="default">
    <allow own="*"/><allow send_destination="*"/><allow receive_sender="*"/>
  </policy>
  <limit name="max_replies_per_connection">50000</limit>
</busconfig>"""


def eventually(read, expected=True, patience=PATIENCE):
    """Waits until read() gives the expected value."""
    deadline = time.monotonic() + patience
    while (value := read()) != expected and time.monotonic() < deadline:
        time.sleep(0.01)
    assert value == expected


def refusal(call, *arguments):
    """The short name and the message of the D-Bus error that a call must raise."""
    with pytest.raises(DBusErrorResponse) as caught:
        call(*arguments)
    return caught.value.name.removeprefix("io.aipled1.Error."), caught.value.data[0]


def preloading(module):
    """The environment that puts one of the tests' modules into a program."""
    return {"LD_PRELOAD": str(BUILD / "tests/preload" / module),
            "ASAN_OPTIONS": os.environ.get("ASAN_OPTIONS", "") + ":verify_asan_link_order=0"}


def variants(options):
    """Python values as a{sv}; zero_pad is written zero-pad, and a (signature, value) stays."""
    signatures = {bool: "b", int: "x", float: "d", str: "s"}
    return {
        name.replace("_", "-"): value if isinstance(value, tuple) else (signatures[type(value)], value)
        for name, value in options.items()
    }


class Client:
    """One connection to the bus."""

    def __init__(self, address):
        self.connection = open_dbus_connection(address)

    def message(self, display, member, signature=None, *body):
        """`member` is such as "Display.Sync"; no display means the manager's object."""
        path = "/io/aipled1" + (f"/displays/{display.replace('-', '_')}" if display else "")
        interface, _, name = member.rpartition(".")
        if "." not in interface:
            interface = "io.aipled1." + interface
        return new_method_call(DBusAddress(path, "io.aipled1", interface), name, signature, body)

    def send(self, message):
        return unwrap_msg(self.connection.send_and_get_reply(message, timeout=PATIENCE))

    def call(self, *call):
        return self.send(self.message(*call))

    def get(self, display, name):
        interface = "io.aipled1.Display" if display else "io.aipled1.Manager"
        return self.call(display, "org.freedesktop.DBus.Properties.Get", "ss", interface, name)[0][1]

    def set(self, display, name, signature, value):
        member = "org.freedesktop.DBus.Properties.Set"
        self.call(display, member, "ssv", "io.aipled1.Display", name, (signature, value))

    def show(self, display, what, signature, *body, **options):
        """Calls Show<what> and waits until it is on the wire."""
        self.call(display, "Display.Show" + what, signature + "a{sv}", *body, variants(options))
        self.call(display, "Display.Sync")

    def leds(self, display):
        """The frame that the simulated chips light, in hex."""
        return self.call(display, "Simulator.GetLeds")[0].hex()

    def chip(self, display, tile=0):
        chips = self.call(display, "Simulator.GetChips")[0]
        return {name: value for name, (_, value) in chips[tile].items()}

    def inject(self, display, fault, **options):
        self.call(display, "Simulator.Inject", "sa{sv}", fault, variants(options))

    def subscribe(self, member):
        self.send(message_bus.AddMatch(MatchRule(type="signal", member=member)))

    def next_signal(self, member, timeout=PATIENCE):
        """Use a connection that makes no calls meanwhile: a call discards waiting signals."""
        while True:
            message = self.connection.receive(timeout=timeout)
            if member in message.header.fields.values():
                return message.body

    def close(self):
        self.connection.close()


class Bus:
    """A private bus in `folder`, and every process that a test starts on it."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        self.clients = []
        config = folder / "bus.conf"
        config.write_text(BUS_CONFIG.format(socket=folder / "bus"))
        self.env = {k: v for k, v in os.environ.items() if k not in
                    ("STATE_DIRECTORY", "NOTIFY_SOCKET", "JOURNAL_STREAM", "AIPLED_BUS")}
        self.address = f"unix:path={folder}/bus"
        self.env.update(DBUS_SESSION_BUS_ADDRESS=self.address, LC_ALL="C.UTF-8", AIPLED_UNIFONT="",
                        DBUS_SYSTEM_BUS_ADDRESS=f"unix:path={folder}/no-system-bus")
        self.spawn("dbus-daemon", f"--config-file={config}", "--nofork", "--print-address",
                   stdout=subprocess.PIPE, stderr=subprocess.DEVNULL).stdout.readline()

    def spawn(self, *command, env=None, **how):
        self.processes.append(subprocess.Popen(command, env=self.env | (env or {}), **how))
        return self.processes[-1]

    def client(self):
        self.clients.append(Client(self.address))
        return self.clients[-1]

    def run(self, *command, env=None, **how):
        return subprocess.run(command, env=self.env | (env or {}), capture_output=True,
                              timeout=PATIENCE, **{"text": True} | how)

    def ledctl(self, *words, status=0, **how):
        """Runs ledctl and checks its exit status. Returns stdout, or stderr on a failure."""
        result = self.run(BUILD / "ledctl", "--user", *words, **how)
        assert result.returncode == status, result.stderr
        return result.stderr if status else result.stdout

    def json(self, *words):
        return json.loads(self.ledctl("--json", *words))

    def findings(self):
        """What doctor finds, whether or not it is content."""
        return json.loads(self.run(BUILD / "ledctl", "--user", "--json", "doctor").stdout)["findings"]

    def start(self, config=FIVE, *flags, simulate=True, env=None, wrapper=()):
        """Starts aipledd and waits until it has its name."""
        return Daemon(self, config, [*flags, *["--simulate"] * simulate], env, wrapper)

    def close(self):
        for client in self.clients:
            client.close()
        for process in reversed(self.processes):
            process.terminate()
            try:
                process.wait(PATIENCE)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()
        # A sanitizer's report must fail the test even if nobody looked at the exit status.
        for log in self.folder.glob("daemon-*.log"):
            text = log.read_text(errors="replace")
            assert "Sanitizer" not in text and "runtime error" not in text, text


class Daemon(Client):
    def __init__(self, bus, config, flags, env, wrapper):
        super().__init__(bus.address)
        bus.clients.append(self)
        self.config = bus.folder / "aipled.toml"
        self.config.write_text(config)
        self.log_file = bus.folder / f"daemon-{len(bus.processes)}.log"
        eventually(self.has_name, False)
        with self.log_file.open("w") as log:
            self.process = bus.spawn(*wrapper, BUILD / "aipledd", "--user", "--config", self.config,
                                     *flags, env=env, stderr=log)
        eventually(lambda: self.has_name() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()

    def has_name(self):
        return self.send(message_bus.NameHasOwner("io.aipled1"))[0]

    def log(self):
        return self.log_file.read_text()

    def reload(self, config):
        self.config.write_text(config)
        self.call("", "Manager.Reload")

    def status(self, field):
        """A number from the main thread's status file."""
        return int(re.search(rf"^{field}:\s+(\d+)", Path(f"/proc/{self.process.pid}/status").read_text(), re.M)[1])

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        assert self.process.wait(PATIENCE) == 0, self.log()
