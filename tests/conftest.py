import pytest
from hypothesis import settings

from engine.warmup import warm_up

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def _kernels():
    """Compiled once, here, so that no test's budget goes on it and servers find them cached."""
    warm_up()
