import itertools
import os

import pytest
from lab import Lab

WORKER = int(os.getenv("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
DOMAINS = itertools.count(os.getpid())


@pytest.fixture
def lab(tmp_path):
    made = Lab(tmp_path, 20 + 20 * WORKER + next(DOMAINS) % 20)
    yield made
    made.close()
    assert "internal error" not in made.log
