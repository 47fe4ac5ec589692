"""The manual's pages and fenced blocks, and a reader who types their commands."""

import os
import re
import shutil
import signal
import subprocess
import textwrap
from typing import NamedTuple

from harness import BUILD, PATIENCE, ROOT, eventually

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# An example can start no other program, so a new one with sudo or apt fails and leaves the host alone.
PROGRAMS = ["busctl", "gdbus", "head", "sleep"]


class Block(NamedTuple):
    where: str
    language: str
    text: str


def blocks_of(page):
    text = page.read_text()
    fences = list(re.finditer(r"^ *```(\w*)\n(.*?)^ *```$", text, re.M | re.S))
    assert 2 * len(fences) == text.count("```") and "~~~" not in text, f"{page.name} has a stray fence"
    return [Block(f"{page.name}:{len(text[:fence.start()].splitlines()) + 1}", fence[1], textwrap.dedent(fence[2]))
            for fence in fences]


def commands_of(block):
    """Each command, with the output that the page shows for it or else None."""
    if block.language == "console":
        assert block.text.startswith("$ "), block.where
        return re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block.text, re.M)
    return [(command, None) for command in re.findall(r"^[^\s#].*(?:\n(?: |done\b).*)*", block.text, re.M)]


class Reader:
    """Types into bash, in a folder that has the repository's examples. The private bus is also the system bus."""

    def __init__(self, bus):
        self.bus = bus
        self.programs = bus.folder / "bin"
        self.programs.mkdir()
        for program in [BUILD / "ledctl", *map(shutil.which, PROGRAMS)]:
            (self.programs / os.path.basename(program)).symlink_to(program)
        shutil.copytree(ROOT / "examples", bus.folder / "examples")
        # As a user's, doctor does not look at the host's groups and services.
        self.env = {"PATH": str(self.programs), "AIPLED_BUS": "user", "XDG_RUNTIME_DIR": str(bus.folder),
                    "DBUS_SYSTEM_BUS_ADDRESS": bus.address}

    def start(self, command):
        return self.bus.spawn("/bin/bash", "-e", "-o", "pipefail", "-c", command, env=self.env, cwd=self.bus.folder,
                              stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
                              start_new_session=True)

    def run(self, command):
        """The exit status, output and errors. A command that waits for a keypad gets presses of its key 3."""
        shell = self.start(command)
        try:
            if keypad := re.search(r"ledctl keys (\S+)", command):
                eventually(lambda: self.bus.ledctl("sim", "press", keypad[1], "3") or shell.poll() is not None)
            output, errors = shell.communicate(timeout=PATIENCE)
        finally:
            self.interrupt(shell)
        return shell.returncode, output, errors

    def interrupt(self, shell):
        if shell.poll() is None:
            os.killpg(shell.pid, signal.SIGTERM)
