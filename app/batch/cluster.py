"""Runs jobs on a Dask cluster. The files come back as the tasks' results, so no disk need be shared."""

import logging
import uuid
from collections.abc import Iterator, Mapping
from contextlib import suppress
from itertools import islice
from typing import Any

from ...calc.errors import DesignError
from .job import Job, Outcome
from .workers import Pool

__all__ = ["run_on_cluster"]

# Finished rows wait in the cluster's memory until they are fetched, so only so many are sent ahead.
_AHEAD = 32
_log = logging.getLogger(__name__)

# On a Dask worker: the processes of each batch. A job that hangs or crashes takes one of these, not the Dask worker.
_pools: dict[str, Pool] = {}


def run_on_cluster(jobs: Mapping[int, Job], address: str, timeout: float) -> Iterator[tuple[int, Outcome]]:
    """Each job's key with its outcome, as they finish."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        remedy = 'install the `cluster` extra: `pip install ".[cluster]"` in the Shaftwright folder'
        raise DesignError(f"--scheduler: needs Dask; {remedy}") from None
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise DesignError(f"--scheduler: cannot reach {address} ({error}); give it as tcp://HOST:PORT") from None

    batch, waiting = uuid.uuid4().hex, iter(jobs.items())
    running: dict[Any, int] = {}
    finishing = as_completed(loop=client.loop)

    def send(count: int) -> None:
        for key, job in islice(waiting, count):
            future = client.submit(_run, batch, job, timeout, key=f"shaftwright-{batch}-{key}")
            running[future] = key
            finishing.add(future)

    with client:
        try:
            if not (threads := sum(client.nthreads().values())):
                _log.warning("the cluster at %s has no workers yet; waiting for them", address)
            send(max(_AHEAD, 2 * threads))
            for future in finishing:
                outcome = _fetched(future)
                if client.status != "running" or future.cancelled():
                    raise DesignError(f"--scheduler: lost {address}; finished rows are kept, so run the batch again")
                send(1)
                yield running.pop(future), outcome
        finally:
            with suppress(Exception):
                if client.status == "running":
                    client.cancel(list(running))
                    client.run(_close, batch)


def _fetched(future: Any) -> Outcome:
    try:
        outcome: Outcome = future.result()
    except Exception as error:
        message = f"the cluster could not run it ({type(error).__name__}: {error}); is Shaftwright on every worker?"
        return Outcome(trouble="crashed", message=message)
    return outcome


def _run(batch: str, job: Job, timeout: float) -> Outcome:
    return _pools.setdefault(batch, Pool()).run(job, timeout)


def _close(batch: str) -> None:
    # It stays listed, closed, so that a task that starts late starts no process.
    _pools.setdefault(batch, Pool()).close()
