"""A POST with a limit on its whole time. A library's timeout is for each read, which a slow answer never meets."""

import socket
import ssl
import time
from collections.abc import Mapping
from contextlib import closing, suppress
from http.client import HTTPConnection, HTTPSConnection
from threading import Timer
from typing import NamedTuple

from requests.utils import DEFAULT_CA_BUNDLE_PATH, requote_uri
from urllib3.exceptions import InvalidHeader
from urllib3.util import Retry, Url, parse_url

_LONGEST_RETRY_AFTER = 6 * 3600


class Answer(NamedTuple):
    status: int
    retry_after: float  # seconds, or 0


def post_within(seconds: float, url: str, headers: Mapping[str, str], body: bytes) -> Answer:
    """It uses no proxy, follows no redirect and reads no body. Raises TimeoutError, OSError or HTTPException."""
    deadline = time.monotonic() + seconds
    parts = parse_url(url)
    with closing(_connection(parts, seconds)) as connection:
        connection.connect()
        _require_time(deadline)
        timer = Timer(deadline - time.monotonic(), _hang_up, [connection.sock])
        timer.daemon = True
        timer.start()
        try:
            connection.request("POST", requote_uri(parts.request_uri), body, dict(headers))
            with connection.getresponse() as response:
                return Answer(response.status, _seconds_of(response.getheader("Retry-After", "0")))
        finally:
            timer.cancel()
            _require_time(deadline)  # an answer that was cut off may look whole, or like any other fault


def _connection(url: Url, seconds: float) -> HTTPConnection:
    host = (url.host or "").strip("[]")
    if url.scheme == "http":
        return HTTPConnection(host, 80 if url.port is None else url.port, timeout=seconds)
    # The system's file of authorities is where an intranet adds its own.
    context = ssl.create_default_context(cafile=ssl.get_default_verify_paths().cafile or DEFAULT_CA_BUNDLE_PATH)
    return HTTPSConnection(host, 443 if url.port is None else url.port, timeout=seconds, context=context)


def _require_time(deadline: float) -> None:
    if time.monotonic() >= deadline:
        raise TimeoutError


def _hang_up(connected: socket.socket) -> None:
    with suppress(OSError):
        connected.shutdown(socket.SHUT_RDWR)


def _seconds_of(retry_after: str) -> float:
    try:
        return min(Retry().parse_retry_after(retry_after), _LONGEST_RETRY_AFTER)
    except (InvalidHeader, ValueError):
        return 0
