import tempfile
from pathlib import Path

import pytest

pytest.register_assert_rewrite("harness", "releases")

from harness import Bus  # noqa: E402


@pytest.fixture
def bus():
    # pytest's own folders have names too long for a socket.
    with tempfile.TemporaryDirectory(prefix="aipled-") as folder:
        private = Bus(Path(folder))
        yield private
        private.close()


@pytest.fixture
def daemon(bus):
    """The daemon with one simulated display of each chip."""
    return bus.start()
