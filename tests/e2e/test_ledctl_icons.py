"""ledctl image on an on/off matrix: pixel art, the dither, warnings and scrolling."""

import random

import pytest
from harness import BUILD, PATIENCE, eventually
from jeepney.bus_messages import Monitoring
from PIL import Image
from test_ledctl_image import saved, shown

COLOURS = {".": (0, 0, 0), " ": (0, 0, 0, 0), "#": (255, 255, 255), "o": (170, 170, 170), "d": (70, 70, 70),
           "g": (30, 160, 30), "b": (0, 0, 90), "c": (70, 200, 255), "y": (255, 255, 0)}
BATTERY = ["........", "ooooooo.", "oggg..o.", "oggg..oo", "oggg..oo", "oggg..o.", "ooooooo.", "........"]
CROSS = ["d......d", ".d....d.", "..d..d..", "...dd...", "...dd...", "..d..d..", ".d....d.", "d......d"]
HOUSE = ["   ..   ", "  ....  ", " ...... ", "........", " ..  .. ", " ..  .. ", " ...... ", "        "]
WINDOW = ["########", "#cc##cc#", "#cc##cc#", "########", "#cc##gg#", "#cc##gg#", "########", "########"]
STAR = ["bbbbbbbb", "bbbybbbb", "bbbybbbb", "byyyyybb", "bbyyybbb", "bbybybbb", "bbbbbbbb", "bbbbbbbb"]
DIAL = ["..ddd...", ".d.d.d..", "d..d..d.", "ddddddd.", "d..d..d.", ".d.d.d..", "..ddd...", "........"]


def drawn(rows):
    picture = Image.new("RGBA", (len(rows[0]), len(rows)))
    picture.putdata([(*COLOURS[letter], 255)[:4] for letter in "".join(rows)])
    return picture


def shape(rows, lit):
    return bytes(255 * (letter in lit) for letter in "".join(rows))


def animated(frames, kind="GIF", **how):
    return saved(frames[0], kind, save_all=True, append_images=frames[1:], **{"duration": 100} | how)


def icon_of(bus, daemon, file, *flags):
    frame = shown(bus, daemon, file, "--width", "8", *flags, display="sign")
    return b"".join(frame[row:row + 8] for row in range(0, 256, 32))


def steps_of(bus, file, *flags):
    """The frames and milliseconds of the animation that ledctl sends."""
    monitor = bus.client()
    monitor.send(Monitoring().BecomeMonitor(["member='ShowAnimation'"]))
    bus.ledctl("image", "sign", "-", *flags, input=file, text=False)
    return monitor.next_signal("ShowAnimation", PATIENCE)[0]


def warning_of(bus, file, *flags):
    result = bus.run(BUILD / "ledctl", "--user", "image", "sign", "-", *flags, input=file, text=False)
    assert result.returncode == 0
    return result.stderr.decode()


