"""A Mosquitto of the test's own on loopback, its clients, and the bridge."""

import json
import os
import pwd
import signal
import socket
import subprocess
import threading

from harness import BUILD, PATIENCE, eventually

BRIDGE = BUILD / "aipled-mqtt"


class Broker:
    """`port` is for the bridge, with `listener` as its settings. The test's own clients use an open one."""

    def __init__(self, bus, listener="allow_anonymous true", started=True):
        self.bus = bus
        # Bound but not listening, a socket keeps its port from the other tests while the broker is down.
        self.holders = [socket.socket(), socket.socket()]
        for holder in self.holders:
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            holder.bind(("127.0.0.1", 0))
        self.port, self.open_port = (holder.getsockname()[1] for holder in self.holders)
        self.config = bus.folder / "mosquitto.conf"
        # Root's would otherwise turn into a user who cannot read the test's folder.
        user = f"user {pwd.getpwuid(0).pw_name}\n" if os.geteuid() == 0 else ""
        self.config.write_text(
            f"per_listener_settings true\n{user}max_queued_messages 0\nset_tcp_nodelay true\n"
            f"listener {self.port} 127.0.0.1\n{listener}\n"
            f"listener {self.open_port} 127.0.0.1\nallow_anonymous true\n")
        if started:
            self.start()

    def start(self):
        log = self.bus.folder / "mosquitto.log"
        with log.open("w") as file:
            self.process = self.bus.spawn("/usr/sbin/mosquitto", "-c", self.config, stderr=file)
        eventually(lambda: " running" in log.read_text() or self.process.poll() is not None)
        assert self.process.poll() is None, log.read_text()

    def kill(self):
        self.process.kill()
        self.process.wait()

    def client(self, program, login):
        port = ["-p", str(self.port), "-u", login[0], "-P", login[1]] if login else ["-p", str(self.open_port)]
        return [program, "-h", "127.0.0.1", "-V", "5", *port]

    def publish(self, topic, payload, *flags, login=None):
        """Returns once the broker has it."""
        if not isinstance(payload, (str, bytes)):
            payload = json.dumps(payload)
        source = [] if "-l" in flags else ["-s"] if payload else ["-n"]
        result = self.bus.run(*self.client("mosquitto_pub", login), "-q", "1", "-t", topic, *source, *flags,
                              input=payload.encode() if isinstance(payload, str) else payload, text=False)
        assert result.returncode == 0, result.stderr

    def retain(self, topic, payload):
        self.publish(topic, payload, "-r")

    def listen(self, login=None):
        return Listener(self, login)

    def retained(self):
        listener = self.listen()
        listener.process.terminate()
        return {topic: payload for topic, payload in listener.heard if not topic.startswith("mark/")}

    def bridge(self, settings="", name="pi", url="mqtt://127.0.0.1", online=True, **how):
        bridge = Bridge(self.bus, f'broker = "{url}:{self.port}"\nname = "{name}"\n{settings}', **how)
        if online:
            bridge.await_log("connected to")
        return bridge


class Listener:
    """Hears every topic that its user may read."""

    def __init__(self, broker, login):
        self.broker = broker
        self.heard = []
        self.marks = 0
        self.process = broker.bus.spawn(*broker.client("mosquitto_sub", login), "-t", "#", "-F", "%x %t",
                                        stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        self.mark = f"aipled/{login[0]}/error" if login else f"mark/{self.process.pid}"
        threading.Thread(target=self.read, daemon=True).start()
        self.catch_up()

    def read(self):
        for line in self.process.stdout:
            payload, _, topic = line.rstrip("\n").partition(" ")
            self.heard.append((topic, bytes.fromhex(payload).decode(errors="replace")))

    def catch_up(self):
        """Returns when all that the broker has so far has been heard."""
        self.marks += 1
        mark = str(self.marks)
        eventually(lambda: (self.mark, mark) in self.heard or bool(self.broker.publish(self.mark, mark)))

    def all(self, topic):
        return [payload for heard, payload in list(self.heard) if heard == topic]

    def last(self, topic):
        return (self.all(topic) or [None])[-1]

    def errors(self, name="pi"):
        return [json.loads(payload) for payload in self.all(f"aipled/{name}/error")]


class Bridge:
    def __init__(self, bus, config, env=None):
        self.config = bus.folder / f"mqtt-{len(bus.processes)}.toml"
        self.config.write_text(config)
        # Under this name, the bus looks in it for a sanitizer's report.
        self.log_file = bus.folder / f"daemon-{len(bus.processes)}.log"
        with self.log_file.open("w") as log:
            self.process = bus.spawn(BRIDGE, "--user", "--config", self.config, env=env, stderr=log)

    def log(self):
        return self.log_file.read_text()

    def await_log(self, words, times=1):
        eventually(lambda: self.log().count(words) >= times or self.log())

    def stop(self):
        self.process.send_signal(signal.SIGTERM)
        assert self.process.wait(PATIENCE) == 0, self.log()


def layers(bus, display):
    return sorted(layer["name"] for layer in bus.json("layers", display))


def finding(bus):
    """What doctor says of the bridge."""
    [found] = [found for found in bus.findings() if found["check"] == "mqtt"]
    return found["level"], found["message"] + "; " + found["advice"]
