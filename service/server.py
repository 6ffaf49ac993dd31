"""The API under gunicorn."""

import gc
import json
import logging
import socket
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from gunicorn import http, util
from gunicorn.app.base import BaseApplication
from gunicorn.glogging import Logger
from gunicorn.http.errors import LimitRequestHeaders, LimitRequestLine
from gunicorn.workers.gthread import ThreadWorker

from gustline.backend.settings import Settings
from gustline.backend.store.connection import StoreUnavailable
from service.app import create_app
from service.core.archiving import start_archiving
from service.core.audit_chainer import start_chaining
from service.core.context import THREADS
from service.core.problems import MEDIA_TYPE, Problem
from service.http.slow_clients import TakingTurns, TimedSocket

_PROCESSES = 2


class _Logger(Logger):  # type: ignore[misc]
    """Sends gunicorn's own log lines to the handler that the rest of Gustline uses."""

    def setup(self, cfg: Any) -> None:
        super().setup(cfg)
        self.error_log.handlers = logging.getLogger().handlers[:]


class _Worker(ThreadWorker):  # type: ignore[misc]
    def get_thread_pool(self) -> ThreadPoolExecutor:
        """Any connection can have a thread, so a stalled one delays no other. TakingTurns limits those that run."""
        return ThreadPoolExecutor(max_workers=self.cfg.worker_connections)

    def handle(self, conn: Any) -> Any:
        if conn.parser is None:
            conn.timed_socket = TimedSocket(conn.sock, self.app.request_seconds)
            conn.parser = http.get_parser(self.cfg, conn.timed_socket, conn.client)
        conn.timed_socket.begin_request()
        stays_open = super().handle(conn)
        if not stays_open:
            # Gunicorn waits for the client to close, in the one thread that accepts connections. Wait here instead.
            with suppress(OSError):
                util.close_graceful(conn.sock.dup())
                conn.sock.shutdown(socket.SHUT_RD)
        return stays_open

    def handle_error(self, req: Any, client: Any, addr: Any, exc: BaseException) -> None:
        if isinstance(exc, LimitRequestLine):
            detail = "The address is too long. Send a batch's defaults as the part `defaults`, beside the file."
            _send(client, Problem(414, "uri-too-long", detail))
        elif isinstance(exc, LimitRequestHeaders):
            _send(client, Problem(431, "headers-too-large", "The request has too many headers, or too long a one."))
        else:
            super().handle_error(req, client, addr, exc)


def _send(client: Any, problem: Problem) -> None:
    """Answers a request that never reached the application."""
    body = json.dumps(problem.document)
    head = [
        f"HTTP/1.1 {problem.document['status']} {problem.document['title']}",
        "Connection: close",
        f"Content-Type: {MEDIA_TYPE}",
        f"Content-Length: {len(body)}",
    ]
    with suppress(OSError):
        util.write_nonblock(client, "\r\n".join([*head, "", body]).encode())


class _Gunicorn(BaseApplication):  # type: ignore[misc]
    def __init__(self, settings: Settings) -> None:
        self._address = settings.address
        self.request_seconds = settings.request_seconds
        self._app = create_app(settings)
        with suppress(StoreUnavailable):
            self._app.extensions["gustline"].accounts.keys.is_keyless()  # it remembers that there is someone
        super().__init__()

    def load_config(self) -> None:
        options = {
            "bind": self._address,
            "workers": _PROCESSES,
            "worker_class": _Worker,
            "threads": THREADS,
            "graceful_timeout": 5,
            "control_socket_disable": True,
            "loglevel": "warning",
            "logger_class": _Logger,
            "post_worker_init": lambda _worker: self._start_threads(),
            "forwarded_allow_ips": "",  # only GUSTLINE_TRUSTED_PROXIES are believed
            "proc_name": "gustline-api",
        }
        for name, value in options.items():
            self.cfg.set(name, value)

    def _start_threads(self) -> None:
        start_archiving(self._app.extensions["gustline"].settings)
        service = self._app.extensions["gustline"]
        service.sender.start()
        start_chaining(service.audit)

    def load(self) -> TakingTurns:
        return TakingTurns(self._app)


def run_api(settings: Settings) -> None:
    if settings.sign_on_header and not settings.sign_on_secret:
        logging.getLogger(__name__).warning(
            "Any program at a trusted proxy's address can sign in as anyone. Set GUSTLINE_SIGN_ON_SECRET."
        )
    server = _Gunicorn(settings)
    gc.freeze()  # keeps full collections, and so the slowest requests, short
    server.run()