@pytest.mark.parametrize("rows, lit", [(BATTERY, "og"), (CROSS, "d"), (HOUSE, "."), (WINDOW, "#"), (STAR, "y")])
def test_pixel_art_keeps_its_shape_at_any_size_and_however_dim(bus, daemon, rows, lit):
    art = drawn(rows)
    dim = Image.merge("RGBA", [*(band.point(lambda value: value // 4) for band in art.split()[:3]), art.split()[3]])
    files = [saved(art, "PNG"), saved(dim, "PNG"), saved(art, "GIF"), saved(art, "WEBP", lossless=True),
             saved(art, "ICO", sizes=[(8, 8)], bitmap_format="bmp")]
    files += [saved(art.resize((side, side), Image.NEAREST), "PNG") for side in (16, 60, 512)]
    for number, file in enumerate(files):
        daemon.show("sign", "Text", "s", "")
        assert icon_of(bus, daemon, file) == shape(rows, lit), number
        assert warning_of(bus, file) == ""


def test_an_icon_that_was_saved_as_a_jpeg_keeps_its_shape(bus, daemon):
    assert icon_of(bus, daemon, saved(drawn(BATTERY).convert("RGB"), "JPEG", quality=90)) == shape(BATTERY, "og")


def test_black_on_clear_is_lit_on_a_chip_with_levels_too(bus, daemon):
    frame = shown(bus, daemon, saved(drawn(HOUSE), "PNG"), "--width", "8", "--height", "8")
    assert b"".join(frame[row:row + 8] for row in range(0, 128, 16)) == shape(HOUSE, ".")


def test_an_ico_gives_the_size_that_suits_the_region(bus, daemon):
    others = [drawn(CROSS), drawn(BATTERY).resize((16, 16))]
    file = saved(Image.new("RGBA", (32, 32), "white"), "ICO", sizes=[(8, 8), (16, 16), (32, 32)], append_images=others)
    assert icon_of(bus, daemon, file) == shape(CROSS, "d")


def photographs():
    grain = random.Random(1632)
    ramp = Image.linear_gradient("L").rotate(90)
    noise = Image.frombytes("RGB", (32, 8), grain.randbytes(768))
    halftone = Image.new("L", (256, 64), 90).convert("1")
    return [ramp.resize((320, 80)), ramp.resize((32, 8)), ramp.resize((8, 8)), noise, halftone]


def test_a_photograph_is_still_dithered(bus, daemon):
    for number, photo in enumerate(photographs()):
        frames = {dither: shown(bus, daemon, saved(photo, "PNG"), "--dither", dither, display="sign")
                  for dither in ("auto", "on", "off")}
        assert frames["auto"] == frames["on"] != frames["off"], number


def test_the_dither_can_be_forced_on_and_off(bus, daemon):
    assert 0 < icon_of(bus, daemon, saved(drawn(BATTERY), "PNG"), "--dither", "on").count(255) < 20
    frame = shown(bus, daemon, saved(photographs()[0], "PNG"), "--dither", "off", display="sign")
    assert 8 < frame[:32].count(255) < 20 and frame == bytes(sorted(frame[:32])) * 8


def test_what_is_still_in_an_animation_does_not_shimmer(bus, daemon):
    for still in (drawn(BATTERY).convert("RGB"), photographs()[1].point(lambda value: value // 2).convert("RGB")):
        frames = [still.copy() for _ in range(3)]
        for frame, colour in zip(frames, ["black", "blue", "white"]):
            frame.putpixel((0, 0), Image.new("RGB", (1, 1), colour).getpixel((0, 0)))
        steps = steps_of(bus, animated(frames, "WEBP", lossless=True), "--width", str(still.width))
        assert len(steps) == 3 and steps[0][0] != steps[2][0]
        assert len({frame[1:] for frame, _ in steps}) == 1 and any(steps[0][0][1:])


def test_a_bright_hand_shows_on_a_dim_dial(bus, daemon):
    hand = [*DIAL[:3], "dddcccc.", *DIAL[4:]]
    steps = steps_of(bus, animated([drawn(DIAL).convert("RGB"), drawn(hand).convert("RGB")]), "--width", "8")
    rim = ["..###...", ".#...#..", "#.....#.", "#.....#.", "#.....#.", ".#...#..", "..###...", "........"]
    assert [frame for frame, _ in steps] == [shape(rim, "#"), shape([*rim[:3], "#..####.", *rim[4:]], "#")]


def test_a_gif_of_whole_frames_with_no_delay_plays(bus, daemon):
    steps = steps_of(bus, animated([Image.new("L", (8, 8), level) for level in (0, 255)], duration=0))
    assert [milliseconds for _, milliseconds in steps] == [100, 100]


def test_an_animated_png_says_that_it_does_not_play(bus, daemon):
    file = animated([drawn(BATTERY), drawn(CROSS)], "PNG")
    assert warning_of(bus, file).startswith("ledctl: standard input: an animated PNG does not play")
    assert icon_of(bus, daemon, file) == shape(BATTERY, "og")


def test_a_picture_that_comes_out_dark_says_why(bus, daemon):
    speck = Image.new("L", (320, 80))
    speck.putpixel((9, 9), 255)
    for picture, flags, cause in [(drawn(["  "]), [], "transparent"), (drawn([".."]), [], "black; --invert"),
                                  (drawn(["# "]), ["--invert"], "leave out --invert"), (speck, [], "too thin")]:
        warning = warning_of(bus, saved(picture, "PNG"), *flags)
        assert "comes out all dark" in warning and cause in warning


def banner(height=8):
    dots = random.Random(96)
    rows = ["".join(dots.choice(".#") for _ in range(96)) for _ in range(8)]
    return rows, saved(drawn(rows).resize((12 * height, height), Image.NEAREST), "PNG")


@pytest.mark.parametrize("height", [8, 16])
def test_a_wide_picture_scrolls_at_full_height_as_text_does(bus, daemon, height):
    rows, file = banner(height)
    steps = steps_of(bus, file, "--scroll")
    round_trip = [row + "." * 16 + row for row in rows]
    assert [frame for frame, _ in steps] == [shape([row[x:x + 32] for row in round_trip], "#") for x in range(113)]
    assert [milliseconds for _, milliseconds in steps] == [500] + [50] * 112


def test_a_scroll_has_its_speed_and_then_rests_at_the_beginning_or_goes(bus, daemon):
    rows, file = banner()
    assert sum(milliseconds for _, milliseconds in steps_of(bus, file, "--scroll", "--speed", "30")) == 4233
    for flags, after in [([], shape([row[:32] for row in rows], "#")), (["--once"], bytes(256))]:
        bus.ledctl("image", "sign", "-", "--scroll", "--speed", "100", "--wait", *flags, input=file, text=False)
        eventually(lambda: daemon.leds("sign"), after.hex())


def test_an_animation_plays_while_it_scrolls(bus, daemon):
    frames = [Image.new("L", (96, 8), level) for level in (255, 0)]
    steps = steps_of(bus, animated(frames, duration=500), "--scroll")
    assert [frame[0] for frame, _ in steps[:22]] == [255] + [0] * 10 + [255] * 10 + [0]


def test_a_scroll_that_cannot_be_made_is_refused(bus, daemon):
    def refusal(width, *flags, status):
        file = saved(Image.new("L", (width, 8), 255), "PNG")
        return bus.ledctl("image", "sign", "-", *flags, input=file, text=False, status=status).decode()

    assert refusal(4079, "--scroll", status=0) == ""
    assert "4080 columns is over the limit of 4096 frames" in refusal(4080, "--scroll", status=1)
    assert "from 0.1 to 100" in refusal(96, "--scroll", "--speed", "0", status=2)
    assert "--scroll" in refusal(96, "--speed", "5", status=2)
