"""Each --help starts with what it is for and an example, and the example works."""

import re
import shutil

from harness import FIVE, ROOT
from manual import Reader

KITCHEN = '[display.kitchen]\nchip = "tm1637"\nboard = "clock"\nclk = 7\ndio = 8\n'
HALL = '[display.hall]\nchip = "tm1640"\nclk = 12\ndin = 13\n'
OPENING = re.compile(r"[A-Z].*\n\nExamples?:\n((?:  .*\n)+)\nUsage: ")


def helps(bus, *verb):
    """The verb and its --help, and then those under it."""
    text = bus.ledctl(*verb, "--help")
    yield " ".join(verb), text
    for member in re.findall(r"^  (\S+)", text.partition("\nVerbs:\n")[2].partition("\n\n")[0], re.M):
        yield from helps(bus, *verb, member)


def test_each_help_of_ledctl_starts_with_examples_that_work(bus):
    daemon = bus.start(FIVE + KITCHEN + HALL, env={"STATE_DIRECTORY": str(bus.folder)})
    bus.ledctl("clock", "hall", "--persist")
    daemon.reload(FIVE + KITCHEN)
    reader = Reader(bus)
    shutil.copy(ROOT / "examples/ripple.gif", bus.folder)
    # The rule ends the ledctl that runs it.
    (bus.folder / "rules.toml").write_text('[[rule]]\nrun = "kill $PPID"\n')
    (bus.folder / "rules.toml").chmod(0o600)

    verbs = dict(helps(bus))
    assert {"", "text", "sim", "sim press"} <= set(verbs)
    for verb, text in verbs.items():
        opening = OPENING.match(text)
        assert opening, text
        for example in opening[1].splitlines():
            assert f"ledctl {verb}" in example
            status, _, errors = reader.run(example)
            if verb == "identify":
                assert status == 1 and "the input ended before the last question" in errors
            else:
                assert (status, errors) == (0, ""), example
