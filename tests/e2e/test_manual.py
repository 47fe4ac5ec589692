"""The manual's examples, links and first command."""

import os
import re
import signal
import subprocess

import pytest
from harness import BUILD, DISPLAYS, ROOT, eventually

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        pytest.param(block, id=f"{page.stem}-{number}")
        for page in PAGES
        for number, block in enumerate(re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.S))
    ]


@pytest.mark.parametrize("config", blocks("toml"))
def test_each_config_is_valid(bus, config):
    (bus.folder / "example.toml").write_text(config)
    checker = [BUILD / "ledctl", "run", "--check"] if "[[rule]]" in config else [BUILD / "aipledd", "--check", "--config"]
    result = bus.run(*checker, bus.folder / "example.toml")
    assert (result.returncode, result.stderr) == (0, "")


# The other blocks install things, and are the business of scripts/check-package and scripts/test-pi.
SCRIPTS = [block for block in blocks("sh") if re.search("(led|bus)ctl ", block.values[0])]
KEY_LOOPS = [block for block in SCRIPTS if re.search(r"ledctl keys .*\| while", block.values[0])]
BASH = ("bash", "-e", "-o", "pipefail", "-c")


def as_on_a_pi(bus):
    return {"env": {"PATH": f"{BUILD}:{bus.env['PATH']}", "DBUS_SYSTEM_BUS_ADDRESS": bus.address}, "cwd": bus.folder}


@pytest.mark.parametrize("script", [block for block in SCRIPTS if block not in KEY_LOOPS])
def test_each_command_works_on_the_demos_displays(bus, daemon, script):
    result = bus.run(*BASH, script, **as_on_a_pi(bus))
    assert (result.returncode, result.stderr) == (0, "")


def test_the_clock_recipe_answers_its_keys(bus, daemon):
    def after_pressing(key):
        bus.ledctl("sim", "press", "panel", key)
        layers = [(layer["content"], layer["persist"]) for layer in bus.json("layers", "panel")]
        return daemon.get("panel", "Brightness"), layers

    [recipe] = KEY_LOOPS
    shell = bus.spawn(*BASH, *recipe.values, **as_on_a_pi(bus), start_new_session=True, stderr=subprocess.PIPE)
    try:
        eventually(lambda: after_pressing("1"), (10, [("clock", True)]))
        eventually(lambda: after_pressing("2"), (100, [("clock", True)]))
        eventually(lambda: after_pressing("3"), (100, [("text", False), ("clock", True)]))
        assert shell.poll() is None
    finally:
        os.killpg(shell.pid, signal.SIGTERM)
    assert shell.stderr.read() == b""


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)
def test_each_link_leads_somewhere(page):
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(), re.M)
            assert anchor in [re.sub(r"[^\w-]", "", text.lower().replace(" ", "-")) for text in headings]


@pytest.mark.skipif(BUILD != ROOT / "build", reason="the demo uses the plain build")
def test_with_no_terminal_the_demo_prints_each_display_once():
    result = subprocess.run([ROOT / "scripts/demo"], stdin=subprocess.DEVNULL, capture_output=True,
                            text=True, timeout=600)
    assert result.returncode == 0, result.stderr
    assert sorted(re.findall(r"(\w+) \(aip", result.stdout)) == sorted(DISPLAYS)
