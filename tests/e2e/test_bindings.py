"""Clients that other D-Bus libraries make of the interface files and the manual."""

import re
import subprocess
import sys
import xml.etree.ElementTree as ET

from harness import ROOT

FILES = sorted((ROOT / "dbus").glob("io.aipled1.*.xml"))


def test_a_client_from_gdbus_codegen_sends_a_frame_with_zero_bytes(bus, daemon, tmp_path):
    example = ROOT / "examples/show_frame.c"
    recipe = "\n".join(re.findall(r"^ \*     (.*)", example.read_text(), re.M))
    (tmp_path / "show_frame.c").symlink_to(example)
    (tmp_path / "interfaces").symlink_to(ROOT / "dbus")
    subprocess.run(["sh", "-ec", recipe.replace("/usr/share/dbus-1/", "")], cwd=tmp_path, check=True)

    result = bus.run(tmp_path / "show_frame", "sign", env={"AIPLED_BUS": "user"})
    assert (result.returncode, result.stderr) == (0, "")
    assert daemon.leds("sign") == "ff" * 32 + ("ff" + "00" * 30 + "ff") * 6 + "ff" * 32


def test_no_array_of_bytes_becomes_a_c_string():
    arrays = [(file.name, element) for file in FILES for element in ET.parse(file).iter()
              if element.get("type") in ("ay", "aay")]
    assert len(arrays) >= 3
    for file, element in arrays:
        assert element.find("annotation[@name='org.gtk.GDBus.C.ForceGVariant']") is not None, file


def test_the_manuals_example_for_python3_dbus_works(bus, daemon):
    [program] = re.findall(r"```python\n(import dbus\n.*?)```", (ROOT / "docs/dbus.md").read_text(), re.S)
    result = bus.run(sys.executable, "-c", program, env={"DBUS_SYSTEM_BUS_ADDRESS": bus.address})
    assert (result.returncode, result.stderr) == (0, "")
    assert (daemon.get("oven", "Brightness"), daemon.leds("oven")) == (30, "3f000006")
