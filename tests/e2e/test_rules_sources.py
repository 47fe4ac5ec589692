"""ledctl run: files and commands that are slow, hostile or gone."""

import os
import signal
import sys
import time

import pytest
from harness import SANITIZED, eventually
from rules import Rules, contents, is_alive, replace

ONE, TWO, DASHES, DARK = "00000006", "0000005b", "40404040", "00000000"
READS_VALUE = '[[rule]]\nfile = "value"\nevery = "50ms"\ndo = "number oven {}"\n'


def test_a_file_is_followed_and_takes_its_layer_along_while_it_fails(bus, daemon):
    rules = Rules(bus, READS_VALUE)
    for text, leds in [("1\n", ONE), ("\ufeff\r\n 2 \r\n3\r\n", TWO), ("oops", DASHES), ("", DARK), ("1", ONE)]:
        replace(bus.folder / "value", text)
        eventually(lambda: daemon.leds("oven"), leds)
    eventually(rules.problems, [])
    (bus.folder / "value").unlink()
    eventually(rules.problems, ["rules.toml:1: cannot read value: No such file or directory"])
    eventually(lambda: contents(bus, "oven"), [])


def test_a_source_that_fails_while_the_daemon_hangs_leaves_no_old_value(bus, daemon):
    replace(bus.folder / "value", "1")
    rules = Rules(bus, READS_VALUE)
    eventually(lambda: daemon.leds("oven"), ONE)
    daemon.process.send_signal(signal.SIGSTOP)
    try:
        eventually(lambda: "did not answer" in rules.log())
        (bus.folder / "value").unlink()
        eventually(lambda: "cannot read" in rules.log())
    finally:
        daemon.process.send_signal(signal.SIGCONT)
    eventually(lambda: daemon.leds("oven"), DARK)


def test_a_source_takes_away_only_what_it_has_shown(bus, daemon):
    replace(bus.folder / "value", "1")
    rules = Rules(bus, '[[rule]]\nfile = "value"\nkey = "panel:1"\ndo = "number oven {} --layer main"')
    eventually(lambda: (bus.ledctl("sim", "press", "panel", "1"), daemon.leds("oven"))[1], ONE)
    (bus.folder / "value").unlink()
    bus.ledctl("sim", "press", "panel", "2")
    bus.ledctl("number", "oven", "2")
    bus.ledctl("sim", "press", "panel", "1")
    eventually(lambda: len(rules.problems()), 1)
    assert daemon.leds("oven") == TWO


@pytest.mark.parametrize("value", ["--persist", "$(id)", "{}", "-", "a\"b' c\\", "\x1b[2J\x07", "%s;`x`"])
def test_a_value_is_data(bus, daemon, value):
    bus.ledctl("text", "sign", "--scroll", "never", "--", f"{value}={value}")
    expected = daemon.leds("sign")
    bus.ledctl("clear", "sign")
    replace(bus.folder / "value", value)
    rules = Rules(bus, '[[rule]]\ncommand = "cat value"\ndo = "text sign {}={} --scroll never"\n'
                  """[[rule]]\nfile = "value"\nrun = 'printf "%s\\n" "$AIPLED_VALUE" >got'""")
    eventually(lambda: (daemon.leds("sign"), rules.lines("got")), (expected, [value]))
    assert [layer["persist"] for layer in bus.json("layers", "sign")] == [False]


def test_files_that_keep_us_waiting_hold_up_nothing_else(bus, daemon):
    for name in "abc":
        os.mkfifo(bus.folder / name)
    replace(bus.folder / "value", "1")
    rules = Rules(bus, "".join(f'[[rule]]\nfile = "{name}"\nevery = "50ms"\ntimeout = "{limit}"\ndo = "text panel {{}}"\n'
                               for name, limit in [("a", "1h"), ("b", "1h"), ("c", "100ms")]) + READS_VALUE)
    eventually(lambda: daemon.leds("oven"), ONE)
    (bus.folder / "a").write_text("2\n")
    eventually(lambda: daemon.leds("panel"), "5b000000")
    eventually(rules.problems, ["rules.toml:11: cannot read c: no line came within the timeout"])
    rules.stop()


