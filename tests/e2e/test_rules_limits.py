"""ledctl run: each limit of the manual, and who may write a file that runs commands."""

import os

import pytest
from harness import BUILD, SANITIZED, eventually
from rules import Rules, replace


def check(bus, text, mode=0o600, folder_mode=0o700):
    """What --check says, where the test's own group is called aipled."""
    folder = bus.folder / "etc"
    folder.mkdir(exist_ok=True)
    folder.chmod(folder_mode)
    (folder / "rules.toml").write_text(text)
    (folder / "rules.toml").chmod(mode)
    (bus.folder / "passwd").write_text("")
    (bus.folder / "group").write_text(f"aipled:x:{folder.stat().st_gid}:\n")
    env = {"LD_PRELOAD": "libnss_wrapper.so", "NSS_WRAPPER_PASSWD": str(bus.folder / "passwd"),
           "NSS_WRAPPER_GROUP": str(bus.folder / "group"), "NSS_WRAPPER_DISABLE_DEEPBIND": "1",
           "ASAN_OPTIONS": "verify_asan_link_order=0"}
    result = bus.run(BUILD / "ledctl", "run", "--check", folder / "rules.toml", env=env)
    assert result.returncode == bool(result.stderr)
    return result.stderr


@pytest.mark.parametrize("rule", ['run = "true"', 'command = "true"\ndo = "text oven {}"'], ids=["run", "command"])
def test_commands_are_refused_where_others_could_choose_them(bus, rule):
    assert check(bus, "[[rule]]\n" + rule, 0o644, 0o755) == ""
    for mode, folder_mode, culprit in [(0o606, 0o700, "etc/rules.toml"), (0o660, 0o700, "etc/rules.toml"),
                                       (0o600, 0o707, "etc"), (0o600, 0o770, "etc")]:
        assert f'"chmod go-w {bus.folder}/{culprit}"' in check(bus, "[[rule]]\n" + rule, mode, folder_mode)


def test_a_rule_has_at_most_32_lines_and_waits_at_most_a_year(bus):
    assert check(bus, f'[[rule]]\nevery = "365d"\ndo = {["on oven"] * 32}') == ""
    assert "the limit is 32" in check(bus, f'[[rule]]\ndo = {["on oven"] * 33}')
    assert "to a year" in check(bus, '[[rule]]\nevery = "366d"\ndo = "on oven"')


def test_a_long_value_is_cut_between_letters_and_an_endless_file_still_gives_one(bus, daemon):
    replace(bus.folder / "value", "x" + "é" * 3000)
    rules = Rules(bus, """[[rule]]\nfile = "value"\nrun = 'echo "$AIPLED_VALUE" >got'\n"""
                       """[[rule]]\nfile = "/dev/zero"\nrun = 'echo >ended'""")
    eventually(lambda: (bus.folder / "ended").exists())
    eventually(lambda: rules.lines("got"), ["x" + "é" * 2047])


@pytest.mark.skipif(SANITIZED, reason="a sanitizer has memory of its own")
def test_a_line_with_no_end_takes_no_memory(bus, daemon):
    rules = Rules(bus, '[[rule]]\ncommand = "head -c 4000000 /dev/zero; echo >sent; exec sleep 600"\ndo = "text oven {}"')
    before = rules.kilobytes()
    eventually(lambda: (bus.folder / "sent").exists())
    assert rules.kilobytes() - before < 1000


def test_of_lines_that_come_at_once_the_newest_64_count(bus, daemon):
    replace(bus.folder / "lines", "-90\n" + "+0\n" * 62 + "-1\n-1\n")
    Rules(bus, '[[rule]]\ncommand = "cat lines; exec sleep 600"\ndo = "brightness oven {}"')
    eventually(lambda: daemon.get("oven", "Brightness"), 98)


def test_the_newest_16_firings_wait_for_a_run(bus, daemon):
    rules = Rules(bus, '[[rule]]\ncommand = "seq 40; exec sleep 600"\nrun = "echo $AIPLED_VALUE >>got"')
    eventually(lambda: rules.lines("got"), [str(number) for number in (1, *range(25, 41))])
    assert "some runs are left out" in rules.log()


def test_a_run_is_ended_at_its_timeout(bus, daemon):
    rules = Rules(bus, '[[rule]]\nrun = "exec sleep 600"\ntimeout = "100ms"')
    eventually(lambda: "was ended at its timeout of 100ms" in rules.log())
    eventually(rules.children, [])


def test_a_fifo_is_refused_as_a_picture_since_it_would_stop_every_rule(bus, daemon):
    os.mkfifo(bus.folder / "a.png")
    rules = Rules(bus, '[[rule]]\ndo = "image sign a.png"\n[[rule]]\ndo = "number oven 1"')
    eventually(lambda: daemon.leds("oven"), "00000006")
    eventually(lambda: "a.png is not a regular file" in rules.log())
