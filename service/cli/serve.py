"""`gustline serve`: start the parts, keep them alive, and stop them in order."""

import os
import signal
import sys
import time
from contextlib import ExitStack, suppress
from tempfile import TemporaryDirectory

import click

from gustline.backend.settings import Settings
from gustline.backend.signing.keys import data_dir_key, supplied_key
from gustline.backend.store.migration import migrate
from report_templates.letterhead import Letterhead
from service.cli.children import Child
from service.cli.embedded import embedded_store, with_embedded_store
from service.cli.exits import BAD_SETTINGS
from service.cli.parts import check_may_listen, check_store, install_stamp_key, reachable_redis

_WATCH_SECONDS = 0.1


def serve_all(settings: Settings) -> int:
    stop_signals: list[int] = []
    for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
        is_under_nohup = number == signal.SIGHUP and signal.getsignal(number) == signal.SIG_IGN
        if not is_under_nohup:
            signal.signal(number, lambda received, _frame: stop_signals.append(received))

    Letterhead.from_settings(settings)  # so that a bad letterhead is refused before anything starts
    key = supplied_key(settings)
    with ExitStack() as stack:
        children = []
        if not settings.redis_url:
            children.append(stack.enter_context(embedded_store(settings)))
            # The same key as `gustline report` uses when no server runs.
            key = key or data_dir_key(settings)
            settings = with_embedded_store(settings)
        with reachable_redis(settings.redis_url, patience=5) as client:
            check_store(client)
            migrate(client)
            install_stamp_key(client, key)
        check_may_listen(settings)

        # The parts' temporary files are cleared here, because a killed part cannot do it.
        scratch = stack.enter_context(TemporaryDirectory(prefix="gustline-"))
        environment = os.environ | settings.environment() | {"TMPDIR": scratch}
        for part in ("worker", "api"):
            # -P keeps the working folder off the import path.
            child = Child(part, [sys.executable, "-P", "-m", "service.cli", part], environment=environment)
            children.append(child)
            stack.callback(child.stop)
        _say(f"Gustline is starting at http://{settings.address} (API docs at /docs). Ctrl-C stops it.")
        return _watch(children, stop_signals)


def _watch(children: list[Child], stop_signals: list[int]) -> int:
    while not stop_signals:
        for child in children:
            code = child.keep_alive()
            if code == BAD_SETTINGS:
                _say(f"The {child.name} cannot run as it is set up. Stopping.")
                return BAD_SETTINGS
            if code is not None:
                _say(f"The {child.name} stopped (exit code {code}). Restarting it.")
        time.sleep(_WATCH_SECONDS)
    _say("Stopping. Running jobs finish first; queued ones wait for the next start.")
    return 0


def _say(message: str) -> None:
    with suppress(OSError):  # the terminal may be gone
        click.echo(message, err=True)
