"""Simulated TM1640 modules."""

from harness import eventually

MODULE = '[display.d]\nchip = "tm1640"\nclk = 1\ndin = 2\n'


def test_a_16x8_matrix_scrolls_text_a_column_a_grid(bus):
    daemon = bus.start(MODULE + 'board = "matrix-16x8"')
    assert [daemon.get("d", name) for name in ("Kind", "Width", "Height")] == ["matrix", 16, 8]
    bus.ledctl("text", "d", "Hello, world", "--speed", "5")
    seen = [b""]

    def has_moved_one_column_left():
        seen.append(daemon.chip("d")["ram"][:16])
        return any(seen[-1]) and seen[-1] != seen[-2] and seen[-1][:15] == seen[-2][1:]

    for _ in range(3):
        eventually(has_moved_one_column_left)
    assert daemon.chip("d")["breaches"] == 0


def test_with_no_board_it_is_sixteen_digits(bus):
    daemon = bus.start(MODULE)
    bus.ledctl("number", "d", "1.5")
    assert daemon.leds("d") == "00" * 14 + "866d"
