import pytest
from served import Served


@pytest.fixture
def serve(tmp_path):
    started = []

    def start(*options, **more):
        started.append(Served(tmp_path, *options, **more))
        return started[-1]

    yield start
    for site in started:
        if site.process.poll() is None:
            assert site.stop() == 0


@pytest.fixture
def site(serve):
    return serve()


@pytest.fixture
def kept(serve, tmp_path):
    return serve("--state", tmp_path / "state")
