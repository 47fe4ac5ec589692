"""aipled-mqtt when the broker or the daemon is away, hangs, or is not to be trusted."""

import json
import re
import signal
import socket
import struct
import subprocess
import time
from pathlib import Path

import pytest
from broker import BRIDGE, Bridge, Broker, finding, layers
from harness import PATIENCE, ROOT, eventually, preloading

STATUS = "aipled/pi/status"


def shows(daemon, frame):
    eventually(lambda: daemon.leds("panel"), frame)


def test_status_is_online_only_while_both_work(bus):
    broker = Broker(bus, started=False)
    bridge = broker.bridge(online=False)
    bridge.await_log("Connection refused")
    assert finding(bus)[0] == "problem"
    broker.start()
    heard = broker.listen()
    eventually(lambda: heard.last(STATUS), "offline")
    daemon = bus.start()
    eventually(lambda: heard.last(STATUS), "online")
    assert finding(bus) == ("ok", f'aipled-mqtt is connected to mqtt://127.0.0.1:{broker.port} as "pi"; ')

    daemon.process.send_signal(signal.SIGSTOP)
    try:
        eventually(lambda: heard.last(STATUS), "offline")
        broker.publish("aipled/pi/panel/text", "12")
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    eventually(lambda: heard.last(STATUS), "online")
    shows(daemon, "065b0000")

    bridge.stop()
    eventually(lambda: broker.retained()[STATUS], "offline")
    bridge = broker.bridge()
    eventually(lambda: heard.last(STATUS), "online")
    bridge.process.kill()
    eventually(lambda: broker.retained()[STATUS], "offline")


@pytest.mark.parametrize("how", [signal.SIGKILL, signal.SIGTERM])
def test_layers_come_back_after_the_daemon_does(bus, daemon, how):
    broker = Broker(bus)
    heard = broker.listen()
    broker.bridge()
    for layer in ("door", "gone", "removed"):
        broker.publish("aipled/pi/panel/text/json", {"value": "12", "layer": layer})
    eventually(lambda: len(layers(bus, "panel")), 3)
    bus.ledctl("clear", "panel", "--layer", "mqtt-removed")
    daemon.process.send_signal(how)
    eventually(lambda: heard.last(STATUS), "offline")
    broker.publish("aipled/pi/panel/clear", "gone")
    broker.publish("aipled/pi/panel/notify", "8888")
    eventually(lambda: len(heard.errors()), 2)
    shows(bus.start(), "065b0000")
    assert layers(bus, "panel") == ["mqtt-door"]
    assert "" not in heard.all("homeassistant/device/pi/panel/config")


def test_a_new_broker_gets_every_state_and_undoes_nothing(bus, daemon):
    broker = Broker(bus)
    broker.retain("aipled/pi/panel/text", "12")
    broker.retain("aipled/pi/panel/brightness", "40")
    bridge = broker.bridge()
    eventually(lambda: daemon.get("panel", "Brightness"), 40)
    before = broker.retained()
    bus.ledctl("brightness", "panel", "70")
    broker.kill()
    bridge.await_log("closed the connection")
    shows(daemon, "065b0000")

    bridge.process.send_signal(signal.SIGSTOP)
    try:
        broker.start()
        broker.retain("aipled/pi/panel/brightness", "40")
        broker.retain("aipled/pi/panel/text", "1")
    finally:
        bridge.process.send_signal(signal.SIGCONT)
    shows(daemon, "06000000")
    eventually(lambda: broker.retained().keys(), before.keys())
    assert daemon.get("panel", "Brightness") == 70
    assert "another board" not in bridge.log()


def test_a_broker_that_hangs_does_not_stall_it(bus, daemon):
    broker = Broker(bus)
    bridge = broker.bridge()
    broker.publish("aipled/pi/panel/text", "12")
    shows(daemon, "065b0000")
    broker.process.send_signal(signal.SIGSTOP)
    try:
        daemon.stop()
        shows(bus.start(), "065b0000")
        bridge.stop()
    finally:
        broker.process.send_signal(signal.SIGCONT)


