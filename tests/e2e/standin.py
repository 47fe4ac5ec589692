"""Sets up the devices that tests/standin shows to a process, and asks what became of them."""

import json
import os
import socket

from harness import BUILD, PATIENCE

# The chips of five.toml that hang on GPIO lines.
ON_HEADER = {
    "oven": {"chip": "aip1616", "clk": 17, "din": 27, "stb": 22},
    "panel": {"chip": "aip1651", "clk": 23, "dio": 24},
    "sign": {"chip": "aip1632c", "cs": 16, "wr": 20, "data": 21, "rd": 26},
    "glow": {"chip": "aip33092", "scl": 5, "sda": 6},
}


class Standin:
    """A machine with no devices yet. Start a process with `env` to put it there."""

    def __init__(self, folder):
        self.folder = folder
        (folder / "dev").mkdir(parents=True)
        self.env = {"LD_PRELOAD": str(BUILD / "tests/standin/libstandin.so"),
                    "AIPLED_STANDIN": str(folder)}
        # A sanitizer must let the stand-in come first, and its allocator must not read the clock,
        # which would enter the stand-in with the allocator's lock held.
        no_clock = "allocator_release_to_os_interval_ms=-1"
        for name, options in (("ASAN_OPTIONS", f"verify_asan_link_order=0:{no_clock}"),
                              ("TSAN_OPTIONS", no_clock)):
            self.env[name] = f"{os.environ.get(name, '')}:{options}"

    def put(self, file, text=""):
        """Makes a file appear whole, such as "busy/gpiochip0.23"."""
        (self.folder / file).parent.mkdir(exist_ok=True)
        (self.folder / "new").write_text(text)
        (self.folder / "new").rename(self.folder / file)

    def remove(self, file):
        (self.folder / file).unlink()

    def plug(self, name, kind, **spec):
        self.put(f"dev/{name}", json.dumps({"kind": kind} | spec))

    def plug_header(self, name="gpiochip0", **spec):
        self.plug(name, "gpiochip", **{"chips": ON_HEADER} | spec)

    def plug_uart(self, name="ttyAMA0", **spec):
        """A UART that /dev/serial0 leads to, with five.toml's AiP1652 on it."""
        link = self.folder / "dev/serial0"
        link.unlink(missing_ok=True)
        link.symlink_to(name)
        self.plug(name, "uart", chips={"meter": {"chip": "aip1652"}}, **spec)

    def report(self, process, **request):
        """What `process` has done to the devices, be it running or ended."""
        if process.poll() is not None:
            return json.loads((self.folder / f"report-{process.pid}.json").read_text())
        with socket.socket(socket.AF_UNIX, socket.SOCK_SEQPACKET) as control:
            control.settimeout(PATIENCE)
            control.connect(str(self.folder / f"control-{process.pid}"))
            control.send(json.dumps(request).encode())
            return json.loads(control.recv(1 << 20))
