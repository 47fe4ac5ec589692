"""Records the daemon's pins, and reads them with sigrok's decoders."""


def decode(bus, trace, decoder, annotation, downsample=50):
    result = bus.run("sigrok-cli", "-i", trace, "-I", f"vcd:downsample={downsample}:compress=100000",
                     "-P", decoder, "-A", annotation)
    assert result.returncode == 0, result.stderr
    return [line.split(": ", 1)[1] for line in result.stdout.splitlines()]


def record(bus, config, act):
    trace = bus.folder / "pins.vcd"
    daemon = bus.start(config, "--trace", trace)
    act(daemon)
    daemon.stop()
    assert "lacks" not in daemon.log()
    return trace
