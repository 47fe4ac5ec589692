"""ledctl run: its file, read with no daemon, and its unit."""

import subprocess

import pytest
from harness import BUILD, ROOT


def check(bus, text, *words, **how):
    (bus.folder / "rules.toml").write_bytes(text if isinstance(text, bytes) else text.encode())
    result = bus.run(BUILD / "ledctl", "run", "rules.toml", *words, cwd=bus.folder, **how)
    return result.returncode, result.stdout + result.stderr


@pytest.mark.parametrize("lines, cause", [
    ('evry = "5s"', 'did you mean "every"'),
    ("every = 5", "with a unit"),
    ('every = "0"', "from 10ms"),
    ('at = "24:00"', "a time of day"),
    ('at = "7:00"\ndays = ["sat", "sunn"]', 'did you mean "sun"'),
    ('days = "sat"', "only with at"),
    ('at = "7:00"\nevery = "1s"', "every does not go with at"),
    ('key = "7"', "a display and a key"),
    ('key = "panel:7"\non = "click"', 'unknown on "click"'),
    ('file = "a"\ncommand = "b"', "command does not go with file"),
    ('command = "b"\ntimeout = "1s"', "timeout limits"),
    ('run = "b"', "run does not go with do"),
])
def test_a_wrong_setting_is_named_with_its_line(bus, lines, cause):
    status, said = check(bus, f'[[rule]]\ndo = "on oven"\n{lines}', "--check")
    assert (status, said.partition(" ")[0]) == (1, f"rules.toml:{2 + len(lines.splitlines())}:")
    assert cause in said


@pytest.mark.parametrize("line, cause", [
    ("", "do is empty"),
    ("ledctl", "a verb is required"),
    ("text oven 1 --blnk", 'did you mean "--blink"'),
    ("text oven it's", "closing ' is missing"),
    ("number oven many", "VALUE"),
    ("brightness oven", "needs a PERCENT"),
    ("keys panel", "changes no display"),
    ("run", "changes no display"),
    ("text oven -", "no standard input"),
    ("image sign -- -", "no standard input"),
    ("timer oven 3s --wait", "cannot --wait"),
    ("clock oven --persist", "remove --persist"),
    ("text oven 1 --help", "not for a rule"),
    ("--host pi text oven 1", "not for a rule"),
    ("clear oven", "needs --layer"),
    ("clear oven --all", "needs --layer"),
    ("timer oven --pause", "needs --layer"),
    ("text {} 1", "only in the operand"),
    ("text oven 1 --layer={}", "only in the operand"),
    ("image sign {}.png", "only in the operand"),
    ("clock oven {}", "only in the operand"),
])
def test_a_wrong_action_is_named_with_its_line(bus, line, cause):
    status, said = check(bus, f'[[rule]]\nfile = "a"\ndo = [\n"on oven",\n"{line}"]', "--check")
    assert (status, said.partition(" ")[0]) == (1, "rules.toml:5:")
    assert cause in said


@pytest.mark.parametrize("text, said", [
    ('do = "on oven"', "rules.toml:1: do is a rule's key"),
    ('[rule]\ndo = "on oven"', "rules.toml:1: rule must be a list such as [[rule]]"),
    ('[[rule]]\nevery = "1s"', "rules.toml:1: the rule does nothing"),
    ('[[rule]]\ndo = "text oven {}"', "rules.toml:2: {} has no value"),
    ('[[rule]]\ndo = "on oven"\n' * 257, "rules.toml:513: too many rules"),
], ids=range(5))
def test_a_wrong_file_is_refused(bus, text, said):
    status, output = check(bus, text)
    assert (status, output[:len(said)]) == (1, said)


def test_a_file_from_windows_is_read(bus):
    text = '[[Rule]]\r\nAT = "7:00 am"\r\nDo = "text\u00a0oven 21°C"  # é\r\n'
    assert check(bus, text.encode("utf-16"), "--check") == (0, "")


def test_a_file_that_everyone_may_write_runs_no_command(bus):
    (bus.folder / "rules.toml").touch()
    (bus.folder / "rules.toml").chmod(0o666)
    assert check(bus, '[[rule]]\ndo = "on oven"', "--check") == (0, "")
    status, said = check(bus, '[[rule]]\nrun = "true"')
    assert status == 1 and "chmod go-w" in said


def test_doctor_checks_a_file_that_it_is_given(bus):
    check(bus, "[[rule]]\n\nnothing = 1")
    assert "problem  rules.toml:3: unknown key" in bus.run(
        BUILD / "ledctl", "--user", "doctor", "--rules", "rules.toml", cwd=bus.folder).stdout


def test_the_service_ends_at_once_with_no_rule_and_is_not_restarted_for_a_mistake(bus):
    systemd = {"env": {"NOTIFY_SOCKET": str(bus.folder / "notify")}}
    assert check(bus, (ROOT / "packaging/config/rules.toml").read_text(), **systemd)[0] == 0
    assert check(bus, "[[rule]]", **systemd)[0] == 78
    assert "RestartPreventExitStatus=CONFIG\n" in (BUILD / "systemd/aipled-rules.service").read_text()


def test_the_unit_scores_2_5_or_lower():
    subprocess.run(["systemd-analyze", "security", "--offline=true", "--threshold=25",
                    BUILD / "systemd/aipled-rules.service"], check=True, stdout=subprocess.DEVNULL)
