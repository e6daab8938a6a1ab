"""A Dask cluster as a pool. Its scheduler gives a lost worker's batches to the others."""

import logging
import re
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from rebarlife.analyses.portfolio.pools import Pool, WorkersError
from rebarlife.errors import InputError, quoted

_CONNECT_SECONDS = 4
_SECONDS_WITHOUT_WORKERS = 120
_ADDRESS = re.compile(r"(?:(?:tcp|tls|wss?)://)?(?:[\w.-]+|\[[0-9a-f:]+\]):([0-9]{1,5})", re.I)


def require_address(address: str) -> None:
    match = _ADDRESS.fullmatch(address)
    if not (match and 0 < int(match[1]) < 1 << 16):
        raise InputError(
            f"{quoted(address)} is not the address of a scheduler",
            'Give it as "dask scheduler" prints it: tcp://HOST:PORT.',
            "--scheduler",
        )


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    distributed = _distributed()
    try:
        client = distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, RuntimeError, TypeError) as error:
        raise WorkersError(
            f"the Dask scheduler at {address} cannot be reached ({error}). Check the address, "
            'and that "dask scheduler" is running there.'
        ) from None
    last_seen = time.monotonic()

    def workers() -> int:
        nonlocal last_seen
        if client.status != "running":
            raise CancelledError
        if threads := sum(client.nthreads().values()):
            last_seen = time.monotonic()
        elif time.monotonic() - last_seen > _SECONDS_WITHOUT_WORKERS:
            raise WorkersError(
                f"the Dask scheduler has had no workers for {_SECONDS_WITHOUT_WORKERS} seconds. "
                f'Start some with "dask worker {address}".'
            )
        return int(threads)

    try:
        yield Pool(client.get_executor(pure=False), workers)
    except WorkersError:
        raise
    except (CancelledError, OSError, ImportError, RuntimeError, distributed.KilledWorker) as error:
        reason = str(error) or "the connection was lost"
        raise WorkersError(
            f"the Dask cluster at {address} stopped the run ({reason}). Check that it is up, and "
            'that the scheduler and workers have "rebarlife[cluster]".'
        ) from None
    finally:
        _close(client)


def _close(client: Any) -> None:
    """Quietly: a client that has lost its scheduler logs a traceback as it closes."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        client.close()
    finally:
        log.disabled = was_disabled


def _distributed() -> Any:
    try:
        import distributed
    except ImportError:
        raise InputError(
            "a cluster needs the cluster extra, which is not installed",
            'Install it: pip install "rebarlife[cluster]".',
            "--scheduler",
        ) from None
    return distributed