@pytest.mark.parametrize("slow", ["lookup", "mqtt", "mqtts"])
def test_a_slow_lookup_or_handshake_does_not_stall_it(bus, daemon, slow):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"{slow.replace('lookup', 'mqtt')}://localhost:{silent.getsockname()[1]}"
        bridge = Bridge(bus, f'broker = "{url}"', env=preloading("libendless_lookup.so") if slow == "lookup" else None)
        bridge.await_log("has not answered yet")
        assert "has not answered yet" in finding(bus)[1]
        bridge.stop()


def test_a_handshake_that_is_cut_off_is_tried_again_ever_later(bus, daemon):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        bridge = Bridge(bus, f'broker = "mqtts://127.0.0.1:{server.getsockname()[1]}"')
        earliest = 0
        for least_delay in (0.25, 0.5, 1):
            with server.accept()[0] as peer:
                assert time.monotonic() >= earliest
                earliest = time.monotonic() + least_delay
                peer.recv(1)
                peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
        assert "cannot connect" in bridge.log() and "does not answer" not in bridge.log()


def test_a_broker_of_mqtt_3_is_named(bus, daemon):
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.settimeout(PATIENCE)
        bridge = Bridge(bus, f'broker = "mqtt://127.0.0.1:{server.getsockname()[1]}"')
        with server.accept()[0] as peer:
            peer.recv(4096)
            # CONNACK, "unacceptable protocol version".
            peer.sendall(bytes.fromhex("20020001"))
            bridge.await_log("does not speak MQTT 5")


def test_a_broker_that_takes_only_small_packets_is_named(bus, daemon):
    Broker(bus, "allow_anonymous true\nmax_packet_size 500").bridge(online=False)
    eventually(lambda: "raise its max_packet_size" in str(bus.findings()))
    level, message = finding(bus)
    assert level != "ok" and "homeassistant/device/pi/" in message


@pytest.mark.parametrize("settings, expected", [
    ('groups = ["lobby"]', "refuses a subscription to aipled/lobby/#"),
    ("", "refuses a subscription to homeassistant/"),
    ("home-assistant = false", "connected to"),
])
def test_a_refused_subscription_is_named_if_it_is_needed(bus, daemon, settings, expected):
    allowed = ["aipled/pi/#", *["homeassistant/#"] * ("lobby" in settings)]
    rights = bus.folder / "rights.json"
    rights.write_text(json.dumps({
        "defaultACLAccess": {"publishClientSend": True, "publishClientReceive": True, "subscribe": False},
        "anonymousGroup": "boards",
        "groups": [{"groupname": "boards", "roles": [{"rolename": "board"}]}],
        "roles": [{"rolename": "board",
                   "acls": [{"acltype": "subscribePattern", "topic": topic, "allow": True} for topic in allowed]}]}))
    [plugin] = Path("/usr/lib").glob("*/mosquitto_dynamic_security.so")
    broker = Broker(bus, f"allow_anonymous true\nplugin {plugin}\nplugin_opt_config_file {rights}")
    heard = broker.listen()
    broker.bridge(settings, online=False)
    eventually(lambda: heard.last(STATUS), "online")
    level, message = finding(bus)
    assert expected in message and (level == "ok") == (expected == "connected to")


def test_two_boards_of_one_name_are_both_told(bus, daemon):
    broker = Broker(bus)
    for bridge in [broker.bridge(), broker.bridge(online=False)]:
        bridge.await_log('another board is called "pi" too')
    assert "another board" in finding(bus)[1]


def passwords(bus, *users):
    file = bus.folder / "passwords"
    file.write_text("".join(f"{user}:hunter 2{user}\n" for user in users))
    file.chmod(0o600)
    subprocess.run(["mosquitto_passwd", "-U", file], check=True)
    return f"password_file {file}"


def test_a_password_comes_from_a_file_or_a_credential(bus, daemon):
    broker = Broker(bus, passwords(bus, "pi"))
    login = 'username = "pi"\npassword-file = "mqtt-secrets/password"'
    (bus.folder / "mqtt-secrets").mkdir()
    (bus.folder / "mqtt-secrets/password").write_text("hunter 3\n")
    wrong = broker.bridge(login, online=False)
    wrong.await_log("refuses the login")
    assert "check username and password-file" in finding(bus)[1]
    wrong.stop()
    (bus.folder / "secrets_password").write_text("hunter 2pi\r\n", encoding="utf-8-sig")
    right = broker.bridge(login, env={"CREDENTIALS_DIRECTORY": str(bus.folder)})
    assert "hunter" not in wrong.log() + right.log()


