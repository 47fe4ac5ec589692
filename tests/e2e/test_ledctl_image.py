"""ledctl image, with files from another encoder."""

import io
import random
import struct
import zlib

import pytest
from harness import eventually
from PIL import Image, ImageOps


def saved(picture, kind, **how):
    file = io.BytesIO()
    picture.save(file, kind, **how)
    return file.getvalue()


def png_of(width, height, rows=b"", interlaced=False):
    """Eight-bit grey. Pillow writes neither interlaced files nor false headers."""
    chunks = [b"IHDR" + struct.pack(">IIBBBBB", width, height, 8, 0, 0, 0, interlaced),
              b"IDAT" + zlib.compress(rows), b"IEND"]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        struct.pack(">I", len(chunk) - 4) + chunk + struct.pack(">I", zlib.crc32(chunk)) for chunk in chunks)


def shown(bus, daemon, data, *flags, display="glow"):
    bus.ledctl("image", display, "-", *flags, input=data, text=False)
    return bytes.fromhex(daemon.leds(display))


def lit_left(width, height):
    picture = Image.new("L", (width, height))
    picture.paste(255, (0, 0, width // 2, height))
    return picture


def test_every_kind_of_file_gives_the_same_picture(bus, daemon):
    picture = lit_left(1280, 720)
    files = [saved(picture.convert(mode), "PNG") for mode in ("1", "L", "LA", "P", "RGB", "RGBA")]
    files += [saved(picture.convert("I").point(lambda value: value * 257), "PNG"), saved(picture, "GIF")]
    files += [saved(picture.convert(mode), "JPEG", progressive=progressive, quality=100)
              for mode in ("L", "RGB", "CMYK") for progressive in (False, True)]
    files += [saved(picture.convert(mode), kind) for mode in ("1", "L", "RGB") for kind in ("BMP", "PPM")]
    files += [saved(picture.convert("RGBA"), "BMP"), saved(picture, "WEBP", lossless=True)]
    files += [saved(picture.convert("I").point(lambda value: value * 257), "PPM")]
    small = lit_left(16, 9).convert("RGBA")
    files += [saved(small, "ICO", sizes=[(16, 9)], bitmap_format=inside) for inside in ("png", "bmp")]
    files += [b"P1\n# by hand\n16 9\n" + b"0 0 0 0 0 0 0 0 1 1 1 1 1 1 1 1\n" * 9,
              b"P1 16 9 " + b"0000000011111111" * 9,
              b"P2\r\n16 9\r\n15\r\n" + (b"15 " * 8 + b"0 " * 7 + b"0\r\n") * 9,
              b"P3 16 9 255" + (b" 255" * 24 + b" 0" * 24) * 9,
              b"P5 16 9 1023\n" + (b"\3\xff" * 8 + bytes(16)) * 9]
    runs = b"\x08\1\x08\0\0\0" * 8 + b"\x08\1\0\1"
    files += [b"BM" + struct.pack("<IIIIiiHHIIiiII", 62 + len(runs), 0, 62, 40, 16, 9, 1, 8, 1, len(runs), 0, 0, 2, 0)
              + b"\0\0\0\0\xff\xff\xff\0" + runs]
    for number, file in enumerate(files):
        daemon.show("glow", "Text", "s", "")
        assert shown(bus, daemon, file) == (b"\xff" * 8 + bytes(8)) * 9, number


def noise_of(mode):
    return Image.frombytes("L", (16, 9), random.Random(1632).randbytes(144)).convert(mode)


def test_a_jpeg_may_lack_its_end_marker_but_none_of_its_pixels(bus, daemon):
    jpeg = saved(noise_of("RGB"), "JPEG")
    assert shown(bus, daemon, jpeg[:-2]) == shown(bus, daemon, jpeg)
    progressive = saved(noise_of("RGB"), "JPEG", progressive=True)
    for cut in (jpeg[:-3], jpeg[:300], progressive[:progressive.rindex(b"\xff\xda")]):
        assert b"Premature end" in bus.ledctl("image", "glow", "-", input=cut, text=False, status=1)


def test_a_gif_may_have_padding_before_its_end(bus, daemon):
    gif = saved(noise_of("L"), "GIF")
    assert shown(bus, daemon, gif[:-1] + b"\0\0;") == shown(bus, daemon, gif)


@pytest.mark.parametrize("mode, masks", [("1", b""), ("L", b""), ("RGB", b""),
                                         ("RGBA", struct.pack("<III", 0xff0000, 0xff00, 0xff))])
def test_a_bmp_may_have_a_gap_before_its_pixels(bus, daemon, mode, masks):
    bmp = saved(noise_of(mode), "BMP")
    [start] = struct.unpack_from("<I", bmp, 10)
    header = bytearray(bmp[:start] + masks + b"\x55" * 8)
    struct.pack_into("<I", header, 10, len(header))
    struct.pack_into("<I", header, 30, 3 if masks else 0)
    assert shown(bus, daemon, header + bmp[start:]) == shown(bus, daemon, saved(noise_of(mode), "PNG"))


def test_an_interlaced_png_is_the_plain_one(bus, daemon):
    pixel = [[x * 7 + y * 9 for x in range(19)] for y in range(11)]
    adam7 = [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)]
    rows = b"".join(bytes([0, *row[x::across]]) for x, y, across, down in adam7 for row in pixel[y::down])
    plain = shown(bus, daemon, png_of(19, 11, b"".join(bytes([0, *row]) for row in pixel)))
    assert len(set(plain)) > 50
    assert shown(bus, daemon, png_of(19, 11, rows, interlaced=True)) == plain


def test_light_is_averaged_as_light(bus, daemon):
    stripes = Image.frombytes("L", (64, 36), b"\xff\0\0\0" * 576)
    assert shown(bus, daemon, saved(stripes, "PNG")) == bytes([64]) * 144
    assert shown(bus, daemon, saved(Image.new("L", (16, 9), 128), "PNG")) == bytes([55]) * 144


def test_on_off_chips_get_a_dither(bus, daemon):
    frame = shown(bus, daemon, saved(Image.new("L", (32, 8), 188), "PNG"), display="sign")
    assert 120 <= frame.count(255) == 256 - frame.count(0) <= 136


def test_a_saturated_colour_on_black_is_fully_lit_on_on_off_chips(bus, daemon):
    for colour in ("red", "blue"):
        picture = Image.new("RGB", (32, 8))
        picture.paste(colour, (0, 0, 16, 8))
        for file, flags in [(saved(picture, "PNG"), []), (saved(picture, "GIF"), []),
                            (saved(picture, "JPEG", quality=100, subsampling=0), []),
                            (saved(ImageOps.invert(picture), "PNG"), ["--invert"])]:
            daemon.show("sign", "Text", "s", "")
            assert shown(bus, daemon, file, *flags, display="sign") == (b"\xff" * 16 + bytes(16)) * 8


def test_a_black_icon_fills_its_region_when_inverted(bus, daemon):
    icon = Image.frombytes("LA", (2, 1), b"\0\xff\0\0")
    frame = shown(bus, daemon, saved(icon, "PNG"), "--invert", "--x", "12", "--height", "2", "--repeat", "2")
    assert frame == (bytes(12) + b"\xff\xff\0\0") * 2 + bytes(112)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "WEBP"])
