"""Where a sweep's runs are made: on this machine's cores, or on a Dask cluster."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import contextmanager
from importlib import import_module
from multiprocessing import get_context
from typing import Any

from engine.fleet.threads import usable_cores
from engine.model.errors import input_error
from engine.model.message import Message
from engine.scenarios.sweeps import runs

PATIENCE_SECONDS = 10

Workers = tuple[Executor, Callable[[], None]]
"""With a check that raises if the work can no longer be done."""


@contextmanager
def on_this_machine(cores: int | None) -> Iterator[Workers]:
    from engine.planner.warmup import warm_up

    warm_up()  # once here, rather than in every worker
    with ProcessPoolExecutor(cores or usable_cores(), get_context("spawn")) as pool:
        yield pool, lambda: None


@contextmanager
def on_dask(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client

        client = Client(address, timeout=PATIENCE_SECONDS)
    except ImportError as error:
        raise input_error(
            Message("Dask is not installed."), Message("Install StoreRoute with its “cluster” extra.")
        ) from error
    except (OSError, ValueError) as error:
        raise input_error(Message("No Dask scheduler answers at {address}.", address=address)) from error
    with client:
        _check_cluster(client)
        yield client.get_executor(pure=False), lambda: _check_cluster(client)


def _check_cluster(client: Any) -> None:
    """Raise an error if the cluster has no workers or lacks StoreRoute. Dask itself would wait for ever."""
    try:
        client.wait_for_workers(1, timeout=PATIENCE_SECONDS)
        client.run(import_module, runs.__name__)
        client.run_on_scheduler(import_module, runs.__name__)
    except ImportError as error:
        raise input_error(
            Message("The Dask cluster lacks StoreRoute: {cause}", cause=str(error)),
            Message("Install this version on the scheduler and on every worker."),
        ) from error
    except (TimeoutError, OSError) as error:
        raise input_error(
            Message("The Dask scheduler has no workers."),
            Message("Start one, and run the sweep again. Finished runs are kept."),
        ) from error
