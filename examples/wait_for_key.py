#!/usr/bin/python3
"""wait_for_key.py [DISPLAY]: shows a prompt on an AiP1651 and prints the key that is pressed.

It needs Debian's python3-jeepney.
"""

import os
import sys

from jeepney import DBusAddress, MatchRule, message_bus, new_method_call
from jeepney.io.blocking import open_dbus_connection
from jeepney.wrappers import unwrap_msg

name = sys.argv[1] if len(sys.argv) > 1 else "panel"
path = "/io/aipled1/displays/" + name.replace("-", "_")
display = DBusAddress(path, "io.aipled1", "io.aipled1.Display")
keys = MatchRule(type="signal", path=path, interface="io.aipled1.Keypad", member="Key")

bus = open_dbus_connection("SESSION" if os.environ.get("AIPLED_BUS") == "user" else "SYSTEM")
with bus.filter(keys, bufsize=16) as queue:
    bus.send_and_get_reply(message_bus.AddMatch(keys.serialise() + ",sender='io.aipled1'"))

    # With tie, the prompt goes when this program ends.
    show = new_method_call(display, "ShowText", "sa{sv}", ("PUSH", {"tie": ("b", True)}))
    unwrap_msg(bus.send_and_get_reply(show))

    event = ""
    while event != "press":
        key, _, event, _ = bus.recv_until_filtered(queue).body
    print("key", key)
