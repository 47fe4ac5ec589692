"""People's own languages, as the simulated chips light them."""

import gzip
import shutil
import unicodedata

import pytest
from harness import BUILD, FIVE, SANITIZED, eventually

X11 = "/usr/share/fonts/X11/misc"
UNIFONT = {"AIPLED_UNIFONT": f"{X11}/unifont.pcf.gz"}
TALL = FIVE.replace("32x8", "24x16")


def rows(daemon, display="sign", width=32):
    lit = "".join("#" if level >= 128 else "+" if level else "." for level in bytes.fromhex(daemon.leds(display)))
    return [lit[at:at + width] for at in range(0, len(lit), width)]


def shown(daemon, text, width=32, **options):
    daemon.show("sign", "Text", "s", text, **{"scroll": "never"} | options)
    return rows(daemon, width=width)


def moving_rows(daemon):
    """A chip may be half written at any one look, but not in the same way on both sides of a Sync."""
    looks = [rows(daemon)]

    def is_whole():
        daemon.call("sign", "Display.Sync")
        looks.append(rows(daemon))
        return looks[-1] == looks[-2]

    eventually(is_whole)
    return looks[-1]


def warning(bus, *words):
    result = bus.run(BUILD / "ledctl", "--user", *words)
    assert result.returncode == 0, result.stderr
    return result.stderr


def with_fonts(config, **files):
    return config + "".join(f'[font.{name}]\nfile = "{X11}/{file}.pcf.gz"\n' for name, file in files.items())


AS_WRITTEN = {
    "März": """
        #...#.#..#......................
        ##.##...........................
        #.#.#..##..#.#.####.............
        #.#.#....#.##.....#.............
        #...#..###.#....##..............
        #...#.#..#.#...#................
        #...#..###.#...####.............
        ................................""",
    "Grüße": """
        .##......#..#..##...............
        #..#..........#..#..............
        #....#.#.#..#.#..#..##..........
        #.##.##..#..#.#.#..#..#.........
        #..#.#...#..#.#..#.####.........
        #..#.#...#..#.#..#.#............
        .###.#....###.#.#...###.........
        ..............#.................""",
    "åäö": """
        .##..#..#.#..#..................
        .##.............................
        ......##...##...................
        .###....#.#..#..................
        #..#..###.#..#..................
        #..#.#..#.#..#..................
        .###..###..##...................
        ................................""",
    "Привет": """
        ####............................
        #..#............................
        #..#.###..#..#.###...##..###....
        #..#.#..#.#..#.#..#.#..#..#.....
        #..#.#..#.#.##.###..####..#.....
        #..#.###..##.#.#..#.#.....#.....
        #..#.#....#..#.###...###..#.....
        .....#..........................""",
    "5€ £5": """
        ####...###......##.####.........
        #.....#........#...#............
        ###..####......#...###..........
        ...#..#.......###.....#.........
        ...#.####......#......#.........
        #..#..#........#...#..#.........
        .##....###....####..##..........
        ................................""",
    "10²": """
        ..#...##..###...................
        .##..#..#...#...................
        ..#..#..#.###...................
        ..#..#..#.#.....................
        ..#..#..#.###...................
        ..#..#..#.......................
        .###..##........................
        ................................""",
    "↗↘→": """
        ................................
        .####.#.........#...............
        ...##..#..#......#..............
        ..#.#...#.#.#######.............
        .#..#....##......#..............
        #......####.....#...............
        ................................
        ................................""",
}


@pytest.mark.parametrize("text", AS_WRITTEN)
def test_text_shows_as_written_with_no_config(daemon, text):
    for form in ("NFC", "NFD"):
        assert shown(daemon, unicodedata.normalize(form, text)) == AS_WRITTEN[text].split()


def test_a_percentage_of_100_fits_on_16_columns(bus, daemon):
    bus.ledctl("number", "glow", "100", "--unit", "%")
    assert rows(daemon, "glow", 16)[1:8] == """
        .#..###.###.##..
        ##..#.#.#.#.##.#
        .#..#.#.#.#...#.
        .#..#.#.#.#..##.
        .#..#.#.#.#..#..
        .#..#.#.#.#.#.##
        ###.###.###...##""".split()


