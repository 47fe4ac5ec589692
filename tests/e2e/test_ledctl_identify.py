"""ledctl identify, answered by a user who sees only what a simulated board lights."""

import os
import re
import subprocess

import pytest
from harness import BUILD, PATIENCE

DIGIT_CHIP = '[display.x]\nchip = "aip1652"\ndevice = "/dev/ttyUSB0"\n'
SIGN_CHIP = '[display.x]\nchip = "aip1632c"\ncs = 16\nwr = 20\ndata = 21\n'
GLOW_CHIP = '[display.x]\nchip = "aip33092"\nscl = 5\nsda = 6\n'


def lit_leds(daemon, tile=0):
    """Each (GRID, SEG) that the chip lights, by its datasheet's RAM map."""
    ram, chip = daemon.chip("x", tile)["ram"], daemon.get("x", "Chip")
    grids, segs = daemon.get("x", "Outputs")[tile]
    is_lit = {"tm1638": lambda grid, seg: ram[2 * grid + seg // 8] >> seg % 8 & 1,
              "aip1632c": lambda grid, seg: ram[seg * grids // 4 + grid // 4] >> grid % 4 & 1,
              "aip33092": lambda grid, seg: ram[16 * grid + seg]}.get(chip, lambda grid, seg: ram[grid] >> seg & 1)
    return [(grid + 1, seg + 1) for grid in range(grids) for seg in range(segs) if is_lit(grid, seg)]


def identify(bus, answer):
    """Returns the keys, and how many questions were asked."""
    process = bus.spawn(BUILD / "ledctl", "--user", "identify", "x", bufsize=0,
                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE)
    said, questions = "", 0
    while more := os.read(process.stderr.fileno(), 4096).decode():
        said += more
        assert "does not fit" not in said
        if question := re.search(r"(.*)\? (\(.*\) )?\Z", said):
            if question[2] or "left of the colon" in said:
                process.stdin.write(f"{answer(question[1])}\n".encode())
                said, questions = "", questions + 1
    assert process.wait(PATIENCE) == 0, said
    return process.stdout.read().decode(), questions


def paste(bus, daemon, config):
    daemon.config.write_text(config)
    bus.ledctl("reload")


def digit_board(order, segments, **signs):
    """For each LED, its digit from 1 and its segment, or 0 and its name."""
    board = {(grid, seg + 1): (place + 1, name)
             for place, grid in enumerate(order) for seg, name in enumerate(segments) if name != "-"}
    return board | {led: (0, name) for name, leds in signs.items() for led in leds}


def digit_user(daemon, board):
    def answer(question):
        seen = [board[led] for led in lit_leds(daemon) if led in board]
        strokes = [(place, name) for place, name in seen if place]
        signs = [name for place, name in seen if not place]
        if "Which digit" in question:
            return "all" if len({place for place, _ in strokes}) > 1 else strokes[0][0] if strokes else ""
        if "Which segment" in question:
            return strokes[0][1].upper() if strokes else ""
        if "another sign" in question:
            return "y" if signs else "n"
        return 2 if "left of the colon" in question else "".join(signs)
    return answer


def reading(daemon, board):
    seen = sorted(board[led] for led in lit_leds(daemon))
    return ["".join(name for at, name in seen if at == place) for place in range(7)]


def test_the_scrambled_six_digit_board_reads_right(bus):
    daemon = bus.start(DIGIT_CHIP + "digits = 6\n")
    board = digit_board([3, 2, 1, 6, 5, 4], "gbfadec")
    keys, _ = identify(bus, digit_user(daemon, board))
    assert "digit-order = [3, 2, 1, 6, 5, 4]\n" in keys
    paste(bus, daemon, DIGIT_CHIP + "digits = 6\n" + keys)
    bus.ledctl("text", "x", "123456")
    assert reading(daemon, board) == ["", "bc", "abdeg", "abcdg", "bcfg", "acdfg", "acdefg"]


def test_a_colon_and_other_signs_become_indicators(bus):
    daemon = bus.start(DIGIT_CHIP)
    board = digit_board([4, 3, 2, 5], ".abcdefg", colon=[(1, 2), (1, 3)], alarm=[(5, 1)])
    paste(bus, daemon, DIGIT_CHIP + identify(bus, digit_user(daemon, board))[0])
    bus.ledctl("text", "x", "1.7:14")
    bus.ledctl("indicator", "x", "alarm", "on")
    assert reading(daemon, board) == ["alarmcoloncolon", ".bc", "abc", "bc", "bcfg", "", ""]


def test_wrong_answers_are_asked_again_and_a_missing_digit_is_explained(bus):
    daemon = bus.start(DIGIT_CHIP)
    error = bus.ledctl("identify", "x", input="3\n3\nwhat\n9\n2\r\n1\n6\n5\n", status=1)
    assert error.count("does not fit") == 3 and "digit 4 never lit; if the board has six" in error
    assert "input ended" in bus.ledctl("identify", "x", input="1\n", status=1)
    bus.ledctl("off", "x")
    assert "is dark" in bus.ledctl("identify", "x", status=1)
    assert daemon.get("x", "Health") == "ok"


def script(*steps):
    """The input, and how many of its lines are wrong. A step's last answer is its only right one."""
    return "".join(f"{answer}\n" for step in steps for answer in step), sum(len(step) - 1 for step in steps)


def test_each_question_about_digits_refuses_what_does_not_fit(bus):
    bus.start(DIGIT_CHIP)
    answers, wrong = script(["2 1", "00", "1"], "2", "3", "4", [""],
                            ["bc", "z", "a"], ["a", "b"], *"cdefg.", ["maybe", "y"],
                            ["9v", "a b", "a" * 200, "colon"], ["2 2", "0", "5", "2"], *[[""]] * 11)
    result = bus.run(BUILD / "ledctl", "--user", "identify", "x", input=answers)
    assert (result.returncode, result.stderr.count("does not fit")) == (0, wrong)
    assert result.stdout.endswith('digit-order = [1, 2, 3, 4]\nsegments = "abcdefg."\n'
                                  "indicators.colon = { grid = 1, seg = 8, after = 2 }\n")


def test_each_question_about_a_matrix_refuses_what_does_not_fit(bus):
    bus.start(GLOW_CHIP)
    answers, wrong = script(["8", "8 8 8", "0 8", "8 9999", "8 8 dots", "8 8"], ["1 1 1", "9 1", "1 1"])
    error = bus.ledctl("identify", "x", input=answers, status=1)
    assert error.count("does not fit") == wrong and "input ended" in error


def test_a_board_that_stays_dark_is_not_given_keys(bus):
    bus.start(GLOW_CHIP + DIGIT_CHIP.replace(".x", ".y"))
    assert "nothing lit" in bus.ledctl("identify", "x", input="\n", status=1)
    assert "no single dot lit" in bus.ledctl("identify", "x", input="8 8\n" + "\n" * 144, status=1)
    assert "digit 1 never lit" in bus.ledctl("identify", "y", input="\n" * 5, status=1)
    bus.ledctl("brightness", "x", "0")
    assert "is dark" in bus.ledctl("identify", "x", input="", status=1)


def test_each_tile_gets_its_own_keys(bus):
    bus.start('[display.x]\nchip = "aip1616"\nclk = 1\ndin = 2\ntile = [{stb = 3}, {stb = 4, x = 4}]\n')
    answers = "\n".join("1234abcdefg4321abcdefg")
    keys = bus.ledctl("identify", "x", input=answers)
    assert re.findall(r"number (\d):\ndigit-order = (.*)", keys) == [("1", "[1, 2, 3, 4]"), ("2", "[4, 3, 2, 1]")]


SHUFFLE = [3, 0, 6, 1, 7, 2, 5, 4]
# The chip, the board's size, the (GRID, SEG) from 0 of each pixel, a key, and the most questions.
MATRICES = {
    "plain": (SIGN_CHIP, 32, 8, lambda x, y: (y, x), "needs no keys", 8),
    "standing": (GLOW_CHIP, 9, 16, lambda x, y: (8 - x, y), "rotate = 270", 8),
    "smaller and mirrored": (GLOW_CHIP, 14, 7, lambda x, y: (y, 13 - x), "mirror = true", 8),
    "transposed blocks": (SIGN_CHIP + 'mode = "24x16"\n', 24, 16,
                          lambda x, y: (y // 8 * 8 + x % 8, x // 8 * 8 + y % 8), "blocks.transpose", 10),
    "swapped blocks": (SIGN_CHIP, 32, 8, lambda x, y: (7 - y, x ^ 8), "blocks.order", 8),
    "wired by hand": (GLOW_CHIP, 8, 8, lambda x, y: (SHUFFLE[y], SHUFFLE[x]), "leds = [", 28),
    "a snake": (GLOW_CHIP + "rows = 2\n", 4, 4, lambda x, y: (y // 2, y % 2 * 4 + (3 - x if y % 2 else x)),
                "leds = [", 35),
}


@pytest.mark.parametrize("kind", MATRICES)
def test_a_matrix_reads_right_with_the_keys(bus, kind):
    chip, width, height, wiring, key, most_questions = MATRICES[kind]
    board = {tuple(output + 1 for output in wiring(x, y)): (x, y) for x in range(width) for y in range(height)}
    daemon = bus.start(chip)

    def seen():
        return {board[led] for led in lit_leds(daemon) if led in board}

    def answer(question):
        if "How many" in question:
            return f"{width}x{height}"
        if "staircase" in question:
            return "y" if seen() == {(x, y) for x, y in board.values() if x % 8 <= y % 8} else "n"
        return "".join(f"{x + 1} {y + 1}" for x, y in seen())

    keys, questions = identify(bus, answer)
    assert key in keys and questions <= most_questions
    paste(bus, daemon, chip + keys)
    # Each pixel's number, a bit at a time.
    for bit in range(9):
        frame = bytes(255 * (pixel >> bit & 1) for pixel in range(width * height))
        daemon.show("x", "Frame", "ay", frame)
        assert seen() == {(x, y) for x, y in board.values() if frame[y * width + x]}


RELATIVES = {
    "six-digit": ('chip = "tm1637"\nclk = 1\ndio = 2\n', digit_board([3, 2, 1, 6, 5, 4], "abcdefg.")),
    "led-and-key": ('chip = "tm1638"\nclk = 1\ndio = 2\nstb = 3\n',
                    digit_board(range(1, 9), "abcdefg.", **{f"led-{n}": [(n, 9)] for n in range(1, 9)})),
    "qyf": ('chip = "tm1638"\nclk = 1\ndio = 2\nstb = 3\n',
            {(seg, grid): part for (grid, seg), part in digit_board(range(8, 0, -1), "abcdefg.").items()}),
    "": ('chip = "aip650"\nclk = 1\ndat = 2\n', digit_board([1, 2, 3, 4], "abcdefg.")),
}


@pytest.mark.parametrize("preset", RELATIVES)
def test_what_it_finds_on_a_relatives_board_lights_what_the_preset_does(bus, preset):
    chip, board = RELATIVES[preset]
    daemon = bus.start("[display.x]\n" + chip)
    keys, _ = identify(bus, digit_user(daemon, board))
    looks = []
    for wiring in (keys, f'board = "{preset}"' if preset else ""):
        paste(bus, daemon, "[display.x]\n" + chip + wiring)
        bus.ledctl("text", "x", "1.2345678"[:daemon.get("x", "Width") + 1])
        looks.append((lit_leds(daemon), daemon.get("x", "Indicators")))
    assert looks[0] == looks[1] and looks[0][0]


def test_what_it_finds_on_a_tm1640s_matrix_says_that_it_is_a_matrix(bus):
    chip = '[display.x]\nchip = "tm1640"\nclk = 1\ndin = 2\n'
    daemon = bus.start(chip + 'kind = "matrix"')

    def answer(question):
        if "How many" in question:
            return "16 8"
        return "y" if "staircase" in question else "{} {}".format(*lit_leds(daemon)[0])

    paste(bus, daemon, chip + identify(bus, answer)[0])
    daemon.show("x", "Frame", "ay", bytes(16 + 2) + b"\xff" + bytes(109))
    assert lit_leds(daemon) == [(3, 2)]
