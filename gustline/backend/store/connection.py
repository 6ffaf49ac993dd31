"""The connection to Redis, and the one error that the rest of Gustline sees of it."""

import json
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import Any, ParamSpec, TypeVar

import redis
from redis.backoff import NoBackoff
from redis.retry import Retry

FORMAT = 2  # of the store, its backups, and its jobs and batches
# The records that `pack` writes are the same in both formats. Scripts compare them as text, so they keep their mark.
_PACKED_FORMAT = 1

Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")
Client = Any  # redis-py types every reply as possibly awaitable


class StoreUnavailable(Exception):
    """Redis cannot be reached, or will not take the command."""


class StoreFull(StoreUnavailable):
    """Redis is at its memory limit, or too near it to finish more work."""


class DiskFull(StoreFull):
    """The embedded store's disk is too near full to finish more work."""


class NewerFormat(Exception):
    """The record was written by a later release."""


def connect(url: str, timeout: float) -> Client:
    """A client that never retries: the caller would rather hear of a failure at once."""
    return redis.Redis.from_url(
        url, socket_timeout=timeout, socket_connect_timeout=timeout, retry=Retry(NoBackoff(), 0)
    )


def reaches_redis(method: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """Makes a function raise StoreUnavailable or StoreFull in place of redis-py's errors."""

    @wraps(method)
    def guarded(*args: Parameters.args, **kwargs: Parameters.kwargs) -> Returned:
        try:
            return method(*args, **kwargs)
        except redis.RedisError as error:
            if "maxmemory" in str(error):
                raise StoreFull(str(error)) from error
            raise StoreUnavailable(str(error)) from error

    return guarded


def check_format(version: int) -> None:
    if version > FORMAT:
        raise NewerFormat(f"This record has format {version}, and this release reads up to {FORMAT}. Upgrade Gustline.")


def pack(record: dict[str, Any]) -> str:
    """A record as the JSON that is stored, marked with its format."""
    return json.dumps({"format": _PACKED_FORMAT, **record}, sort_keys=True)


def unpack(stored: bytes) -> dict[str, Any]:
    """The record that `pack` stored. Raises NewerFormat."""
    record: dict[str, Any] = json.loads(stored)
    check_format(record.pop("format"))
    return record


def now(plus_seconds: float = 0) -> str:
    """The time in UTC, as the ISO 8601 text that records hold."""
    time = datetime.now(UTC) + timedelta(seconds=plus_seconds)
    return time.isoformat(timespec="milliseconds").replace("+00:00", "Z")


def seconds_between(earlier: str, later: str) -> float:
    return (datetime.fromisoformat(later) - datetime.fromisoformat(earlier)).total_seconds()
