"""The check that only a chip's row, driver and model know which chip it is."""
import shutil
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


def find_chip_names(tree, file, line):
    shutil.copytree(ROOT / "lib/chips", tree / "lib/chips")
    for folder in ("client", "daemon", "dbus", "lib/sim", "lib/config"):
        (tree / folder).mkdir()
    (tree / file).write_text(line + "\n")
    return subprocess.run([ROOT / "scripts/find-chip-names", tree], capture_output=True, text=True)


@pytest.mark.parametrize("file, line", [
    ("lib/config/a.cpp", "if (tile.chip == Chip::aip1652) {"),
    ("lib/config/a.hpp", '#include "chips/list.hpp"'),
    ("daemon/a.cpp", "using enum Chip;"),
    ("client/a.cpp", 'if (display.chip == "aip1632c") {'),
    ("client/a.cpp", 'if (spec.alias != "TM1651") {'),
    ("client/a.cpp", 'if (display.chip.ends_with("33092")) {'),
])
def test_asking_which_chip_it_is_fails(tmp_path, file, line):
    result = find_chip_names(tmp_path, file, line)
    assert (result.returncode, result.stdout) == (1, f"{file}:1:{line}\n")


@pytest.mark.parametrize("file, line", [
    ("lib/sim/a.cpp", "case Chip::aip1652:"),
    ("client/a.cpp", 'say("an AiP1652 on a GPIO line needs it");'),
    ("daemon/a.cpp", '/// Such as "aip1616".'),
])
def test_models_messages_and_comments_may_name_a_chip(tmp_path, file, line):
    assert find_chip_names(tmp_path, file, line).returncode == 0
