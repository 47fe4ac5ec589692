"""What each release's ledctl promised. Add a fixture for a new release, and never edit an old one."""

import json
import re
import shlex
import subprocess

from harness import BUILD, PATIENCE, ROOT, eventually
from releases import assert_shape, each_release_with

each_release = each_release_with("ledctl.json")


@each_release
def test_its_verbs_still_have_their_flags(bus, release):
    for verb, flags in json.loads(release.read_text())["flags"].items():
        offered = re.findall(r"^  (?:-h,)?(--[a-z-]+)", bus.ledctl(*verb.split(), "--help"), re.MULTILINE)
        assert set(flags.split()) <= set(offered), verb


@each_release
def test_its_commands_still_exit_and_print_as_they_did(bus, release):
    promise = json.loads(release.read_text())
    bus.start("\n".join(promise["config"]))
    (bus.folder / "dot.gif").write_bytes(bytes.fromhex(promise["dot.gif"]))
    for command in promise["commands"]:
        words = [word.replace("{fixtures}", str(release.parent)) for word in shlex.split(command["run"])]
        output = bus.ledctl(*words, status=command.get("status", 0), input=command.get("input", ""), cwd=bus.folder)
        if "json" in command:
            assert_shape(json.loads(output), command["json"], command["run"])
        elif "status" not in command:
            assert output == command.get("prints", ""), command["run"]


@each_release
def test_its_key_events_still_have_their_fields(bus, release):
    promise = json.loads(release.read_text())
    bus.start("\n".join(promise["config"]))
    keys = bus.spawn(BUILD / "ledctl", "--user", "--json", "keys", "--count", "1", stdout=subprocess.PIPE)
    eventually(lambda: bus.ledctl("sim", "press", "panel", "3") or keys.poll(), 0)
    assert_shape(json.loads(keys.communicate(timeout=PATIENCE)[0]), promise["key event"], "keys")


def test_the_manual_has_every_verb_and_flag(bus):
    manual = (ROOT / "docs/ledctl.md").read_text()

    def verbs_in(*family):
        listing = bus.ledctl(*family, "--help").partition("Verbs:\n")[2].partition("\n\n")[0]
        return [(*family, line.split()[0]) for line in listing.splitlines() if line]

    verbs = verbs_in() + verbs_in("sim")
    assert ("sim", "press") in verbs
    for verb in verbs:
        assert "`" + " ".join(verb) in manual
        for flag in re.findall(r"^  (--[a-z-]+)", bus.ledctl(*verb, "--help"), re.MULTILINE):
            assert re.search(flag + r"[ `\]]", manual), flag
