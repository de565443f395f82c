import gc

import pytest
from hypothesis import settings

from dashboard.cli.serve import OBJECTS_BETWEEN_COLLECTIONS
from dashboard.reporting import language
from dashboard.state import replanning
from engine.planner import store_calls
from engine.planner.params import STORE_CALLS
from engine.planner.warmup import warm_up

gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _kernels():
    """Compiled once, here, so that no test's budget goes on it and servers find them cached."""
    warm_up()
    gc.freeze()  # the libraries and the collected tests stay to the end


@pytest.fixture
def few_rounds(monkeypatch):
    """Of sharing out a store among vans: enough to test the rules, though not the cost."""
    monkeypatch.setattr(store_calls, "STORE_CALLS", STORE_CALLS._replace(rounds=4, large_rounds=1))


@pytest.fixture(autouse=True)
def data_folder(tmp_path_factory, monkeypatch):
    """No test sees the user's address book or words, and none can reach Amap."""
    monkeypatch.setenv("STOREROUTE_DATA", str(folder := tmp_path_factory.mktemp("data")))
    monkeypatch.setenv("STOREROUTE_AMAP_URL", "http://127.0.0.1:0")
    monkeypatch.delenv("STOREROUTE_AMAP_KEY", raising=False)
    return folder


@pytest.fixture(autouse=True)
def _english():
    """A command in Chinese leaves its process in that language."""
    language.current.set("en")


@pytest.fixture
def brief_replanning(monkeypatch):
    """By steps, so that a tiny day's drafts come at once and are the same on every run."""
    replan = replanning.replan
    monkeypatch.setattr(
        replanning,
        "replan",
        lambda *given, **options: replan(*given, **options | {"seconds": 60, "iterations": 300}),
    )
