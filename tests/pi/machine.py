"""QEMU's Raspberry Pi 3."""

import shutil
import subprocess
import time

# QEMU has no SPI controller, so the kernel bit-bangs these buses: clock, data and select.
# Bus 10 stands for that of a Pi 5's boot EEPROM.
SPI_BUSES = {0: (11, 10, 8), 1: (12, 13, 19), 2: (4, 18, 25), 10: (7, 9, 26)}
KERNEL_ARGUMENTS = (
    "earlycon=uart8250,mmio32,0x3f215040 keep_bootcon printk.devkmsg=on panic=-1 iomem=relaxed "
    "console=tty1 audit=0 systemd.firstboot=off systemd.getty_auto=no "
    "systemd.mask=getty.target systemd.default_timeout_start_sec=600 systemd.wants=pi-test.service"
)


def write_device_tree(source, dtb):
    def put(*words):
        subprocess.run(["fdtput", dtb, *map(str, words)], check=True)

    shutil.copyfile(source, dtb)
    # The kernel goes by the first two names, and the udev rule looks for the Pi 5's.
    put("--type=s", "/", "compatible", "raspberrypi,3-model-b", "brcm,bcm2837", "brcm,bcm2712")
    # Bluetooth holds the PL011, the one UART that has parity.
    put("--remove", "/soc/serial@7e201000/bluetooth")
    gpio = int(subprocess.check_output(["fdtget", dtb, "/soc/gpio@7e200000", "phandle"]))
    for number, (clock, data, select) in SPI_BUSES.items():
        bus = f"/spi-{number}"
        put("--create", "--auto-path", f"{bus}/chip@0")
        put("--type=s", "/aliases", f"spi{number}", bus)
        put("--type=s", bus, "compatible", "spi-gpio")
        put(bus, "#address-cells", 1)
        put(bus, "#size-cells", 0)
        put(bus, "num-chipselects", 1)
        put(bus, "sck-gpios", gpio, clock, 0)
        put(bus, "mosi-gpios", gpio, data, 0)
        put(bus, "cs-gpios", gpio, select, 1)
        put("--type=s", f"{bus}/chip@0", "compatible", "rohm,dh2228fv")
        put(f"{bus}/chip@0", "reg", 0)
        put(f"{bus}/chip@0", "spi-max-frequency", 1_000_000)


def write_initrd(initrd, root_archive, overlay):
    shutil.copyfile(root_archive, initrd)
    names = "".join(f"{path.relative_to(overlay)}\n" for path in sorted(overlay.rglob("*")))
    with initrd.open("ab") as archive:
        subprocess.run(["cpio", "--quiet", "--create", "--format=newc", "--owner=0:0"],
                       cwd=overlay, input=names.encode(), stdout=archive, check=True)


def run(work, overlay, patience):
    """Boots, and yields each line that the guest reports until it says that it is done."""
    write_device_tree(work / "root/boot/pi.dtb", work / "pi.dtb")
    write_initrd(work / "initrd", work / "root.cpio", overlay)
    (work / "console.txt").write_text("")
    (work / "trace.txt").unlink(missing_ok=True)
    qemu = subprocess.Popen(
        ["qemu-system-aarch64", "-M", "raspi3b", "-kernel", "root/boot/kernel", "-dtb", "pi.dtb",
         "-initrd", "initrd", "-append", KERNEL_ARGUMENTS, "-display", "none", "-nic", "none",
         "-serial", "file:uart0.bin", "-serial", "file:console.txt",
         "-trace", "memory_region_ops_write", "-D", "trace.txt"],
        cwd=work, stdin=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)
    try:
        with (work / "console.txt").open(errors="replace") as console:
            line, deadline = "", time.monotonic() + patience
            while "pi-test: DONE" not in line:
                if qemu.poll() is not None or time.monotonic() > deadline or "Kernel panic" in line:
                    raise SystemExit(f"FAIL the guest did not finish; see console.txt and qemu.log in {work}")
                if line.endswith("\n"):
                    if "pi-test: " in line:
                        yield line.partition("pi-test: ")[2].rstrip()
                        deadline = time.monotonic() + patience
                    line = ""
                more = console.readline()
                line += more
                if not more:
                    time.sleep(0.5)
    finally:
        qemu.terminate()
        (work / "qemu.log").write_text(qemu.communicate()[1])
        (work / "initrd").unlink()