def test_a_time_on_16_columns_has_its_colon_between_the_digits(bus, daemon):
    bus.ledctl("clock", "glow")
    assert [row[7:9] for row in rows(daemon, "glow", 16)] == ["..", "..", "..", "++", "..", "++", "..", "..", ".."]


def test_chinese_needs_no_config_and_unifont_is_in_memory_only_meanwhile(bus):
    daemon = bus.start(TALL, env=UNIFONT)
    shown(daemon, "Grüße, Привет…", 24)
    before = daemon.status("RssAnon")
    for _ in range(3):
        assert shown(daemon, "一中", 24)[7] == "###############...#....#"
        hello = shown(daemon, "你好", 24)
        assert daemon.status("RssAnon") > before + 4000
        shown(daemon, "Grüße", 24)
        # A sanitizer holds on to freed memory.
        assert SANITIZED or daemon.status("RssAnon") < before + 1000
    daemon.reload(with_fonts(TALL, uni="unifont"))
    assert shown(daemon, "你好", 24, font="uni") == hello


def test_unifont_is_found_where_debian_puts_it(bus):
    del bus.env["AIPLED_UNIFONT"]
    assert shown(bus.start(TALL), "一中", 24)[7] == "###############...#....#"


def test_a_missing_unifont_is_named_and_used_once_it_is_there(bus):
    daemon = bus.start(TALL, env={"AIPLED_UNIFONT": str(bus.folder / "unifont.pcf.gz")})
    assert warning(bus, "text", "sign", "Grüße") == ""
    assert "xfonts-unifont" in warning(bus, "text", "sign", "一")
    assert rows(daemon, width=24)[1].startswith("##..##..##.") and daemon.get("sign", "Health") == "ok"
    shutil.copy(UNIFONT["AIPLED_UNIFONT"], bus.folder)
    assert warning(bus, "text", "sign", "一") == ""
    assert rows(daemon, width=24)[7] == "###############........."


def test_hebrew_begins_on_the_right_and_scrolls_the_other_way(bus):
    daemon = bus.start(with_fonts(FIVE, fixed="5x8"))
    letters = [[row[-5:] for row in shown(daemon, letter, font="fixed")] for letter in "שלום"]
    assert shown(daemon, "שלום", font="fixed") == ["." * 12 + "".join(parts) for parts in zip(*reversed(letters))]
    daemon.show("sign", "Text", "s", "שלום עולם", font="fixed", scroll="auto", speed=2)
    start = moving_rows(daemon)
    eventually(lambda: rows(daemon) != start)
    moved = moving_rows(daemon)
    assert any([row[step:] for row in moved] == [row[:-step] for row in start] for step in range(1, 16))


@pytest.mark.parametrize("verb, operand", [("text", "12"), ("number", "12"), ("clock", "12"), ("timer", "1h")])
def test_a_font_that_will_not_be_used_gets_a_warning(bus, verb, operand):
    bus.start(with_fonts(FIVE, unifont="unifont", fixed="5x8") + '[font.gone]\nfile = "gone.bdf"\n')
    said = warning(bus, verb, "sign", operand, "--font", "unifont")
    assert "16 rows high and the layer has 8" in said and f"{X11}/5x8.pcf.gz" in said
    assert "No such file" in warning(bus, verb, "sign", operand, "--font", "gone")
    assert "digits have no fonts" in warning(bus, verb, "oven", operand, "--font", "fixed")
    assert warning(bus, verb, "sign", operand, "--font", "fixed") == ""


def test_a_font_in_an_old_encoding_shows_the_right_letters(bus):
    daemon = bus.start(with_fonts(FIVE, unicode="5x8", koi="5x8-KOI8-R", latin="5x8-ISO8859-2"))
    for font, text in [("koi", "Привет"), ("latin", "Łódź č")]:
        assert shown(daemon, text, font=font) == shown(daemon, text, font="unicode") != shown(daemon, text)


@pytest.mark.parametrize("header", ["36040008", "72b54a86"])
def test_a_console_font_is_named_as_one(bus, header):
    (bus.folder / "Lat15.psf.gz").write_bytes(gzip.compress(bytes.fromhex(header) + bytes(2048)))
    (bus.folder / "a.toml").write_text('[font.console]\nfile = "Lat15.psf.gz"\n')
    check = bus.run(BUILD / "aipledd", "--check", "--config", bus.folder / "a.toml")
    assert check.returncode == 1 and "console font (PSF)" in check.stderr
