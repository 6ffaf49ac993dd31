"""`gustline serve`: start the parts, keep them alive, and stop them in order."""

import os
import signal
import sys
import time
from contextlib import ExitStack
from tempfile import TemporaryDirectory

from gustline.backend.settings import Settings
from gustline.backend.signing.keys import data_dir_key, supplied_key
from gustline.backend.store.migration import migrate
from report_templates.letterhead import Letterhead
from service.cli.children import Child
from service.cli.embedded import embedded_store, with_embedded_store
from service.cli.exits import BAD_SETTINGS
from service.cli.options import say
from service.cli.parts import check_may_listen, check_store, install_stamp_key, reachable_redis
from service.cli.supervisor import Supervisor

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
        store = None
        if not settings.redis_url:
            store = stack.enter_context(embedded_store(settings))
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
        parts = {}
        for part in ("worker", "api"):
            # -P keeps the working folder off the import path.
            parts[part] = Child(part, [sys.executable, "-P", "-m", "service.cli", part], environment=environment)
            stack.callback(parts[part].stop)
        say(f"Gustline is starting at http://{settings.address} (API docs at /docs). Ctrl-C stops it.")
        supervisor = Supervisor(settings, store, **parts)
        while not stop_signals:
            if not supervisor.look():
                return BAD_SETTINGS
            time.sleep(_WATCH_SECONDS)
        say("Stopping. Running jobs finish first; queued ones wait for the next start.")
        return 0