def test_tls_checks_the_authority_and_the_hosts_name(bus, daemon):
    def certificate(name, *flags):
        subprocess.run(["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256", "-nodes",
                        "-subj", f"/CN={name}", "-keyout", f"{name}.key", "-out", f"{name}.pem", *flags],
                       cwd=bus.folder, check=True, capture_output=True)

    certificate("ca")
    certificate("stranger")
    certificate("pi", "-CA", "ca.pem", "-CAkey", "ca.key")
    certificate("broker", "-CA", "ca.pem", "-CAkey", "ca.key", "-addext", "subjectAltName=DNS:localhost")
    broker = Broker(bus, f"allow_anonymous true\nrequire_certificate true\ncafile {bus.folder}/ca.pem\n"
                         f"certfile {bus.folder}/broker.pem\nkeyfile {bus.folder}/broker.key")
    own = 'cert-file = "pi.pem"\nkey-file = "pi.key"\n'
    system_trusts = {"SSL_CERT_FILE": str(bus.folder / "ca.pem")}
    for url, settings, env, cause in [
        ("mqtts://127.0.0.1", own + 'ca-file = "ca.pem"', None, "host name verification failed"),
        ("mqtts://localhost", own + 'ca-file = "stranger.pem"', system_trusts, "certificate verify failed"),
        ("mqtts://localhost", own, None, "certificate verify failed"),
        ("mqtts://localhost", 'ca-file = "ca.pem"', None, "cannot connect"),
        ("mqtt://localhost", "", None, "its port without TLS"),
    ]:
        bridge = broker.bridge(settings, url=url, env=env, online=False)
        bridge.await_log(cause)
        bridge.stop()
    assert broker.retained() == {}
    broker.bridge(own, url="mqtts://localhost", env=system_trusts).stop()
    broker.bridge(own + 'ca-file = "ca.pem"', url="mqtts://localhost")
    broker.publish("aipled/pi/panel/raw", " " * 100_000 + "065b0000")
    shows(daemon, "065b0000")


def test_the_manuals_acl_keeps_boards_apart(bus, daemon):
    manual = (ROOT / "docs/mqtt.md").read_text()
    listener, acl = re.findall(r"```conf\n(.*?)```", manual, re.S)
    (bus.folder / "acl").write_text(acl)
    (bus.folder / "acl").chmod(0o600)
    passwords(bus, "kitchen", "hall", "homeassistant")
    broker = Broker(bus, re.sub(r"^listener.*", "", listener, flags=re.M).replace("/etc/mosquitto", str(bus.folder)))
    (bus.folder / "password").write_text("hunter 2kitchen")
    hall, home_assistant = ("hall", "hunter 2hall"), ("homeassistant", "hunter 2homeassistant")
    heard, hall_hears = broker.listen(), broker.listen(hall)
    bridge = broker.bridge('username = "kitchen"\npassword-file = "password"\ngroups = ["all"]', name="kitchen")
    discovery = "homeassistant/device/kitchen/panel/config"
    eventually(lambda: len(heard.all(discovery)), 1)
    hall_hears.process.terminate()
    hall_hears = broker.listen(hall)
    hall_hears.process.terminate()
    assert [topic for topic, _ in hall_hears.heard if "kitchen" in topic] == []

    for topic in ("aipled/kitchen/oven/text", "aipled/all/oven/text", "aipled/kitchen/status", discovery,
                  "homeassistant/status"):
        broker.publish(topic, "forged", "-i", "aipled-kitchen", login=hall)
    broker.publish("aipled/all/panel/text", "12", login=home_assistant)
    shows(daemon, "065b0000")
    broker.publish("homeassistant/status", "online", login=home_assistant)
    eventually(lambda: len(heard.all(discovery)), 2)
    assert [topic for topic, payload in heard.heard if payload == "forged"] == []
    assert "closed the connection" not in bridge.log()


def test_the_unit_scores_at_most_1_8(bus):
    unit = bus.folder / "aipled-mqtt.service"
    unit.write_text((ROOT / "systemd/aipled-mqtt.service.in").read_text().replace("@bindir@", str(BRIDGE.parent)))
    result = bus.run("systemd-analyze", "security", "--offline=true", "--threshold=18", unit)
    assert result.returncode == 0 and "Overall exposure" in result.stdout, result.stdout + result.stderr
