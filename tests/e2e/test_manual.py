"""The manual's links and first command."""

import re
import subprocess

import pytest
from harness import BUILD, DISPLAYS, ROOT
from manual import PAGES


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
