"""A Dask cluster as a pool. Its scheduler gives a lost worker's batches to the others."""

import logging
import pickle
import re
import socket
import ssl
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from typing import Any

from rebarlife.analyses.portfolio.batches import Batch, run_batch
from rebarlife.analyses.portfolio.pools import Pool, WorkersError
from rebarlife.errors import InputError, quoted

_GREETING_SECONDS = (1.5, 6.0)
"""The wait for a scheduler to speak first, and then for an answer to a web request."""
_LONGEST_GREETING = 1 << 16
_CONNECT_SECONDS = 4
_SECONDS_WITHOUT_WORKERS = 120
_ADDRESS = re.compile(
    r"(?:(?P<scheme>tcp|tls|wss?)://)?(?P<host>[\w.-]+|\[[0-9a-f:]+\]):(?P<port>[0-9]{1,5})", re.I
)


class _Run:
    """Runs a batch as it is unpickled.

    A worker that cannot import a task dies without saying why. Sent as the argument of
    `pickle.loads`, the import is part of the task, and its error comes back.
    """

    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    def __reduce__(self) -> tuple[object, tuple[Batch]]:
        return run_batch, (self._batch,)


def require_address(address: str) -> None:
    match = _ADDRESS.fullmatch(address)
    if not (match and 0 < int(match["port"]) < 1 << 16):
        raise InputError(
            f"{quoted(address)} is not the address of a scheduler",
            'Give it as "dask scheduler" prints it: tcp://HOST:PORT.',
            "--scheduler",
        )


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    distributed = _distributed()
    client = _connect(distributed, address)
    executor = client.get_executor(pure=False)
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
        yield Pool(lambda batch: executor.submit(pickle.loads, pickle.dumps(_Run(batch))), workers)
    except WorkersError:
        raise
    except ImportError as error:
        raise WorkersError(
            f"a worker of the Dask cluster at {address} cannot import rebarlife ({error}). "
            'Install this version of "rebarlife[cluster]" on every worker, and restart them.'
        ) from None
    except (CancelledError, OSError, RuntimeError, distributed.KilledWorker) as error:
        reason = str(error) or "the connection was lost"
        raise WorkersError(
            f"the Dask cluster at {address} stopped the run ({reason}). Check that it is up, and "
            'that the scheduler and workers have "rebarlife[cluster]".'
        ) from None
    finally:
        with _quiet():
            client.close()


def _connect(distributed: Any, address: str) -> Any:
    match = _ADDRESS.fullmatch(address)
    assert match
    scheme = (match["scheme"] or "tcp").lower()
    try:
        tls = _certificates(distributed, address) if scheme in ("tls", "wss") else None
        if scheme in ("tcp", "tls"):
            _require_greeting(match["host"].strip("[]"), int(match["port"]), tls, address)
        with _quiet():
            return distributed.Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except WorkersError:
        raise
    except ssl.SSLError as error:
        raise WorkersError(
            f"no TLS connection can be made to {address} ({error.reason or error}). Check that "
            "both sides trust each other's certificate; or use tcp:// if the scheduler has no TLS."
        ) from None
    # Each transport has errors of its own.
    except Exception as error:
        raise WorkersError(
            f"the Dask scheduler at {address} cannot be reached ({error}). Check the address, "
            'and that "dask scheduler" is running there.'
        ) from None


def _certificates(distributed: Any, address: str) -> Any:
    try:
        if context := distributed.Security().get_connection_args("client")["ssl_context"]:
            return context
        problem = "Dask's configuration names none"
    except (OSError, ValueError) as error:
        problem = f"those in Dask's configuration cannot be used ({error})"
    raise WorkersError(
        f"{address} needs TLS certificates, and {problem}. Set distributed.comm.tls.ca-file, "
        ".client.cert and .client.key there; or use tcp:// if the scheduler has no TLS."
    )


def _require_greeting(host: str, port: int, tls: ssl.SSLContext | None, address: str) -> None:
    """Dask's client waits for ever on a port that is open and is no scheduler's."""
    heard = b""
    with (
        socket.create_connection((host, port), _CONNECT_SECONDS) as plain,
        tls.wrap_socket(plain, server_hostname=host) if tls else plain as connection,
    ):
        for seconds in _GREETING_SECONDS:
            connection.settimeout(seconds)
            try:
                heard = connection.recv(64)
                break
            except TimeoutError:
                connection.sendall(b"HEAD / HTTP/1.0\r\n\r\n")
            except ConnectionError:
                break
    # A scheduler starts with the length of its greeting, in eight bytes.
    if heard and int.from_bytes(heard[:8], "little") < _LONGEST_GREETING:
        return
    cause = "is open, but no Dask scheduler answers there (one with TLS needs tls://)"
    if heard.startswith(b"HTTP/"):
        cause = "is a web page, such as Dask's dashboard, and not a scheduler"
    raise WorkersError(
        f'{address} {cause}. Give the address that "dask scheduler" prints after "Scheduler at"; '
        "its port is usually 8786."
    )


@contextmanager
def _quiet() -> Iterator[None]:
    """A client that fails to connect, or closes without its scheduler, logs a traceback."""
    log = logging.getLogger("distributed.client")
    was_disabled, log.disabled = log.disabled, True
    try:
        yield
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