def test_a_slow_command_is_ended_with_all_it_started_and_never_overlaps_itself(bus, daemon):
    rules = Rules(bus, """[[rule]]
command = '''
trap "" TERM
for old in $(cat pids); do grep -sv ') Z ' /proc/$old/stat >>overlaps; done
sleep 600 & echo $$ $! >>pids
wait'''
every = "20ms"
timeout = "300ms"
do = "text oven {}"
""")
    eventually(lambda: len(rules.lines("pids")) >= 3)
    assert "was ended at its timeout of 300ms" in rules.problems()[0]
    rules.stop()
    assert rules.lines("overlaps") == []
    eventually(lambda: [pid for line in rules.lines("pids") for pid in line.split() if is_alive(pid)], [])


def test_a_command_may_tidy_up_at_the_stop_and_nothing_is_left(bus, daemon):
    rules = Rules(bus, """[[rule]]
command = "trap 'echo >tidied; exit' TERM; sleep 600 & echo $! >>pids; wait"
do = "text oven {}"
[[rule]]
run = "sleep 600 & echo $! >>pids"
""")
    eventually(lambda: (len(rules.lines("pids")), len(rules.children())), (2, 1))
    rules.stop()
    assert rules.lines("tidied") == [""]
    eventually(lambda: list(filter(is_alive, rules.lines("pids"))), [])


def test_a_command_that_dies_is_started_again_ever_more_slowly(bus, daemon):
    rules = Rules(bus, '[[rule]]\ncommand = "date +%s.%N >>starts; cat value && exec sleep 600"\ndo = "number oven {}"')
    eventually(lambda: len(rules.problems()) == 1 and len(rules.lines("starts")) >= 2)
    replace(bus.folder / "value", "2\n")
    eventually(lambda: (daemon.leds("oven"), rules.problems()), (TWO, []))
    starts = list(map(float, rules.lines("starts")))
    assert all(later - earlier >= 2 ** n for n, (earlier, later) in enumerate(zip(starts, starts[1:])))
    assert rules.log().splitlines()[1:] == ["ledctl: rules.toml:1: the rule works again"]


def test_the_last_words_of_a_command_count_however_much_its_pipes_hold(bus, daemon):
    # With the pages of a Pi 5, every pipe is this large.
    (bus.folder / "burst.py").write_text("""import fcntl, os, sys
stream = int(sys.argv[1])
fcntl.fcntl(stream, fcntl.F_SETPIPE_SZ, 256 * 1024)
os.write(stream, b"1\\n" * 130_000 + b"2\\n")
os._exit(stream - 1)
""")
    rules = Rules(bus, "".join(f'[[rule]]\ncommand = "exec {sys.executable} burst.py {stream}"\ndo = "number {display} {{}}"\n'
                               for stream, display in [(1, "oven"), (2, "panel")]))
    eventually(lambda: daemon.leds("oven"), TWO)
    eventually(lambda: [problem.rpartition('" ')[2] for problem in rules.problems()], ["failed with status 1: 2"])


def test_each_line_runs_the_command_in_order_with_ordinary_signals(bus, daemon):
    rules = Rules(bus, """[[rule]]
command = "seq 3; exec sleep 600"
run = 'echo $AIPLED_VALUE $AIPLED_BUS $(grep -E "Sig(Blk|Ign)" /proc/self/status | cut -f2 | cut -c10-) >>got'
""")
    eventually(lambda: rules.lines("got"), [f"{n} user 0000000 0000000" for n in (1, 2, 3)])


@pytest.mark.parametrize("source", [
    'command = "yes 1"', 'command = "seq 1e12"', 'command = "cat /dev/zero"', 'command = "yes >&2"',
    'file = "/dev/zero"\nevery = "10ms"'])
def test_a_flood_leaves_memory_flat_the_log_short_and_other_rules_working(bus, daemon, source):
    rules = Rules(bus, f'[[rule]]\n{source}\ndo = ["number meter {{}}", "notify sign {{}}"]\n' + READS_VALUE)
    time.sleep(2)
    replace(bus.folder / "value", "2")
    eventually(lambda: daemon.leds("oven"), TWO)
    assert SANITIZED or rules.kilobytes() < 8000
    assert rules.log().count("rules.toml:1:") <= 6
    rules.stop()
