"""The manual's examples, links and first command."""

import re
import subprocess

import pytest
from harness import BUILD, DISPLAYS, ROOT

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
    result = bus.run(BUILD / "aipledd", "--check", "--config", bus.folder / "example.toml")
    assert (result.returncode, result.stderr) == (0, "")


# The other blocks install things, and are the business of scripts/check-package and scripts/test-pi.
@pytest.mark.parametrize("script", [block for block in blocks("sh") if re.search("(led|bus)ctl ", block.values[0])])
def test_each_command_works_on_the_demos_displays(bus, daemon, script):
    env = {"PATH": f"{BUILD}:{bus.env['PATH']}", "DBUS_SYSTEM_BUS_ADDRESS": bus.address}
    result = bus.run("bash", "-e", "-o", "pipefail", "-c", script, env=env, cwd=bus.folder)
    assert (result.returncode, result.stderr) == (0, "")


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
