"""Gives new entries of the audit log their hashes, from a thread of the API."""

import logging
import time
from threading import Thread

from gustline.backend.store.audit import Audit
from gustline.backend.store.connection import StoreUnavailable

_PAUSE_SECONDS = 1

_log = logging.getLogger(__name__)


def start_chaining(log: Audit) -> None:
    Thread(target=_keep_chaining, args=[log], daemon=True).start()


def _keep_chaining(log: Audit) -> None:
    while True:
        try:
            log.head()
        except StoreUnavailable:
            pass  # the routes report it, and the entries are chained when it is back
        except Exception:
            _log.exception("The audit log could not be chained")
        time.sleep(_PAUSE_SECONDS)
