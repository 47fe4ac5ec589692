"""Runs "ledctl run" on a test's bus, as systemd would."""

import re
import signal
import time
from datetime import datetime
from pathlib import Path

from harness import BUILD, PATIENCE, eventually, preloading


def replace(file, text):
    """So that a reader never finds it half written."""
    file.with_suffix(".new").write_bytes(text if isinstance(text, bytes) else text.encode())
    file.with_suffix(".new").rename(file)


def set_clock(bus, moment):
    """Sets the clock of the programs that have the environment which this returns."""
    replace(bus.folder / "shift", str(round(datetime.fromisoformat(moment + "+00:00").timestamp() - time.time())))
    return preloading("libshifted_clock.so") | {"AIPLED_CLOCK_SHIFT": str(bus.folder / "shift"), "TZ": "UTC"}


def layers(bus, display):
    return bus.json("layers", display)


def contents(bus, display):
    return [layer["content"] for layer in layers(bus, display)]


def is_alive(pid):
    try:
        return ") Z " not in Path(f"/proc/{pid}/stat").read_text()
    except (FileNotFoundError, ProcessLookupError):
        return False


class Rules:
    def __init__(self, bus, text, env=None):
        self.bus = bus
        self.file = bus.folder / "rules.toml"
        replace(self.file, text)
        runtime = bus.folder / "aipled-rules"
        runtime.mkdir(exist_ok=True)
        (runtime / "status").unlink(missing_ok=True)
        bus.env["XDG_RUNTIME_DIR"] = str(bus.folder)
        # By this name the bus looks for a sanitizer's report in it.
        self.log_file = bus.folder / f"daemon-rules-{len(bus.processes)}.log"
        with self.log_file.open("w") as log:
            self.process = bus.spawn(BUILD / "ledctl", "--user", "run", self.file, stderr=log,
                                     env={"RUNTIME_DIRECTORY": str(runtime)} | (env or {}))
        eventually(lambda: (runtime / "status").exists() or self.process.poll() is not None)
        assert self.process.poll() is None, self.log()

    def log(self):
        return self.log_file.read_text().replace(f"{self.bus.folder}/", "")

    def lines(self, name):
        """Of a file that a rule's command writes."""
        file = self.bus.folder / name
        return file.read_text().splitlines() if file.exists() else []

    def problems(self):
        return [finding["message"].replace(f"{self.bus.folder}/", "") for finding in self.bus.findings()
                if (finding["check"], finding["level"]) == ("rules", "problem")]

    def reload(self, text):
        replace(self.file, text)
        self.process.send_signal(signal.SIGHUP)

    def children(self):
        pid = self.process.pid
        return Path(f"/proc/{pid}/task/{pid}/children").read_text().split()

    def kilobytes(self):
        return int(re.search(r"^RssAnon:\s+(\d+)", Path(f"/proc/{self.process.pid}/status").read_text(), re.M)[1])

    def stop(self):
        self.process.terminate()
        assert self.process.wait(PATIENCE) == 0, self.log()