def test_a_photo_stands_as_its_exif_says(bus, daemon, kind):
    picture = Image.new("L", (64, 32))
    picture.paste(255, (0, 0, 8, 16))
    # EXIF defines 1 to 8; cameras have written others, which mean no turn.
    for orientation in [*range(10), 65535]:
        exif = Image.Exif()
        exif[0x112] = orientation
        file = saved(picture, kind, exif=exif, quality=100)
        upright = ImageOps.exif_transpose(Image.open(io.BytesIO(file)))
        expected = shown(bus, daemon, saved(upright, "PNG"))
        assert any(expected) and shown(bus, daemon, file) == expected, orientation


@pytest.mark.parametrize("kind", ["gif", "webp"])
def test_the_daemon_plays_an_animation_after_the_command_has_ended(bus, daemon, kind):
    frames = [Image.new("L", (16, 9), level) for level in (0, 128, 255)]
    file = bus.folder / f"fade.{kind}"
    frames[0].save(file, save_all=True, append_images=frames[1:], duration=50, lossless=True)
    bus.ledctl("image", "glow", file, "--repeat", "1")
    assert bus.json("layers")[0]["content"] == "animation"
    eventually(lambda: daemon.leds("glow"), "ff" * 144)


def test_a_bad_file_is_named_with_its_cause_and_the_picture_stays(bus, daemon):
    before = shown(bus, daemon, saved(lit_left(16, 9), "PNG"))
    noise = Image.effect_noise((64, 64), 80)
    jpeg = saved(noise, "JPEG")
    size_at = jpeg.index(b"\xff\xc0") + 5
    colour = saved(noise.convert("RGB"), "JPEG", progressive=True)
    colour_size_at = colour.index(b"\xff\xc2") + 5
    bmp, webp = saved(noise, "BMP"), saved(noise, "WEBP")
    file = bus.folder / "my picture"
    for data, cause in [
        (b"", "the file is empty"),
        (b"a letter", "not a PNG, JPEG, GIF, WebP, BMP, ICO or PNM"),
        (saved(noise, "TIFF"), 'TIFF is not read; convert it with "convert FILE picture.png"'),
        (saved(noise, "TGA"), "TGA is not read"),
        (saved(noise.convert("1"), "XBM"), "XBM is not read"),
        (b'<?xml version="1.0"?>\n<svg/>', 'SVG is not read; convert it with "rsvg-convert'),
        (b"\0\0\0\x18ftypheic", "HEIC is not read"),
        (b"\0\0\0\x1cftypavif", "AVIF is not read"),
        (b"<!DOCTYPE html>\n<html><svg/>", "web page"),
        *((saved(noise, kind)[:size], f"broken {name}: ") for size in (14, 900)
          for kind, name in [("BMP", "BMP"), ("WEBP", "WebP"), ("ICO", "ICO"), ("PPM", "PNM")]),
        (saved(noise, "ICO", bitmap_format="bmp", sizes=[(32, 32)])[:1500], "broken ICO: "),
        (b"P4 4001 4000 \0\0", "4001x4000 is over the limit of 16 megapixels"),
        (b"P5 65536 1 255 \0\0", "65536x1 is over the limit"),
        (bmp[:18] + struct.pack("<ii", 20_000, -20_000) + bmp[26:], "20000x20000 is over the limit"),
        (webp[:26] + struct.pack("<HH", 16_000, 16_000) + webp[30:], "16000x16000 is over the limit"),
        (saved(noise, "PNG")[:900], "broken PNG: the file ends too soon"),
        (png_of(4, 4, b"\0"), "broken PNG: "),
        (jpeg[:900], "broken JPEG: Premature end"),
        (saved(noise, "GIF")[:1500], "broken GIF: the file ends too soon"),
        (png_of(20_000, 20_000), "20000x20000 is over the limit of 128 megapixels"),
        (png_of(2**31 - 1, 1), "2147483647x1 is over the limit"),
        (jpeg[:size_at] + b"\xf0\0\xf0\0" + jpeg[size_at + 4:], "61440x61440 is over the limit"),
        (png_of(65536, 1), "65536x1 is over the limit"),
        (png_of(1, 65536), "1x65536 is over the limit"),
        (jpeg[:900] + b"\xff\xd9", "broken JPEG: Corrupt JPEG data: premature end"),
        (jpeg[:-200] + b"\xff\0" * 20 + jpeg[-160:], "broken JPEG: Corrupt JPEG data: bad Huffman code"),
        (colour[:colour_size_at] + struct.pack(">HH", 11_000, 11_000) + colour[colour_size_at + 4:], "256 MiB"),
    ]:
        file.write_bytes(data)
        error = bus.ledctl("image", "glow", file, status=1)
        assert error.startswith(f"ledctl: {file}: ") and cause in error and error.count("\n") == 1
    for path, cause in [("/dev/zero", "limit of 64 MiB"), (bus.folder, "Is a directory"), ("nothing", "No such file")]:
        assert cause in bus.ledctl("image", "glow", path, status=1)
    assert daemon.leds("glow") == before.hex()


def test_a_gif_with_no_colours_and_a_jpeg_of_too_many_scans_are_refused(bus, daemon):
    frame = b"," + struct.pack("<HHHHB", 0, 0, 1, 1, 0) + b"\x02\x02\x44\x01\x00;"
    colourless = b"GIF89a" + struct.pack("<HHBBB", 1, 1, 0, 0, 0) + frame
    jpeg = saved(lit_left(16, 16), "JPEG", progressive=True)
    scans = jpeg[:-2] + jpeg[jpeg.rindex(b"\xff\xda"):-2] * 120 + jpeg[-2:]
    for data, cause in [(colourless, b"no colour table"), (scans, b"100 scans")]:
        assert cause in bus.ledctl("image", "glow", "-", input=data, text=False, status=1)
