"""Each fenced block of the README and the manual is run here, or else is in one of the two lists below.

A toml block goes through its program's --check. The sh and console blocks of a page run in order, on simulated
displays. A console block has "$ " before each command, and then its output, in which "..." stands for anything.
"""

import re
import shlex
import tomllib

import pytest
from broker import BRIDGE, Broker
from harness import BUILD, DISPLAYS, FIVE, eventually
from manual import PAGES, Reader, blocks_of, commands_of

# By how they begin.
EXEMPT_COMMANDS = {
    r"scripts/|meson setup |ninja ": "a whole build",
    r"sudo ": "root, and mostly systemd or hardware",
    r"ffmpeg ": "a program that the tests do not install",
}
# By their language and how they begin.
EXEMPT_BLOCKS = {
    r"ini \[Service\]": "systemd",
    r"text # Two blocks of three digits": "a board's preset, which takes a build",
    r"text +CLK DIO GND": "a drawing",
    r"conf (listener|pattern) ": "test_mqtt_neighbours.py runs the ACL",
    r"python import dbus": "test_bindings.py runs it",
}
KEY_LOOP = re.compile(r"ledctl keys .*\| while ")

BLOCKS = [block for page in PAGES for block in blocks_of(page)]
SHELL = ("sh", "console")


def is_listed(text, exemptions):
    return any(re.match(pattern, text) for pattern in exemptions)


def commands_to_run(block):
    commands = commands_of(block) if block.language in SHELL else []
    return [(command, shown) for command, shown in commands
            if not is_listed(command, EXEMPT_COMMANDS) and not KEY_LOOP.match(command)]


def test_each_block_is_run_or_exempt_and_each_exemption_is_needed():
    others = {block.where: f"{block.language} {block.text}" for block in BLOCKS
              if block.language not in ("toml", *SHELL)}
    assert [where for where, text in others.items() if not is_listed(text, EXEMPT_BLOCKS)] == []
    commands = [command for block in BLOCKS if block.language in SHELL for command, _ in commands_of(block)]
    for exemptions, texts in (EXEMPT_BLOCKS, others.values()), (EXEMPT_COMMANDS, commands):
        assert [pattern for pattern in exemptions if not any(re.match(pattern, text) for text in texts)] == []


@pytest.mark.parametrize("page", [page for page in PAGES if "```toml" in page.read_text()], ids=lambda page: page.stem)
def test_each_config_is_valid(bus, page):
    (bus.folder / "mqtt-secrets").mkdir()
    (bus.folder / "mqtt-secrets/password").write_text("hunter2\n")
    for block in blocks_of(page):
        if block.language == "toml":
            keys = tomllib.loads(block.text)
            checker = ([BUILD / "ledctl", "run", "--check"] if "rule" in keys else
                       [BRIDGE if "broker" in keys else BUILD / "aipledd", "--check", "--config"])
            (bus.folder / "example.toml").write_text(block.text)
            (bus.folder / "example.toml").chmod(0o600)
            result = bus.run(*checker, bus.folder / "example.toml")
            assert (result.returncode, result.stderr) == (0, ""), block.where


def config_for(block, above):
    """The nearest config above the block that has each display that it names, or else the demo's."""
    configs = {config.text: set(tomllib.loads(config.text)["display"]) for config in reversed(above)
               if config.language == "toml" and "[display." in config.text}
    named = set(re.findall(r"[\w-]+", block.text)) & set(DISPLAYS).union(*configs.values())
    return next((config for config, displays in configs.items() if named <= displays), FIVE)


class Network:
    """The board "kitchen" of the examples, on a broker of the test's own."""

    def __init__(self, bus, daemon):
        self.bus, self.daemon = bus, daemon
        self.broker = Broker(bus)
        self.listener = self.broker.listen()
        self.broker.bridge('groups = ["all", "lobby"]', name="kitchen")
        eventually(lambda: self.listener.last("aipled/kitchen/status"), "online")

    def look_at(self, display):
        return self.bus.json("layers", display), self.daemon.get(display, "Brightness"), self.daemon.get(display, "Power")

    def publish(self, command):
        """Sends it to this broker, whichever the example names, and waits until it has changed its display."""
        words = shlex.split(command.replace("\\\n", ""), comments=True)[1:]
        flags = {}
        while words:
            flag = words.pop(0)
            assert flag in ("-h", "-u", "-P", "-t", "-m", "-f", "-r"), command
            flags[flag] = [] if flag == "-r" else [words.pop(0)]
        display = flags["-t"][0].split("/")[2]
        self.bus.ledctl("clear", display, "--all")
        before = self.look_at(display)
        kept = [word for flag, value in flags.items() if flag not in ("-h", "-u", "-P") for word in (flag, *value)]
        result = self.bus.run(*self.broker.client("mosquitto_pub", None), *kept, cwd=self.bus.folder)
        assert (result.returncode, result.stderr) == (0, ""), command
        eventually(lambda: self.listener.errors("kitchen") or self.look_at(display) != before)


def as_pattern(shown):
    return ".*".join(map(re.escape, without_trailing_blanks(shown).split("...")))


def without_trailing_blanks(text):
    return "\n".join(line.rstrip() for line in text.rstrip().splitlines())


@pytest.mark.parametrize("page", [page for page in PAGES if any(map(commands_to_run, blocks_of(page)))],
                         ids=lambda page: page.stem)
def test_each_command_works_and_prints_what_the_page_shows(bus, page):
    daemon = bus.start(env={"STATE_DIRECTORY": str(bus.folder)})
    reader, network, blocks = Reader(bus), None, blocks_of(page)
    for number, block in enumerate(blocks):
        for command, shown in commands_to_run(block):
            if (config := config_for(block, blocks[:number])) != daemon.config.read_text():
                daemon.reload(config)
            if command.startswith("mosquitto_pub "):
                network = network or Network(bus, daemon)
                network.publish(command)
                continue
            status, output, errors = reader.run(command)
            assert (status, errors) == (0, ""), f"{block.where}: {command}\n{output}"
            if shown is not None:
                assert re.fullmatch(as_pattern(shown), without_trailing_blanks(output), re.S), \
                    f"{block.where}: {command}\n{output}"


def test_the_loop_answers_its_keys(bus, daemon):
    def after_pressing(key):
        bus.ledctl("sim", "press", "panel", key)
        layers = [(layer["content"], layer["persist"]) for layer in bus.json("layers", "panel")]
        return daemon.get("panel", "Brightness"), layers

    [recipe] = [block for block in BLOCKS if KEY_LOOP.search(block.text)]
    reader = Reader(bus)
    shell = reader.start(recipe.text)
    try:
        eventually(lambda: after_pressing("1"), (10, [("clock", True)]))
        eventually(lambda: after_pressing("2"), (100, [("clock", True)]))
        eventually(lambda: after_pressing("3"), (100, [("text", False), ("clock", True)]))
        assert shell.poll() is None
    finally:
        reader.interrupt(shell)
    assert shell.stderr.read() == ""
