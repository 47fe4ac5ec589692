"""What each release promised of its config, its rules and its MQTT bridge."""

import json
import os
import re
import subprocess

import pytest
from broker import Bridge, Broker
from harness import BUILD, eventually
from releases import assert_shape, each_release_with, has
from rules import Rules, set_clock


def decoded(text):
    return json.loads(text) if text and text[0] in "[{" else text


def await_answer(read, step):
    def mismatch():
        answer = read()
        return None if has(decoded(answer), step.get("prints", step.get("has"))) else (step, answer)

    eventually(mismatch, None)
    if "json" in step:
        assert_shape(json.loads(read()), step["json"], str(step))


def run(bus, step):
    """A command that is to print something is repeated until it does."""
    words = step["run"].split()
    if "prints" in step or "has" in step:
        await_answer(lambda: bus.run(BUILD / "ledctl", "--user", *words).stdout, step)
    else:
        bus.ledctl(*words)


@pytest.mark.parametrize("value, passes", [
    ({"a": [1, {"b": True}]}, True), ({"a": [{"b": True, "c": 2}, 3, 1], "d": 4}, True),
    ({"a": [1, {"c": True}]}, False), ({"a": [{"b": True}]}, False), ({"a": [1, {"b": 1}]}, False), (None, False)])
def test_an_addition_keeps_a_promise_and_a_removal_or_a_change_breaks_it(value, passes):
    assert has(value, {"a": [1, {"b": True}]}) == passes


@each_release_with("every-key.toml")
def test_its_config_is_still_taken(bus, release):
    result = bus.run(BUILD / "aipledd", "--check", "--config", release)
    assert (result.returncode, result.stderr) == (0, "")


@each_release_with("programs.json")
def test_its_other_programs_still_have_their_flags(bus, release):
    for program, flags in json.loads(release.read_text()).items():
        offered = re.findall(r"^  (?:-h, ?)?(--[a-z-]+)", bus.run(BUILD / program, "--help").stdout, re.MULTILINE)
        assert set(flags.split()) <= set(offered), program


@each_release_with("rules.json")
def test_its_rules_still_do_what_they_did(bus, release):
    promise = json.loads(release.read_text())
    bus.start("\n".join(promise["config"]))
    for name, text in promise["files"].items():
        (bus.folder / name).write_text(text)
    env = set_clock(bus, promise["clock"]) | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    Rules(bus, release.with_suffix(".toml").read_text(), env)
    for step in promise["steps"]:
        run(bus, step)


@each_release_with("mqtt.json")
def test_its_bridge_still_has_its_settings_and_topics(bus, release):
    promise = json.loads(release.read_text())
    bus.start("\n".join(promise["config"]))
    (bus.folder / "password").write_text("secret")
    for command in ("mosquitto_passwd -b -c passwords kitchen secret",
                    "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost "
                    "-addext subjectAltName=DNS:localhost -keyout key.pem -out certificate.pem"):
        subprocess.run(command.split(), cwd=bus.folder, check=True, capture_output=True)
    broker = Broker(bus, f"password_file {bus.folder}/passwords\nrequire_certificate true\n"
                         f"cafile {bus.folder}/certificate.pem\ncertfile {bus.folder}/certificate.pem\n"
                         f"keyfile {bus.folder}/key.pem")
    heard = broker.listen()
    Bridge(bus, release.with_suffix(".toml").read_text().replace(":8883", f":{broker.port}"))
    for step in promise["steps"]:
        if "publish" in step:
            broker.publish(step["publish"], bytes.fromhex(step["hex"]) if "hex" in step else step["payload"])
        elif "topic" in step:
            await_answer(lambda: heard.last(step["topic"]), step)
            assert not step.get("retained") or step["topic"] in broker.retained()
        else:
            run(bus, step)
