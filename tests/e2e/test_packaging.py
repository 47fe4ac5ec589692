"""What is installed beside the programs keeps up with them."""

import os
import pty
import re
import select
import subprocess

import pytest
from harness import BUILD, PATIENCE, ROOT

COMPLETION = ROOT / "packaging/completion"


def output_of(*command):
    return subprocess.check_output(command, text=True)


def verbs_of(*family):
    section = output_of(BUILD / "ledctl", *family, "--help").partition("\nVerbs:\n")[2]
    return re.findall(r"^  (\S+)", section.partition("\n\n")[0], re.MULTILINE)


def flags_of(*command):
    return set(re.findall(r"^ +(?:-\w, ?)?(--[a-z-]+)", output_of(*command, "--help"), re.MULTILINE))


def bold_in(page):
    return set(re.findall(r"\*([^*\n]+)\*", (ROOT / f"docs/man/{page}.scd").read_text()))


def test_ledctl_man_page_has_every_verb_and_flag():
    verbs = [verb for verb in verbs_of() if verb != "sim"] + [f"sim {verb}" for verb in verbs_of("sim")]
    flags = flags_of(BUILD / "ledctl").union(*(flags_of(BUILD / "ledctl", *verb.split()) for verb in verbs))
    assert {"text", "sim press", "--zero-pad"} <= {*verbs, *flags}
    assert {*verbs, *flags} - bold_in("ledctl.1") == set()


def test_aipledd_man_page_has_the_same_flags_as_the_daemon():
    assert {word for word in bold_in("aipledd.8") if word.startswith("--")} == flags_of(BUILD / "aipledd")


def test_config_man_page_has_every_key_of_the_manual():
    tables = re.findall(r"^\| setting \|.*?\n\n", (ROOT / "docs/config.md").read_text(), re.M | re.S)
    keys = {key for table in tables for row in table.splitlines() if row
            for key in re.findall(r"`(.+?)`", row.split("|")[1])}
    assert "speed-khz" in keys
    assert keys - bold_in("aipled.toml.5") == set()


@pytest.mark.parametrize("library", ["libserialport", "libfreetype", "libfribidi"])
def test_ledctl_starts_without_a_library_that_only_the_daemon_needs(library):
    assert library in output_of("ldd", BUILD / "aipledd")
    assert library not in output_of("ldd", BUILD / "ledctl")


def test_package_builds_with_the_packages_that_the_scripts_install():
    scripts = output_of("bash", "-c", '. "$0"; echo "${build_packages[@]}" "${deb_packages[@]}"',
                        ROOT / "scripts/packages.sh").split()
    field = re.search(r"^Build-Depends:\n((?: .*\n)+)", (ROOT / "packaging/debian/control").read_text(), re.M)
    depends = {entry.split()[0].removesuffix("-compat") for entry in field[1].split(",") if entry.strip()}
    assert depends | {"build-essential", "g++"} == set(scripts)


def test_package_has_the_version_of_the_programs():
    version = re.match(r"aipled \((.+?)\)", (ROOT / "packaging/debian/changelog").read_text())[1]
    assert output_of(BUILD / "aipledd", "--version") == f"aipledd {version}\n"


class Shell:
    """An interactive shell on a terminal, with the completion loaded."""

    def __init__(self, bus, name):
        (bus.folder / "_ledctl").write_text((COMPLETION / "ledctl.zsh").read_text())
        (bus.folder / "picture.png").touch()
        command, set_up = {
            "bash": (["bash", "--norc"], f". '{COMPLETION}/ledctl.bash'"),
            "zsh": (["zsh", "-f"], "bindkey -e; fpath+=($PWD); autoload compinit; compinit -u -D"),
        }[name]
        self.terminal, theirs = pty.openpty()
        self.process = bus.spawn(
            *command, stdin=theirs, stdout=theirs, stderr=theirs, cwd=bus.folder, start_new_session=True,
            env={"PATH": f"{BUILD}:{os.environ['PATH']}", "HOME": str(bus.folder), "TERM": "vt100",
                 "INPUTRC": "/dev/null"})
        os.close(theirs)
        self.type(f"{set_up}; PS1=$((6 * 7))'> '\n", r"42> ")

    def type(self, keys, awaited):
        os.write(self.terminal, keys.encode())
        shown = ""
        while not (found := re.search(awaited, shown, re.DOTALL)):
            assert select.select([self.terminal], [], [], PATIENCE)[0], shown
            shown += os.read(self.terminal, 4096).decode(errors="replace")
        return found

    def complete(self, line, then=""):
        """The line as it stands after Tab."""
        return self.type(f"{line}\t{then}\x01echo $((6 * 7))= \n", r"42= (.*?)\r\n.*42> ")[1]

    def close(self):
        # An interactive shell ignores SIGTERM.
        self.process.kill()
        os.close(self.terminal)


@pytest.fixture(params=["bash", "zsh"])
def shell(request, bus):
    shell = Shell(bus, request.param)
    yield shell
    shell.close()


def test_completion_offers_displays_flags_and_values(daemon, shell):
    for typed, rest in [
        ("ledctl --user text ov", "en"),
        ("ledctl text --user --layer alert me", "ter"),
        ("ledctl --user sim press pa", "nel"),
        ("ledctl --user watch oven gl", "ow"),
        ("ledctl --user text oven me", ""),
        ("ledctl number oven 5 --zero", "-pad"),
        ("ledctl text oven hi --align ce", "nter"),
        ("ledctl text oven hi --align=ri", "ght"),
        ("ledctl keys --event press --event lo", "ng"),
        ("ledctl indicator oven colon bl", "ink"),
        ("ledctl image glow pict", "ure.png"),
    ]:
        assert shell.complete(typed) == typed + rest


def test_completion_offers_every_verb(shell):
    for family, verbs in (("ledctl", verbs_of()), ("ledctl sim", verbs_of("sim"))):
        for verb in verbs:
            # Once a verb is complete, the shell adds a space, so the dot becomes a word of its own.
            assert shell.complete(f"{family} {verb}", then=".") == f"{family} {verb} ."
    assert shell.complete("ledctl nonesuch", then=".") == "ledctl nonesuch."
