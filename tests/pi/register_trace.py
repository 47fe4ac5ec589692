"""Turns QEMU's trace of register writes into what the Pi's pins and its UART did."""

import re
from dataclasses import dataclass, field

GPIO, PL011, MINI_UART_DATA = 0x3F200000, 0x3F201000, 0x3F215040
SET, CLEAR = 0x1C, 0x28
PINS = range(28)
WRITE = re.compile(r"addr (0x3f2[01][0-9a-f]{4}) value (0x[0-9a-f]+)")
MARK = re.compile(r"pi-test: MARK (\S+)")


@dataclass
class Scene:
    """All that happened from one mark on the console to the next."""

    edges: list = field(default_factory=list)  # (GPIO, "0", "1" or "z")
    bursts: list = field(default_factory=list)  # how many bytes each write to the UART had


class Gpio:
    def __init__(self):
        self.outputs = 0
        self.latch = 0

    def level(self, pin):
        return str(self.latch >> pin & 1) if self.outputs >> pin & 1 else "z"

    def write(self, register, value):
        """Returns the pins that changed."""
        outputs, latch = self.outputs, self.latch
        if register == SET:
            self.latch |= value
        elif register == CLEAR:
            self.latch &= ~value
        elif register in (0, 4, 8):
            for place in range(10):
                bit = 1 << (register // 4 * 10 + place)
                is_output = value >> 3 * place & 7 == 1
                self.outputs = self.outputs | bit if is_output else self.outputs & ~bit
        changed = outputs ^ self.outputs | (latch ^ self.latch) & self.outputs
        return [pin for pin in PINS if changed >> pin & 1]


def read_scenes(path):
    """The scenes, in order, by the name of the mark that ends each."""
    scenes, scene, gpio = {}, Scene(), Gpio()
    console, in_burst = "", False
    with open(path) as trace:
        for write in filter(None, map(WRITE.search, trace)):
            address, value = int(write[1], 16), int(write[2], 16)
            if GPIO <= address < PL011:
                scene.edges += [(pin, gpio.level(pin)) for pin in gpio.write(address - GPIO, value)]
            elif address == PL011:
                if not in_burst:
                    scene.bursts.append(0)
                scene.bursts[-1] += 1
                in_burst = True
            elif PL011 < address < PL011 + 0x1000:
                # The kernel masks the transmit interrupt once it has emptied its buffer.
                in_burst = False
            elif address == MINI_UART_DATA and value != ord("\n"):
                console += chr(value)
            elif address == MINI_UART_DATA:
                if mark := MARK.search(console):
                    scenes[mark[1]] = scene
                    scene = Scene([(pin, gpio.level(pin)) for pin in PINS if gpio.level(pin) != "z"])
                console = ""
    return scenes
