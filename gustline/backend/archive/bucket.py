"""An archive's files in an S3 bucket."""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import cached_property
from typing import Any

from gustline.backend.store.archive_link import Location

NO_KEYS = "needs AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or GUSTLINE_ARCHIVE_CREDENTIALS=machine"


def has_keys() -> bool:
    return bool(os.environ.get("AWS_ACCESS_KEY_ID") and os.environ.get("AWS_SECRET_ACCESS_KEY"))


def with_endpoint(location: Location) -> Location:
    """The location, with the endpoint and the region that AWS's usual variables give, if they give them."""
    return location._replace(
        endpoint=_first_set("AWS_ENDPOINT_URL_S3", "AWS_ENDPOINT_URL", "AWS_ENDPOINT") or location.endpoint,
        region=_first_set("AWS_REGION", "AWS_DEFAULT_REGION") or location.region,
    )


def _first_set(*variables: str) -> str:
    return next((os.environ[name] for name in variables if os.environ.get(name)), "")


class Bucket:
    """Raises OSError."""

    def __init__(self, location: Location, *, may_ask_machine: bool) -> None:
        self._location = location
        self._may_ask_machine = may_ask_machine

    def read(self, name: str) -> bytes | None:
        with _as_os_error(), suppress(FileNotFoundError):
            return bytes(self._store.get(name).bytes())
        return None

    def write(self, name: str, content: bytes) -> None:
        with _as_os_error():
            self._store.put(name, content, use_multipart=False)

    def delete(self, name: str) -> None:
        with _as_os_error(), suppress(FileNotFoundError):
            self._store.delete(name)

    def names(self, prefix: str) -> Iterator[str]:
        with _as_os_error():
            for page in self._store.list(prefix.rpartition("/")[0] or None, chunk_size=1000):
                yield from (found["path"] for found in page if found["path"].startswith(prefix))

    @cached_property
    def _store(self) -> Any:
        """Made at first use, because its threads would not survive the API's fork."""
        from obstore.store import S3Store

        # With no keys, the library would ask a cloud's metadata address for some.
        if not (has_keys() or self._may_ask_machine):
            raise OSError(f"it {NO_KEYS}")
        config: Any = {
            "region": self._location.region or "us-east-1",
            "disable_bulk_delete": True,  # not every server has it
        }
        if has_keys():
            config["access_key_id"] = os.environ["AWS_ACCESS_KEY_ID"]
            config["secret_access_key"] = os.environ["AWS_SECRET_ACCESS_KEY"]
        if self._location.endpoint:
            config["endpoint"] = self._location.endpoint
        bucket, _, prefix = self._location.address.removeprefix("s3://").partition("/")
        return S3Store(
            bucket,
            prefix=prefix or None,
            config=config,
            client_options={
                "allow_http": self._location.endpoint.startswith("http://"),
                "connect_timeout": timedelta(seconds=2),
                "timeout": timedelta(seconds=20),
            },
            retry_config={"max_retries": 2, "retry_timeout": timedelta(seconds=2)},
        )


@contextmanager
def _as_os_error() -> Iterator[None]:
    from obstore.exceptions import BaseError

    try:
        yield
    except (BaseError, FileNotFoundError) as error:
        # The library's further lines are a dump of its own structures.
        raise OSError(str(error).partition("\n")[0]) from error
