import pytest
from hypothesis import settings

from engine.planner.warmup import warm_up

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _kernels():
    """Compiled once, here, so that no test's budget goes on it and servers find them cached."""
    warm_up()


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """No test sees the user's address book or words, and none can reach Amap."""
    monkeypatch.setenv("STOREROUTE_DATA", str(folder := tmp_path_factory.mktemp("data")))
    monkeypatch.setenv("STOREROUTE_AMAP_URL", "http://127.0.0.1:0")
    monkeypatch.delenv("STOREROUTE_AMAP_KEY", raising=False)
    return folder
